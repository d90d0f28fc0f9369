/** From a netlist's geometry and a process's parameters to ohms and femtofarads. */
import { getOrMake } from "../../base/remember";
import { groupBy } from "../../base/group";
import { nodeCapacitances } from "../netlist/classes";
import { countOf, type Netlist, TransistorType } from "../netlist/netlist";
import type { Parameters, ResistanceSample, Use } from "./parameters";

/** By switch: the transistors, and then the resistors. */
export interface Resistances {
  /** When it passes a 1. */
  readonly high: Float64Array;
  /** When it passes a 0. */
  readonly low: Float64Array;
}

/** Every node has this much, so that it can keep a level. */
const leastFemtofarads = 0.01;
/** For a device of which the parameters say nothing, as in IRSIM. */
const defaultSquareOhms = 10e3;

/** By `TransistorType`, the tables to try. */
const tableNames = [["n-channel"], ["p-channel"], ["depletion", "n-channel"]];

export function resistancesOf(netlist: Netlist, parameters: Parameters): Resistances {
  return {
    high: ohmsFor("dynamic-high", netlist, parameters),
    low: ohmsFor("dynamic-low", netlist, parameters),
  };
}

function ohmsFor(use: Use, { transistors, resistors, texts }: Netlist, parameters: Parameters): Float64Array {
  const { type, model, width, length } = transistors;
  const tables = new Map<number, SquareOhms>();
  const ohms = new Float64Array(countOf(transistors) + countOf(resistors));
  for (let row = 0; row < countOf(transistors); row++) {
    const name = model?.[row] ?? 0;
    const key = name * tableNames.length + type[row];
    const table = getOrMake(tables, key, () =>
      interpolation(samplesFor(texts[name], type[row], use, parameters)),
    );
    ohms[row] = (table(width[row], length[row]) * length[row]) / width[row];
  }
  ohms.set(resistors.ohms, countOf(transistors));
  return ohms;
}

/** Those of its own model, or else of its type, or else of the first model of its type that has any. */
function samplesFor(
  model: string,
  type: number,
  use: Use,
  { samples, devices }: Parameters,
): ResistanceSample[] {
  const byDevice = groupBy(
    samples.filter((sample) => sample.use === use),
    ({ device }) => device,
  );
  const kin = devices.filter(({ kind }) => kind === (type === TransistorType.p ? "pfet" : "nfet"));
  const names = [model, ...tableNames[type], ...kin.map((device) => device.model)];
  return names.map((name) => byDevice.get(name)).find(Boolean) ?? [];
}

type SquareOhms = (width: number, length: number) => number;
type Point = readonly [at: number, value: number];

/** Linear in length among the samples of one width, and then in width. */
function interpolation(samples: readonly ResistanceSample[]): SquareOhms {
  if (samples.length === 0) return () => defaultSquareOhms;
  const sorted = samples.toSorted(
    (first, second) => first.width - second.width || first.length - second.length,
  );
  const rows = Array.from(
    groupBy(sorted, ({ width }) => width),
    ([width, row]) => {
      return { width, points: row.map(({ length, ohms }): Point => [length, (ohms * width) / length]) };
    },
  );
  if (samples.length === 1) return () => rows[0].points[0][1];
  return (width, length) =>
    between(
      rows.map((row) => [row.width, between(row.points, length)]),
      width,
    );
}

/** Beyond the points, the nearest holds. */
function between(points: readonly Point[], at: number): number {
  const next = points.findIndex(([place]) => place >= at);
  if (next <= 0) return points[next === 0 ? 0 : points.length - 1][1];
  const [from, first] = points[next - 1];
  const [to, second] = points[next];
  return first + ((second - first) * (at - from)) / (to - from);
}

/** By node, in femtofarads: its capacitors, as if they all led to ground, and the gates on it. */
export function drawnCapacitancesOf(netlist: Netlist, { gate }: Parameters): Float64Array {
  return nodeCapacitances(netlist, 1000 * gate.perArea);
}

/** The same as a run takes them. */
export function capacitancesOf(netlist: Netlist, parameters: Parameters): Float64Array {
  return drawnCapacitancesOf(netlist, parameters).map((femtofarads) => femtofarads + leastFemtofarads);
}

/** A contest is close if it leaves a node between these shares of the supply. */
export function closeBandOf({ lowThreshold, highThreshold }: Parameters): [number, number] {
  return [Math.min(lowThreshold, 0.4), Math.max(highThreshold, 0.6)];
}
