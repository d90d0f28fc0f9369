import { event, flip, nodeRecord } from "./records";

/** The addresses of the words through which the kernel's functions and the host talk. */
export const register = {
  tableEventsEnd: 0,
  wideEventsEnd: 4,
  flipsEnd: 8,
  doubtsEnd: 12,
  /** What the last wave set off. */
  alarm: 16,
  /** Counts the changes, until the host clears it. */
  changeCount: 20,
  cacheEnd: 24,
  /** Never read. Storing a word here keeps the compiler from dropping the load of it. */
  touched: 28,
};

/** A component with more transistors than this is *huge*: only its perturbed vicinities are worth solving. */
export const transistorLimit = 1000;

/** The room that a table takes, over its size. End to end, large ones would start in one set of the processor's cache. */
export const staggered = 17 / 16;

export interface Extent {
  readonly nodeCount: number;
  readonly componentCount: number;
  readonly wideBytes: number;
  readonly eventCount: number;
  readonly largestTableBytes: number;
  readonly tableBytes: number;
}

export interface EventList {
  readonly start: number;
  /** The register that holds its end. */
  readonly end: number;
  /** Between waves, events are merged once they pass this address. One more fan-out always fits beyond it. */
  readonly limit: number;
}

const addressLimit = 2 ** 31 - 2 ** 24;
const word = 4;
const lineBytes = 64;
/** A larger one would miss less often, but wait longer for memory on each look. */
const maxCacheBytes = 2 ** 24;

/** Where everything starts. The lists have room for the worst case, which costs nothing until it is touched. */
export class MemoryMap {
  end = lineBytes;

  /** A byte for each node. */
  readonly levels: number;
  readonly alarms: number;

  /** A word for each component, and one more: its table key or wide record, and where its nodes' records start. */
  readonly keys: number;
  readonly firstNodes: number;
  /** 1 while a component with a table is listed for the host to solve. */
  readonly doubted: number;
  /** The entry of the cache that a wide component last took, as the index has it; or 0. */
  readonly previousEntries: number;
  /** A bit for each place of a wide component whose close contests need not be told of. */
  readonly mutedPlaces: number;
  readonly componentWordsBytes: number;

  readonly nodeRecords: number;
  readonly wideRecords: number;
  /** Laid out like the wide records: for each word of a key, the address of its record. */
  readonly wideOwners: number;
  readonly planeBytes: number;
  private readonly fanOuts: number;

  readonly tableEvents: EventList;
  readonly wideEvents: EventList;
  readonly suspects: number;
  readonly wideSuspects: number;
  readonly doubts: number;
  readonly flips: number;

  readonly cacheIndex: number;
  readonly cacheIndexBytes: number;
  readonly cache: number;
  /** The cache is emptied once it passes this address. One more entry always fits beyond it. */
  readonly cacheLimit: number;
  /** Never written: the table of a component that can have none just now. The real ones follow it. */
  readonly blankTable: number;
  readonly tables: number;

  constructor(extent: Extent) {
    const { nodeCount, componentCount, wideBytes, eventCount } = extent;
    this.levels = this.reserve(nodeCount);
    this.alarms = this.reserve(nodeCount);
    this.keys = this.reserve(componentCount * word);
    this.firstNodes = this.reserve(componentCount * word);
    this.doubted = this.reserve(componentCount * word);
    this.componentWordsBytes = componentCount * word;
    this.previousEntries = this.reserve(this.componentWordsBytes);
    this.mutedPlaces = this.reserve(this.componentWordsBytes);
    this.nodeRecords = this.reserve(nodeCount * nodeRecord.bytes);
    this.wideRecords = this.reserve(wideBytes);
    this.wideOwners = this.reserve(wideBytes);
    this.planeBytes = eventCount * event.bytes;
    this.fanOuts = this.reserve(8 * this.planeBytes);

    const targetCount = eventCount + componentCount + 1;
    this.tableEvents = this.reserveEvents(register.tableEventsEnd, targetCount);
    this.wideEvents = this.reserveEvents(register.wideEventsEnd, targetCount);
    this.suspects = this.reserve(4 * targetCount * word);
    this.wideSuspects = this.reserve(componentCount * word);
    this.doubts = this.reserve(componentCount * word);
    this.flips = this.reserve(nodeCount * flip.bytes);

    const cacheBytes = Math.min(maxCacheBytes, 2 ** (32 - Math.clz32(wideBytes) + 13)) | 0;
    // No entry is under 32 bytes, so the index is never more than half full.
    this.cacheIndexBytes = cacheBytes / 4;
    this.cacheIndex = this.reserve(this.cacheIndexBytes);
    this.cache = this.reserve(cacheBytes + 2 * wideBytes);
    this.cacheLimit = this.cache + cacheBytes;
    this.blankTable = this.end = alignUp(this.end, extent.largestTableBytes);
    this.tables = this.blankTable + extent.largestTableBytes;
    this.end = alignUp(this.tables + extent.tableBytes, lineBytes);
  }

  /** There is a plane of fan-outs for each change of level, so that those for X do not crowd the common two. */
  plane(from: number, to: number): number {
    return this.fanOuts + (3 * from + to) * this.planeBytes;
  }

  private reserveEvents(end: number, targetCount: number): EventList {
    const start = this.reserve(4 * targetCount * event.bytes);
    return { start, end, limit: start + 2 * targetCount * event.bytes };
  }

  /** Leaves a cache line spare, since the kernel reads and writes a little beyond the end of each list. */
  private reserve(bytes: number): number {
    const start = this.end;
    this.end = alignUp(start + bytes, lineBytes) + lineBytes;
    return start;
  }
}

/** Addresses stay small integers, which V8 keeps unboxed. */
export function alignUp(address: number, alignment: number): number {
  const aligned = Math.ceil(address / alignment) * alignment;
  if (aligned > addressLimit) throw new RangeError("the network is too large for WebAssembly's memory");
  return aligned | 0;
}
