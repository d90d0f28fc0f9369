import { Groups } from "../../../../language/base/groups";
import { TransistorType } from "../../../../language/circuit/netlist/netlist";
import type { Level } from "./signals";

/** How a circuit is wired: numbered nodes and transistors, in columns, with no names and no sizes. */
export interface NetworkParts {
  readonly nodeCount: number;
  /** The nodes that are held at one level for ever: the supplies. */
  readonly fixed: ReadonlyMap<number, Level>;
  readonly transistors: Transistors;
}

export interface Transistors {
  readonly types: Uint8Array;
  readonly gates: Int32Array;
  /** The two ends of a channel are interchangeable. */
  readonly sources: Int32Array;
  readonly drains: Int32Array;
}

/** Node n's channels are `items[starts[n]]` up to `items[ends[n]]`. Any that are off may be left out. */
export interface ChannelLists {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly items: Int32Array;
}

export class Network implements NetworkParts {
  readonly fixed: ReadonlyMap<number, Level>;
  readonly transistors: Transistors;
  readonly nodeCount: number;
  readonly transistorCount: number;
  /** For each node, the transistors that it turns on and off. */
  readonly gated: Groups;
  /** For each node, the transistors whose channels join it to another node. */
  readonly channels: Groups;

  constructor(parts: NetworkParts) {
    const { types, gates, sources, drains } = parts.transistors;
    this.fixed = parts.fixed;
    this.transistors = parts.transistors;
    this.nodeCount = parts.nodeCount;
    this.transistorCount = types.length;
    this.gated = new Groups(this.nodeCount, (add) => {
      for (let transistor = 0; transistor < types.length; transistor++) {
        if (types[transistor] !== TransistorType.depletion) add(gates[transistor], transistor);
      }
    });
    this.channels = new Groups(this.nodeCount, (add) => {
      for (let transistor = 0; transistor < types.length; transistor++) {
        if (sources[transistor] === drains[transistor]) continue;
        add(sources[transistor], transistor);
        add(drains[transistor], transistor);
      }
    });
  }

  get allChannels(): ChannelLists {
    const { starts, items } = this.channels;
    return { starts, ends: starts.subarray(1), items };
  }

  otherEnd(transistor: number, node: number): number {
    return this.transistors.sources[transistor] + this.transistors.drains[transistor] - node;
  }
}

/** A settle of more waves than this is taken for an oscillation, unless a setting says otherwise. */
export function defaultWaveLimit(nodeCount: number): number {
  return 100 + 4 * nodeCount;
}
