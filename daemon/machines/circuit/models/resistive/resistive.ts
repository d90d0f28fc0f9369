import { getOrMake } from "../../../../../language/base/remember";
import type { ChannelLists, Network } from "../../network/network";
import { Drive, type Drives, type Level, X } from "../../network/signals";
import { type BiasFinder, decideInTurn, type Model, type PowerUpControls } from "../model";
import { settleByDelays } from "./races";
import { biasCandidatesOf, selfBiasOf } from "./self-bias";
import { ResistiveSolver } from "./solver";
import { Stage } from "./stage";
import type { Values } from "./values";

/** Transistors as resistors and nodes as capacitors: devices in series weaken, and those in parallel add up. */
export class Resistive implements Model {
  readonly driveRanks = Object.values(Drive);
  private biasCandidates: Int32Array | undefined;
  /** Each distinct value gets a number. */
  private readonly serials = new Map<number, number>();

  constructor(
    readonly network: Network,
    readonly values: Values,
  ) {}

  newSolver(
    levels: Uint8Array,
    drives: Drives,
    channels: ChannelLists = this.network.allChannels,
  ): ResistiveSolver {
    return new ResistiveSolver(new Stage(this.network, this.values, levels, drives, channels));
  }

  /** A node that is alone has nothing to share its charge with. */
  traitsOf(nodes: Int32Array, devices: Int32Array): number[] {
    const { femtofarads, highSiemens, lowSiemens, closeBands, isLatchNode } = this.values;
    const traits: number[] = [];
    for (const node of nodes)
      traits.push(
        this.serialOfPair(
          nodes.length === 1 ? 0 : femtofarads[node],
          (isLatchNode[node] << 16) | (closeBands.from[node] << 8) | closeBands.to[node],
        ),
      );
    for (const device of devices) traits.push(this.serialOfPair(highSiemens[device], lowSiemens[device]));
    return traits;
  }

  newBiasFinder(levels: Uint8Array, drives: Drives): BiasFinder {
    const candidates = (this.biasCandidates ??= Int32Array.from(biasCandidatesOf(this.network)));
    let solver: ResistiveSolver | undefined;
    return () => {
      let found: Map<number, Level> | undefined;
      for (let at = 0; at < candidates.length; at++) {
        if (levels[candidates[at]] !== X) continue;
        const bias = selfBiasOf((solver ??= this.newSolver(levels, drives)), candidates[at]);
        if (bias) for (const node of bias.nodes) (found ??= new Map()).set(node, bias.level);
      }
      return found && Array.from(found, ([node, to]) => ({ node, from: X, to }));
    };
  }

  settleRace(levels: Uint8Array, drives: Drives, depthLimit: number): boolean {
    return settleByDelays(this.newSolver(levels, drives), depthLimit);
  }

  /**
   * Nodes that gate many transistors are held first and released last. A memory's word lines are thus low while its
   * cells are decided, so each cell is a small vicinity of its own and the work grows no faster than the memory.
   */
  powerUp(controls: PowerUpControls): void {
    const { isUnknown, hold, release } = controls;
    const { gated, nodeCount } = this.network;
    const nodes = Array.from({ length: nodeCount }, (_, node) => node).filter(isUnknown);
    const held: number[] = [];
    for (const node of nodes.sort((first, second) => gated.sizeOf(second) - gated.sizeOf(first))) {
      if (!isUnknown(node)) continue;
      hold(node);
      held.push(node);
    }
    held.reverse().forEach(release);
    // A node that raced when it was let go may have ended as X again.
    decideInTurn(nodes, controls);
  }

  /** No value is negative, so those numbers are free to stand for pairs. */
  private serialOfPair(first: number, second: number): number {
    return this.serialOf(-1 - this.serialOf(first) * 2 ** 26 - this.serialOf(second));
  }

  private serialOf(value: number): number {
    return getOrMake(this.serials, value, () => this.serials.size);
  }
}
