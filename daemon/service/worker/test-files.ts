/** Which designs are tests, and the files that may lie beside one. */
import { realFiles } from "../../../language/source/real-files";
import { foreignLanguageOf } from "../../../language/source/foreign";
import { Loader } from "../../../language/source/loader";
import type { SourceFile } from "../../../language/source/source-file";
import { UserError } from "../../../language/base/user-error";
import type { DesignRequest } from "../../protocol/protocol";
import { kindFor } from "../../disk/build";

/** `NAME.input` is typed at a program's console, and `NAME.expected` is what it must print. */
export function fileBeside(
  program: string,
  ending: ".input" | ".expected",
  loader: Loader,
): SourceFile | undefined {
  const { hasKeyboard, programEndings } = kindFor(program);
  const own = programEndings.find((candidate) => program.toLowerCase().endsWith(candidate));
  return hasKeyboard && own ? loader.findInAnyCase(program.slice(0, -own.length) + ending) : undefined;
}

/** False too for a file that no machine runs, or that cannot be read. */
export function hasChecks({ program, stimulus, editorSettings }: DesignRequest): boolean {
  const loader = new Loader(realFiles);
  try {
    const { testing } = kindFor(program, loader);
    const candidate = {
      program: loader.require(program),
      stimulus: stimulus ? loader.require(stimulus) : undefined,
      editorSettings,
      loader,
    };
    if (foreignLanguageOf(candidate.program)) return false;
    return fileBeside(program, ".expected", loader) !== undefined || (testing?.hasChecks(candidate) ?? false);
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}
