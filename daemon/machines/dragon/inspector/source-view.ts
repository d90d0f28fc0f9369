/** The interface through which a language that compiles to Dragon code shows a run in its own terms. */
import type { Place } from "../../../../language/source/source-file";
import type { Cause, Variable } from "../../inspector";
import type { Trigger } from "../../trigger";
import type { Activation } from "../call-stack";
import type { Storage } from "../storage";

/** A variable whose parts are made only when someone opens it. The inspector turns `parts` into a handle. */
export interface Shown extends Omit<Variable, "children"> {
  readonly parts?: { readonly count: number; at(index: number): Shown };
}

/** Something that a trigger can watch. */
export interface Watched {
  /** Means the same at every moment. */
  readonly name: string;
  readonly storages: Storage[];
  /** For a value of a device, which is in no storage. */
  readonly read?: () => string;
  /** Whether a write to one of its registers was a write to it. A deeper call may be using that register. */
  readonly isMeant?: (kind: "change" | "write") => boolean;
  readonly lastSet: Trigger;
}

/** An instruction that is about to be carried out, in the program's terms. */
export interface NextStep {
  /** The instruction itself, or the procedure that it is in. */
  readonly text: string;
  readonly place?: Place;
  /** What to ask in order to follow something that it reads. None if that is of no interest. */
  causesOf(storage: Storage, role: Cause["role"]): Cause[];
}

/**
 * Lines and the names of procedures come from the image. This gives the rest. Wherever an answer is undefined, the
 * inspector gives its own, in the terms of assembly.
 */
export interface SourceView {
  showsFrame(activation: Activation, isInnermost: boolean): boolean;
  /** Headings of the Variables pane, in place of the assembly's locals and data. */
  scopes(activation: Activation): Shown[];
  evaluate(expression: string, activation: Activation): (Shown & { readonly holds: boolean }) | undefined;
  /** The word to put in some storage, so that `expression` has the value written in `value`. */
  assignment(
    expression: string,
    value: string,
    activation: Activation,
  ): { storage: Storage; word: number } | undefined;
  /** Whether any variable, anywhere in the program, has this name. */
  declares(name: string): boolean;
  watched(name: string, activation: Activation): Watched | undefined;
  /** As `Inspector.explain`, for a name that `watched` has given. */
  explain(name: string, moment: number): Cause | undefined;
  /** The statement of the instruction that comes next. */
  nextStep(): NextStep | undefined;
}

export function listed(items: readonly Shown[]): NonNullable<Shown["parts"]> {
  return { count: items.length, at: (index) => items[index] };
}
