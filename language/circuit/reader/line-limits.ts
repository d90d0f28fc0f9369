import { counted } from "../../base/counting";
import type { Diagnostics } from "../../source/diagnostics";
import type { SourceFile } from "../../source/source-file";

/** A line is cut into words all at once, and they cost fifty times their text. */
export const lineLimitCharacters = 4_000_000;

/** Measures a file before any of it is parsed, which needs no memory. Reports the line that passes a limit. */
export function fitsLineLimits(file: SourceFile, lineLimit: number, diagnostics: Diagnostics): boolean {
  const { text } = file;
  for (let start = 0, count = 1; start < text.length; count++) {
    const end = text.indexOf("\n", start) + 1 || text.length + 1;
    if (count > lineLimit || end - 1 - start > lineLimitCharacters) {
      const message =
        count > lineLimit
          ? `this file passes the limit of ${counted(lineLimit, "line")}`
          : `this line passes the limit of ${counted(lineLimitCharacters, "character")}`;
      diagnostics.error(file.span(start, start), "too-large", message);
      return false;
    }
    start = end;
  }
  return true;
}
