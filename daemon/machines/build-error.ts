import { UserError } from "../../language/base/user-error";
import type { Problem } from "../../language/source/diagnostics";

/** The sources have errors. The message lists them, one a line. */
export class BuildError extends UserError {
  override readonly name = "BuildError";

  constructor(readonly problems: readonly Problem[]) {
    const errors = problems.filter(({ severity }) => severity === "error");
    super(
      errors.map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`).join("\n"),
    );
  }
}
