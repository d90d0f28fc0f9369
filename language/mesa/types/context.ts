/** Where the checker stands in a module: which names have which meanings, and where control can go. */
import type * as Tree from "../syntax/tree";
import type { Entity, Expression, Label, Transfer, Variable } from "./model";

/** A name that OPEN or WITH gives to an expression stands for that expression, wherever it is used. */
export type Meaning = Entity | { readonly kind: "alias"; readonly value: Expression };

/** A name in a declaration, or an OPEN or WITH that exposes the fields of a record. */
export type Declarer = Tree.Name | Tree.Binding;

/** A procedure or a catch phrase, with what it gives back. */
export interface Activity {
  readonly signature: Transfer;
  results: readonly Variable[];
}

/** The two ways out of a catch phrase that lead to the statement that it is in. */
export interface Sequel {
  retry?: Label;
  next?: Label;
}

export interface Context {
  readonly outer?: Context;
  readonly meanings?: ReadonlyMap<Declarer, () => Meaning>;
  readonly labels?: ReadonlyMap<string, Label>;
  /** `end` is there once a catch phrase returns from it. */
  readonly procedure?: Activity & { end?: Label };
  readonly handler?: Activity & { readonly sequel: Sequel };
  readonly loop?: { readonly exit: Label; readonly next: Label };
  /** That of the statement at hand, for the catch phrases of its calls. */
  readonly sequel?: Sequel;
}

export function inside(outer: Context, changes: Omit<Context, "outer">): Context {
  const { procedure, handler, loop, sequel } = outer;
  return { outer, procedure, handler, loop, sequel, ...changes };
}

export function declaring(outer: Context, declarer: Declarer | undefined, meaning: Meaning): Context {
  return declarer ? inside(outer, { meanings: new Map([[declarer, () => meaning]]) }) : outer;
}

export function meaningIn(innermost: Context, declarer: Declarer): Meaning | undefined {
  for (let context: Context | undefined = innermost; context; context = context.outer) {
    const meaning = context.meanings?.get(declarer);
    if (meaning) return meaning();
  }
  return undefined;
}

/** A GOTO cannot leave its procedure. */
export function labelIn(innermost: Context, name: string): Label | undefined {
  for (
    let context: Context | undefined = innermost;
    context && context.procedure === innermost.procedure;
    context = context.outer
  ) {
    const label = context.labels?.get(name);
    if (label) return label;
  }
  return undefined;
}
