/**
 * The steady state of one vicinity, with every transistor held as its gate now sets it: Bryant's three passes.
 *
 * A node's *vicinity* is all that it can reach through transistors that are on or unknown. Ideal sources bound it:
 * they drive into it, but no signal passes through them. For each of its nodes we find
 *
 *     q   the strongest signal that surely arrives, through transistors that are on
 *     u   the strongest H or X that may arrive, and is nowhere on its way weaker than q
 *     d   the same for L or X
 *
 * and the node becomes H if only u is positive, L if only d is, and X if both are, however they compare.
 */
import type { Network } from "../network/network";
import { Conduction, conductionOf, H, L, type Level, X } from "../network/signals";
import type { Change } from "./engine";
import { NodeSet } from "./node-set";
import type { Drives } from "./ports";

/** Node n's channels are `items[starts[n]]` up to `items[ends[n]]`. Any that are off may be left out. */
export interface ChannelLists {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly items: Int32Array;
}

function allChannels({ channels: { starts, items } }: Network): ChannelLists {
  return { starts, ends: starts.subarray(1), items };
}

export class Solver {
  /** The nodes of the vicinity last solved. */
  readonly vicinity: NodeSet;
  /** By node. They hold for the vicinity and the ideal sources round it. */
  readonly q: Int32Array;
  readonly u: Int32Array;
  readonly d: Int32Array;
  private readonly pending: NodeSet;
  /** The channels that may conduct, as a linked list for each node, so that the passes never meet the others. */
  private readonly firstLink: Int32Array;
  private readonly nextLink: Int32Array;
  private readonly linkTransistor: Int32Array;
  private readonly idealSources: NodeSet;
  private linkCount = 0;

  constructor(
    private readonly network: Network,
    private readonly levels: Uint8Array,
    private readonly drives: Drives,
    private readonly channels = allChannels(network),
  ) {
    const { nodeCount, transistorCount } = network;
    this.vicinity = new NodeSet(nodeCount);
    this.idealSources = new NodeSet(nodeCount);
    this.pending = new NodeSet(nodeCount);
    this.q = new Int32Array(nodeCount);
    this.u = new Int32Array(nodeCount);
    this.d = new Int32Array(nodeCount);
    this.firstLink = new Int32Array(nodeCount);
    this.nextLink = new Int32Array(2 * transistorCount);
    this.linkTransistor = new Int32Array(2 * transistorCount);
  }

  solve(node: number): void {
    this.findVicinity(node);
    this.findDefiniteStrengths();
    this.findPossibleStrengths(this.u, L);
    this.findPossibleStrengths(this.d, H);
  }

  /** Solves a node's vicinity, unless it is already in `solved`, and lists the levels that would change. */
  findChanges(start: number, solved: NodeSet, changes: Change[]): void {
    if (solved.has(start)) return;
    this.solve(start);
    for (let index = 0; index < this.vicinity.size; index++) {
      const node = this.vicinity.items[index];
      const from = this.levels[node] as Level;
      const to = this.levelOf(node);
      solved.add(node);
      if (to !== from) changes.push({ node, from, to });
    }
  }

  /** The new level of a node of the vicinity. */
  levelOf(node: number): Level {
    if (this.u[node] === 0) return L;
    return this.d[node] === 0 ? H : X;
  }

  private findVicinity(start: number): void {
    const { vicinity } = this;
    vicinity.clear();
    this.idealSources.clear();
    this.linkCount = 0;
    this.enter(vicinity, start);
    if (this.isIdeal(start)) return;
    for (let index = 0; index < vicinity.size; index++) this.followChannels(vicinity.items[index]);
  }

  private followChannels(node: number): void {
    const { starts, ends, items } = this.channels;
    for (let at = starts[node]; at < ends[node]; at++) {
      const transistor = items[at];
      if (this.conduction(transistor) === Conduction.off) continue;
      const other = this.network.otherEnd(transistor, node);
      if (this.isIdeal(other)) {
        this.enter(this.idealSources, other);
        this.link(other, transistor);
      } else {
        this.enter(this.vicinity, other);
        this.link(node, transistor);
      }
    }
  }

  private enter(set: NodeSet, node: number): void {
    if (set.has(node)) return;
    set.add(node);
    this.firstLink[node] = -1;
  }

  private link(from: number, transistor: number): void {
    const link = this.linkCount++;
    this.linkTransistor[link] = transistor;
    this.nextLink[link] = this.firstLink[from];
    this.firstLink[from] = link;
  }

  /** Pass 1. */
  private findDefiniteStrengths(): void {
    const { q, pending, network } = this;
    this.startEverywhere();
    for (let index = 0; index < pending.size; index++) {
      const node = pending.items[index];
      q[node] = Math.max(network.sizes[node], this.drives.ranks[node]);
    }
    while (pending.size > 0) {
      const from = pending.pop();
      for (let link = this.firstLink[from]; link >= 0; link = this.nextLink[link]) {
        const transistor = this.linkTransistor[link];
        const to = network.otherEnd(transistor, from);
        const strength = Math.min(q[from], network.transistors.strengths[transistor]);
        if (strength <= q[to] || this.conduction(transistor) !== Conduction.on) continue;
        q[to] = strength;
        pending.add(to);
      }
    }
  }

  /** Passes 2 and 3: the strengths of all signals whose level is not `excluded`. */
  private findPossibleStrengths(strengths: Int32Array, excluded: Level): void {
    const { q, pending, network } = this;
    this.startEverywhere();
    for (let index = 0; index < pending.size; index++) {
      const node = pending.items[index];
      const own = this.strongestSource(node, excluded);
      strengths[node] = own >= q[node] ? own : 0;
    }
    while (pending.size > 0) {
      const from = pending.pop();
      for (let link = this.firstLink[from]; link >= 0; link = this.nextLink[link]) {
        const transistor = this.linkTransistor[link];
        const to = network.otherEnd(transistor, from);
        const strength = Math.min(strengths[from], network.transistors.strengths[transistor]);
        // A signal weaker than q is blocked here, and so goes no further.
        if (strength < q[to] || strength <= strengths[to]) continue;
        strengths[to] = strength;
        pending.add(to);
      }
    }
  }

  /** Ideal sources go last, to be taken first: the strongest signals then leave little for the rest to do. */
  private startEverywhere(): void {
    const { vicinity, idealSources, pending } = this;
    for (let index = 0; index < vicinity.size; index++) pending.add(vicinity.items[index]);
    for (let index = 0; index < idealSources.size; index++) pending.add(idealSources.items[index]);
  }

  private strongestSource(node: number, excluded: Level): number {
    const charge = this.levels[node] === excluded ? 0 : this.network.sizes[node];
    const drive = this.drives.levels[node] === excluded ? 0 : this.drives.ranks[node];
    return Math.max(charge, drive);
  }

  private isIdeal(node: number): boolean {
    return this.drives.ranks[node] === this.network.infinite;
  }

  private conduction(transistor: number): Conduction {
    const { types, gates } = this.network.transistors;
    return conductionOf(types[transistor], this.levels[gates[transistor]]);
  }
}
