/** What the operators of an expression do. Numbers are exact, and do not wrap at 32 bits. */
import type { Span } from "../source/source-file";
import { SourceError } from "../source/source-error";

const largest = 2n ** 64n;

export function applyUnary(operator: string, value: bigint): bigint {
  if (operator === "NOT") return BigInt(value === 0n);
  return operator === "-" ? -value : operator === "~" ? ~value : value;
}

const binaryOperators: Readonly<Record<string, (left: bigint, right: bigint) => bigint | boolean>> = {
  OR: (left, right) => left !== 0n || right !== 0n,
  AND: (left, right) => left !== 0n && right !== 0n,
  "=": (left, right) => left === right,
  "#": (left, right) => left !== right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "&": (left, right) => left & right,
  "<<": (left, right) => left << right,
  ">>": (left, right) => left >> right,
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  MOD: (left, right) => left % right,
};

const synonyms: Readonly<Record<string, string>> = { "==": "=", "!=": "#", "%": "MOD" };

export function applyBinary(written: string, left: bigint, right: bigint, span: Span): bigint {
  const operator = synonyms[written] ?? written;
  if ((operator === "/" || operator === "MOD") && right === 0n) {
    throw new SourceError(span, "bad-value", "this divides by zero");
  }
  if ((operator === "<<" || operator === ">>") && (right < 0n || right > 64n)) {
    throw new SourceError(span, "bad-value", `a shift must be by 0 to 64 bits, not ${right}`);
  }
  const result = BigInt(binaryOperators[operator](left, right));
  if (result > largest || result < -largest)
    throw new SourceError(span, "bad-value", "this does not fit in 64 bits");
  return result;
}
