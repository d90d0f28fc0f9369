/** The digits of many values, at two bits each. */
export interface PackedDigits {
  /** The low bit of each digit's index in its alphabet, the first digit in the lowest bit. */
  readonly low: Uint8Array;
  /** The high bits stand apart since nearly all are 0, and so deflate to nothing. */
  readonly high: Uint8Array;
}

/** No value has both `Z` and `-`, so they share an index. */
const indexByCharacter = Uint8Array.from({ length: 128 }, (_, code) =>
  Math.min(Math.max("01XZ-".indexOf(String.fromCharCode(code)), 0), 3),
);

export function packDigits(values: readonly string[], digitCount: number): PackedDigits {
  const byteCount = Math.ceil(digitCount / 8);
  const low = new Uint8Array(byteCount);
  const high = new Uint8Array(byteCount);
  let position = 0;
  for (const value of values) {
    for (let digit = 0; digit < value.length; digit++, position++) {
      const index = indexByCharacter[value.charCodeAt(digit)];
      low[position >> 3] |= (index & 1) << (position & 7);
      if (index > 1) high[position >> 3] |= 1 << (position & 7);
    }
  }
  return { low, high };
}

export class DigitReader {
  private position = 0;

  constructor(private readonly digits: PackedDigits) {}

  /** The next value. The caller has seen to it that there are so many digits left. */
  take(width: number, alphabet: "01XZ" | "01X-"): string {
    const { low, high } = this.digits;
    const characters = Buffer.allocUnsafe(width);
    for (let digit = 0; digit < width; digit++, this.position++) {
      const byte = this.position >> 3;
      const bit = this.position & 7;
      characters[digit] = alphabet.charCodeAt(((low[byte] >> bit) & 1) + 2 * ((high[byte] >> bit) & 1));
    }
    return characters.toString("latin1");
  }
}
