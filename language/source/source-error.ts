import type { Diagnostics, Fix } from "./diagnostics";
import type { Span } from "./source-file";
import { changeTo, didYouMean } from "./suggest";

/** What is wrong at one place in a file. It is thrown up to whatever can go on without that statement or element. */
export class SourceError extends Error {
  constructor(
    readonly span: Span,
    readonly code: string,
    message: string,
    readonly fixes?: readonly Fix[],
  ) {
    // Nobody reads where it was thrown, and in a file full of errors, noting that would take most of the time.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** `suggestion` is what the text at `span` was probably meant to be. */
export function misspelled(span: Span, code: string, message: string, suggestion?: string): SourceError {
  return new SourceError(span, code, message + didYouMean(suggestion), changeTo(span, suggestion));
}

/** The result of `work`, or the error that it found. */
export function attempt<Result>(work: () => Result): Result | SourceError {
  try {
    return work();
  } catch (error) {
    if (error instanceof SourceError) return error;
    throw error;
  }
}

/** The result of `work`. If that finds an error, it is reported, and there is none. */
export function reporting<Result>(diagnostics: Diagnostics, work: () => Result): Result | undefined {
  const result = attempt(work);
  if (!(result instanceof SourceError)) return result;
  diagnostics.error(result.span, result.code, result.message, result.fixes);
  return undefined;
}
