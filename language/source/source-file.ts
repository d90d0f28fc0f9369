import { basename } from "node:path";
import { replaceEach } from "../base/replace";

/** A point in a file, as people count: lines and columns start at 1. Columns count UTF-16 code units. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A stretch of a file's text, from offset `start` up to but not including `end`. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** Decoded text. Every line end is a line feed, so no parser has to know the other two. */
export class SourceFile {
  readonly text: string;
  private knownLineStarts: Uint32Array | undefined;

  constructor(
    readonly path: string,
    text: string,
  ) {
    this.text = replaceEach(replaceEach(text, "\r\n", "\n"), "\r", "\n");
  }

  get lineCount(): number {
    return this.lineStarts.length;
  }

  span(start: number, end: number): Span {
    return { file: this, start, end };
  }

  placeAt(offset: number): Place {
    const starts = this.lineStarts;
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.path, line: low + 1, column: offset - starts[low] + 1 };
  }

  /** A place past the end of its line, or of the file, means that end. */
  offsetAt(line: number, column: number): number {
    const { start, end } = this.lineSpan(line);
    return Math.min(start + Math.max(column, 1) - 1, end);
  }

  /** One line, without its line end. */
  lineSpan(line: number): Span {
    const starts = this.lineStarts;
    const index = Math.max(line, 1) - 1;
    const start = starts[index] ?? this.text.length;
    return this.span(start, index + 1 < starts.length ? starts[index + 1] - 1 : this.text.length);
  }

  private get lineStarts(): Uint32Array {
    return (this.knownLineStarts ??= findLineStarts(this.text));
  }
}

/** The lines are counted first, because a list that grows cannot hold as many as the largest file may have. */
function findLineStarts(text: string): Uint32Array {
  let count = 1;
  for (let start = 0; (start = nextLineStart(text, start)) > 0;) count++;
  const starts = new Uint32Array(count);
  for (let line = 1; line < count; line++) starts[line] = nextLineStart(text, starts[line - 1]);
  return starts;
}

/** Zero after the last line. A search costs ten times as much as a look, which is all that an empty line needs. */
function nextLineStart(text: string, start: number): number {
  return (text[start] === "\n" ? start : text.indexOf("\n", start)) + 1;
}

export function textOf(span: Span): string {
  return span.file.text.slice(span.start, span.end);
}

export function placeOf(span: Span): Place {
  return span.file.placeAt(span.start);
}

/** `counter.thy:12` */
export function briefPlaceOf(span: Span): string {
  const { file, line } = placeOf(span);
  return `${basename(file)}:${line}`;
}

/** The span from the start of `first` to the end of `last`. */
export function spanning(first: Span, last: Span): Span {
  return first.file.span(first.start, last.end);
}

/** Whether a cursor at `offset` touches the span. Its end counts, as it does in an editor. */
export function touches(span: Span, offset: number): boolean {
  return span.start <= offset && offset <= span.end;
}
