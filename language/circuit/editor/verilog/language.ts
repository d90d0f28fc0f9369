/** Verilog has editors of its own, so this gives only diagnostics, and only to a file that is meant for us. */
import { unlessRefused } from "../../../base/user-error";
import type { Language, Project } from "../../../editor/language";
import { type Diagnostic, Diagnostics } from "../../../source/diagnostics";
import type { FileSystem } from "../../../source/file-system";
import { Loader } from "../../../source/loader";
import type { SourceFile } from "../../../source/source-file";
import { designOf, readContextFor } from "../project";
import { verilogEndings } from "../../reader/endings";
import { readNetlist } from "../../read";
import { resolveCircuit } from "../../resolve/resolve";

export const verilog: Language = {
  id: "verilog",
  endings: verilogEndings,
  recognizes: isStated,
  whenOurs:
    "Verilog is checked only if a script of the same name has a comment such as '| tarragon: --library cells.spice'",
  analyze: (file, project) => ({
    diagnostics: () => diagnose(file, project),
    symbols: () => [],
    occurrences: () => [],
  }),
};

/** The script of the same name may be for another netlist, of which this is only the source. */
function isStated({ path }: SourceFile, files: FileSystem): boolean {
  const reading = { loader: new Loader(files), diagnostics: new Diagnostics() };
  const [script] = unlessRefused(() => resolveCircuit({ program: path }, reading).scripts) ?? [];
  const design = script && unlessRefused(() => resolveCircuit({ program: script.path }, reading));
  return design?.netlist === path && design.statedAt !== undefined;
}

function diagnose(file: SourceFile, project: Project): readonly Diagnostic[] {
  const context = { ...readContextFor(file, project), top: designOf(file, project).settings.top };
  // What is wrong with the comment is shown in the script.
  unlessRefused(() => readNetlist(file.path, context));
  return context.diagnostics.all;
}
