/** The seam through which a language that compiles to Dragon code shows a run in its own terms. */
import type { Variable } from "../../inspector";
import type { Activation, Inspected } from "../call-stack";
import type { Storage } from "../storage";

/** A variable whose parts are made only when someone opens it. The inspector turns `parts` into a handle. */
export interface Shown extends Omit<Variable, "children"> {
  readonly parts?: { readonly count: number; at(index: number): Shown };
}

/**
 * Lines and the names of procedures come from the image. This gives the rest. Wherever an answer is undefined, the
 * inspector gives its own, in the terms of assembly.
 */
export interface SourceView {
  /** Whether a call belongs in the call stack. The innermost is always shown. */
  showsFrame(activation: Activation): boolean;
  /** Headings of the Variables pane, in place of the assembly's locals and data. */
  scopes(activation: Activation): Shown[] | undefined;
  evaluate(expression: string, activation: Activation): (Shown & { readonly holds: boolean }) | undefined;
  /** The word to put in some storage, so that `expression` has the value written in `value`. */
  assignment(
    expression: string,
    value: string,
    activation: Activation,
  ): { storage: Storage; word: number } | undefined;
  /** What the program calls some storage, and how it writes the value there, for the answer to "why?". */
  describe(storage: Storage, activation: Activation): { name: string; value: string } | undefined;
}

export type SourceViewMaker = (inspected: Inspected) => SourceView;

export function listed(items: readonly Shown[]): NonNullable<Shown["parts"]> {
  return { count: items.length, at: (index) => items[index] };
}
