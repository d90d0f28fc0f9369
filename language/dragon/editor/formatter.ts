/** Lines up labels, commands and comments in their columns. It changes nothing but white space. */
import { SourceFile, textOf } from "../../source/source-file";
import { banks } from "../expressions";
import { tokensByLine, type Token } from "../tokens";

const commandColumn = 8;
const commentColumn = 40;

const atMargin = /^\.(proc|endproc|macro|endmacro|endm)$/i;
/** After one of these words, a sign belongs to the value that follows. */
const expectsValue = new Set(["AND", "OR", "MOD", "NOT", "IF", "THEN", "ELSE", ...banks]);

export function format(file: SourceFile): string {
  const lines = [...tokensByLine(file)].map((tokens, index) => {
    const before = textOf(file.lineSpan(index + 1));
    const after = lineOf(tokens.slice(0, -1));
    const [again] = tokensByLine(new SourceFile("", after));
    // A line that is not understood, or that would read otherwise with less space, stays as it was.
    const isSafe = tokens.every(
      ({ kind, text }, at) =>
        kind !== "stray" && kind !== "overlong" && text.trimEnd() === again[at]?.text.trimEnd(),
    );
    return isSafe ? after : before;
  });
  while (lines.at(-1) === "") lines.pop();
  return lines
    .filter((line, index) => line !== "" || (index > 0 && lines[index - 1] !== ""))
    .map((line) => `${line}\n`)
    .join("");
}

function lineOf(tokens: readonly Token[]): string {
  const last = tokens.at(-1);
  if (last?.kind !== "comment") return codeOf(tokens);
  const code = codeOf(tokens.slice(0, -1));
  if (code !== "") return `${code} `.padEnd(commentColumn) + last.text.trimEnd();
  const indent = last.span.file.placeAt(last.span.start).column - 1;
  return (
    " ".repeat(indent === 0 ? 0 : indent < 2 * commandColumn ? commandColumn : commentColumn) +
    last.text.trimEnd()
  );
}

function codeOf(tokens: readonly Token[]): string {
  let first = 0;
  while (tokens[first]?.kind === "name" && tokens[first + 1]?.text === ":") first += 2;
  const labels = tokens
    .slice(0, first)
    .map(({ text }) => (text === ":" ? ": " : text))
    .join("");
  const statement = tokens.slice(first);
  if (statement.length === 0) return labels.trimEnd();
  const isDeclaration = statement[1]?.text === "=" || atMargin.test(statement[0].text);
  return labels.padEnd(isDeclaration ? 0 : commandColumn) + spaced(statement);
}

function spaced(tokens: readonly Token[]): string {
  const isUnary = (index: number): boolean => {
    const { kind, text } = tokens[index - 1] ?? tokens[0];
    const followsValue =
      index > 1 && (kind === "sign" ? /^[)\].]$/.test(text) : !expectsValue.has(text.toUpperCase()));
    return /^[-+~]$/.test(tokens[index].text) && !followsValue;
  };
  const isTight = (index: number): boolean =>
    index === 0 ||
    /^[,)[\]]$/.test(tokens[index].text) ||
    /^[([]$/.test(tokens[index - 1].text) ||
    isUnary(index - 1);
  return tokens.map(({ text }, index) => (isTight(index) ? text : ` ${text}`)).join("");
}
