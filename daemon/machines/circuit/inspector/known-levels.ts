/**
 * Why a wave made a node 0 or 1.
 *
 * A transistor does not say whether its gate carries data or lets data through, so that is read from where it
 * stands. Those between a supply and the first gate's output on the path compute: they are data, unless one of
 * them is plainly a clock. Those beyond are pass transistors, and are control.
 */
import { TransistorType } from "../../../../language/circuit/netlist/netlist";
import { deviceOf } from "../devices";
import { Conduction, H } from "../network/signals";
import { digitOf } from "../values";
import { type Account, type Lead, routeOf, withCapacitance } from "./account";
import { accountOfCell } from "./cell-accounts";
import { outcomeOf } from "./contests";
import type { Path, Vicinity } from "./paths";

/** Of those that bear on one node, a gate that drives this many times more transistors than another is taken for a clock. */
const clockFanOutRatio = 4;
const leadLimit = 8;

/** `switched` has the nodes that changed in the sub-step before. */
export function accountOfKnown(vicinity: Vicinity, path: Path, switched: ReadonlySet<number>): Account {
  const { circuit } = vicinity;
  const { source, devices } = path;
  if (source.cell && devices.length === 0) return accountOfCell(vicinity, source.cell);
  const hasSwitched = (device: number): boolean =>
    hasGate(vicinity, device) && switched.has(vicinity.gateOf(device));
  const opener = devices.findLast(hasSwitched);
  const closers =
    opener === undefined ? devicesThatAreOff(vicinity).filter(hasSwitched).slice(0, leadLimit) : [];
  const idle = closers.length === 0 ? idlePullDownsOf(vicinity, path) : [];
  const decisive = opener ?? closers.at(0);
  const shown = decisive ?? devices.at(-1);
  const outcome = outcomeOf(vicinity);
  return {
    puller: source.kind === "supply" && outcome === "" ? devices.at(-1) : undefined,
    how:
      headlineOf(vicinity, path) +
      (decisive === undefined ? "" : `, when ${switchingOf(vicinity, decisive)}`) +
      outcome,
    place: shown === undefined ? undefined : deviceOf(circuit.netlist, shown).place,
    leads: [
      ...leadsToSource(vicinity, path),
      ...leadsToOffDevices(vicinity, [...closers, ...idle], path),
      ...leadsToGates(vicinity, path, hasSwitched),
    ],
  };
}

/** What keeps a node at its level now. There are no leads if that is just its own charge, or it is about to change. */
export function accountOfStandingKnown(vicinity: Vicinity): Account {
  const { circuit, node } = vicinity;
  const path = vicinity.definitePath();
  if (
    path?.source.level !== circuit.levels[node] ||
    (path.devices.length === 0 && path.source.kind !== "charge")
  ) {
    return { how: "as it was left", leads: [] };
  }
  const idle = leadsToOffDevices(vicinity, idlePullDownsOf(vicinity, path), path);
  if (path.source.kind === "charge") return { how: "joined to nodes that nothing pulls low", leads: idle };
  const leads = [...leadsToSource(vicinity, path), ...idle, ...leadsToGates(vicinity, path)];
  return {
    how: headlineOf(vicinity, path) + outcomeOf(vicinity),
    leads: leads.filter((lead) => !isEcho(vicinity, lead)),
    isFedBack: leads.some((lead) => isEcho(vicinity, lead)),
  };
}

/** A keeper's gate follows from the node itself, so it is no cause of it. */
function isEcho({ circuit: { network }, node }: Vicinity, { subject }: Lead): boolean {
  return (
    typeof subject === "number" &&
    network.channels.of(subject).some((device) => network.transistors.gates[device] === node)
  );
}

function headlineOf({ circuit, node }: Vicinity, path: Path): string {
  const { source, devices } = path;
  const direction = source.level === H ? "high" : "low";
  if (devices.length === 0) return `driven ${direction} from outside`;
  const route = routeOf(circuit, path);
  if (source.kind === "supply") return `pulled ${direction} ${route}`;
  if (source.kind !== "charge") return `driven ${direction} from ${circuit.nameOf(source.node)} ${route}`;
  return `shared charge: ${withCapacitance(circuit, source.node)} outweighed ${withCapacitance(circuit, node)} ${route}`;
}

function switchingOf(vicinity: Vicinity, device: number): string {
  const { circuit } = vicinity;
  const gate = vicinity.gateOf(device);
  const state = vicinity.conduction(device) === Conduction.on ? "on" : "off";
  const motion = vicinity.levelOf(gate) === H ? "rose" : "fell";
  return `${circuit.nameOf(gate)} ${motion} and turned ${state} ${deviceOf(circuit.netlist, device).name}`;
}

export function leadsToSource({ node }: Vicinity, { source }: Path): Lead[] {
  if (source.kind === "supply" || (source.node === node && source.kind !== "charge")) return [];
  const how = `${source.kind === "charge" ? "held" : "was driven to"} ${digitOf(source.level)}`;
  return [{ subject: source.node, role: "data", how, isSimultaneous: source.kind === "cell" }];
}

/** Those that have just switched come first. */
export function leadsToGates(
  vicinity: Vicinity,
  path: Path,
  hasSwitched: (device: number) => boolean = () => false,
): Lead[] {
  const data = dataAmong(vicinity, stackOf(vicinity, path));
  return path.devices
    .filter((device) => hasGate(vicinity, device))
    .sort((first, second) => Number(hasSwitched(second)) - Number(hasSwitched(first)))
    .map((device) => leadToGate(vicinity, device, data.has(device) ? "data" : "control"));
}

/** For devices that are off, and so leave the node to the path. */
function leadsToOffDevices(vicinity: Vicinity, devices: readonly number[], path: Path): Lead[] {
  const pulling = devices.filter((device) => !isPassTransistor(vicinity, device, path));
  const data = dataAmong(vicinity, [...pulling, ...stackOf(vicinity, path)]);
  return devices.map((device) => leadToGate(vicinity, device, data.has(device) ? "data" : "control"));
}

/** Beyond it is another gate's output, which can be pulled both ways. The inside of a stack cannot. */
function isPassTransistor(vicinity: Vicinity, device: number, { source }: Path): boolean {
  const { network } = vicinity.circuit;
  const { sources, drains } = network.transistors;
  const far = vicinity.has(sources[device]) ? drains[device] : sources[device];
  const pulls = (other: number): boolean => network.fixed.get(network.otherEnd(other, far)) === source.level;
  return !network.fixed.has(far) && network.channels.of(far).some(pulls);
}

/** Those whose gates are not plainly clocks or the select lines of a bus. */
function dataAmong(vicinity: Vicinity, devices: readonly number[]): Set<number> {
  const fanOutOf = (device: number): number => vicinity.circuit.network.gated.sizeOf(vicinity.gateOf(device));
  const gated = devices.filter((device) => hasGate(vicinity, device));
  const leastFanOut = gated.reduce((least, device) => Math.min(least, fanOutOf(device)), Infinity);
  return new Set(gated.filter((device) => fanOutOf(device) <= clockFanOutRatio * leastFanOut));
}

export function leadToGate(vicinity: Vicinity, device: number, role: Lead["role"]): Lead {
  const state = ["off", "on", "in doubt"][vicinity.conduction(device)];
  return {
    subject: vicinity.gateOf(device),
    role,
    how: `kept ${deviceOf(vicinity.circuit.netlist, device).name} ${state}`,
  };
}

/** The devices from a supply up to the first node that is some gate's output. */
function stackOf({ circuit: { network } }: Vicinity, { source, nodes, devices }: Path): readonly number[] {
  if (source.kind !== "supply") return [];
  const { types } = network.transistors;
  const isOutput = (node: number): boolean =>
    network.gated.sizeOf(node) > 0 ||
    network.channels.of(node).some((device) => {
      const level = network.fixed.get(network.otherEnd(device, node)) ?? source.level;
      return types[device] !== types[devices[0]] || level !== source.level;
    });
  const end = nodes.findIndex((node, index) => index > 0 && isOutput(node));
  return end < 0 ? devices : devices.slice(0, end);
}

/** A load, a resistor and a transistor whose gate is tied to a supply never switch. */
function hasGate(vicinity: Vicinity, device: number): boolean {
  const { transistors, fixed } = vicinity.circuit.network;
  return transistors.types[device] !== TransistorType.depletion && !fixed.has(vicinity.gateOf(device));
}

function devicesThatAreOff(vicinity: Vicinity): number[] {
  const devices = new Set(vicinity.nodes.flatMap((node) => [...vicinity.circuit.network.channels.of(node)]));
  return [...devices].filter(
    (device) => hasGate(vicinity, device) && vicinity.conduction(device) === Conduction.off,
  );
}

/**
 * A precharged or pulled-up bus is 1 because no transistor pulls it low, so its data is at the gates of those that could.
 * For charge, only those beyond a pass transistor count.
 */
function idlePullDownsOf(vicinity: Vicinity, { source, devices }: Path): number[] {
  const { transistors, fixed } = vicinity.circuit.network;
  const isCharge = source.kind === "charge";
  if (isCharge ? source.level !== H : devices.every((device) => hasGate(vicinity, device))) return [];
  const couldPull = (device: number): boolean => {
    const ends = [transistors.sources[device], transistors.drains[device]];
    return (
      !(isCharge && ends.includes(vicinity.node)) &&
      ends.some((end) => (fixed.get(end) ?? source.level) !== source.level)
    );
  };
  return devicesThatAreOff(vicinity).filter(couldPull).slice(0, leadLimit);
}
