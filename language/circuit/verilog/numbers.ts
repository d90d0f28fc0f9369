import type { Word } from "../../source/scanner";
import type { Span } from "../../source/source-file";
import { SourceError } from "../../source/source-error";
import { requireWidth } from "./faults";
import type { Constant } from "./syntax";

const bitsPerDigit: Record<string, number> = { b: 1, o: 3, h: 4 };
const unsizedBits = 32;

/** `12`, `4'b10xz`, `8'shFF`. */
export function constantOf({ text, span }: Word): Constant {
  const plain = text.toLowerCase().replace(/[\s_]/g, "").replaceAll("?", "z");
  const [, size = "", base = "d", digits = plain] = /^(\d*)'s?(.)(.*)$/.exec(plain) ?? [];
  requireWidth(digits.length, span);
  const bits = base === "d" ? bitsOfDecimal(digits) : bitsOfDigits(digits, bitsPerDigit[base]);
  const width = size === "" ? Math.max(unsizedBits, bits?.length ?? 0) : requireWidth(Number(size), span);
  if (!bits || width === 0) throw new SourceError(span, "bad-value", `'${text}' is not a whole number`);
  return { kind: "constant", span, digits: resized(bits, width), isSized: size !== "" };
}

export function constantWith(value: number, span: Span): Constant {
  return { kind: "constant", span, digits: resized((value >>> 0).toString(2), unsizedBits), isSized: false };
}

/** An x or a z on the left spreads, as a 1 does not. */
export function resized(bits: string, width: number): string {
  return bits.padStart(width, bits[0] === "1" ? "0" : bits[0]).slice(-width);
}

function bitsOfDecimal(digits: string): string | undefined {
  if (/^\d+$/.test(digits)) return BigInt(digits).toString(2);
  return /^[xz]$/.test(digits) ? digits : undefined;
}

function bitsOfDigits(digits: string, count: number): string | undefined {
  const bits = Array.from(digits, (digit) =>
    "xz".includes(digit) ? digit.repeat(count) : parseInt(digit, 16).toString(2).padStart(count, "0"),
  );
  return bits.every(({ length }) => length === count) ? bits.join("") : undefined;
}
