// The parts of a parser that know lines and keywords, but not the grammar.
import { Diagnostics, type Fix } from "../source/diagnostics";
import { Scanner, type Word } from "../source/scanner";
import type { SourceFile, Span } from "../source/source-file";
import { changeTo, closest, didYouMean } from "../source/suggest";

export const spaces = /[^\S\n]*/y;
/** A line may begin with the `*` of the XDE variant, which means nothing here. */
export const lineStart = /[^\S\n]*\*?[^\S\n]*/y;
export const keywordEnd = String.raw`(?![^\s[])`;
const anyKeyword = new RegExp(`[a-z]+${keywordEnd}`, "iy");

export class LineParser {
  protected readonly scanner: Scanner;
  protected readonly diagnostics = new Diagnostics();
  private errorLineEnd = -1;

  constructor(protected readonly file: SourceFile) {
    this.scanner = new Scanner(file);
  }

  /** Passes whichever of these comes next on this line. */
  protected keyword<Keyword extends string>(...keywords: Keyword[]): Keyword | undefined {
    const { scanner } = this;
    const start = scanner.offset;
    scanner.match(spaces);
    const word = scanner.match(anyKeyword)?.toLowerCase();
    const found = keywords.find((keyword) => keyword.toLowerCase() === word);
    if (!found) scanner.offset = start;
    return found;
  }

  /** Passes whichever of these begins the very next line. */
  protected continuation<Keyword extends string>(...keywords: Keyword[]): Keyword | undefined {
    const { scanner } = this;
    this.endLine();
    const end = scanner.offset;
    scanner.accept("\n");
    scanner.match(lineStart);
    const found = this.keyword(...keywords);
    if (!found) scanner.offset = end;
    return found;
  }

  protected atLineEnd(): boolean {
    const start = this.scanner.offset;
    const isAtEnd = this.scanner.match(/[^\S\n]*(?![^\n])/y) !== undefined;
    this.scanner.offset = start;
    return isAtEnd;
  }

  protected restOfLine(): Word {
    const start = this.scanner.offset;
    return { text: this.scanner.match(/[^\n]*/y)?.trimEnd() ?? "", span: this.scanner.spanFrom(start) };
  }

  /** Goes up to the line's end, before which nothing should be left. */
  protected endLine(keywords?: readonly string[]): void {
    this.scanner.match(spaces);
    const { text, span } = this.restOfLine();
    if (text === "") return;
    const [word] = text.split(/\s/, 1);
    if (/^(--|\/\/)/.test(text)) this.error(span, "extra-text", "a comment must have a line to itself");
    else if (keywords)
      this.reportUnknown(
        { text: word, span: this.file.span(span.start, span.start + word.length) },
        keywords,
      );
    else this.error(span, "extra-text", "the line should end before this");
  }

  protected reportUnknown({ text, span }: Word, keywords: readonly string[]): void {
    const suggestion = closest(text, keywords);
    const advice = didYouMean(suggestion) || `; use one of ${keywords.join(", ")}`;
    this.error(
      span,
      "unknown-keyword",
      `'${text.slice(0, 40)}' is not a keyword here${advice}`,
      changeTo(span, suggestion),
    );
  }

  /** One a line, since the rest would only follow from it. */
  protected error(span: Span, code: string, message: string, fixes?: readonly Fix[]): void {
    if (this.scanner.offset <= this.errorLineEnd) return;
    const lineEnd = this.file.text.indexOf("\n", this.scanner.offset);
    this.errorLineEnd = lineEnd < 0 ? Infinity : lineEnd;
    this.diagnostics.error(span, code, message, fixes);
  }
}
