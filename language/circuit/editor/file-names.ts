import { basename, dirname, extname, resolve } from "node:path";
import { type Span, textOf } from "../../source/source-file";
import type { Completion, Project } from "../../editor/language";

/** The files that could finish the path that has been typed at `typed`. */
export function fileCompletions(typed: Span, endings: readonly string[], project: Project): Completion[] {
  const { file, start, end } = typed;
  const folder = textOf(typed).replace(/[^/]*$/, "");
  const replaces = file.span(start + folder.length, end);
  return project.files
    .list(resolve(dirname(file.path), folder))
    .filter(
      (name) =>
        endings.includes(extname(name).toLowerCase()) && (folder !== "" || name !== basename(file.path)),
    )
    .map((name) => ({ name, kind: "file", replaces }));
}
