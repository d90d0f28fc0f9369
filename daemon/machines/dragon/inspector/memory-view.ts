import { disassemble } from "../../../../language/dragon/disassembler";
import { lengthOf } from "../../../../language/dragon/instructions";
import type { Instruction, Memory } from "../../inspector";
import type { Inspected } from "../call-stack";

/** Data lies at up to 2^32 word addresses, though code can lie only in the first quarter of them. */
const memoryBytes = 2 ** 34;
const readLimitBytes = 2 ** 20;
/** Instructions read from a wrong start fall into step with the true ones within a few. */
const runUpBytes = 24;

export class MemoryView implements Memory {
  constructor(private readonly inspected: Inspected) {}

  read(address: number, length: number): Uint8Array {
    const count = address < 0 ? 0 : Math.min(length, memoryBytes - address, readLimitBytes);
    return Uint8Array.from({ length: count }, (_, index) => {
      const word = this.inspected.memory.read(Math.floor((address + index) / 4));
      return word >>> (24 - 8 * ((address + index) % 4));
    });
  }

  disassemble(address: number, offset: number, count: number): Instruction[] {
    const starts = [address >>> 0];
    for (let back = offset; back < 0; back++) starts.push(this.before(starts[starts.length - 1]));
    starts.reverse();
    const first = Math.max(offset, 0);
    while (starts.length < first + count) starts.push(this.after(starts[starts.length - 1]));
    return starts.slice(first, first + count).map((start) => this.instructionAt(start));
  }

  private instructionAt(address: number): Instruction {
    const { memory, sourceMap } = this.inspected;
    const { bytes, text } = disassemble(memory.byteAt, address, (target) => sourceMap.labelAt(target));
    return { address, bytes, text, label: sourceMap.labelAt(address), place: sourceMap.placeAt(address) };
  }

  private after(address: number): number {
    return (address + lengthOf(this.inspected.memory.byteAt(address))) >>> 0;
  }

  /** Code cannot be read backwards, so this reads forwards from the start of its line, or else from a guess. */
  private before(address: number): number {
    const row = this.inspected.sourceMap.rowAt(address - 1);
    const guesses = Array.from({ length: runUpBytes }, (_, index) => address - runUpBytes + index);
    for (const guess of row?.isCode ? [row.address, ...guesses] : guesses) {
      let start = guess;
      while (start >= 0 && this.after(start) < address && this.after(start) > start)
        start = this.after(start);
      if (start >= 0 && this.after(start) === address) return start;
    }
    return (address - 1) >>> 0;
  }
}
