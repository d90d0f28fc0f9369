/** What the instances that are not expanded become. */
import type { Transistor } from "../netlist/builder";
import { TransistorType } from "../netlist/netlist";
import { SourceError } from "../../source/source-error";
import { type Waveform, waveformOf } from "../reader/waveform";
import type { Span } from "../../source/source-file";
import { builtIns } from "./bind";
import type { Frame } from "./frame";

const transistorTypes = new Map([
  ["CTran", TransistorType.p],
  ["PETran", TransistorType.p],
  ["DTran", TransistorType.depletion],
  ["NDTran", TransistorType.depletion],
]);

/** `lambda` is the micrometres in one unit of layout. */
export function transistorOf(frame: Frame, lambda: number, span: Span): Transistor {
  const { name } = frame.circuit;
  const isBare = name === "MosFet";
  const length = isBare ? setting(frame, "Lm") : setting(frame, "L", "l") * lambda;
  const width = isBare ? setting(frame, "Wm") : setting(frame, "W", "w") * lambda;
  if (!(length > 0 && width > 0 && length * width < Infinity)) {
    const message = `a transistor needs a length and a width above 0, but has ${length} by ${width} µm`;
    throw new SourceError(span, "bad-value", message);
  }
  const type =
    isBare && setting(frame, "Type") < 0 ? TransistorType.p : (transistorTypes.get(name) ?? TransistorType.n);
  const [gate, source, drain] = terminalsOf(frame, ["gate", "source", "drain"], span);
  const x = (frame.parameter("x") ?? NaN) * lambda;
  const y = (frame.parameter("y") ?? NaN) * lambda;
  return { type, gate, source, drain, length, width, x, y };
}

/** The nodes on the terminals of these names or, if one is missing, on the first few. */
export function terminalsOf({ circuit, slots }: Frame, names: readonly string[], span: Span): number[] {
  if (circuit.terminals.length < names.length) {
    throw new SourceError(
      span,
      "terminal-count",
      `'${circuit.name}' must be defined with terminals for ${names.join(", ")}`,
    );
  }
  const named = names.map((name) => circuit.terminals.find((terminal) => terminal.name === name));
  const terminals = named.every((terminal) => terminal !== undefined) ? named : circuit.terminals;
  return names.map((_, index) => slots[terminals[index].slot]);
}

/** Femtofarads for each square micrometre and each micrometre of edge, by layer. */
const strayCoefficients = {
  M: [0.026, 0],
  M2: [0.026, 0],
  P: [0.04, 0],
  nD: [0.0873, 0.11],
  pD: [0.233, 0.295],
  D: [0.0873, 0.11],
};

export function strayFemtofarads(frame: Frame, lambda: number): number {
  let total = 0;
  for (const [layer, [perArea, perEdge]] of Object.entries(strayCoefficients)) {
    total +=
      setting(frame, `a${layer}`) * lambda ** 2 * perArea + setting(frame, `p${layer}`) * lambda * perEdge;
  }
  return total;
}

export function generatedWaveform(frame: Frame, span: Span): Waveform {
  const { name } = frame.circuit;
  if (name === "DC") return { onVolts: setting(frame, "dcVoltage"), offVolts: setting(frame, "dcVoltage") };
  const offVolts = setting(frame, name === "Pulse" ? "offset" : "OffLevel");
  const onVolts = name === "Pulse" ? offVolts + setting(frame, "amplitude") : setting(frame, "OnLevel");
  const period = name === "RectWave" || name === "Pulse" ? setting(frame, "period") : undefined;
  const width = period === undefined ? setting(frame, "width") : (frame.parameter("width") ?? period / 2);
  const delay = setting(frame, "tDelay");
  const rise = setting(frame, "tRise");
  const ending = name === "Step" ? {} : { width, fall: setting(frame, "tFall"), period };
  const waveform = waveformOf({ onVolts, offVolts, delay, rise, ...ending });
  if (typeof waveform === "string") throw new SourceError(span, "bad-value", waveform);
  return waveform;
}

/** The first of these parameters that the definition has, or else the default that our own definition gives it. */
function setting(frame: Frame, name: string, otherName = name): number {
  const given = frame.parameter(name) ?? frame.parameter(otherName);
  if (given !== undefined) return given;
  const ours = builtIns().library.entities.get(frame.circuit.name);
  const parameters = ours?.kind === "circuit" ? ours.parameters : [];
  return (
    parameters.find((parameter) => parameter.name === name || parameter.name === otherName)?.fallback ?? 0
  );
}
