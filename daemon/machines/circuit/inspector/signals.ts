// Which signals stand for a circuit: in a waveform, and when two versions of it are compared.
import { topInstance } from "../../../../language/circuit/netlist/netlist";
import type { Vector } from "../../../../language/circuit/stimulus/stimulus";
import { actionsOf, nodesDrivenBy, vectorsOf } from "../../../../language/circuit/stimulus/queries";
import type { Port, Signal } from "../../inspector";
import { digitsIn, type Holder, probesOf } from "../names";
import { H, L, X } from "../network/signals";
import type { CircuitContext } from "../context";
import { digitOf } from "../values";
import { declarationOf, placeOfHolder } from "./account";

/** A top circuit with more signals than this is a flat chip, whose script is the better guide to what matters. */
const fewSignals = 200;

/**
 * What `ana` chose. Failing that, what is plotted or printed, and what the stimulus names; and unless the netlist
 * chose, the top circuit's too.
 */
export function defaultSignals(context: CircuitContext): Signal[] {
  const { circuit, driver, names } = context;
  const shownAs = ({ name, nodes }: Vector): Signal => signalOf(context, names.lasting(nodes, name), name);
  if (driver.analyzed.length > 0) return driver.analyzed.map(shownAs);
  const probes = probesOf(circuit.netlist);
  const actions = actionsOf(driver.stimulus);
  const named = [
    ...probes,
    ...actions.flatMap(vectorsOf),
    ...driver.setup.watched,
    ...(driver.tcl ? driver.setup.vectors : []),
  ];
  const chosen = new Map<string, Vector>();
  const shown = new Set<number>(circuit.network.fixed.keys());
  const choose = (vector: Vector): void => {
    chosen.set(vector.name, vector);
    for (const node of vector.nodes) shown.add(node);
  };
  for (const vector of new Set(named)) if (!chosen.has(vector.name)) choose(vector);
  const own = probes.length > 0 ? [] : names.signalsIn(topInstance);
  if (own.length <= fewSignals || chosen.size === 0) {
    for (const signal of own) if (signal.nodes.some((node) => !shown.has(node))) choose(signal);
  }
  for (const node of actions.flatMap(nodesDrivenBy))
    if (!shown.has(node)) choose({ name: circuit.nameOf(node), nodes: [node] });
  return Array.from(chosen.values(), shownAs);
}

/** For each node by which two versions of a design are compared, what it is at each level. The script's come first. */
export function portsOf({ circuit, driver }: CircuitContext): { node: number; byLevel: Port[] }[] {
  const actions = actionsOf(driver.stimulus);
  const probes = probesOf(circuit.netlist);
  const checks = actions.filter(({ kind }) => ["assert", "until", "test"].includes(kind));
  const named = new Set([...checks.flatMap(vectorsOf), ...probes, ...actions.flatMap(vectorsOf)]);
  const nodes = new Set([
    ...[...named].flatMap(({ nodes }) => nodes),
    ...circuit.names.rowsIn("nodes", topInstance),
  ]);
  return [...nodes]
    .filter((node) => !circuit.network.fixed.has(node))
    .map((node) => {
      const port = { name: circuit.nameOf(node), isTimed: true, place: declarationOf(circuit, node) };
      return { node, byLevel: [L, H, X].map((level) => ({ ...port, value: digitOf(level) })) };
    });
}

export function signalOf({ circuit }: CircuitContext, holder: Holder, label = holder.name): Signal {
  const place = placeOfHolder(circuit, holder);
  const path = label.split("/");
  // A slash in a flat netlist's name is only a character, unless there is a name on both sides of it.
  return {
    name: holder.name,
    width: digitsIn(circuit, holder).length,
    path: path.includes("") ? [label] : path,
    ...(place && { place }),
  };
}
