/**
 * Some nodes set their own level. In a tie cell a transistor's gate hangs on its own drain, and in a memory a replica
 * bit line turns on its own precharge. From X they would stay X, though a real one can rest at only one level.
 *
 * Such a node floats, and can be pulled only one way. So we suppose that it has the other level. If that leads round
 * its loop to its being pulled, it cannot rest there.
 */
import { TransistorType } from "../../../../../language/circuit/netlist/netlist";
import { ChannelComponents } from "../../../../../language/circuit/netlist/components";
import type { Network } from "../../network/network";
import { Conduction, conductionOf, H, L, type Level, X } from "../../network/signals";
import { Pull } from "./bounds";
import type { ResistiveSolver } from "./solver";
import type { Stage } from "./stage";

/** A loop is followed through at most this many gates at X, each in a stage of at most this many nodes. */
const loopGateLimit = 48;
const stageNodeLimit = 12;

/**
 * The nodes that are worth a look whenever they are X. Each works a gate, has no load, and has a transistor to a supply
 * that is not half of a static CMOS gate.
 */
export function biasCandidatesOf(network: Network): number[] {
  const { nodeCount, gated, channels, fixed, transistors } = network;
  const isPaired = pairedDevicesOf(network);
  const candidates: number[] = [];
  for (let node = 0; node < nodeCount; node++) {
    if (gated.sizeOf(node) === 0 || fixed.has(node)) continue;
    let hasLonePull = false;
    let hasLoad = false;
    channels.forEach(node, (device) => {
      if (!fixed.has(network.otherEnd(device, node))) return;
      hasLoad ||= transistors.types[device] === TransistorType.depletion;
      hasLonePull ||= !isPaired[device] && !fixed.has(transistors.gates[device]);
    });
    if (hasLonePull && !hasLoad) candidates.push(node);
  }
  return candidates;
}

/** By device: whether its gate also works one of the other type, among the nodes that channels could join to it. */
function pairedDevicesOf(network: Network): Uint8Array {
  const { nodeCount, transistorCount, gated, fixed } = network;
  const { types, sources, drains } = network.transistors;
  const components = new ChannelComponents({
    switchesAt: network.channels,
    across: (device, from) => network.otherEnd(device, from),
    isFixed: (node) => fixed.has(node),
    isLive: () => true,
  }).componentOf;
  const typesMet = new Uint8Array(nodeCount);
  const isPaired = new Uint8Array(transistorCount);
  const componentOf = (device: number): number =>
    Math.max(components[sources[device]], components[drains[device]]);
  for (let gate = 0; gate < nodeCount; gate++) {
    gated.forEach(gate, (device) => (typesMet[componentOf(device)] |= 1 << types[device]));
    gated.forEach(
      gate,
      (device) => (isPaired[device] = Number(typesMet[componentOf(device)] !== 1 << types[device])),
    );
    gated.forEach(gate, (device) => (typesMet[componentOf(device)] = 0));
  }
  return isPaired;
}

/** For a circuit at rest: the level that a node at X must have, and the nodes that are surely joined to it. */
export function selfBiasOf(
  solver: ResistiveSolver,
  node: number,
): { nodes: number[]; level: Level } | undefined {
  const { stage } = solver;
  stage.gather(node, stageNodeLimit);
  if (stage.allPulls === 0 || stage.allPulls === Pull.both) return undefined;
  const level = stage.allPulls === Pull.up ? H : L;
  const gates = unknownGatesBehind(stage, node);
  if (!gates?.includes(node) || !isPulledWhenAt(solver, node, level === H ? L : H, gates)) return undefined;
  solver.solve(node);
  return { nodes: solver.poolOf(node), level };
}

/** The gates at X on which a node depends, and those on which they do, the nearest first. Undefined beyond the limits. */
function unknownGatesBehind(stage: Stage, start: number): number[] | undefined {
  const { network, levels } = stage;
  const { types, gates } = network.transistors;
  const found = new Set<number>();
  const addGatesOf = (node: number): boolean => {
    stage.gather(node, stageNodeLimit);
    if (stage.size > stageNodeLimit) return false;
    for (const member of stage.nodes.members) {
      network.channels.forEach(member, (device) => {
        if (conductionOf(types[device], levels[gates[device]]) === Conduction.unknown)
          found.add(gates[device]);
      });
    }
    return found.size <= loopGateLimit;
  };
  if (!addGatesOf(start)) return undefined;
  for (const gate of found) if (!addGatesOf(gate)) return undefined;
  return [...found];
}

/** Leaves the levels as they were. */
function isPulledWhenAt(
  solver: ResistiveSolver,
  node: number,
  supposed: Level,
  gates: readonly number[],
): boolean {
  const { levels } = solver.stage;
  const farthestFirst = gates.toReversed();
  const decide = (gate: number): boolean => {
    if (levels[gate] !== X) return false;
    solver.solve(gate);
    levels[gate] = solver.levelOf(gate);
    return levels[gate] !== X;
  };
  levels[node] = supposed;
  while (farthestFirst.filter(decide).length > 0);
  solver.solve(node);
  const isPulled = solver.isDriven(node);
  for (const gate of gates) levels[gate] = X;
  return isPulled;
}
