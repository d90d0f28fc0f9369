import { blankTable, event, fanOut, flip } from "./records";
import { passEntriesBytes } from "./signal-words";

const firstRegister = 2 ** blankTable.keyBits;

/** The addresses of the words through which the kernel and the host talk. */
export const register = {
  /** 64 bits: counts the waves. */
  wave: firstRegister,
  eventsEnd: firstRegister + 8,
  flipsEnd: firstRegister + 12,
  /** Whether the last wave set off an alarm, and whether it was the host's part of it that did. */
  alarm: firstRegister + 16,
  hostAlarm: firstRegister + 20,
  /** How many nodes the host changed in the last wave. */
  hostChanges: firstRegister + 24,
  /** Counts the changes, until the host clears it. */
  changeCount: firstRegister + 28,
};

export interface Extent {
  readonly nodeCount: number;
  readonly transistorCount: number;
  readonly recordBytes: number;
  readonly tableBytes: number;
}

/** Where everything starts. The lists have room for the worst case, which costs nothing until it is touched. */
export class MemoryMap {
  end = firstRegister + 64;
  readonly passEntries = this.reserve(passEntriesBytes);
  readonly levels: number;
  readonly records: number;
  readonly fanOuts: number;
  readonly flips: number;
  readonly suspects: number;
  readonly doubts: number;
  readonly events: number;
  /** Between waves, events are merged once they pass this address. One more fan-out always fits beyond it. */
  readonly eventsLimit: number;
  readonly tables: number;

  constructor({ nodeCount, transistorCount, recordBytes, tableBytes }: Extent) {
    const targetCount = nodeCount + transistorCount + 1;
    this.levels = this.reserve(nodeCount);
    this.records = this.reserve(recordBytes);
    this.fanOuts = this.reserve(nodeCount * fanOut.events + 2 * transistorCount * event.bytes);
    this.flips = this.reserve(nodeCount * flip.bytes);
    this.suspects = this.reserve(3 * targetCount * 4);
    this.doubts = this.reserve(3 * targetCount * 4);
    this.events = this.reserve(3 * targetCount * event.bytes);
    this.eventsLimit = this.events + 2 * targetCount * event.bytes;
    this.tables = this.reserve(tableBytes);
  }

  /** Leaves a cache line spare, since the kernel writes a little beyond the end of each list. */
  private reserve(bytes: number): number {
    const start = this.end;
    this.end += (Math.ceil(bytes / 64) + 1) * 64;
    return start;
  }
}
