// A copy that has lost its line ends, so that nothing says where a `--` comment stops.
import { textOf, type SourceFile, type Span } from "../../source/source-file";
import { kinds, type Token } from "../syntax/tokens";
import { probe } from "../syntax/probe";
import { isCertainlyProse, tokensOf } from "./prose";

/** A shorter line was more likely written as one. */
const shortestLostFile = 200;
/** Code is sought within this many characters after a comment's mark. */
const longestComment = 1000;
/** So many tokens in a row that fit the grammar are code, whatever follows them. */
const convincingLength = 40;
/** A declaration that has gone on for more tokens than this is no longer held against what follows it. */
const contextLimit = 5000;

/** What code after a comment may start with: a keyword, a bracket, or a name that is declared, listed or used. */
const startOfCode = /(?<=\s)(?:[A-Z]{2,}\b|[[\]{}]|[A-Za-z]\w*\s*(?:[:,;[\]}←_(]|=>|\.\w|USING\b))/g;
const beforeComment = kinds(";", ",", "[", "]", "{", "}", ")", "=", "~", "=>", ".", "number", "string");

export function isOnOneLine({ text }: SourceFile): boolean {
  return text.length >= shortestLostFile && !text.trim().includes("\n") && text.includes("--");
}

/**
 * The comments, each from its `--` to where code starts again. Any `--` may open a comment or close one, so the
 * text up to the next is searched for the longest tail that continues the parse.
 */
export function commentsOnOneLine(file: SourceFile): Span[] {
  const marks = [...file.text.matchAll(/"(?:\\.|[^"\\-]|-(?!-))*"|--+/g)].filter(([mark]) => mark[0] === "-");
  const isInterface = /:\s*(CEDAR\s+)?DEFINITIONS\b/.test(file.text);
  let context = tokensOf(file.span(0, marks.at(0)?.index ?? 0));
  let openComment = "";
  return marks.map((mark, index) => {
    const stretch = file.span(mark.index + mark[0].length, marks.at(index + 1)?.index ?? file.text.length);
    // What follows "declare:", or a line of such an example, is an example too, however well it parses.
    const isExample = /:$|^\w+:.*;$/.test(openComment) && context.at(-1)?.kind === ";";
    const mayClose = openComment !== "" && !isExample;
    const code = codeIn(stretch, mayClose, (tokens) => {
      const { errorIndex } = probe(file, [...context, ...tokens], isInterface);
      return errorIndex === undefined ? Infinity : errorIndex - context.length;
    });
    openComment = code ? "" : textOf(stretch).trim();
    if (code) context = contextAfter(file, [...context, ...code]);
    return file.span(mark.index, code?.[0].start ?? stretch.end);
  });
}

/** The tokens of the declaration that is under way. */
function contextAfter(file: SourceFile, tokens: readonly Token[]): Token[] {
  const { errorIndex, resumeIndex } = probe(file, tokens);
  return errorIndex === undefined && tokens.length - resumeIndex < contextLimit
    ? tokens.slice(resumeIndex)
    : [];
}

/** `fitting` says how many of some tokens continue the parse. */
function codeIn(stretch: Span, mayClose: boolean, fitting: (tokens: Token[]) => number): Token[] | undefined {
  const { file, start, end } = stretch;
  const whole = mayClose ? tokensOf(stretch) : [];
  if (
    whole.length > 0 &&
    whole.at(-1)?.kind !== ":" &&
    !isCertainlyProse(whole) &&
    fitting(whole) >= convincingLength
  )
    return whole;
  const text = textOf(stretch).slice(0, longestComment);
  for (const { index } of text.matchAll(startOfCode)) {
    const tokens = index > text.search(/\S/) ? tokensOf(file.span(start + index, end)) : [];
    if (tokens.length === 0) continue;
    const count = fitting(tokens);
    if (count === Infinity ? endsLikeCode(tokens) : count >= convincingLength) return tokens;
  }
  return undefined;
}

function endsLikeCode(tokens: readonly Token[]): boolean {
  const { kind, text } = tokens[tokens.length - 1];
  if (isCertainlyProse(tokens)) return false;
  if (kind !== "name") return beforeComment.has(kind) || /^[A-Z]/.test(text);
  // The last field of a record has no comma after it.
  return tokens.length > 2 && tokens[tokens.length - 2].kind !== "name";
}
