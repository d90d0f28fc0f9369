import { type SourceFile, textOf } from "../../../source/source-file";
import type { Fold } from "../../../editor/language";

/** A stimulus has no blocks, but people head each part of one with a comment. It ends at a blank line or the next. */
export function sectionFolds(file: SourceFile, commentMarker: RegExp): Fold[] {
  const folds: Fold[] = [];
  let start: number | undefined;
  let wasComment = false;
  for (let line = 1; line <= file.lineCount + 1; line++) {
    const span = file.lineSpan(line);
    const isComment = commentMarker.test(textOf(span));
    if (start !== undefined && (textOf(span).trim() === "" || (isComment && !wasComment))) {
      folds.push({
        span: file.span(start, file.lineSpan(line - 1).end),
        ...(wasComment && { kind: "comment" }),
      });
      start = undefined;
    }
    if (isComment) start ??= span.start;
    wasComment = isComment;
  }
  return folds;
}
