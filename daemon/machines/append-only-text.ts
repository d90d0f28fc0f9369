import type { Snapshot } from "./snapshot";

const chunkCharacters = 8192;

/** Text that only grows, kept so that each snapshot shares all but its last chunk with the one before. */
export class AppendOnlyText {
  private sealed: Uint8Array[] = [];
  private tail = "";

  /** `name` begins the names of its chunks. */
  constructor(private readonly name: string) {}

  get length(): number {
    return this.sealed.length * chunkCharacters + this.tail.length;
  }

  append(text: string): void {
    this.tail += text;
    while (this.tail.length >= chunkCharacters) {
      this.sealed.push(toChunk(this.tail.slice(0, chunkCharacters)));
      this.tail = this.tail.slice(chunkCharacters);
    }
  }

  /** The text from offset `start` on. */
  from(start: number): string {
    const skipped = Math.min(Math.floor(start / chunkCharacters), this.sealed.length);
    const text = this.sealed.slice(skipped).map(toText).join("") + this.tail;
    return text.slice(start - skipped * chunkCharacters);
  }

  saveTo(chunks: Map<string, Uint8Array>): void {
    this.sealed.forEach((chunk, index) => chunks.set(`${this.name}/${index}`, chunk));
    if (this.tail !== "") chunks.set(this.name, toChunk(this.tail));
  }

  restoreFrom(snapshot: Snapshot): void {
    this.sealed = [];
    for (let chunk; (chunk = snapshot.get(`${this.name}/${this.sealed.length}`));) this.sealed.push(chunk);
    this.tail = toText(snapshot.get(this.name) ?? new Uint8Array());
  }
}

// UTF-16, because a chunk may end between the halves of a surrogate pair, which UTF-8 cannot hold.
function toChunk(text: string): Uint8Array {
  return new Uint8Array(Buffer.from(text, "utf16le"));
}

function toText(chunk: Uint8Array): string {
  return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString("utf16le");
}
