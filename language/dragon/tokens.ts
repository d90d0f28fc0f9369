import type { Diagnostics } from "../source/diagnostics";
import { Scanner } from "../source/scanner";
import type { SourceFile, Span } from "../source/source-file";

export interface Token {
  /** An `overlong` one is the whole of a line that is beyond the limit. */
  readonly kind:
    | "name"
    | "directive"
    | "number"
    | "character"
    | "string"
    | "sign"
    | "comment"
    | "stray"
    | "overlong"
    | "end";
  readonly text: string;
  readonly span: Span;
}

/** In characters. A pattern that goes much further than this in one match runs out of stack. */
export const lineLimit = 1_000_000;

const namePattern = /[\p{L}_$][\p{L}\d_$]*(?:\.[\p{L}\d_$]+)*/uy;

const patterns: readonly (readonly [Token["kind"], RegExp])[] = [
  ["comment", /--[^\n]*/y],
  ["name", namePattern],
  ["directive", /\.[A-Za-z]\w*/y],
  ["number", /\d\w*/y],
  ["string", /"(?:[^"\\\n]|\\.?)*"?/y],
  // The closing quote is optional, as Mesa has none.
  ["character", /'(?:\\x[\dA-Fa-f]{2}|\\.|[^\\\n])'?/uy],
  ["sign", /<<|>>|<=|>=|==|!=|[-+*/%&|^~()[\]<>=#,:.]/y],
];

/** The tokens of each line. The last of each is its `end`. */
export function* tokensByLine(file: SourceFile): Generator<Token[]> {
  const scanner = new Scanner(file);
  do {
    yield [...tokensOfLine(scanner), { kind: "end", text: "", span: scanner.spanFrom(scanner.offset) }];
  } while (scanner.accept("\n"));
}

function tokensOfLine(scanner: Scanner): Token[] {
  const { file, offset: start } = scanner;
  const lineEnd = file.text.indexOf("\n", start);
  const end = lineEnd < 0 ? file.text.length : lineEnd;
  if (end - start > lineLimit) {
    scanner.offset = end;
    return [{ kind: "overlong", text: file.text.slice(start, end), span: scanner.spanFrom(start) }];
  }
  const tokens: Token[] = [];
  for (scanner.match(blank); scanner.offset < end; scanner.match(blank)) tokens.push(nextToken(scanner));
  return tokens;
}

const blank = /[^\S\n]+/y;

function nextToken(scanner: Scanner): Token {
  const start = scanner.offset;
  for (const [kind, pattern] of patterns) {
    const text = scanner.match(pattern);
    if (text !== undefined) return { kind, text, span: scanner.spanFrom(start) };
  }
  return { kind: "stray", text: scanner.advance(), span: scanner.spanFrom(start) };
}

/** Whether a text can be defined as a name, and then used. */
export function isName(text: string): boolean {
  namePattern.lastIndex = 0;
  return namePattern.exec(text)?.[0] === text && !/^(IF|NOT)$/i.test(text);
}

/** Decimal, octal with a final B, or hex with a final H or a leading 0x. Undefined if it is none of these. */
export function numberOf(text: string): bigint | undefined {
  if (text.length > 40) return undefined;
  if (/^(\d+|0x[\da-f]+)$/i.test(text)) return BigInt(text);
  if (/^[0-7]+b$/i.test(text)) return BigInt(`0o${text.slice(0, -1)}`);
  return /^[\da-f]+h$/i.test(text) ? BigInt(`0x${text.slice(0, -1)}`) : undefined;
}

const escapes = new Map(
  Object.entries({ n: "\n", r: "\r", t: "\t", 0: "\0", "\\": "\\", '"': '"', "'": "'" }),
);

/** What a string or character token stands for. */
export function unquoted({ kind, text, span }: Token, diagnostics: Diagnostics): string {
  const closed = kind === "string" ? /^"((?:[^"\\]|\\.)*)"$/.exec(text) : /^'(\\x..|\\.|.)/su.exec(text);
  if (!closed) diagnostics.error(span, "syntax", "this string has no closing quote");
  return (closed?.[1] ?? text.slice(1)).replace(/\\(x[\dA-Fa-f]{2}|.)/g, (escape, name: string) => {
    const meaning = name.length === 3 ? String.fromCharCode(parseInt(name.slice(1), 16)) : escapes.get(name);
    if (meaning === undefined)
      diagnostics.error(span, "syntax", `'${escape}' is no escape; write \\\\ for a backslash`);
    return meaning ?? name;
  });
}
