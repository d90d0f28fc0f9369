import { TclError } from "../../../../../language/circuit/stimulus/tcl/tcl-error";
import {
  bitLimit,
  integerOf,
  numberOf,
  parseNumber,
  spell,
  type TclNumber,
  tooLarge,
  truthOf,
} from "./numbers";
import { splitList } from "./texts";

type Binary = (left: string, right: string) => TclNumber | boolean;

/** `value` ends every expression: it spells a lone number in the usual way. */
export function applyUnary(operator: string, text: string): string {
  if (operator === "!") return spell(!truthOf(text));
  if (operator === "~") return spell(~integerOf(text));
  if (operator !== "value") return spell(operator === "-" ? -numberOf(text) : numberOf(text));
  const number = text.length > 1 ? parseNumber(text) : undefined;
  return number === undefined ? text : spell(number);
}

export function applyBinary(operator: string, left: string, right: string): string {
  return spell(binaries[operator](left, right));
}

const onIntegers =
  (operate: (left: bigint, right: bigint) => bigint): Binary =>
  (left, right) =>
    operate(integerOf(left), integerOf(right));

function arithmetic(
  ofIntegers: (left: bigint, right: bigint) => bigint,
  ofReals: (left: number, right: number) => number,
): Binary {
  return (leftText, rightText) => {
    const left = numberOf(leftText);
    const right = numberOf(rightText);
    const areWhole = typeof left === "bigint" && typeof right === "bigint";
    return areWhole ? ofIntegers(left, right) : ofReals(Number(left), Number(right));
  };
}

/** As numbers if both are, and otherwise as text. */
function comparison(holds: (order: number) => boolean): Binary {
  return (leftText, rightText) => {
    const left = parseNumber(leftText);
    const right = parseNumber(rightText);
    return holds(
      left === undefined || right === undefined ? orderOf(leftText, rightText) : orderOf(left, right),
    );
  };
}

export function orderOf<Value extends TclNumber | string>(left: Value, right: Value): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

const binaries: Readonly<Record<string, Binary>> = {
  "+": arithmetic(
    (left, right) => left + right,
    (left, right) => left + right,
  ),
  "-": arithmetic(
    (left, right) => left - right,
    (left, right) => left - right,
  ),
  "*": arithmetic(
    (left, right) => left * right,
    (left, right) => left * right,
  ),
  "/": arithmetic(
    (left, right) => (left - remainder(left, right)) / right,
    (left, right) => left / right,
  ),
  "**": arithmetic(power, Math.pow),
  "%": onIntegers(remainder),
  "&": onIntegers((left, right) => left & right),
  "|": onIntegers((left, right) => left | right),
  "^": onIntegers((left, right) => left ^ right),
  "<<": onIntegers((left, right) => left << distance(right)),
  ">>": onIntegers((left, right) => left >> distance(right)),
  "==": comparison((order) => order === 0),
  "!=": comparison((order) => order !== 0),
  "<": comparison((order) => order < 0),
  ">": comparison((order) => order > 0),
  "<=": comparison((order) => order <= 0),
  ">=": comparison((order) => order >= 0),
  eq: (left, right) => left === right,
  ne: (left, right) => left !== right,
  in: (element, list) => splitList(list).includes(element),
  ni: (element, list) => !splitList(list).includes(element),
};

/** Tcl rounds a quotient down, so a remainder has the sign of the divisor. */
function remainder(dividend: bigint, divisor: bigint): bigint {
  if (divisor === 0n) throw new TclError("divide by zero");
  return ((dividend % divisor) + divisor) % divisor;
}

function power(base: bigint, exponent: bigint): bigint {
  if (base === 0n && exponent < 0n) throw new TclError("divide by zero");
  if (base * base <= 1n) return exponent === 0n ? 1n : exponent % 2n === 0n ? base * base : base;
  if (BigInt(base.toString(2).length - 1) * exponent > bitLimit) throw tooLarge();
  return exponent < 0n ? 0n : base ** exponent;
}

function distance(bits: bigint): bigint {
  if (bits < 0n) throw new TclError("a shift cannot be negative");
  if (bits > bitLimit) throw tooLarge();
  return bits;
}
