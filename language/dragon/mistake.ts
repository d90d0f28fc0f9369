import type { Diagnostics } from "../source/diagnostics";
import type { Span } from "../source/source-file";
import { changeTo, didYouMean } from "../source/suggest";

/** What is wrong with one statement. It is thrown, and reported by whoever takes the statements in turn. */
export class Mistake extends Error {
  constructor(
    readonly span: Span,
    readonly code: string,
    message: string,
    /** What the text at `span` was probably meant to be. */
    readonly suggestion?: string,
  ) {
    // Nobody reads where it was thrown, and in a file of mistakes, noting that would take most of the time.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Does `work`; if that finds a mistake, reports it and gives undefined. */
export function reporting<Result>(diagnostics: Diagnostics, work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    const { span, code, message, suggestion } = error;
    diagnostics.error(span, code, message + didYouMean(suggestion), changeTo(span, suggestion));
    return undefined;
  }
}
