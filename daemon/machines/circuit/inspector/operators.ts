// Arithmetic and logic on values that may hold X.
import { UserError } from "../../../../language/base/user-error";

/** A number, or digits if any is X. One that came from nodes has their `width`. */
export interface Quantity {
  readonly value: bigint | string;
  readonly width?: number;
}

type Binary = (left: Quantity, right: Quantity) => Quantity;

const unknown: Quantity = { value: "X", width: 1 };
const longestShift = 65_536n;

export function fromDigits(digits: string): Quantity {
  return { value: digits.includes("X") ? digits : BigInt(`0b0${digits}`), width: digits.length };
}

/** A bare X stands for as many as are needed. */
export function digitsOfWidth({ value, width: ownWidth }: Quantity, width: number): string {
  if (typeof value === "bigint") return BigInt.asUintN(width, value).toString(2).padStart(width, "0");
  return value.padStart(width, ownWidth === undefined ? "X" : "0");
}

export function widthOf({ value, width }: Quantity): number {
  return width ?? (typeof value === "string" ? value : value.toString(2)).length;
}

/** `1` if any bit is 1, `0` if all are 0, and otherwise `X`. */
export function truthOf({ value }: Quantity): string {
  if (typeof value === "bigint") return value === 0n ? "0" : "1";
  return value.includes("1") ? "1" : "X";
}

const flag = (holds: boolean): Quantity => fromDigits(holds ? "1" : "0");
const not = (digit: string): string => ({ 0: "1", 1: "0" })[digit] ?? "X";
const and = (left: string, right: string): string =>
  left === "0" || right === "0" ? "0" : left === right ? left : "X";
const or = (left: string, right: string): string => not(and(not(left), not(right)));
const xor = (left: string, right: string): string => or(and(left, not(right)), and(not(left), right));

const signOf = ({ value }: Quantity): string => (typeof value === "bigint" && value < 0n ? "1" : "0");

function aligned(left: Quantity, right: Quantity): string[] {
  const width = Math.max(widthOf(left), widthOf(right));
  return [digitsOfWidth(left, width), digitsOfWidth(right, width)];
}

function bitwise(combine: typeof and): Binary {
  return (left, right) => {
    const [first, second] = aligned(left, right);
    const result = fromDigits(Array.from(first, (digit, bit) => combine(digit, second[bit])).join(""));
    // Two bare numbers have no width, so a negative result is sign-extended without end.
    const isBare = left.width === undefined && right.width === undefined;
    if (!isBare || typeof result.value === "string" || combine(signOf(left), signOf(right)) === "0")
      return result;
    return { value: result.value - (1n << BigInt(first.length)) };
  };
}

/** Any X in an operand makes the whole result X. */
function arithmetic(combine: (left: bigint, right: bigint) => bigint | boolean): Binary {
  return ({ value: left }, { value: right }) => {
    if (typeof left === "string" || typeof right === "string") return unknown;
    const value = combine(left, right);
    return typeof value === "boolean" ? flag(value) : { value };
  };
}

/** X equals X and nothing else, so that a condition can ask for it. */
function areSame(left: Quantity, right: Quantity): boolean {
  if (typeof left.value === "bigint" && typeof right.value === "bigint") return left.value === right.value;
  const [first, second] = aligned(left, right);
  return first === second;
}

/** A bare number is as wide as whatever it meets, so that `a & ~1` clears just one bit. */
function complement(operand: Quantity): Quantity {
  if (operand.width === undefined && typeof operand.value === "bigint") return { value: ~operand.value };
  return fromDigits(Array.from(digitsOfWidth(operand, widthOf(operand)), not).join(""));
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new UserError("division by zero");
  return value;
}

function shift(value: bigint): bigint {
  if (value < 0n || value > longestShift)
    throw new UserError(`a shift must be from 0 to ${longestShift} bits`);
  return value;
}

/** By precedence as in C, the loosest first. */
export const binaryOperators: readonly Readonly<Record<string, Binary>>[] = [
  { "||": (left, right) => fromDigits(or(truthOf(left), truthOf(right))) },
  { "&&": (left, right) => fromDigits(and(truthOf(left), truthOf(right))) },
  { "|": bitwise(or) },
  { "^": bitwise(xor) },
  { "&": bitwise(and) },
  { "==": (left, right) => flag(areSame(left, right)), "!=": (left, right) => flag(!areSame(left, right)) },
  {
    "<": arithmetic((left, right) => left < right),
    "<=": arithmetic((left, right) => left <= right),
    ">": arithmetic((left, right) => left > right),
    ">=": arithmetic((left, right) => left >= right),
  },
  {
    "<<": arithmetic((left, right) => left << shift(right)),
    ">>": arithmetic((left, right) => left >> shift(right)),
  },
  { "+": arithmetic((left, right) => left + right), "-": arithmetic((left, right) => left - right) },
  {
    "*": arithmetic((left, right) => left * right),
    "/": arithmetic((left, right) => left / divisor(right)),
    "%": arithmetic((left, right) => left % divisor(right)),
  },
];

export const unaryOperators: Readonly<Record<string, (operand: Quantity) => Quantity>> = {
  "!": (operand) => fromDigits(not(truthOf(operand))),
  "~": complement,
  "-": ({ value }) => (typeof value === "string" ? unknown : { value: -value }),
};
