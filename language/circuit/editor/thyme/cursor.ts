/** Where a cursor is. It goes by the tokens before it, since the statement that it is in is seldom whole. */
import { type Span, textOf } from "../../../source/source-file";
import type { BoundDesign } from "../../thyme/bind";
import type { Circuit } from "../../thyme/design";
import type { Token } from "../../thyme/lexer";
import type { ParsedFile } from "../../thyme/syntax";

export interface Cursor {
  readonly scope: Circuit;
  /** The token that is being typed, if one is. */
  readonly word?: Token;
  /** The tokens before that or the cursor, the nearest first. There are as many as a path of names needs. */
  readonly before: readonly Token[];
  readonly bracket?: Bracket;
}

/** The innermost `[` that is open at the cursor. */
export interface Bracket {
  /** The name in front of it. */
  readonly head: Token;
  readonly hasLabel: boolean;
  readonly section: "nodes" | "parameters" | "attributes";
  /** The tokens of each item of this section, up to the cursor. The last is the one that it is in. */
  readonly items: readonly (readonly Token[])[];
}

const lookBehind = 32;

/** At the end of a comment that runs to the end of its line, the cursor is still in it. */
export function isInComment({ comments }: ParsedFile, offset: number): boolean {
  const isClosed = (comment: Span): boolean => /^<|[^-]--+$/.test(textOf(comment));
  return comments.some(
    (comment) => comment.start < offset && offset <= comment.end - Number(isClosed(comment)),
  );
}

export function cursorAt(parsed: ParsedFile, design: BoundDesign, offset: number): Cursor {
  const { tokens } = parsed;
  let count = tokens.findIndex(({ start, kind }) => start >= offset || kind === "end");
  const last = tokens[count - 1] as Token | undefined;
  const word =
    last && last.end >= offset && ["name", "number", "string", "include"].includes(last.kind)
      ? last
      : undefined;
  if (word) count--;
  const before = tokens.slice(Math.max(count - lookBehind, 0), count).reverse();
  return { scope: scopeAt(parsed, design, offset), word, before, bracket: bracketAt(tokens, count) };
}

function scopeAt({ file }: ParsedFile, design: BoundDesign, offset: number): Circuit {
  const holdsCursor = ({ syntax }: Circuit): boolean => {
    if (syntax?.span.file.path !== file.path || offset <= syntax.keyword.end) return false;
    const { end } = syntax.body ?? syntax.span;
    return offset < end || (offset === end && file.text[end - 1] !== "}");
  };
  return (
    design.circuits.findLast(holdsCursor) ??
    design.includes.find(({ path }) => path === file.path)?.scope ??
    design.file
  );
}

function bracketAt(tokens: readonly Token[], count: number): Bracket | undefined {
  const open = openerBefore(tokens, count);
  if (open < 1 || tokens[open - 1].kind !== "name") return undefined;
  let section: Bracket["section"] = "nodes";
  let items: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens.slice(open + 1, count)) {
    const { kind } = token;
    depth += Number(kind === "[") - Number(kind === "]");
    if (depth === 0 && (kind === "|" || kind === ";"))
      [section, items] = [kind === "|" ? "parameters" : "attributes", [[]]];
    else if (depth === 0 && kind === ",") items.push([]);
    else items[items.length - 1].push(token);
  }
  return { head: tokens[open - 1], hasLabel: open > 1 && tokens[open - 2].kind === ":", section, items };
}

/** A semicolon ends the search, unless it is the one before the attributes of a bracket that is closed further on. */
function openerBefore(tokens: readonly Token[], count: number): number {
  let semicolons =
    tokens.find(({ kind }, index) => index >= count && /^[[\];{}]$/.test(kind))?.kind === "]" ? 1 : 0;
  for (let index = count - 1, depth = 0; index >= 0; index--) {
    const { kind } = tokens[index];
    if (kind === "[" && depth === 0) return index;
    if (kind === "{" || kind === "}" || (kind === ";" && depth === 0 && semicolons-- === 0)) break;
    depth += Number(kind === "]") - Number(kind === "[");
  }
  return -1;
}

/** The name that a token spells, without its `$` signs. */
export function nameIn({ text }: Token): string {
  return text.replaceAll("$", "");
}
