/**
 * The bytes of a `.tgs` file: a header, then one frame an event.
 *
 *     header   magic (8 bytes) | format version (4)
 *     frame    length (4) | CRC-32 of the length (4) | CRC-32 of the payload (4) | payload, in MessagePack
 *
 * Numbers are little-endian. The length has a checksum of its own, or else a damaged length that pointed past the
 * end of the file would pass for a torn tail, and hide everything after it.
 */
import { buf as signedCrc } from "crc-32";
import * as v from "valibot";
import { UserError } from "../../../language/base/user-error";
import { pack, unpack } from "./packing";
import { type GenesisEvent, type StreamEvent, streamEventSchema } from "./stream-event";

const newestVersion = 2;

// As in PNG: the first byte is not text, and the line ends show up a transfer that has converted them.
const magic = Buffer.from("\x89TGS\r\n\x1a\n", "latin1");
export const headerBytes = magic.length + 4;
const frameHeaderBytes = 12;

const crcOf = (bytes: Uint8Array): number => signedCrc(bytes) >>> 0;

/** A stream is in the oldest format that can hold it, so that as many releases as possible can open it. */
export function encodeHeader(genesis?: GenesisEvent): Buffer {
  const header = Buffer.concat([magic], headerBytes);
  header.writeUInt32LE(genesis?.isCompact ? 2 : 1, magic.length);
  return header;
}

export function encodeFrame(event: StreamEvent): Buffer {
  const payload = pack(event);
  const frame = Buffer.concat([Buffer.alloc(frameHeaderBytes), payload]);
  frame.writeUInt32LE(payload.length, 0);
  frame.writeUInt32LE(crcOf(frame.subarray(0, 4)), 4);
  frame.writeUInt32LE(crcOf(payload), 8);
  return frame;
}

/** Whether these bytes are a stream, or could be the start of one. */
export function beginsLikeStream(bytes: Uint8Array): boolean {
  return magic.every((byte, index) => index >= bytes.length || bytes[index] === byte);
}

/** Why reading stopped short of the end, and the offset at which the good part ends. */
export interface Flaw {
  readonly kind: "torn" | "damaged";
  readonly offset: number;
}

/**
 * Hands each intact event to `accept`, which returns false for one that makes no sense where it stands.
 * `name` is for messages.
 */
export function readFrames(
  name: string,
  bytes: Buffer,
  accept: (event: StreamEvent) => boolean,
): Flaw | undefined {
  checkHeader(name, bytes);
  for (let offset = headerBytes; offset < bytes.length;) {
    const payload = payloadAt(bytes, offset);
    if (!payload) return { kind: isTail(bytes, offset) ? "torn" : "damaged", offset };
    const event = parseEvent(payload);
    if (!event || !accept(event)) return { kind: "damaged", offset };
    offset += frameHeaderBytes + payload.length;
  }
  return undefined;
}

function checkHeader(name: string, bytes: Buffer): void {
  if (!beginsLikeStream(bytes))
    throw new UserError(`${name} is not a Tarragon stream; 'tarragon run FILE --record OUT.tgs' makes one`);
  if (bytes.length < headerBytes) return;
  const version = bytes.readUInt32LE(magic.length);
  if (version >= 1 && version <= newestVersion) return;
  throw new UserError(
    `${name} is in stream format ${version}, and this release reads up to format ${newestVersion}; update Tarragon`,
  );
}

/** The offset at which the frame at `offset` claims to end, if its length can be believed. */
function claimedEnd(bytes: Buffer, offset: number): number | undefined {
  if (offset + frameHeaderBytes > bytes.length) return undefined;
  if (crcOf(bytes.subarray(offset, offset + 4)) !== bytes.readUInt32LE(offset + 4)) return undefined;
  return offset + frameHeaderBytes + bytes.readUInt32LE(offset);
}

function payloadAt(bytes: Buffer, offset: number): Buffer | undefined {
  const end = claimedEnd(bytes, offset);
  if (end === undefined || end > bytes.length) return undefined;
  const payload = bytes.subarray(offset + frameHeaderBytes, end);
  return crcOf(payload) === bytes.readUInt32LE(offset + 8) ? payload : undefined;
}

/** A bad frame is the tail, left by a write that never finished, unless another frame begins after it. */
function isTail(bytes: Buffer, offset: number): boolean {
  for (let next = claimedEnd(bytes, offset) ?? offset + 1; next + frameHeaderBytes <= bytes.length; next++) {
    const fits = bytes.readUInt32LE(next) <= bytes.length - next - frameHeaderBytes;
    if (fits && claimedEnd(bytes, next) !== undefined) return false;
  }
  return true;
}

function parseEvent(payload: Uint8Array): StreamEvent | undefined {
  try {
    return v.parse(streamEventSchema, unpack(payload));
  } catch {
    return undefined;
  }
}
