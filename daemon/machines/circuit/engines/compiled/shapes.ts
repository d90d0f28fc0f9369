import type { Components } from "./components";

/** What a plan needs to know of a component. */
export interface Shape {
  readonly nodeCount: number;
  /** The nodes that gate it and are not fixed, in order of first use. */
  readonly gates: readonly Gate[];
}

interface Gate {
  /** In the order of `Components.transistors`. */
  readonly firstChannel: number;
  /** Names each channel that it gates, by its type, strength and ends. */
  readonly roles: string[];
}

/** The numbers that describe a channel, in order. A supply, as gate or end, is `~level`. */
const channelFields = { gate: 0, type: 1, strength: 2, end: 3, otherEnd: 4, count: 5 };

/**
 * Sorts components by shape, and makes something of each distinct shape only once. Two have the same shape if they
 * look the same when each numbers its own nodes, gates and ranks, as the instances of one cell do.
 */
export class ShapeCatalogue<Entry> {
  private readonly entries = new Map<string, Entry>();
  private readonly gateNumbers: Numbering;
  private readonly description: number[] = [];
  private readonly ranks: number[] = [];

  constructor(
    private readonly components: Components,
    private readonly makeEntry: (shape: Shape) => Entry,
  ) {
    this.gateNumbers = new Numbering(components.network.nodeCount);
  }

  entryFor(component: number): Entry {
    const nodeCount = this.components.nodes.sizeOf(component);
    this.describe(component);
    const name = String.fromCharCode(nodeCount, ...this.description);
    let entry = this.entries.get(name);
    if (entry === undefined) this.entries.set(name, (entry = this.makeEntry(this.describedShape(nodeCount))));
    return entry;
  }

  /** The size of each node, and then each channel. */
  private describe(component: number): void {
    const { description, components } = this;
    const { nodes, transistors, network, fixedLevels } = components;
    const { types, gates, sources, drains, strengths } = network.transistors;
    this.findRanks(component);
    this.gateNumbers.clear();
    description.length = 0;
    for (let at = nodes.starts[component]; at < nodes.starts[component + 1]; at++) {
      description.push(this.rungOf(network.sizes[nodes.items[at]]));
    }
    for (let at = transistors.starts[component]; at < transistors.starts[component + 1]; at++) {
      const transistor = transistors.items[at];
      const gate = gates[transistor];
      const source = components.places[sources[transistor]];
      const drain = components.places[drains[transistor]];
      description.push(
        components.isSwitched(transistor) ? this.gateNumbers.of(gate) : ~Math.max(fixedLevels[gate], 0),
        types[transistor],
        this.rungOf(strengths[transistor]),
        Math.max(source, drain),
        Math.min(source, drain),
      );
    }
  }

  private findRanks(component: number): void {
    const { ranks } = this;
    const { nodes, transistors, network } = this.components;
    ranks.length = 0;
    for (let at = nodes.starts[component]; at < nodes.starts[component + 1]; at++) {
      const rank = network.sizes[nodes.items[at]];
      if (!ranks.includes(rank)) ranks.push(rank);
    }
    for (let at = transistors.starts[component]; at < transistors.starts[component + 1]; at++) {
      const rank = network.transistors.strengths[transistors.items[at]];
      if (!ranks.includes(rank)) ranks.push(rank);
    }
  }

  /** Only order matters, so a rank is known by how many of the component's are below it. */
  private rungOf(rank: number): number {
    let rung = 0;
    for (let index = 0; index < this.ranks.length; index++) if (this.ranks[index] < rank) rung++;
    return rung;
  }

  private describedShape(nodeCount: number): Shape {
    const { description } = this;
    const gates: Gate[] = [];
    for (let at = nodeCount, channel = 0; at < description.length; at += channelFields.count, channel++) {
      const gate = description[at + channelFields.gate];
      if (gate < 0) continue;
      gates[gate] ??= { firstChannel: channel, roles: [] };
      gates[gate].roles.push(description.slice(at + channelFields.type, at + channelFields.count).join(" "));
    }
    return { nodeCount, gates };
  }
}

/** Numbers nodes from 0 in the order in which they are met. */
class Numbering {
  private readonly serials: Int32Array;
  private first = 1;
  private next = 1;

  constructor(nodeCount: number) {
    this.serials = new Int32Array(nodeCount);
  }

  of(node: number): number {
    if (this.serials[node] < this.first) this.serials[node] = this.next++;
    return this.serials[node] - this.first;
  }

  clear(): void {
    this.first = this.next;
  }
}
