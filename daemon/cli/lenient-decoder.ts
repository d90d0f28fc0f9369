import { isUtf8 } from "node:buffer";

/** Over bytes read as Latin-1: what has the shape of a UTF-8 sequence, and what may yet become one. */
const sequence = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const unfinishedSequence = /([\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/;

/**
 * Decodes bytes as they come: UTF-8 where they are that, and Latin-1 where they are not. A pipe cannot be read to its
 * end to learn which it is, as a file can, and the result must not depend on where its pieces happen to be cut.
 */
export class LenientDecoder {
  private unfinished = "";

  decode(bytes: Buffer): string {
    const raw = this.unfinished + bytes.toString("latin1");
    this.unfinished = unfinishedSequence.exec(raw.slice(-3))?.[0] ?? "";
    return raw.slice(0, raw.length - this.unfinished.length).replace(sequence, (found) => {
      const encoded = Buffer.from(found, "latin1");
      return isUtf8(encoded) ? encoded.toString() : found;
    });
  }

  end(): string {
    const { unfinished } = this;
    this.unfinished = "";
    return unfinished;
  }
}
