import { Level, type Measurement } from "../../../../language/circuit/netlist/netlist";
import { nanosecondFs } from "../../../../language/circuit/reader/waveform";
import { requireChunk, type Snapshot } from "../../snapshot";
import { digitOf } from "../values";

const chunkName = "measurements";

const ascending = [Level.low, Level.unknown, Level.high];

/** The answers to SPICE's `.meas` cards, gathered while a run goes on. */
export class Measurements {
  /** For each, the level as its interval began. */
  private readonly first: Uint8Array;
  /** For each, a bit for every level within its interval. */
  private readonly seen: Uint8Array;

  constructor(private readonly wanted: readonly Measurement[] = []) {
    [this.first, this.seen] = [new Uint8Array(wanted.length), new Uint8Array(wanted.length)];
  }

  /** These levels hold from now until the next sample. */
  sample(levels: ArrayLike<number>, timeFs: number): void {
    this.wanted.forEach(({ node, fromFs, toFs = Infinity }, index) => {
      if (timeFs <= fromFs) [this.first[index], this.seen[index]] = [levels[node], 0];
      if (timeFs <= toFs) this.seen[index] |= 1 << levels[node];
    });
  }

  /** A line for each. */
  report(endFs: number): string {
    return this.wanted.map((one, index) => `${one.name} ${this.answer(one, index, endFs)}\n`).join("");
  }

  saveTo(chunks: Map<string, Uint8Array>): void {
    if (this.wanted.length > 0) chunks.set(chunkName, Uint8Array.from([...this.first, ...this.seen]));
  }

  restoreFrom(snapshot: Snapshot): void {
    const { length } = this.wanted;
    if (length === 0) return;
    const chunk = requireChunk(snapshot, chunkName, 2 * length);
    this.first.set(chunk.subarray(0, length));
    this.seen.set(chunk.subarray(length));
  }

  private answer({ kind, fromFs, toFs = Infinity }: Measurement, index: number, endFs: number): string {
    const ns = (timeFs: number): string => `${timeFs / nanosecondFs} ns`;
    if (fromFs > endFs) return `is not measured: the run ends before ${ns(fromFs)}`;
    const levels = ascending.filter((level) => (this.seen[index] & (1 << level)) !== 0);
    if (kind === "level" && levels.length > 1)
      return `= ${digitOf(this.first[index] as Level)} at ${ns(fromFs)}, but changes by ${ns(Math.min(toFs, endFs))}`;
    return `= ${digitOf(levels.at(kind === "highest" ? -1 : 0) ?? Level.unknown)}`;
  }
}
