import type { Span } from "../source/source-file";
import { partsOf, type Expression } from "./expressions";

interface Named {
  readonly name: string;
  readonly span: Span;
  readonly owner: Scope;
}

export interface Label extends Named {
  readonly kind: "label";
  /** Set when it was defined by `.proc`. */
  inner?: Scope;
}

/** A name for an expression. A macro's parameter is one too, whose expression belongs to the macro's user. */
export interface Equate extends Named {
  readonly kind: "equate";
  readonly value: Expression;
  readonly valueScope: Scope;
}

export type Definition = Label | Equate;

/** The names of the whole program, of one procedure, or of one use of a macro. */
export class Scope {
  readonly definitions = new Map<string, Definition>();

  constructor(
    readonly kind: "program" | "proc" | "macro",
    /** What stands before its names when they are used from outside: `fib.` */
    readonly prefix = "",
    readonly parent?: Scope,
  ) {}

  get isInMacro(): boolean {
    return this.kind === "macro" || (this.parent?.isInMacro ?? false);
  }

  find(name: string): Definition | undefined {
    return this.definitions.get(name) ?? this.findQualified(name) ?? this.parent?.find(name);
  }

  visibleNames(): string[] {
    return [...this.definitions.keys(), ...(this.parent?.visibleNames() ?? [])];
  }

  private findQualified(name: string): Definition | undefined {
    const dot = name.lastIndexOf(".");
    const procedure = dot < 0 ? undefined : this.definitions.get(name.slice(0, dot));
    return procedure?.kind === "label" ? procedure.inner?.definitions.get(name.slice(dot + 1)) : undefined;
  }
}

/** Each after those that it names, as far as circles allow. A chain may be too long for recursion. */
export function inOrderOfNeed(equates: readonly Equate[]): Equate[] {
  const begun = new Set<Equate>();
  const ordered = new Set<Equate>();
  for (const waiting = equates.toReversed(); waiting.length > 0;) {
    const equate = waiting[waiting.length - 1];
    if (begun.has(equate)) {
      ordered.add(equate);
      waiting.pop();
      continue;
    }
    begun.add(equate);
    for (const part of partsOf(equate.value)) {
      const needed = part.kind === "name" ? equate.valueScope.find(part.name) : undefined;
      if (needed?.kind === "equate" && !begun.has(needed)) waiting.push(needed);
    }
  }
  return [...ordered];
}
