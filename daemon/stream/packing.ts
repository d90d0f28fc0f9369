import { deflateRawSync, inflateRawSync } from "node:zlib";
import { Packr } from "msgpackr";

// Plain maps, which any MessagePack library reads, and msgpackr's extension for typed arrays.
const packr = new Packr({ useRecords: false, moreTypes: true, variableMapSize: true });

/** MessagePack, as both the stream file and the daemon's protocol use it. */
export function pack(value: unknown): Uint8Array {
  return packr.pack(value);
}

export function unpack(bytes: Uint8Array): unknown {
  return packr.unpack(bytes);
}

/** No part of a stream may swell beyond this, whatever it claims. */
export const inflatedLimitBytes = 2 ** 30;

export function deflate(bytes: Uint8Array): Uint8Array {
  // The quickest level: this runs while the machine waits.
  return deflateRawSync(bytes, { level: 1 });
}

export function inflate(bytes: Uint8Array): Uint8Array {
  return inflateRawSync(bytes, { maxOutputLength: inflatedLimitBytes });
}
