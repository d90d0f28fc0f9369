/** One line of Intel HEX or of Motorola's S-records. Each function gives a string if it is damaged. */

export type HexRecord =
  | { readonly kind: "data"; readonly address: number; readonly bytes: Uint8Array }
  /** What to add to the addresses that follow. */
  | { readonly kind: "base"; readonly address: number }
  /** How many records of data there have been. */
  | { readonly kind: "count"; readonly count: number }
  /** A header, or where a program starts. */
  | { readonly kind: "remark" }
  | { readonly kind: "end" }
  | { readonly kind: "unknown"; readonly type: string };

/** The bytes of address in `S0` to `S9`. There is no `S4`. */
const addressSizes = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];

// : length address type data checksum
export function intelRecord(text: string): HexRecord | string {
  const bytes = Buffer.from(text.slice(1), "hex");
  if (bytes.length * 2 !== text.length - 1 || bytes.length !== bytes[0] + 5)
    return "this Intel HEX record is malformed";
  if (sumOf(bytes) !== 0) return "this Intel HEX record has the wrong checksum";
  const type = bytes[3];
  const data = bytes.subarray(4, -1);
  if (type === 0) return { kind: "data", address: bytes.readUInt16BE(1), bytes: data };
  if (type === 1) return { kind: "end" };
  if ((type === 2 || type === 4) && data.length === 2)
    return { kind: "base", address: data.readUInt16BE() * (type === 2 ? 16 : 65_536) };
  return type === 3 || type === 5 ? { kind: "remark" } : { kind: "unknown", type: text.slice(7, 9) };
}

// S type length address data checksum
export function motorolaRecord(text: string): HexRecord | string {
  const type = Number(text[1]);
  const bytes = Buffer.from(text.slice(2), "hex");
  const size = addressSizes[type];
  if (bytes.length * 2 !== text.length - 2 || bytes.length !== bytes[0] + 1 || bytes.length < size + 2)
    return "this S-record is malformed";
  if (sumOf(bytes) !== 0xff) return "this S-record has the wrong checksum";
  if (type === 0) return { kind: "remark" };
  if (type === 4) return { kind: "unknown", type: "S4" };
  const address = bytes.readUIntBE(1, size);
  if (type < 4) return { kind: "data", address, bytes: bytes.subarray(1 + size, -1) };
  return type < 7 ? { kind: "count", count: address } : { kind: "end" };
}

function sumOf(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => sum + byte, 0) % 256;
}
