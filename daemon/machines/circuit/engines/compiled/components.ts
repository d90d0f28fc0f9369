import { Groups } from "../../network/groups";
import type { Network } from "../../network/network";
import { Conduction, conductionOf, X } from "../../network/signals";

/**
 * A network's channel-connected components. Nodes that a channel could ever join are in one component, so no
 * vicinity reaches beyond one. Fixed nodes join nothing, and are in none.
 */
export class Components {
  /** By component, in order of number. */
  readonly nodes: Groups;
  /** By component, but for the transistors that can never carry a signal. */
  readonly transistors: Groups;
  /** By node: its fixed level, or −1. */
  readonly fixedLevels: Int8Array;

  constructor(readonly network: Network) {
    this.fixedLevels = new Int8Array(network.nodeCount).fill(-1);
    for (const [node, level] of network.fixed) this.fixedLevels[node] = level;
    const { sources, drains } = network.transistors;
    const live = sources.map((_, transistor) => transistor).filter((transistor) => this.isLive(transistor));
    const { componentOf, count } = this.numberComponents(live);
    this.nodes = new Groups(count, (add) => {
      componentOf.forEach((component, node) => component >= 0 && add(component, node));
    });
    this.transistors = new Groups(count, (add) => {
      for (const transistor of live) {
        add(Math.max(componentOf[sources[transistor]], componentOf[drains[transistor]]), transistor);
      }
    });
  }

  get count(): number {
    return this.nodes.count;
  }

  isFixed(node: number): boolean {
    return this.fixedLevels[node] >= 0;
  }

  /** Whether a transistor is on or off for ever. Otherwise it is unknown. */
  lastingConduction(transistor: number): Conduction {
    const { types, gates } = this.network.transistors;
    const gate = gates[transistor];
    return conductionOf(types[transistor], this.isFixed(gate) ? this.fixedLevels[gate] : X);
  }

  private isLive(transistor: number): boolean {
    const source = this.network.transistors.sources[transistor];
    const drain = this.network.transistors.drains[transistor];
    if (source === drain || (this.isFixed(source) && this.isFixed(drain))) return false;
    return this.lastingConduction(transistor) !== Conduction.off;
  }

  /** Union-find, in which the root of each set is its lowest node. A fixed node gets −1. */
  private numberComponents(live: Int32Array): { componentOf: Int32Array; count: number } {
    const { sources, drains } = this.network.transistors;
    const parents = new Int32Array(this.network.nodeCount).map((_, node) => node);
    for (const transistor of live) {
      if (this.isFixed(sources[transistor]) || this.isFixed(drains[transistor])) continue;
      const first = rootOf(parents, sources[transistor]);
      const second = rootOf(parents, drains[transistor]);
      parents[Math.max(first, second)] = Math.min(first, second);
    }
    const componentOf = new Int32Array(parents.length);
    let count = 0;
    parents.forEach((parent, node) => {
      if (this.isFixed(node)) componentOf[node] = -1;
      else componentOf[node] = parent === node ? count++ : componentOf[parent];
    });
    return { componentOf, count };
  }
}

function rootOf(parents: Int32Array, start: number): number {
  let node = start;
  while (parents[node] !== node) node = parents[node] = parents[parents[node]];
  return node;
}
