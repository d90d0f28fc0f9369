// Gives a text that has lost its layout a plain one: split lines are joined, and brackets indent what they hold.
import { SourceFile } from "../../source/source-file";
import { scan } from "../syntax/scan";
import { blockBrackets, blockClosers, kinds, type Token } from "../syntax/tokens";

const indent = "  ";
const depthLimit = 20;

// prettier-ignore
const lineEnders = kinds(
  ";", ",", "[", "{", "BEGIN", "DO", "FROM", "EXITS", "REPEAT", "DIRECTORY",
);
const lineStarters = kinds(
  ...blockClosers,
  "]",
  "BEGIN",
  "ELSE",
  "EXITS",
  "REPEAT",
  "IMPORTS",
  "EXPORTS",
  "SHARES",
);
const openers = kinds(...blockBrackets.keys(), "[", "(");
const closers = kinds(...blockClosers, "]", ")");

/** Changes only white space. With `breaksLines`, each declaration and statement also gets a line of its own. */
export function layOut(text: string, breaksLines: boolean): string {
  const tokens = scan(new SourceFile("", text)).slice(0, -1);
  let depth = 0;
  let isInDirectory = false;
  const pieces = tokens.map((token, index) => {
    const previous = index === 0 ? undefined : tokens[index - 1];
    const gap = text.slice(previous?.end ?? 0, token.start);
    const margin = indent.repeat(Math.min(depth + (isInDirectory ? 1 : 0), depthLimit));
    if (openers.has(token.kind)) depth++;
    else if (closers.has(token.kind)) depth = Math.max(depth - 1, 0);
    isInDirectory = token.kind === "DIRECTORY" || (isInDirectory && token.kind !== ";");
    return (
      (previous ? newGap(gap, previous, token, breaksLines) : gap).replace(
        /\n[^\S\n]*(?!\n)/g,
        `\n${margin}`,
      ) + token.text
    );
  });
  return `${(pieces.join("") + text.slice(tokens.at(-1)?.end ?? 0)).trimEnd()}\n`;
}

/** The white space and comments between two tokens. */
function newGap(gap: string, previous: Token, next: Token, breaksLines: boolean): string {
  if (gap.trim() !== "") return gap;
  if (!gap.includes("\n"))
    return breaksLines && (previous.kind === ";" || previous.kind === "BEGIN") ? "\n" : gap;
  if (lineEnders.has(previous.kind) || lineStarters.has(next.kind)) {
    // A keyword after a bracket or a comma was split from it, unless it starts a statement.
    return (previous.kind === "[" || previous.kind === ",") &&
      /^[A-Z]+$/.test(next.text) &&
      !lineStarters.has(next.kind)
      ? joint(previous)
      : gap;
  }
  return joint(previous);
}

function joint({ kind }: Token): string {
  return kind === "." || kind === "[" || kind === "(" ? "" : " ";
}
