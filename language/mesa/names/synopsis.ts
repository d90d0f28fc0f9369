// What a hover says about a declaration, taken from its text.
import { textOf, type Span } from "../../source/source-file";
import type * as Tree from "../syntax/tree";

const lineLimit = 24;
const lengthLimit = 2000;

/** The declaration of `name` without its body, or the other names that it declares. */
export function synopsisOf(name: string, node: Tree.SyntaxNode): string {
  const { file, start, end } = node.span;
  switch (node.kind) {
    case "module":
      return `${name}: ${node.isCedar ? "CEDAR " : ""}${node.form}`;
    case "typeDeclaration":
    case "valueDeclaration":
    case "field":
    case "tag": {
      const hasBody = node.kind === "valueDeclaration" && node.value?.kind === "body";
      const namesEnd = node.names.at(-1)?.span.end ?? start;
      return name + excerpt(file.span(namesEnd, hasBody ? node.type.span.end : end));
    }
    case "rangeIterator":
    case "stepIterator":
      return node.type ? `${name}: ${excerpt(node.type.span)}` : name;
    case "exit":
      return `${name} =>`;
    default:
      return excerpt(node.span);
  }
}

/** The text, cut short if it is long, with its later lines moved left as far as its first is indented. */
function excerpt(span: Span): string {
  const { file } = span;
  const margin = /^[ \t]*/.exec(textOf(file.lineSpan(file.placeAt(span.start).line)))?.[0] ?? "";
  const whole = textOf(span);
  const kept = whole.slice(0, lengthLimit).split("\n").slice(0, lineLimit).join("\n");
  return kept.replaceAll(`\n${margin}`, "\n") + (kept.length < whole.length ? " ..." : "");
}

/** Text on one line and without comments, for an outline or a signature. */
export function oneLine(span: Span): string {
  return textOf(span)
    .slice(0, lengthLimit)
    .replace(/("(?:\\.|[^"\\])*"|'.)|--.*?(?:--|$)/gm, "$1")
    .replace(/\s+/g, " ")
    .trim();
}

/**
 * Cedar's authors explained a declaration just below it or, for a procedure with a body, at the top of that.
 * Older and newer code has the comment above.
 */
export function commentOn(node: Tree.SyntaxNode): string | undefined {
  const { file, start, end } = node.span;
  const lineAt = (offset: number): number => file.placeAt(offset).line;
  const body = node.kind === "valueDeclaration" && node.value?.kind === "body" ? node.value : undefined;
  const headingEnd = body ? body.block.span.start : node.kind === "module" ? node.body.span.start : end;
  const restOfLine = file.text.slice(headingEnd, file.lineSpan(lineAt(headingEnd)).end);
  const beside = /^(?:BEGIN|[\s{\],;])*--(.*?)(?:--|$)/.exec(restOfLine)?.[1];
  if (!["module", "typeDeclaration", "valueDeclaration"].includes(node.kind)) return beside?.trim();

  const lineText = (line: number): string => (line < 1 ? "" : textOf(file.lineSpan(line)));
  const margin = indentationOf(lineText(lineAt(start)));
  const commentsFrom = (first: number, step: number, fits: (indentation: number) => boolean): string[] => {
    const lines: string[] = [];
    for (let line = first; lines.length < lineLimit; line += step) {
      const text = lineText(line);
      if (!text.trimStart().startsWith("--") || !fits(indentationOf(text))) break;
      lines.push(text.replace(/^\s*--|--\s*$/g, ""));
    }
    return step > 0 ? lines : lines.reverse();
  };
  const below = commentsFrom(lineAt(headingEnd) + 1, 1, (indentation) => indentation > margin);
  const after = beside ? [beside, ...below] : below;
  const lines = after.length > 0 ? after : commentsFrom(lineAt(start) - 1, -1, (width) => width === margin);
  return lines.map((line) => line.trim()).join("\n") || undefined;
}

function indentationOf(line: string): number {
  return line.length - line.trimStart().length;
}
