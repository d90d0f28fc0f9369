/**
 * Signals as 64-bit words, for the generated code.
 *
 * The ranks that a component uses are its *rungs*, numbered from 1. A signal on rung r is r one-bits, in the low
 * half of the word for L and in the high half for H. So OR keeps the stronger of two signals, AND with a
 * transistor's word weakens one, and whichever half is greater wins.
 */
import { H, L } from "../../network/signals";

/** The top bit of each half stays clear, so that their difference has a sign. */
export const rungLimit = 31;

export function lowHalf(level: number, rung: number): number {
  return level === H ? 0 : 2 ** rung - 1;
}

export function highHalf(level: number, rung: number): number {
  return level === L ? 0 : 2 ** rung - 1;
}

/**
 * A channel's key points at one of a pair of entries, for off and on. Each has an unknown verdict, and then the
 * word that the channel passes: a supply's level, or both halves if it joins two nodes.
 */
export const passEntry = { signal: 8, bytes: 16 };
const pairBytes = 2 * passEntry.bytes;
const levelCount = 3;

export const passEntriesBytes = (rungLimit + 1) * levelCount * pairBytes;

export function passPairOffset(level: number, rung: number): number {
  return (rung * levelCount + level) * pairBytes;
}

export function writePassEntries(words: Int32Array, address: number): void {
  for (let rung = 1; rung <= rungLimit; rung++) {
    for (let level = 0; level < levelCount; level++) {
      const signal = address + passPairOffset(level, rung) + passEntry.bytes + passEntry.signal;
      words.set([lowHalf(level, rung), highHalf(level, rung)], signal >> 2);
    }
  }
}
