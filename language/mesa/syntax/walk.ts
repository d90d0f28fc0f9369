import { touches } from "../../source/source-file";
import type { SyntaxNode } from "./tree";

/** The nodes directly below this one. */
export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  return Object.values(node).flat().filter(isNode);
}

function isNode(value: unknown): value is SyntaxNode {
  return typeof value === "object" && value !== null && "kind" in value;
}

/** Visits a node and all below it, each before its children. */
export function forEachNode(node: SyntaxNode, visit: (node: SyntaxNode) => void): void {
  visit(node);
  for (const child of childrenOf(node)) forEachNode(child, visit);
}

/** The nodes that a cursor touches, from `root` inwards. Between two nodes it is on the second. */
export function pathTo(root: SyntaxNode, offset: number): SyntaxNode[] {
  const touched = childrenOf(root).filter(({ span }) => touches(span, offset));
  const child = touched.find(({ span }) => offset < span.end) ?? touched.at(-1);
  return [root, ...(child ? pathTo(child, offset) : [])];
}
