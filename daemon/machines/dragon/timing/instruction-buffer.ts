/** The IFU's instruction buffer, as Lizard models it. It holds no bytes: it only says what fetching costs. */
import type { MainMemory } from "../processor/memory";
import { restoreFields, type Bus, type Cache } from "./cache";

const capacityWords = 4;

function newBufferCounters(): Record<"readAheadRejects" | "bufferFlushes" | "discardedBytes", number> {
  return { readAheadRejects: 0, bufferFlushes: 0, discardedBytes: 0 };
}

export class InstructionBuffer {
  counters = newBufferCounters();
  /** `base` and `next` are byte addresses, kept as signed words, whose differences wrap as they should. */
  private readonly state = { base: 0, words: 0, next: 0, available: 0, busy: 0 };

  constructor(
    private readonly cache: Cache,
    private readonly bus: Bus,
    private readonly memory: MainMemory,
  ) {}

  /** Looks for `pc` in the buffer. Even a trap that comes before the fetch does this much. */
  seek(pc: number): void {
    const { state } = this;
    state.available = 0;
    if ((pc | 0) !== state.next) return this.flush();
    const used = (pc - state.base) | 0;
    // That 0 bytes used counts as an empty buffer is a quirk of Lizard's.
    if (used > 0 && used < 4 * state.words) state.available = 4 * state.words - used;
  }

  /** The cycles that it takes to have the instruction, or to find that it is on an absent page. */
  fetch(pc: number, length: number, start: number): number {
    const { state, memory } = this;
    let now = start;
    if (state.available === 0) {
      if (memory.isAbsent(pc >>> 2)) return 1;
      now += 1 + this.read(pc, now);
      state.base = pc & ~3;
      state.words = 1;
      state.available = 4 - (pc & 3);
    }
    if (state.available < length) {
      this.makeRoom();
      if (memory.isAbsent((pc + state.available) >>> 2)) return now + 1 - start;
      now += 1 + this.read(pc + state.available, now);
      state.words++;
      state.available += 4;
    }
    state.available -= length;
    state.next = (pc + length) | 0;
    if (state.busy <= now && state.available <= 4 * (capacityWords - 1)) this.readAhead(now);
    return now - start;
  }

  flush(): void {
    this.counters.bufferFlushes++;
    this.counters.discardedBytes += this.state.available;
    this.state.words = this.state.available = 0;
  }

  reset(): void {
    this.counters = newBufferCounters();
    restoreFields(this.state, () => 0);
  }

  save(): number[] {
    return [...Object.values(this.state), ...Object.values(this.counters)];
  }

  restore(next: () => number): void {
    restoreFields(this.state, next);
    restoreFields(this.counters, next);
  }

  /** It goes on in the background, so it is free even on a miss, and it never faults. */
  private readAhead(now: number): void {
    const { state } = this;
    const address = state.next + state.available;
    this.makeRoom();
    if (this.memory.isAbsent(address >>> 2)) return;
    this.counters.readAheadRejects += this.read(address, now);
    state.words++;
  }

  private makeRoom(): void {
    const { state } = this;
    if (state.words < capacityWords) return;
    state.base = (state.base + 4) | 0;
    state.words--;
  }

  private read(byteAddress: number, now: number): number {
    const rejects = this.cache.access(byteAddress >>> 2, now, false);
    if (rejects > 0) this.state.busy = this.bus.busFree;
    return rejects;
  }
}
