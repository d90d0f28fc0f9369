import { Groups } from "../network/groups";
import type { Network } from "../network/network";
import { Drive, type Level, X } from "../network/signals";

/** The strongest of what is offered to each node, apart from its own charge. Weaker offers never matter. */
export interface Drives {
  readonly ranks: Int32Array;
  /** X where the strongest offers disagree. */
  readonly levels: Uint8Array;
  /** The same, as an `offerByte`. */
  readonly strongest: Uint8Array;
}

export interface Offer {
  readonly level: Level;
  readonly drive: Drive;
}

/** An offer as one byte. A port that drives nothing is 0, whatever its level, so that equal states look equal. */
export function offerByte(level: Level, drive: Drive): number {
  return drive === Drive.none ? 0 : (drive << 2) | level;
}

export function isOfferByte(byte: number): boolean {
  return byte === 0 || (byte >> 2 > Drive.none && byte >> 2 <= Drive.infinite && (byte & 3) <= X);
}

/** Stands for the strongest offer to a fixed node, and is no `offerByte`. */
const fixedMark = 0xff;

/** Port n is the test port of node n. The ports of behavioural cells come after those. */
export class Ports implements Drives {
  readonly offers: Uint8Array;
  readonly ranks: Int32Array;
  readonly levels: Uint8Array;
  readonly strongest: Uint8Array;
  private readonly cellPortsOn: Groups;

  constructor(
    private readonly network: Network,
    private readonly cellPortNodes: readonly number[],
  ) {
    const { nodeCount } = network;
    this.offers = new Uint8Array(nodeCount + cellPortNodes.length);
    this.ranks = new Int32Array(nodeCount);
    this.levels = new Uint8Array(nodeCount);
    this.strongest = new Uint8Array(nodeCount);
    this.cellPortsOn = new Groups(nodeCount, (add) => {
      cellPortNodes.forEach((node, index) => add(node, nodeCount + index));
    });
    for (const [node, level] of network.fixed) {
      this.ranks[node] = network.infinite;
      this.levels[node] = level;
      this.strongest[node] = fixedMark;
    }
  }

  nodeOf(port: number): number {
    return port < this.network.nodeCount ? port : this.cellPortNodes[port - this.network.nodeCount];
  }

  offerOf(port: number): Offer {
    return { level: (this.offers[port] & 3) as Level, drive: (this.offers[port] >> 2) as Drive };
  }

  /** Returns whether that changed the drive on the port's node. No port has any effect on a fixed node. */
  set(port: number, offer: number): boolean {
    if (this.offers[port] === offer) return false;
    this.offers[port] = offer;
    const node = this.nodeOf(port);
    if (this.strongest[node] === fixedMark) return false;
    const strongest = this.strongestOffer(node);
    if (strongest === this.strongest[node]) return false;
    this.strongest[node] = strongest;
    this.ranks[node] = this.network.driveRanks[strongest >> 2];
    this.levels[node] = strongest & 3;
    return true;
  }

  /** Two named drives may have one rank, if the classes are wide. */
  private strongestOffer(node: number): number {
    const { starts, items } = this.cellPortsOn;
    const { driveRanks } = this.network;
    let strongest = this.offers[node];
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      const offer = this.offers[items[at]];
      const lead = driveRanks[offer >> 2] - driveRanks[strongest >> 2];
      if (lead > 0) strongest = offer;
      else if (lead === 0 && (offer & 3) !== (strongest & 3)) strongest = (strongest & ~3) | X;
    }
    return strongest;
  }
}
