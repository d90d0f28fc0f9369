import { SourceError } from "../../source/source-error";
import { Diagnostics, type Fix } from "../../source/diagnostics";
import type { Span } from "../../source/source-file";
import type { Token, TokenKind } from "./lexer";
import { type Name, nameOf } from "./names";
import { nestingLimit } from "./syntax";

/** Unwinds to the statement, or the bracket, that recovers from it. */
export function syntaxError(span: Span, message: string, fixes: readonly Fix[] = []): SourceError {
  return new SourceError(span, "syntax", message, fixes);
}

/** The parser's place among the tokens, and the moves that all its rules share. */
export class TokenStream {
  readonly diagnostics = new Diagnostics();
  index = 0;
  /** The index of the `]` that closes each `[` that is closed at all. */
  readonly closers = new Map<number, number>();
  private readonly isEnclosed: Uint8Array;
  private depth = 0;

  constructor(readonly tokens: readonly Token[]) {
    this.isEnclosed = new Uint8Array(tokens.length);
    this.matchBrackets();
  }

  get token(): Token {
    return this.tokens[this.index];
  }

  get previous(): Token {
    return this.tokens[Math.max(this.index - 1, 0)];
  }

  /** Whether this token lies between a `[` and its `]`. There, a semicolon ends no statement. */
  get inBrackets(): boolean {
    return this.isEnclosed[this.index] === 1;
  }

  /** Whether a line begins here with `label:` or an include. A half-typed statement must not swallow that. */
  get atFreshStatement(): boolean {
    const { kind, startsLine } = this.token;
    const isLabel = (kind === "name" || kind === "?") && this.peek().kind === ":";
    return startsLine && !this.inBrackets && (isLabel || kind === "include");
  }

  peek(): Token {
    return this.tokens[this.index + 1] ?? this.token;
  }

  at(...kinds: TokenKind[]): boolean {
    return kinds.includes(this.token.kind);
  }

  advance(): Token {
    return this.at("end") ? this.token : this.tokens[this.index++];
  }

  skipToEnd(): void {
    this.index = this.tokens.length - 1;
  }

  accept(kind: TokenKind): Token | undefined {
    return this.token.kind === kind ? this.advance() : undefined;
  }

  expect(kind: TokenKind, wanted = `'${kind}'`): Token {
    if (this.token.kind !== kind) throw this.expected(wanted, kind);
    return this.advance();
  }

  nameOrRange(wanted: string): Name {
    if (!this.at("name") || this.atFreshStatement) throw this.expected(wanted);
    const name = nameOf(this.token);
    if (typeof name === "string") throw syntaxError(this.token, name);
    this.advance();
    return name;
  }

  name(wanted: string): Name {
    const name = this.nameOrRange(wanted);
    if (name.range) throw syntaxError(name.span, `expected ${wanted}, but found a range`);
    return name;
  }

  /** One or more items between commas. They go into `items` one by one, so that a fault loses none. */
  list<Item>(items: Item[], item: () => Item): Item[] {
    do items.push(item());
    while (this.accept(","));
    return items;
  }

  nested<Result>(rule: () => Result): Result {
    if (this.depth === nestingLimit) {
      throw new SourceError(this.token, "limit", `this is nested deeper than the limit of ${nestingLimit}`);
    }
    this.depth++;
    try {
      return rule();
    } finally {
      this.depth--;
    }
  }

  /**
   * Reads up to and including the `]` of the `[` at `open`. Here our grammar is a guess at the original's, so text
   * that does not fit is passed over with a warning.
   */
  leniently(open: number, rule: () => void): void {
    try {
      rule();
      this.expect("]", "',' or ']'");
    } catch (fault) {
      const closer = this.closers.get(open);
      if (!(fault instanceof SourceError) || closer === undefined) throw fault;
      this.diagnostics.warning(
        fault.span,
        "unread-text",
        `${fault.message}; the rest, up to ']', is ignored`,
      );
      this.index = closer + 1;
    }
  }

  spanFrom(first: Span): Span {
    return first.file.span(first.start, Math.max(this.previous.end, first.end));
  }

  report({ span, code, message, fixes }: SourceError): void {
    this.diagnostics.error(span, code, message, fixes);
  }

  /** `missing` is the punctuation that would do. */
  expected(wanted: string, missing?: TokenKind): SourceError {
    const { token, previous } = this;
    const explanation = explain(previous, token, this.peek());
    if (explanation) return syntaxError(token, explanation);
    const gap = previous.file.span(previous.end, previous.end);
    const fixes =
      missing?.length === 1 ? [{ title: `Insert '${missing}'`, edits: [{ span: gap, text: missing }] }] : [];
    // What is missing at the end of a line is reported there, and not on a later line that is in order.
    if (
      this.index > 0 &&
      (token.kind === "end" || (token.startsLine && (missing || this.atFreshStatement)))
    ) {
      return syntaxError(previous, `expected ${wanted} after '${abridged(previous)}'`, fixes);
    }
    return syntaxError(token, `expected ${wanted}, but found '${abridged(token)}'`, fixes);
  }

  private matchBrackets(): void {
    const open: number[] = [];
    for (const [index, { kind }] of this.tokens.entries()) {
      if (kind === "[") open.push(index);
      else if (kind === "{" || kind === "}") open.length = 0;
      const opener = kind === "]" ? open.pop() : undefined;
      if (opener !== undefined) this.closers.set(opener, index);
    }
    for (let index = 0, closer = 0; index < this.tokens.length; index++) {
      if (index <= closer && closer > 0) this.isEnclosed[index] = 1;
      closer = Math.max(closer, this.closers.get(index) ?? 0);
    }
  }
}

/** The slips that "expected this, but found that" would not explain. */
function explain(previous: Token, token: Token, next: Token): string | undefined {
  const joinsNext = token.end === next.start;
  if (token.text === "_" && previous.kind === "name" && previous.end === token.start && joinsNext) {
    const name = `${previous.text}_${next.text}`;
    return `'_' is the assignment arrow, and cannot be part of a plain name; write '$${name}$'`;
  }
  if (token.text === "<" && next.text === "-" && joinsNext)
    return "the assignment arrow is '←' or '_', not '<-'";
  if (token.text === "/" && /^[/*]$/.test(next.text) && joinsNext) return "a comment begins with '--'";
  const beginsStatement = previous === token || [";", "{", "}", "include"].includes(previous.kind);
  if (beginsStatement && /^[|#*%]$/.test(token.text)) return "a comment begins with '--'";
  if (token.text === "[" && previous.kind === "name" && next.kind === "number")
    return `a range is written with braces, as in '${previous.text === "node" ? "a" : previous.text}{7:0}'`;
  if (token.kind !== "stray") return undefined;
  if (token.text === '"') return "this string is not closed on its line";
  if (token.text === "$") return "a quoted name needs some text and a second '$' on the same line";
  if (token.text.startsWith("<<")) return "this comment is never closed by '>>'";
  const code = (token.text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return `the character ${/\p{C}/u.test(token.text) ? `U+${code}` : `'${token.text}'`} has no meaning in Thyme`;
}

function abridged({ text }: Token): string {
  return text.length > 40 ? `${text.slice(0, 40)}…` : text;
}
