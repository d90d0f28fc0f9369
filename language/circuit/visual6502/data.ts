/** The one table in a JavaScript file of Visual 6502. It is read as data: nothing in the file is ever run. */
import { SourceError } from "../../source/source-error";
import type { Word } from "../../source/scanner";
import type { SourceFile, Span } from "../../source/source-file";

export type Value = number | string | boolean | readonly Value[];

export interface Row {
  readonly span: Span;
  readonly values: readonly Value[];
}

/** Space and comments, or else a token. */
const tokenPattern = /(\s+|\/\/.*|\/\*[^]*?(?:\*\/|$))|"[^"\n]*"|'[^'\n]*'|-?[\w$.]+|[^]/y;
const nestingLimit = 10;

/** `var name = [[...], [...]]`. Throws a `SourceError`. */
export function rowsOf(file: SourceFile): Row[] {
  const tokens = new Tokens(file);
  return tokens.table("[", "]", () => {
    const { start } = tokens.span;
    const values = tokens.list(1);
    return { span: file.span(start, tokens.lastEnd), values };
  });
}

/** `var name = { key: 1, "other key": 2 }`. Throws a `SourceError`. */
export function entriesOf(file: SourceFile): [key: Word, value: number][] {
  const tokens = new Tokens(file);
  return tokens.table("{", "}", () => {
    const key = tokens.key();
    tokens.expect(":");
    return [key, tokens.number()];
  });
}

class Tokens {
  lastEnd = 0;
  private text = "";
  private end = 0;

  constructor(private readonly file: SourceFile) {
    this.advance();
  }

  get span(): Span {
    return this.file.span(this.end - this.text.length, this.end);
  }

  /** The whole file. */
  table<Item>(opening: string, closing: string, item: () => Item): Item[] {
    if (/^(var|let|const)$/.test(this.text)) this.advance();
    this.key();
    this.expect("=");
    const items = this.enclosed(opening, closing, item);
    if (this.text === ";") this.advance();
    this.expect("", "the end of the file");
    return items;
  }

  list(depth: number): Value[] {
    return this.enclosed("[", "]", () => this.value(depth));
  }

  key(): Word {
    const { span } = this;
    if (isQuoted(this.text)) return { text: this.advance().slice(1, -1), span };
    if (/^[\w$]+$/.test(this.text)) return { text: this.advance(), span };
    throw this.expected("a name");
  }

  number(): number {
    if (this.text === "" || !Number.isFinite(Number(this.text))) throw this.expected("a number");
    return Number(this.advance());
  }

  expect(text: string, description = `'${text}'`): void {
    if (this.text !== text) throw this.expected(description);
    this.advance();
  }

  private value(depth: number): Value {
    if (this.text === "[" && depth < nestingLimit) return this.list(depth + 1);
    if (this.text === "true" || this.text === "false") return this.advance() === "true";
    return isQuoted(this.text) ? this.advance().slice(1, -1) : this.number();
  }

  private enclosed<Item>(opening: string, closing: string, item: () => Item): Item[] {
    const items: Item[] = [];
    this.expect(opening);
    while (this.text !== closing) {
      items.push(item());
      if (this.text !== closing) this.expect(",", `',' or '${closing}'`);
    }
    this.advance();
    return items;
  }

  /** Gives the token that it leaves behind. */
  private advance(): string {
    const left = this.text;
    tokenPattern.lastIndex = this.lastEnd = this.end;
    let match = tokenPattern.exec(this.file.text);
    while (match?.[1]) match = tokenPattern.exec(this.file.text);
    [this.text, this.end] = match ? [match[0], tokenPattern.lastIndex] : ["", this.file.text.length];
    return left;
  }

  private expected(wanted: string): SourceError {
    const found = this.text === "" ? "the end of the file" : `'${this.text}'`;
    const message = `expected ${wanted}, but found ${found}; this file is read as a plain table, and is not run`;
    return new SourceError(this.span, "syntax", message);
  }
}

function isQuoted(text: string): boolean {
  return text.length > 1 && /^["']/.test(text);
}
