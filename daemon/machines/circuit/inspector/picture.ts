// The transistors round a node, as data for a view to lay out.
import type { CircuitPicture, PictureNode, PictureTransistor } from "../../pictures";
import { conductionNameOf, deviceOf } from "../devices";
import type { RunningCircuit } from "../running-circuit";
import type { CircuitContext } from "../context";
import { digitOf } from "../values";
import { declarationOf, femtofaradsOf } from "./account";
import { defaultSignals } from "./signals";

const channelLimit = 32;
const gatedLimit = 8;

export function pictureOf(context: CircuitContext, focus = defaultFocus(context)): CircuitPicture {
  const { circuit } = context;
  if (focus === undefined) return { machine: "circuit", nodes: [], transistors: [], omitted: 0 };
  const { gates, sources, drains } = circuit.network.transistors;
  const { devices, omitted } = channelsRound(circuit, focus);
  const gated = circuit.network.gated.of(focus).filter((device) => !devices.has(device));
  const indexes = new Map([[focus, 0]]);
  const indexOf = (node: number): number => indexes.get(node) ?? indexes.set(node, indexes.size).size - 1;
  const transistors = [...devices, ...gated.subarray(0, gatedLimit)].map((device): PictureTransistor => ({
    ...deviceOf(circuit.netlist, device),
    source: indexOf(sources[device]),
    drain: indexOf(drains[device]),
    gate: indexOf(gates[device]),
    conduction: conductionNameOf(circuit, device),
    relation: devices.has(device) ? "channel" : "gated",
  }));
  const changed = new Set(context.changes().map(({ node }) => node));
  const nodes = Array.from(indexes.keys(), (node) => nodeOf(circuit, node, changed.has(node)));
  return {
    machine: "circuit",
    nodes,
    transistors,
    omitted: omitted + Math.max(gated.length - gatedLimit, 0),
  };
}

/** Breadth first, as far as the supplies and inputs. */
function channelsRound(circuit: RunningCircuit, focus: number): { devices: Set<number>; omitted: number } {
  const { network } = circuit;
  const devices = new Set<number>();
  const left = new Set<number>();
  const nodes = new Set([focus]);
  for (const node of nodes) {
    if (node !== focus && circuit.roleOf(node) !== "node") continue;
    for (const device of network.channels.of(node)) {
      if (devices.size < channelLimit) nodes.add(network.otherEnd(device, node));
      (devices.size < channelLimit || devices.has(device) ? devices : left).add(device);
    }
  }
  return { devices, omitted: left.size };
}

function nodeOf(circuit: RunningCircuit, node: number, changed: boolean): PictureNode {
  const place = declarationOf(circuit, node);
  return {
    name: circuit.nameOf(node),
    level: digitOf(circuit.levels[node]),
    role: circuit.roleOf(node),
    femtofarads: femtofaradsOf(circuit, node),
    changed,
    cells: circuit.cellOffersAt(node).map(({ cell }) => cell.name),
    ...(place && { place }),
  };
}

/** What has just changed, or else the first signal that transistors drive. */
function defaultFocus(context: CircuitContext): number | undefined {
  const { circuit, names } = context;
  const isDriven = (node: number): boolean =>
    circuit.roleOf(node) === "node" && circuit.network.channels.sizeOf(node) > 0;
  const ofSignals = (): number[] => defaultSignals(context).flatMap(({ name }) => names.vector(name).nodes);
  const node = context.focus ?? context.changes().at(0)?.node ?? ofSignals().find(isDriven);
  if (node !== undefined || circuit.levels.length === 0) return node;
  const driven = circuit.levels.findIndex((_, other) => isDriven(other));
  return driven < 0 ? 0 : driven;
}
