/** One of the two caches: fully associative, round-robin, write-back, allocating on a store. It holds no data. */
import { pageShift } from "../processor/memory";

const lineShift = 2;
const noLine = -1;
const hintMask = 1023;

/** In cycles. */
const costs = { arbitrate: 3, firstWord: 4, restOfLine: 3, writeLine: 6, readMap: 4 };

export interface Bus {
  /** When it is next free. */
  busFree: number;
}

export function newCacheCounters(): Record<
  "probes" | "misses" | "mapMisses" | "dirtyWrites" | "rejectCycles",
  number
> {
  return { probes: 0, misses: 0, mapMisses: 0, dirtyWrites: 0, rejectCycles: 0 };
}

export class Cache {
  counters = newCacheCounters();
  private readonly lines: Int32Array;
  private readonly dirty: Uint8Array;
  private victim = 0;
  /** Where a line was last found, by its low bits. It only saves searching. */
  private readonly hints = new Uint16Array(hintMask + 1);

  constructor(
    lineCount: number,
    private readonly bus: Bus,
  ) {
    this.lines = new Int32Array(lineCount).fill(noLine);
    this.dirty = new Uint8Array(lineCount);
  }

  /** Presents a word address at time `now`, and gives the reject cycles. */
  access(address: number, now: number, isStore: boolean): number {
    const line = address >>> lineShift;
    let index = this.hints[line & hintMask];
    this.counters.probes++;
    if (this.lines[index] !== line) {
      index = this.lines.indexOf(line);
      if (index < 0) return this.miss(line, now, isStore);
      this.hints[line & hintMask] = index;
    }
    if (isStore) this.dirty[index] = 1;
    return 0;
  }

  save(): number[] {
    return [this.victim, ...this.lines, ...this.dirty, ...Object.values(this.counters)];
  }

  restore(next: () => number): void {
    this.victim = (next() >>> 0) % this.lines.length;
    this.lines.set(this.lines.map(next));
    this.dirty.set(this.dirty.map(next));
    restoreFields(this.counters, next);
  }

  private miss(line: number, now: number, isStore: boolean): number {
    const { counters, victim, bus } = this;
    const isMapMiss = !this.holdsPageOf(line);
    const wait = Math.max(0, bus.busFree - now);
    const rejects =
      wait +
      costs.arbitrate +
      costs.firstWord +
      this.dirty[victim] * costs.writeLine +
      (isMapMiss ? costs.readMap : 0);
    counters.misses++;
    counters.mapMisses += isMapMiss ? 1 : 0;
    counters.dirtyWrites += this.dirty[victim];
    counters.rejectCycles += rejects;
    bus.busFree = now + rejects + costs.restOfLine;
    this.lines[victim] = line;
    this.dirty[victim] = isStore ? 1 : 0;
    this.hints[line & hintMask] = victim;
    this.victim = (victim + 1) % this.lines.length;
    return rejects;
  }

  private holdsPageOf(line: number): boolean {
    const shift = pageShift - lineShift;
    for (const other of this.lines) if (other >> shift === line >> shift) return true;
    return false;
  }
}

/** The opposite of `Object.values`. */
export function restoreFields(fields: Record<string, number>, next: () => number): void {
  for (const name of Object.keys(fields)) fields[name] = next();
}
