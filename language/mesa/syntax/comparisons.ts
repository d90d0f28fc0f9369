// The six relations, which the parser, the compiler and the debugger all have to reason about.

import type { Relation } from "./tree";

/** The relation that holds just when this one does not. */
export const opposites = { "=": "#", "#": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">" } as const;

/** The relation that holds with the operands the other way round. */
export const mirrors = { "=": "=", "#": "#", "<": ">", ">": "<", "<=": ">=", ">=": "<=" } as const;

export function isRelation(operator: string): operator is Relation {
  return operator in opposites;
}

export function holds(left: number, relation: Relation, right: number): boolean {
  const order = left < right ? "<" : left > right ? ">" : "=";
  return relation === "#" ? order !== "=" : relation.includes(order);
}
