import type { SourceFile } from "../../source/source-file";

/** The text of a line, from its start up to an offset in it. */
export function lineBefore(file: SourceFile, offset: number): string {
  return file.text.slice(offset - file.placeAt(offset).column + 1, offset);
}
