import type { TextEdit } from "../source/diagnostics";
import type { SourceFile, Span } from "../source/source-file";

interface RevisedFile {
  readonly text: string;
  /** For each edit in order, where it ended in the old text, and how far it has moved what follows. */
  readonly shifts: readonly { readonly end: number; readonly by: number }[];
}

/** What some edits, which do not overlap, would make of their files. */
export class Revision {
  private readonly files = new Map<string, RevisedFile>();

  constructor(edits: readonly TextEdit[]) {
    const byPath = new Map<string, TextEdit[]>();
    for (const edit of edits.toSorted((a, b) => a.span.start - b.span.start)) {
      const { path } = edit.span.file;
      if (!byPath.has(path)) byPath.set(path, []);
      byPath.get(path)?.push(edit);
    }
    for (const [path, inFile] of byPath) this.files.set(path, revise(inFile));
  }

  /** The new text of each file that is changed, by its path. */
  texts(): Map<string, string> {
    return new Map(Array.from(this.files, ([path, { text }]) => [path, text]));
  }

  changesFile({ path }: SourceFile): boolean {
    return this.files.has(path);
  }

  changes({ file, end }: Span): boolean {
    return this.files.get(file.path)?.shifts.some((shift) => shift.end === end) ?? false;
  }

  /** Where a stretch of an old text starts in the new. */
  startOf({ file, start }: Span): number {
    const shifts = this.files.get(file.path)?.shifts ?? [];
    let low = 0;
    let high = shifts.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (shifts[middle].end <= start) low = middle + 1;
      else high = middle;
    }
    return start + (low > 0 ? shifts[low - 1].by : 0);
  }
}

function revise(edits: readonly TextEdit[]): RevisedFile {
  const old = edits[0].span.file.text;
  let text = "";
  let end = 0;
  const shifts = edits.map((edit) => {
    text += old.slice(end, edit.span.start) + edit.text;
    end = edit.span.end;
    return { end, by: text.length - end };
  });
  return { text: text + old.slice(end), shifts };
}
