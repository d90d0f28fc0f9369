import { fitsLineLimits } from "../reader/line-limits";
import type { Diagnostics } from "../../source/diagnostics";
import type { SourceFile } from "../../source/source-file";
import { isWithinTokenLimit } from "../../source/token-limit";
import { lineLimit } from "./stimulus";

const tokenLimit = 50_000_000;
/** Tcl is kept compiled, which takes far more memory than a list of actions. */
const tclTokenLimit = 3_000_000;

/** What can be told of one file before it is read. It may have as many comments and blank lines as commands. */
export function fitsStimulusLimits(file: SourceFile, diagnostics: Diagnostics): boolean {
  return (
    fitsLineLimits(file, 2 * lineLimit, diagnostics) && isWithinTokenLimit(file, tokenLimit, diagnostics)
  );
}

export function fitsTclLimits(file: SourceFile, diagnostics: Diagnostics): boolean {
  return isWithinTokenLimit(file, tclTokenLimit, diagnostics);
}
