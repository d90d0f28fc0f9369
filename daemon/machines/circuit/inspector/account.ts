import { nodeCapacitances } from "../../../../language/circuit/netlist/classes";
import { placeAt } from "../../../../language/circuit/netlist/names";
import { capacitancesOf } from "../../../../language/circuit/parameters/electrical";
import { remembering } from "../../../../language/base/remember";
import type { Place } from "../../../../language/source/source-file";
import { deviceOf } from "../devices";
import { type Holder, isWord } from "../names";
import type { RunningCircuit } from "../running-circuit";
import type { Path } from "./paths";

/** How something came by its value, and what to ask about next. */
export interface Account {
  readonly how: string;
  readonly place?: Place;
  readonly leads: readonly Lead[];
  /** The device that pulls the node, if it leads from a supply and nothing opposes it. */
  readonly puller?: number;
  /** Whether the node is held by feedback from itself, as in a latch. */
  readonly isFedBack?: boolean;
}

export interface Lead {
  readonly subject: number | Holder;
  readonly role: "data" | "control";
  /** What it did, for a reader who follows it no further. */
  readonly how: string;
  /** Set if it took its value in the very sub-step that is being explained, and not before. */
  readonly isSimultaneous?: boolean;
}

const longestRoute = 8;
const femtofaradsIn = remembering(({ netlist, parts: { model } }: RunningCircuit) =>
  model.name === "resistive"
    ? capacitancesOf(netlist, model.parameters)
    : nodeCapacitances(netlist, model.gateFemtofaradsPerSquareMicron),
);

export function femtofaradsOf(circuit: RunningCircuit, node: number): number {
  return Number(femtofaradsIn(circuit)[node].toPrecision(3));
}

export function declarationOf({ netlist }: RunningCircuit, node: number): Place | undefined {
  return placeAt(netlist, netlist.nodes.place[node]);
}

export function placeOfHolder(circuit: RunningCircuit, holder: Holder): Place | undefined {
  return isWord(holder)
    ? placeAt(circuit.netlist, holder.cell.element.place)
    : declarationOf(circuit, holder.nodes[0]);
}

/** `along Gnd → foot → held`, or `through down` if there is just one device. */
export function routeOf(circuit: RunningCircuit, { nodes, devices }: Path): string {
  if (devices.length === 1) return `through ${deviceOf(circuit.netlist, devices[0]).name}`;
  const names = nodes.map((node) => circuit.nameOf(node));
  if (names.length > longestRoute) names.splice(longestRoute / 2, names.length - longestRoute, "…");
  return `along ${names.join(" → ")}`;
}

/** `between (300 fF)`. */
export function withCapacitance(circuit: RunningCircuit, node: number): string {
  return `${circuit.nameOf(node)} (${femtofaradsOf(circuit, node)} fF)`;
}
