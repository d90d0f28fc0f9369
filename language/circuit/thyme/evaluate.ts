import { SourceError } from "../../source/source-error";
import { textOf } from "../../source/source-file";
import type { Name } from "./names";
import type { Expression, Operator } from "./syntax";

interface BuiltInFunction {
  readonly takesMany: boolean;
  readonly apply: (operands: number[]) => number;
}

const ofOne = (apply: (value: number) => number): BuiltInFunction => ({
  takesMany: false,
  apply: ([value]) => apply(value),
});

/** By their names in lower case. */
export const functions = new Map<string, BuiltInFunction>([
  ["max", { takesMany: true, apply: (values) => values.reduce((a, b) => Math.max(a, b)) }],
  ["min", { takesMany: true, apply: (values) => values.reduce((a, b) => Math.min(a, b)) }],
  ["abs", ofOne(Math.abs)],
  ["sqrt", ofOne(Math.sqrt)],
  ["exp", ofOne(Math.exp)],
  ["ln", ofOne(Math.log)],
]);

const operations: Record<Operator, (left: number, right: number) => number | boolean> = {
  "\\": (left, right) => left !== 0 || right !== 0,
  "&": (left, right) => left !== 0 && right !== 0,
  ">": (left, right) => left > right,
  "<": (left, right) => left < right,
  ">=": (left, right) => left >= right,
  "<=": (left, right) => left <= right,
  "=": (left, right) => left === right,
  "#": (left, right) => left !== right,
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "^": (left, right) => left ** right,
};

/** Throws a `SourceError` if any part of the expression is not finite. */
export function evaluate(expression: Expression, valueOf: (name: Name) => number): number {
  const value = compute(expression, valueOf);
  if (Number.isFinite(value)) return value;
  throw new SourceError(expression.span, "bad-value", `'${textOf(expression.span)}' has no finite value`);
}

function compute(expression: Expression, valueOf: (name: Name) => number): number {
  if (expression.kind === "number") return expression.value;
  if (expression.kind === "name") return valueOf(expression.name);
  const values = expression.operands.map((operand) => evaluate(operand, valueOf));
  switch (expression.kind) {
    case "call":
      return functions.get(expression.name.text.toLowerCase())?.apply(values) ?? NaN;
    case "prefix":
      return { "-": 0 - values[0], "+": values[0], "~": Number(values[0] === 0) }[expression.operator];
    case "chain":
      return values.reduce((left, right, index) =>
        Number(operations[expression.operators[index - 1]](left, right)),
      );
  }
}

/** The expression and all that it is made of. */
export function partsOf(expression: Expression): Expression[] {
  const parts = [expression];
  for (const part of parts) if ("operands" in part) for (const operand of part.operands) parts.push(operand);
  return parts;
}
