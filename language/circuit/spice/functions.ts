/** The functions of an expression: ngspice's own, and those that a deck defines. */
import type { Word } from "../../source/scanner";
import { type Card, keyOf } from "./cards";

type BuiltIn = (...values: number[]) => number;

const { abs, sqrt, exp, log, log10, floor, ceil, trunc, sign, min, max, pow } = Math;
const { sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh } = Math;

/** ngspice drops the sign of the base, in `^` and `**` too. */
export const magnitudePower: BuiltIn = (base, exponent) => abs(base) ** exponent;

/** A half goes to the even neighbour. */
const nint: BuiltIn = (value) => (abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value));

/** A run must be repeatable, so a random function gives its nominal value. */
const nominal: BuiltIn = (value) => value;

export const builtIns = new Map<string, BuiltIn>(
  Object.entries<BuiltIn>({
    ...{ abs, sqrt, exp, ln: log, log, log10, floor, ceil, int: trunc, nint, sgn: sign, min, max, pow },
    ...{ sin, cos, tan, asin, acos, atan, arctan: atan, sinh, cosh, tanh, asinh, acosh, atanh },
    ...{ gauss: nominal, agauss: nominal, unif: nominal, aunif: nominal },
    // With three values it is LTspice's, which clamps.
    limit: (value, low, high?: number) => (high === undefined ? value : min(max(value, low), high)),
    pwr: magnitudePower,
    sqr: (value) => value * value,
    ternary_fcn: (condition, yes, no) => (condition === 0 ? no : yes),
    if: (condition, yes, no) => (condition === 0 ? no : yes),
  }),
);

export interface Definition {
  readonly name: Word;
  /** By key. */
  readonly formals: readonly string[];
  readonly body: readonly Word[];
}

/** `.func wide(x) {2*x}`, or `.param wide(x)={2*x}`. Undefined if the card has no such form. */
export function definitionOn(card: Card): Definition | undefined {
  const { words } = card;
  const name = words.at(1);
  const opening = words.at(2);
  const rest = words.slice(3);
  const close = rest.findIndex(({ text }) => text === ")");
  const body = rest.slice(close + (rest.at(close + 1)?.text === "=" ? 2 : 1));
  if (!name || opening?.text !== "(" || close < 0 || body.length === 0) return undefined;
  const formals = rest.slice(0, close).filter(({ text }) => text !== ",");
  return { name, formals: formals.map(keyOf), body };
}
