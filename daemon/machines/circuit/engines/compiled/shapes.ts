import { getOrMake } from "../../../../../language/base/remember";
import type { Model } from "../../models/model";
import type { Components } from "./components";

/** What a plan needs to know of a component. */
export interface Shape {
  readonly nodeCount: number;
  /** The nodes that gate it and are not fixed, in order of first use. */
  readonly gates: readonly Gate[];
}

interface Gate {
  /** In the order of `Components.switches`. */
  readonly firstChannel: number;
  /** Names each channel that it gates, by its type, trait and ends. */
  readonly roles: string[];
  /** The places of the nodes at the ends of those channels. */
  readonly ends: number[];
}

/**
 * The numbers that describe a channel, in order. Each fits in 16 bits, so a trait takes two. A supply is `~level`.
 * A gate has a place if it is one of the component's own nodes.
 */
const channelFields = { gate: 0, type: 1, gatePlace: 2, trait: 3, end: 5, otherEnd: 6, count: 7 };

/**
 * Sorts components by shape, and makes something of each distinct shape only once. Two have the same shape if they
 * look the same when each numbers its own nodes and gates, as the instances of one cell do.
 */
export class ShapeCatalogue<Entry> {
  private readonly entries = new Map<string, Entry>();
  private readonly gateNumbers: Numbering;
  private readonly description: number[] = [];

  constructor(
    private readonly components: Components,
    private readonly model: Model,
    private readonly makeEntry: (shape: Shape) => Entry,
  ) {
    this.gateNumbers = new Numbering(components.network.nodeCount);
  }

  entryFor(component: number): Entry {
    const nodeCount = this.components.nodes.sizeOf(component);
    this.describe(component);
    const name = String.fromCharCode(nodeCount, ...this.description);
    return getOrMake(this.entries, name, () => this.makeEntry(this.describedShape(nodeCount)));
  }

  /** The trait of each node, and then each channel. */
  private describe(component: number): void {
    const { description, components } = this;
    const { nodes, switches: transistors, network, fixedLevels } = components;
    const { types, gates, sources, drains } = network.transistors;
    const traits = this.model.traitsOf(nodes.of(component), transistors.of(component));
    let next = 0;
    this.gateNumbers.clear();
    description.length = 0;
    for (; next < nodes.sizeOf(component); next++)
      description.push(traits[next] >> 16, traits[next] & 0xffff);
    for (let at = transistors.starts[component]; at < transistors.starts[component + 1]; at++, next++) {
      const transistor = transistors.items[at];
      const gate = gates[transistor];
      const source = components.places[sources[transistor]];
      const drain = components.places[drains[transistor]];
      description.push(
        components.isSwitched(transistor) ? this.gateNumbers.of(gate) : ~Math.max(fixedLevels[gate], 0),
        types[transistor],
        components.componentOf[gate] === component ? components.places[gate] : -1,
        traits[next] >> 16,
        traits[next] & 0xffff,
        Math.max(source, drain),
        Math.min(source, drain),
      );
    }
  }

  private describedShape(nodeCount: number): Shape {
    const { description } = this;
    const gates: Gate[] = [];
    for (let at = 2 * nodeCount, channel = 0; at < description.length; at += channelFields.count, channel++) {
      const gate = description[at + channelFields.gate];
      if (gate < 0) continue;
      gates[gate] ??= { firstChannel: channel, roles: [], ends: [] };
      gates[gate].ends.push(
        ...description.slice(at + channelFields.end, at + channelFields.count).filter((end) => end >= 0),
      );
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
