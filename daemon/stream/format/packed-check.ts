/**
 * Looks MessagePack over before it is unpacked. The unpacker sets memory aside for whatever length an array claims,
 * and has extensions that compile code and build regular expressions. A stranger's bytes must reach neither.
 */

/** An empty map is one byte here and some sixty in memory, so what the values would take is limited too. */
const memoryLimitBytes = 2 ** 30;
const objectBytes = 64;
const stringBytes = 24;
const numberBytes = 8;
export const surelyFittingBytes = memoryLimitBytes / objectBytes;

/** msgpackr's extensions for `undefined` and for typed arrays. */
const allowedExtensions = [0x00, 0x74];

interface Shape {
  /** How many bytes after the tag give a length. */
  readonly lengthBytes: number;
  /** The length, if the tag itself gives it. */
  readonly length: number;
  /** What the length counts. */
  readonly of: "bytes" | "extension" | "values" | "pairs";
}

const fixed = (of: Shape["of"], ...lengths: number[]): Shape[] =>
  lengths.map((length) => ({ lengthBytes: 0, length, of }));
const counted = (of: Shape["of"], ...widths: number[]): Shape[] =>
  widths.map((lengthBytes) => ({ lengthBytes, length: 0, of }));
const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const bare = (count: number): Shape[] => fixed("bytes", ...upTo(count).fill(0));

/** By tag, as the MessagePack specification lists them. */
const shapes: readonly (Shape | undefined)[] = [
  ...bare(128), // small integers
  ...fixed("pairs", ...upTo(16)),
  ...fixed("values", ...upTo(16)),
  ...fixed("bytes", ...upTo(32)), // short strings
  ...bare(1), // nil
  undefined, // never used
  ...bare(2), // false, true
  ...counted("bytes", 1, 2, 4), // binary
  ...counted("extension", 1, 2, 4),
  ...fixed("bytes", 4, 8, 1, 2, 4, 8, 1, 2, 4, 8), // floats, unsigned and signed integers
  ...fixed("extension", 1, 2, 4, 8, 16),
  ...counted("bytes", 1, 2, 4), // strings
  ...counted("values", 2, 4),
  ...counted("pairs", 2, 4),
  ...bare(32), // small negative integers
];

export function checkPacked(bytes: Uint8Array): void {
  let offset = 0;
  let memoryBytes = 0;
  for (let seen = 0, claimed = 1; seen < claimed; seen++) {
    const tag = bytes[offset++];
    const shape = shapes[tag];
    if (!shape) throw new Error("it is not MessagePack");
    let { length } = shape;
    for (let index = 0; index < shape.lengthBytes; index++) length = length * 256 + bytes[offset++];
    if (shape.of === "extension" && !allowedExtensions.includes(bytes[offset++])) {
      throw new Error("it holds a kind of value that is not plain data");
    }
    if (shape.of === "values") claimed += length;
    else if (shape.of === "pairs") claimed += 2 * length;
    else offset += length;
    if (!(offset + claimed - seen - 1 <= bytes.length)) throw new Error("it claims more than it holds");
    memoryBytes += memoryFor(tag, shape);
    if (memoryBytes > memoryLimitBytes) throw new Error("its values would take more than 1 GB of memory");
  }
}

/** Roughly, and apart from the characters or bytes that it holds. */
function memoryFor(tag: number, { of }: Shape): number {
  const isBinary = tag >= 0xc4 && tag <= 0xc6;
  const isString = (tag >= 0xa0 && tag <= 0xbf) || (tag >= 0xd9 && tag <= 0xdb);
  if (of !== "bytes" || isBinary) return objectBytes;
  return isString ? stringBytes : numberBytes;
}
