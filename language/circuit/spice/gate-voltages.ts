/** Gates that a run takes for fully high or low, though their voltage is more than a threshold from the rail. */
import type { Caveat } from "../reader/caveats";
import { Channels } from "../netlist/channels";
import { nodeName } from "../netlist/names";
import { Level, type Netlist, type Voltage } from "../netlist/netlist";
import { tidy } from "../netlist/numbers";

/** By node, every voltage that a source gives it. */
type Sources = ReadonlyMap<number, readonly Voltage[]>;

export function* weakGatesIn(netlist: Netlist, threshold: number): Iterable<Caveat> {
  const { supplyVolts, transistors } = netlist;
  const sources = sourcesOf(netlist);
  if ([...sources.values()].flat().every(({ volts }) => volts === 0 || volts === supplyVolts)) return;
  const channels = new Channels(netlist);
  const peaks = peaksOf(channels, sources);
  for (const [row, gate] of transistors.gate.entries()) {
    const [source, drain] = channels.endsOf(row);
    if (source === drain || channels.gateOf(row) === undefined) continue;
    const rail = Math.max(peaks[source], peaks[drain]);
    const pulledUp = peaks[gate] >= supplyVolts ? [{ volts: peaks[gate], level: Level.high }] : [];
    const weak = (sources.get(gate) ?? pulledUp).find(({ volts, level }) =>
      level === Level.high ? rail - volts > threshold : level === Level.low && volts > threshold,
    );
    if (weak) yield { place: transistors.place[row], ...caveatOf(netlist, gate, weak, rail) };
  }
}

function caveatOf(
  netlist: Netlist,
  gate: number,
  { volts, level }: Voltage,
  rail: number,
): Omit<Caveat, "place"> {
  const subject = (): string => `'${nodeName(netlist, gate)}' works this gate with ${tidy(volts, 4)} V`;
  if (level === Level.high && rail > netlist.supplyVolts)
    return {
      code: "mixed-supplies",
      message: () =>
        `${subject()} in a circuit of ${tidy(rail, 4)} V; both count as 1 here, so a level shifter that is missing or too weak will not show`,
    };
  const [digit, railVolts] = level === Level.high ? [1, rail] : [0, 0];
  return {
    code: "off-rail-voltage",
    message: () =>
      `${subject()}, which counts as ${digit} here; but it is more than a threshold from ${tidy(railVolts, 4)} V, so levels may differ from SPICE's`,
  };
}

function sourcesOf({ fixed, generators }: Netlist): Sources {
  return new Map<number, readonly Voltage[]>([
    ...fixed.map((supply) => [supply.node, [supply]] as const),
    ...generators.map(({ node, on, off, steps }) => [node, [off, ...(steps ?? [on])]] as const),
  ]);
}

/** By node, the highest voltage that channels could bring to it. */
function peaksOf(channels: Channels, sources: Sources): Float64Array {
  const own = new Float64Array(channels.nodeCount);
  for (const [node, voltages] of sources)
    own[node] = voltages.reduce((peak, { volts }) => Math.max(peak, volts), 0);
  const peaks = own.slice();
  for (const { nodes, switches } of channels.components()) {
    const ends = switches.flatMap((one) => channels.endsOf(one));
    const peak = ends.reduce((highest, node) => Math.max(highest, own[node]), 0);
    for (const node of nodes) if (!sources.has(node)) peaks[node] = peak;
  }
  return peaks;
}
