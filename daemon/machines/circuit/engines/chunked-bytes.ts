import { misfit, requireChunk, sameBytes, type Snapshot } from "../../snapshot";

const chunkBytes = 4096;

/** Saves a live array as chunks of a snapshot, handing out the same chunk again while its bytes stay the same. */
export class ChunkedBytes {
  private readonly parts: { name: string; start: number; live: Uint8Array; saved?: Uint8Array }[] = [];

  constructor(
    name: string,
    bytes: Uint8Array,
    private readonly isValid: (byte: number, index: number) => boolean,
  ) {
    for (let start = 0; start < bytes.length; start += chunkBytes) {
      const live = bytes.subarray(start, start + chunkBytes);
      this.parts.push({ name: `${name}.${this.parts.length}`, start, live });
    }
  }

  saveInto(snapshot: Map<string, Uint8Array>): void {
    for (const part of this.parts) {
      if (!part.saved || !sameBytes(part.saved, part.live)) part.saved = part.live.slice();
      snapshot.set(part.name, part.saved);
    }
  }

  /** Where a snapshot differs from the live array, and what it has there. Refuses one that does not fit. */
  differencesIn(snapshot: Snapshot): [index: number, byte: number][] {
    const differences: [number, number][] = [];
    for (const part of this.parts) {
      const chunk = requireChunk(snapshot, part.name, part.live.length);
      part.saved = chunk;
      if (sameBytes(chunk, part.live)) continue;
      chunk.forEach((byte, offset) => {
        if (byte === part.live[offset]) return;
        if (!this.isValid(byte, part.start + offset)) throw misfit(part.name);
        differences.push([part.start + offset, byte]);
      });
    }
    return differences;
  }
}
