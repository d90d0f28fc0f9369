import type { SourceFile } from "../../source/source-file";

const detailLimitCharacters = 8 * 2 ** 20;

/** A larger file is checked, but its names are neither coloured nor listed, which would cost more than it is worth. */
export function isShownInDetail({ text }: SourceFile): boolean {
  return text.length <= detailLimitCharacters;
}
