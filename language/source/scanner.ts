import type { SourceFile, Span } from "./source-file";

/** A cursor over a file's text, from which each language makes its own tokens. */
export class Scanner {
  constructor(
    readonly file: SourceFile,
    public offset = 0,
  ) {}

  get atEnd(): boolean {
    return this.offset >= this.file.text.length;
  }

  /** The character `ahead` places on, or the empty string past the end. */
  peek(ahead = 0): string {
    return this.file.text.charAt(this.offset + ahead);
  }

  /** Passes `literal` if it comes next. */
  accept(literal: string): boolean {
    const found = this.file.text.startsWith(literal, this.offset);
    if (found) this.offset += literal.length;
    return found;
  }

  /** Passes and returns what a sticky (`/y`) pattern matches here. */
  match(pattern: RegExp): string | undefined {
    const start = this.offset;
    pattern.lastIndex = start;
    if (!pattern.test(this.file.text)) return undefined;
    this.offset = pattern.lastIndex;
    return this.file.text.slice(start, this.offset);
  }

  /** Passes one character, both halves of it if it is a surrogate pair. */
  advance(): string {
    return this.match(/[^]/uy) ?? "";
  }

  spanFrom(start: number): Span {
    return this.file.span(start, this.offset);
  }
}

export interface Word {
  readonly text: string;
  readonly span: Span;
}

/** The words of each line that has any, for formats of one record a line. `pattern` (global) finds a word. */
export function* wordsByLine(file: SourceFile, pattern = /\S+/g): Generator<Word[]> {
  for (let line = 1; line <= file.lineCount; line++) {
    const { start, end } = file.lineSpan(line);
    const words = Array.from(file.text.slice(start, end).matchAll(pattern), ({ 0: text, index }) => ({
      text,
      span: file.span(start + index, start + index + text.length),
    }));
    if (words.length > 0) yield words;
  }
}
