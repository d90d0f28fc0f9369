import type { Span } from "../../source/source-file";

/** Code that is well typed, and yet cannot be compiled. Without a span, it is the statement at hand. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly span?: Span,
  ) {
    super(message);
  }
}
