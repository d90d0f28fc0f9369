import type { Word } from "../../source/scanner";
import { type Span, spanning } from "../../source/source-file";
import { SourceError } from "../../source/source-error";
import type { Preprocessor } from "./directives";
import type { Token } from "./lexer";

/** What the rules of the grammar share. One that cannot go on throws a `SourceError`. */
export class TokenStream {
  /** The values of the parameters of the module at hand. */
  readonly parameters = new Map<string, number>();
  /** The attributes that stand before the next token. */
  attributes = "";
  next: Token;
  private last: Span;

  constructor(private readonly source: Preprocessor) {
    this.next = this.read();
    this.last = this.next.span;
  }

  get atEnd(): boolean {
    return this.next.kind === "end";
  }

  get timeUnitFs(): number {
    return this.source.timeUnitFs;
  }

  get atName(): boolean {
    return this.next.kind === "escaped" || (this.next.kind === "word" && !this.at("endmodule"));
  }

  /** Whether the next token is this keyword or mark. */
  at(text: string): boolean {
    return this.next.text === text && this.next.kind !== "escaped";
  }

  atOneOf(keywords: ReadonlySet<string>): boolean {
    return this.next.kind === "word" && keywords.has(this.next.text);
  }

  advance(): Token {
    const token = this.next;
    this.last = token.span;
    this.next = this.read();
    return token;
  }

  accept(text: string): boolean {
    const isThere = this.at(text);
    if (isThere) this.advance();
    return isThere;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.expected(`'${text}'`);
  }

  name(what: string): Word {
    if (this.atName) return this.advance();
    throw this.expected(what);
  }

  /** One or more, with commas between. */
  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(",")) items.push(item());
    return items;
  }

  /** Passes a parenthesis, and all up to the one that closes it. */
  skipParentheses(): void {
    this.expect("(");
    for (let depth = 1; depth > 0; this.advance()) {
      if (this.atEnd || this.at(";")) throw this.expected("')'");
      depth += Number(this.at("(")) - Number(this.at(")"));
    }
  }

  /** Up to the last token that was passed. A macro may have brought that from elsewhere. */
  spanFrom(start: Span): Span {
    return start.file === this.last.file && start.start <= this.last.start
      ? spanning(start, this.last)
      : start;
  }

  expected(what: string): SourceError {
    const found = this.atEnd ? "the file ends" : `found '${this.next.text}'`;
    return new SourceError(this.next.span, "syntax", `expected ${what}, but ${found}`);
  }

  private read(): Token {
    this.attributes = "";
    let token = this.source.next();
    for (; token.kind === "attribute"; token = this.source.next()) this.attributes += token.text;
    return token;
  }
}
