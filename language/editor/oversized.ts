import { grouped } from "../base/counting";
import type { SourceFile } from "../source/source-file";
import type { Language } from "./language";

/** An editor analyses a text anew at each keystroke. At this size that takes seconds, and a gigabyte. */
const editableLimitCharacters = 4_000_000;

/** The language itself; or, for a file that is too large to follow as it is edited, one that says only that. */
export function languageForEditing(language: Language, file: SourceFile): Language {
  if (file.text.length <= editableLimitCharacters) return language;
  const message =
    `the editor does not analyse a file of over ${grouped(editableLimitCharacters)} characters; ` +
    "'tarragon check FILE' does";
  const note = { span: file.span(0, 0), severity: "info", code: "too-large-to-edit", message } as const;
  return {
    id: language.id,
    endings: language.endings,
    recognizes: language.recognizes,
    build: language.build,
    analyze: () => ({ diagnostics: () => [note], symbols: () => [], occurrences: () => [] }),
  };
}
