import { deflateRawSync, inflateRawSync } from "node:zlib";
import { Packr } from "msgpackr";
import { checkPacked, surelyFittingBytes } from "./packed-check";

// Plain maps, which any MessagePack library reads, and msgpackr's extension for typed arrays.
const options = { useRecords: false, moreTypes: true, variableMapSize: true, skipValues: [undefined] };
const packr = new Packr(options);

/** MessagePack, as both the stream file and the daemon's protocol use it. */
export function pack(value: unknown): Uint8Array {
  return packr.pack(value);
}

/**
 * For a design, whose columns may be huge. Left to itself msgpackr copies them each time it grows, and keeps the room.
 * `onTooLarge` hears if no reader would take the result.
 */
export function packAndDeflate(value: unknown, onTooLarge?: () => void): Uint8Array {
  const spareBytes = 2 ** 20;
  // Room that is never written takes no memory.
  packr.useBuffer(Buffer.allocUnsafeSlow(2 * typedBytesIn(value) + spareBytes));
  try {
    const packed = pack(value);
    if (isTooLarge(packed)) onTooLarge?.();
    return deflate(packed);
  } finally {
    packr.useBuffer(Buffer.allocUnsafeSlow(spareBytes));
  }
}

function isTooLarge(packed: Uint8Array): boolean {
  if (packed.length <= surelyFittingBytes) return false;
  try {
    checkPacked(packed);
    return packed.length > inflatedLimitBytes;
  } catch {
    return true;
  }
}

/** Counts the typed arrays among an object's properties, and theirs. Lists are passed over. */
function typedBytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== "object" || value === null || Array.isArray(value)) return 0;
  return Object.values(value).reduce<number>((sum, part) => sum + typedBytesIn(part), 0);
}

/** Throws if the bytes are not one valid value. */
export function unpack(bytes: Uint8Array): unknown {
  checkPacked(bytes);
  return packr.unpack(bytes);
}

/** No part of a stream may swell beyond this, whatever it claims. */
export const inflatedLimitBytes = 2 ** 29;

export function deflate(bytes: Uint8Array): Uint8Array {
  // The quickest level: this runs while the machine waits.
  return deflateRawSync(bytes, { level: 1 });
}

export function inflate(bytes: Uint8Array): Uint8Array {
  return inflateRawSync(bytes, { maxOutputLength: inflatedLimitBytes });
}
