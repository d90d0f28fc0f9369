import { countOf, type Generator, Level, type Netlist, TransistorType } from "../netlist/netlist";
import { tidy } from "../netlist/numbers";
import { resistancesOf } from "../parameters/electrical";
import { genericParameters } from "../parameters/generic";
import type { Parameters } from "../parameters/parameters";
import { NodeNames, type Warn, warnOfLeftOut, oneLine } from "./writer";

const models = ["nfet", "pfet", "dfet"];
/** As shares of the supply, by `TransistorType`. */
const thresholds = [0.14, -0.14, -0.6];
/** A nanometre of oxide has this many pF a µm². */
const oxidePicofarads = 0.0345;
/** Our generators switch in no time, which SPICE cannot follow. */
const longestRampFs = 1e5;

/** A flat deck with its own sources and models, to run as it is or to include in a test bench. */
export function* writeSpice(
  netlist: Netlist,
  warn: Warn,
  parameters = genericParameters(netlist),
): Iterable<string> {
  const { transistors, resistors, capacitors, fixed, supplyVolts } = netlist;
  const ground = fixed.find(({ volts }) => volts === 0)?.node;
  const given = new Map(ground === undefined ? [] : [[ground, "0"]]);
  const names = new NodeNames(netlist, { legal, ignoresCase: true, given, reserved: ["0", "gnd"] }, warn);
  const nodes = (...list: number[]): string => list.map((node) => names.of(node)).join(" ");
  warnOfLeftOut(netlist, netlist.cells, "behavioural cell", warn);

  yield `* ${oneLine(netlist.title)}, flattened by Tarragon`;
  yield* modelCards(netlist, parameters);
  for (const [index, { node, volts }] of fixed.entries()) {
    if (node !== ground) yield `Vsupply${index} ${nodes(node)} 0 DC ${tidy(volts)}`;
  }
  for (const [index, generator] of netlist.generators.entries()) {
    yield `Vgenerator${index} ${nodes(generator.node)} 0 ${waveformOf(generator)}`;
  }
  const power = fixed.find(({ volts }) => volts === supplyVolts)?.node;
  const well = power === undefined ? names.fresh("well") : names.of(power);
  if (power === undefined) yield `Vwell ${well} 0 DC ${tidy(supplyVolts)}`;
  const { type, gate, source, drain, length, width } = transistors;
  for (let row = 0; row < countOf(transistors); row++) {
    const bulk = type[row] === TransistorType.p ? well : "0";
    const size = `W=${micrometres(width[row])} L=${micrometres(length[row])}`;
    yield `M${row} ${nodes(drain[row], gate[row], source[row])} ${bulk} ${models[type[row]]} ${size}`;
  }
  for (const [row, ohms] of resistors.ohms.entries()) {
    yield `R${row} ${nodes(resistors.positive[row], resistors.negative[row])} ${tidy(ohms)}`;
  }
  for (const [row, femtofarads] of capacitors.femtofarads.entries()) {
    yield `C${row} ${nodes(capacitors.positive[row], capacitors.negative[row])} ${tidy(femtofarads / 1e15)}`;
  }
  yield* controlCards(netlist, names);
  yield ".end";
}

function legal(name: string): string {
  return name.replace(/[^\w/#.[\]<>]|^\W|(?<=\/)\//g, "_");
}

function micrometres(value: number): string {
  return tidy(value).includes("e") ? tidy(value / 1e6) : `${tidy(value)}u`;
}

/**
 * No real process: first-order devices with the switch model's gate capacitance. With its drain at half the supply, the
 * first transistor of each type has the resistance that a run gives it.
 */
function modelCards(netlist: Netlist, parameters: Parameters): string[] {
  const { transistors, supplyVolts } = netlist;
  const { high, low } = resistancesOf(netlist, parameters);
  const oxide =
    parameters.gate.perArea > 0 ? ` tox=${tidy(oxidePicofarads / parameters.gate.perArea, 3)}n` : "";
  return models.flatMap((name, type) => {
    const row = transistors.type.indexOf(type);
    if (row < 0) return [];
    const squareOhms =
      ((type === TransistorType.n ? low : high)[row] * transistors.width[row]) / transistors.length[row];
    const overdrive = type === TransistorType.depletion ? -thresholds[type] : 1 - Math.abs(thresholds[type]);
    const gain = 1e6 / (squareOhms * supplyVolts * (overdrive - 0.25));
    const kind = type === TransistorType.p ? "pmos" : "nmos";
    return `.model ${name} ${kind} level=1 vto=${tidy(thresholds[type] * supplyVolts)} kp=${tidy(gain, 3)}u${oxide} cbd=1f cbs=1f`;
  });
}

/** Each ramp begins at its step, so that none crosses the end of a period. */
function piecewiseOf({ off, steps = [], repeat }: Generator): string {
  const endFs = repeat ? repeat.fromFs + repeat.periodFs : Infinity;
  const points = new Map([[0, off.volts]]);
  let { volts } = off;
  for (const [index, { atFs, volts: next }] of steps.entries()) {
    const limitFs = repeat && atFs < repeat.fromFs ? repeat.fromFs : endFs;
    if (repeat && atFs >= repeat.fromFs && !points.has(repeat.fromFs)) points.set(repeat.fromFs, volts);
    const roomFs = Math.min(steps.at(index + 1)?.atFs ?? endFs, limitFs) - atFs;
    points.set(atFs, volts).set(atFs + Math.min(longestRampFs, roomFs / 2), (volts = next));
  }
  if (repeat) points.set(endFs, volts);
  const pairs = Array.from(points, ([atFs, value]) => `${seconds(atFs)} ${tidy(value)}`);
  return `PWL(${pairs.join(" ")})${repeat ? ` r=${seconds(repeat.fromFs)}` : ""}`;
}

function waveformOf(generator: Generator): string {
  if (generator.steps) return piecewiseOf(generator);
  const { on, off, onFs, offFs, periodFs } = generator;
  if (onFs === undefined) return `DC ${tidy(off.volts)}`;
  const widthFs = (offFs ?? Infinity) - onFs;
  const rampFs = Math.min(longestRampFs, widthFs / 2, ((periodFs ?? Infinity) - widthFs) / 2 || Infinity);
  const startFs = Math.max(onFs - rampFs / 2, 0);
  const levels = [off.volts, on.volts].map((volts) => tidy(volts));
  if (periodFs !== undefined) {
    return `PULSE(${[...levels, ...[startFs, rampFs, rampFs, widthFs - rampFs, periodFs].map(seconds)].join(" ")})`;
  }
  const rise = [seconds(startFs), levels[0], seconds(startFs + rampFs), levels[1]];
  const endFs = startFs + widthFs;
  const fall = offFs === undefined ? [] : [seconds(endFs), levels[1], seconds(endFs + rampFs), levels[0]];
  return `PWL(${[...rise, ...fall].join(" ")})`;
}

function* controlCards({ controls, supplyVolts }: Netlist, names: NodeNames): Iterable<string> {
  for (const { node, level } of controls.initialLevels) {
    const share = level === Level.unknown ? 0.5 : level;
    yield `.ic v(${names.of(node)})=${tidy(share * supplyVolts)}`;
  }
  for (const { startFs, endFs } of controls.runs) {
    yield `.tran ${[(endFs - startFs) / 1000, endFs, startFs].map(seconds).join(" ")}`;
  }
  for (const { kind, probes } of controls.outputs) {
    const voltages = probes.flatMap(({ nodes }) => nodes.map((node) => `v(${names.of(node)})`));
    if (voltages.length > 0) yield `.${kind} tran ${voltages.join(" ")}`;
  }
}

function seconds(femtoseconds: number): string {
  return tidy(femtoseconds / 1e15, 15);
}
