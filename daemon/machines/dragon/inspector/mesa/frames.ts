/** The calls of a Mesa program that are under way, and the variables that each can see. */
import { builtInPrefix } from "../../../../../language/source/loader";
import { lastAtOrBefore } from "../../../../../language/base/sorted";
import type { DebugRoutine, DebugVariable } from "../../../../../language/mesa/compiler/debug-table";
import { callStack, homeOfLocal, type Activation } from "../../call-stack";
import { ringMask } from "../../processor/registers";
import { valueIn } from "../../storage";
import { inMemory, type Data, type Datum, type Home, type Slot } from "./data";

export interface Call {
  readonly activation: Activation;
  readonly routine: DebugRoutine;
}

export type Named = Datum & { readonly name: string; readonly line: number; readonly file: string };

export class Frames {
  constructor(private readonly data: Data) {}

  routineAt(address: number): DebugRoutine | undefined {
    const { routines } = this.data.table;
    const routine = routines[lastAtOrBefore(routines, address, ({ start }) => start)];
    return routine && address < routine.end ? routine : undefined;
  }

  /** The Mesa calls from `first` outwards, or from the innermost. */
  *calls(first?: Activation): Generator<Call> {
    let hasBegun = !first;
    for (const activation of callStack(this.data.inspected)) {
      hasBegun ||=
        activation.pc === first?.pc && activation.l === first.l && activation.nacho === first.nacho;
      const routine = hasBegun ? this.routineAt(activation.site) : undefined;
      if (routine) yield { activation, routine };
    }
  }

  /** The call whose names an activation should be read with: itself, unless it is in the run-time library. */
  callOf(activation?: Activation): Call | undefined {
    const routine = activation && this.routineAt(activation.site);
    if (routine) return { activation, routine };
    const [call] = this.calls(activation);
    return call;
  }

  /** The innermost call that is not one of the built-in library. */
  callOfAuthor(): Call | undefined {
    for (const call of this.calls()) if (!this.isBuiltIn(call)) return call;
    return undefined;
  }

  isBuiltIn({ routine }: Call): boolean {
    return this.data.table.modules.at(routine.module)?.file.startsWith(builtInPrefix) ?? false;
  }

  /** How many calls lie below an activation, and how many words they have. */
  below({ pc, l, nacho }: Activation): { calls: number; words: number } {
    let calls = 0;
    let words = 0;
    for (const other of callStack(this.data.inspected)) {
      [calls, words] =
        other.pc === pc && other.l === l && other.nacho === nacho ? [0, 0] : [calls + 1, words + other.size];
    }
    return { calls, words };
  }

  /** Its own, in the order of their declarations. */
  locals(call: Call): Named[] {
    const { activation, routine } = call;
    if (activation.site < routine.body) return [];
    const isInScope = ({ from = 0, to = Infinity }: DebugVariable): boolean =>
      from <= activation.site && activation.site < to;
    const inScope = routine.variables
      .filter(isInScope)
      .sort((first, second) => (first.from ?? 0) - (second.from ?? 0));
    const visible = new Map(inScope.map((variable) => [variable.name, variable]));
    return [...visible.values()].map((variable) => this.named(variable, routine.module, call));
  }

  /** The calls of the routines that a nested one stands in, the nearest first. */
  enclosing(innermost: Call): Call[] {
    const found: Call[] = [];
    let inner = innermost;
    for (const call of this.calls(innermost.activation)) {
      const { parent, body } = inner.routine;
      if (!parent || inner.activation.site < body) break;
      if (call.routine !== this.data.table.routines[parent.routine]) continue;
      const link = this.data.numberIn({ path: "", home: this.homeOf(parent, inner) });
      if (this.frameOf(call) === link) found.push((inner = call));
    }
    return found;
  }

  globals(module: number): Named[] {
    return (
      this.data.table.modules.at(module)?.variables.map((variable) => this.named(variable, module)) ?? []
    );
  }

  /** Whatever a name may mean in a call, in the order in which it is looked for. */
  *visible(call: Call | undefined): Generator<Named> {
    if (call) {
      yield* this.locals(call);
      for (const outer of this.enclosing(call)) yield* this.locals(outer);
      yield* this.globals(call.routine.module);
    }
    for (const module of this.data.table.modules.keys())
      if (module !== call?.routine.module) yield* this.globals(module);
  }

  /** Register `n` of a call. Its slot is worked out only when it is wanted, as that walks the whole stack. */
  register(
    { activation, routine }: Call,
    n: number,
    { from = routine.body, to = routine.end }: Partial<DebugVariable> = {},
  ): Home {
    const slot = (): Slot => {
      const { calls, words } = this.below(activation);
      return {
        register: (activation.l + n) & ringMask,
        height: words + n,
        depth: calls,
        routine: this.data.table.routines.indexOf(routine),
        from,
        to,
      };
    };
    return { storageAt: (offset) => homeOfLocal(activation, n + offset), offset: 0, slot };
  }

  private named(variable: DebugVariable, module: number, call?: Call): Named {
    const { name, type, line, home, at } = variable;
    const named = { name, type, line, path: name, file: this.data.table.modules.at(module)?.file ?? "" };
    if (home === "constant") return { ...named, number: at };
    return { ...named, home: home === "global" || !call ? inMemory(at) : this.homeOf(variable, call) };
  }

  private homeOf(variable: Pick<DebugVariable, "home" | "at">, call: Call): Home {
    const { home, at } = variable;
    return home === "register" ? this.register(call, at, variable) : inMemory(this.frameOf(call) + at);
  }

  private frameOf({ activation, routine }: Call): number {
    return routine.frame === undefined
      ? 0
      : valueIn(homeOfLocal(activation, routine.frame), this.data.inspected);
  }
}
