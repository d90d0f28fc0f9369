import type { TextEdit } from "../../source/diagnostics";
import type { SourceFile } from "../../source/source-file";
import { scan } from "../syntax/scan";
import type { Module } from "../syntax/tree";
import { pathTo } from "../syntax/walk";

/** Turns the `_` or `<-` that ends at `offset` into an arrow, but not in a comment, a string or `a<-1`. */
export function arrowTyped(file: SourceFile, offset: number, module?: Module): TextEdit | undefined {
  const spelling = /(_|<-)$/.exec(file.text.slice(Math.max(offset - 2, 0), offset))?.[0];
  if (!spelling) return undefined;
  const start = offset - spelling.length;
  const isCode = scan(file, { end: offset }).some(
    (token) => token.start === start && token.kind !== "character",
  );
  if (!isCode || (spelling === "<-" && module && isComparison(module, start))) return undefined;
  return { span: file.span(start, offset), text: "←" };
}

function isComparison(module: Module, offset: number): boolean {
  return pathTo(module, offset + 1).some((node) => {
    if (node.kind === "valueTest") return node.span.start === offset;
    return node.kind === "binary" && node.left.span.end <= offset && offset < node.right.span.start;
  });
}
