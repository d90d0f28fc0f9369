/**
 * Whether working something out may assign to a variable. Operands are worked out from left to right, so what comes
 * before such an operand must be copied, where otherwise it could be left in its place until it is wanted.
 */

import type * as Tree from "../syntax/tree";
import { childrenOf } from "../syntax/walk";
import type { Expression } from "./model";

export function mayAssign(expression: Expression | undefined): boolean {
  if (!expression) return false;
  return (
    expression.kind === "call" || expression.kind === "assignment" || operandsOf(expression).some(mayAssign)
  );
}

/** The same for text that has not been checked yet, in which brackets and dots may turn out to be calls. */
export function seemsToAssign(node: Tree.SyntaxNode): boolean {
  return (
    ["apply", "member", "assignment", "transfer"].includes(node.kind) || childrenOf(node).some(seemsToAssign)
  );
}

function operandsOf(expression: Expression): readonly (Expression | undefined)[] {
  switch (expression.kind) {
    case "number":
      return [];
    case "field":
      return [expression.base];
    case "element":
      return [expression.base, expression.index];
    case "choice":
      return [...expression.arms.flatMap(({ condition, body }) => [condition, body]), expression.otherwise];
    case "let":
      return [expression.value, ...(expression.effects ?? []), expression.body];
    case "new":
      return [expression.value, expression.count, expression.filler];
    case "list":
      return [...expression.items, expression.rest];
    default:
      if ("left" in expression) return [expression.left, expression.right];
      if ("values" in expression) return expression.values;
      return "value" in expression ? [expression.value] : [];
  }
}
