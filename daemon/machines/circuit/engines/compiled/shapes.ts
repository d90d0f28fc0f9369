import { Conduction } from "../../network/signals";
import type { Components } from "./components";

/** A component with its own numbering, and so all that the instances of one cell have in common. */
export interface Shape {
  /** By node: the place of its size among the component's sizes, from 0. */
  readonly sizes: readonly number[];
  /** In the order of `Components.transistors`. */
  readonly channels: readonly Channel[];
}

export interface Channel {
  /** Gates are numbered in order of first use. A channel that is always on has `noGate`. */
  readonly gate: number;
  readonly type: number;
  readonly strength: number;
  readonly node: number;
  /** A node with a lower number, or `~level` for a supply. */
  readonly otherEnd: number;
}

export const noGate = -1;

/** Finds the shapes of components, and makes something of each distinct shape only once. */
export class ShapeCatalogue<Entry> {
  private readonly entries = new Map<string, Entry>();
  /** By node, and good for the component in hand only. */
  private readonly localNodes: Int32Array;

  constructor(
    private readonly components: Components,
    private readonly makeEntry: (shape: Shape) => Entry,
  ) {
    this.localNodes = new Int32Array(components.network.nodeCount);
  }

  entryFor(component: number): Entry {
    const shape = this.shapeOf(component);
    const name = nameOf(shape);
    const entry = this.entries.get(name) ?? this.makeEntry(shape);
    this.entries.set(name, entry);
    return entry;
  }

  private shapeOf(component: number): Shape {
    const sizes: number[] = [];
    const channels: Channel[] = [];
    const gates: number[] = [];
    this.components.nodes.forEach(component, (node, index) => {
      this.localNodes[node] = index;
      sizes.push(this.components.network.sizes[node]);
    });
    this.components.transistors.forEach(component, (transistor) => {
      channels.push(this.channelOf(transistor, gates));
    });
    const ladder = ladderOf(sizes);
    return { sizes: sizes.map((size) => ladder.indexOf(size)), channels };
  }

  private channelOf(transistor: number, gatesSeen: number[]): Channel {
    const { types, gates, sources, drains, strengths } = this.components.network.transistors;
    const isAlwaysOn = this.components.lastingConduction(transistor) === Conduction.on;
    if (!isAlwaysOn && !gatesSeen.includes(gates[transistor])) gatesSeen.push(gates[transistor]);
    const source = this.endOf(sources[transistor]);
    const drain = this.endOf(drains[transistor]);
    return {
      gate: isAlwaysOn ? noGate : gatesSeen.indexOf(gates[transistor]),
      type: types[transistor],
      strength: strengths[transistor],
      node: Math.max(source, drain),
      otherEnd: Math.min(source, drain),
    };
  }

  private endOf(node: number): number {
    return this.components.isFixed(node) ? ~this.components.fixedLevels[node] : this.localNodes[node];
  }
}

/** The distinct ranks, lowest first. */
export function ladderOf(ranks: readonly number[]): number[] {
  return ranks.length === 1 ? [...ranks] : [...new Set(ranks)].sort((first, second) => first - second);
}

function nameOf({ sizes, channels }: Shape): string {
  const numbers = [sizes.length, ...sizes];
  for (const { gate, type, strength, node, otherEnd } of channels) {
    numbers.push(gate, type, strength, strength >>> 16, node, otherEnd);
  }
  return String.fromCharCode(...numbers);
}
