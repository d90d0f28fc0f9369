// Comparisons, for the conditions of breakpoints: `accounts[0] == "90"`, `log.end > 4096`, `T != ready`.
import { unlessRefused } from "../../../../language/base/user-error";

const comparisons: Readonly<Record<string, (left: number, right: number) => boolean>> = {
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

/** Undefined if the expression is no comparison. */
export function compare(expression: string, valueOf: (name: string) => string): boolean | undefined {
  const match = /^([^"=!<>]+)([=!<>]=|[=<>])([^]+)$/.exec(expression);
  if (!match) return undefined;
  const [, name, operator, other] = match;
  const left = valueOf(name);
  const right = operandOf(other.trim(), valueOf);
  const first = numberIn(left);
  const second = numberIn(right);
  if (operator in comparisons) return comparisons[operator](first, second);
  return (left === right || (!right.startsWith('"') && first === second)) !== (operator === "!=");
}

/** A name, or else a value as the debugger shows one. */
function operandOf(text: string, valueOf: (name: string) => string): string {
  return unlessRefused(() => valueOf(text)) ?? text;
}

/** Of `90`, `"90"` or `90 pages`. */
function numberIn(value: string): number {
  return Number(/^"?(-?\d+)(?:"| pages?)?$/.exec(value)?.[1]);
}

export function countsAsTrue(value: string): boolean {
  return !["0", '""', "absent", "damaged", "past the end", "not begun", "not in the log"].includes(value);
}
