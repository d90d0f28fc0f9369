/** Scripts that would be tests, if anything told their netlists. */
import { basename } from "node:path";
import { realFiles } from "../../../language/source/real-files";
import { isScript } from "../../../language/circuit/stimulus/recognize";
import { hasEnding } from "../../../language/circuit/reader/endings";
import { unlessRefused } from "../../../language/base/user-error";
import { stimulusEndings } from "../../../language/circuit/stimulus/read";
import { Loader } from "../../../language/source/loader";
import { hasChecks } from "../../service/worker/test-files";

/** The name of the file that a line calls, without its folder. */
const callPattern = /^(?:[^|#\n]*[;{])?[^\S\n]*(?:@|source\s)\s*(?:\S*\/)?["{]?([^\s;"}]+)/gm;

/** One that another script calls is a part of that one. */
export function strayScripts(files: readonly string[], tests: ReadonlySet<string>): string[] {
  const loader = new Loader(realFiles);
  const scripts = files
    .filter((path) => hasEnding(path, stimulusEndings))
    .flatMap((path) => unlessRefused(() => loader.require(path)) ?? []);
  const called = new Set(
    scripts.flatMap(({ text }) => Array.from(text.matchAll(callPattern), ([, name]) => name)),
  );
  return scripts
    .filter((script) => !tests.has(script.path) && !called.has(basename(script.path)) && isScript(script))
    .map(({ path }) => path)
    .filter((path) => hasChecks({ program: path, stimulus: path }));
}
