/** What the functions that lower a program share: the routine being built, its steps, scopes, slots and labels. */
import { SourceError } from "../../../source/source-error";
import { grouped } from "../../../base/counting";
import type { Diagnostics } from "../../../source/diagnostics";
import { placeOf, type Span } from "../../../source/source-file";
import { codes } from "../../types/checker";
import { NoLayout, sizeOf } from "../../types/layout";
import type {
  Call,
  Expression,
  Item,
  Label,
  Procedure,
  Relation,
  Shape,
  Signal,
  Statement,
  Type,
  Variable,
} from "../../types/model";
import { writtenSizeOf } from "../../types/operands";
import { referencesIn, type References } from "../references";
import { CannotCompile } from "../cannot-compile";
import type { Address, Statics } from "../statics";
import {
  referencesOf,
  type Place,
  type Routine,
  type Scope,
  type Slot,
  type Step,
  type Value,
  type Word,
} from "../words";
import { Ranges } from "./ranges";

/** A statement takes two or more. The limit keeps the stages that follow to some seconds. */
const stepLimit = 200_000;
/** One step may have a value of any size, since a constant or a default is written out wherever it is used. */
const partLimit = 2_000_000;

/** A routine that is being built. */
export interface RoutineState {
  readonly routine: Routine;
  steps: Step[];
  scope: Scope;
  /** The line that the steps belong to. */
  span: Span;
  /** Where a debugger last stops. */
  lastStep?: Span;
  readonly ranges: Ranges;
  /** The records of the catch phrases in force, the outermost first. */
  readonly guards: Slot[];
  /** Steps that go after all the others. */
  readonly landings: Step[];
  /** For a catch phrase: where it stands, and the records in force there, its own last. */
  readonly owner?: { readonly state: RoutineState; readonly guards: readonly Slot[] };
}

/** What RETURN, or RESUME, gives back. */
interface Results {
  readonly shape: Shape;
  readonly variables: readonly Variable[];
  /** Where a catch phrase leaves them. */
  readonly message?: Place;
}

/**
 * Places, expressions, calls and statements contain one another, but their files may not import one another. These
 * are the functions that a file needs from one that imports it: `value` is `lowerValue`, and so on.
 */
export interface RecursiveRules {
  value(expression: Expression): Value;
  place(expression: Expression): Place;
  pushes(expression: Expression): Value[];
  call(call: Call): Value;
  raise(call: Call): Place;
  statement(statement: Statement): void;
}

export class Builder {
  readonly rules: RecursiveRules;
  readonly routines: Routine[] = [];
  readonly globals = new Map<Variable, Address>();
  readonly slots = new Map<Variable, Slot>();
  /** Top-level procedures that are wanted, in the order in which they are to be lowered. */
  readonly waiting: Procedure[] = [];
  readonly results = new Map<Routine, Results>();
  readonly descriptors = new Map<Routine, Value>();
  /** Constructors that are assembled into the program, and those that were found not to be constant. */
  readonly tables = new Map<Expression, Place | undefined>();
  readonly targets = new Map<Label, { name: string; state: RoutineState; guardCount: number }>();
  private readonly byProcedure = new Map<Procedure, Routine>();
  /** Each error is reported once, where it is first met. */
  private readonly reported = new Set<string>();
  private readonly states: RoutineState[] = [];
  private labelCount = 0;
  private stepCount = 0;
  private partCount = 0;

  constructor(
    readonly statics: Statics,
    /** Finds what a program exports as an item of an interface. */
    readonly bind: (item: Item, use: Span) => Variable | Procedure | Signal | Expression,
    private readonly diagnostics: Diagnostics,
    rulesFor: (b: Builder) => RecursiveRules,
  ) {
    this.rules = rulesFor(this);
  }

  get current(): RoutineState {
    return this.states[this.states.length - 1];
  }

  newRoutine(name: string, span: Span, parent?: Routine): Routine {
    const label = this.statics.uniqueName(name.includes(".") ? name.replace(/\W/g, "$") : `${name}$`);
    if (parent) parent.hasFrame = true;
    const scope = { constants: [] };
    return { name, label, span, parent, parameters: [], slots: [], resultWords: 0, steps: [], scope };
  }

  newProcedure(procedure: Procedure, outerName: string, parent?: Routine): Routine {
    const routine = this.newRoutine(`${outerName}.${procedure.name}`, procedure.span, parent);
    const { fields } = procedure.type.results;
    if (fields.length === 1) routine.resultType = fields[0].type;
    this.byProcedure.set(procedure, routine);
    return routine;
  }

  routineOf(procedure: Procedure): Routine {
    const known = this.byProcedure.get(procedure);
    if (known) return known;
    if (procedure.isNested)
      throw new CannotCompile(`the procedure '${procedure.name}' cannot be reached from here`);
    this.waiting.push(procedure);
    return this.newProcedure(procedure, procedure.moduleName);
  }

  /** Does `work`, and reports an error at `span` if it cannot be compiled. */
  reporting(work: () => void, span = this.current.span): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof CannotCompile || error instanceof NoLayout || error instanceof SourceError))
        throw error;
      if (this.reported.has(error.message)) return;
      this.reported.add(error.message);
      const at = error instanceof SourceError ? error.span : span;
      this.diagnostics.error(at, codes.cannotCompile, error.message);
    }
  }

  building(routine: Routine, build: () => void, owner?: RoutineState["owner"]): void {
    const { steps, scope, span } = routine;
    const landings: Step[] = [];
    this.routines.push(routine);
    this.states.push({ routine, steps, scope, span, ranges: new Ranges(), guards: [], landings, owner });
    try {
      build();
      for (const step of landings) steps.push(step);
    } finally {
      this.states.pop();
    }
  }

  emit(step: Step): void {
    if (++this.stepCount > stepLimit)
      throw new CannotCompile(
        `the program is too large: here it passes the limit of ${grouped(stepLimit)} operations`,
      );
    this.current.steps.push(step);
  }

  /** To be called before so many parts of an expression are lowered. One that cannot fit is refused at its first. */
  countParts(expression: Expression, count = 1): void {
    this.partCount += count;
    if (this.partCount + writtenSizeOf(expression) <= partLimit) return;
    throw new CannotCompile(
      `the program is too large: with its constants and defaults written out, its expressions here pass the limit of ${grouped(partLimit)} parts`,
    );
  }

  set(target: Word, value: Value): void {
    this.emit({ kind: "set", targets: [target], values: [value] });
  }

  /** Runs code for its effect, or to leave its words on the stack. */
  perform(...values: Value[]): void {
    this.emit({ kind: "set", targets: [], values });
  }

  newLabel(): string {
    return `L${++this.labelCount}`;
  }

  label(name: string): void {
    this.emit({ kind: "label", name });
  }

  jump(to: string): void {
    this.emit({ kind: "jump", to });
  }

  jumpIf(left: Value, relation: Relation, right: Value, to: string): void {
    this.emit({ kind: "branch", relation, left, right, to });
  }

  line(span: Span, isStatement: boolean): void {
    this.current.span = span;
    this.emit({ kind: "line", span, isStatement });
  }

  /** Returns what `build` gives, and the steps that it emits, instead of adding them to the routine. */
  capturing<Result>(build: () => Result): [Result, Step[]] {
    const { current } = this;
    const outer = current.steps;
    current.steps = [];
    try {
      return [build(), current.steps];
    } finally {
      current.steps = outer;
    }
  }

  stepsOf(build: () => void): Step[] {
    return this.capturing(build)[1];
  }

  /** Makes a value that carries with it the steps that must come before it, and the line that it stands on. */
  selfContained(span: Span, build: () => Value | undefined): Value {
    const { current } = this;
    const outer = current.span;
    current.span = span;
    const [built, steps] = this.capturing(build);
    current.span = outer;
    const value: Value = built && steps.length === 0 ? built : { kind: "after", steps, value: built };
    return isSimple(value) || isOnOneLine(span, outer) ? value : { kind: "located", span, value };
  }

  /** Slots that are made meanwhile are not needed afterwards. */
  inScope(build: (scope: Scope) => void): void {
    const { current } = this;
    const outer = current.scope;
    current.scope = { parent: outer, constants: [] };
    try {
      build(current.scope);
    } finally {
      current.scope = outer;
    }
  }

  /** Likewise, for variables that a debugger should show. */
  inNamedScope(build: (scope: Scope) => void): void {
    this.inScope((scope) => {
      this.emit({ kind: "enter", scope });
      build(scope);
      this.emit({ kind: "leave", scope });
    });
  }

  temporary(references: References, size = 1, traits: Partial<Slot> = {}): Slot {
    const { routine, scope } = this.current;
    const slot = { name: "", size, references, routine, scope, ...traits };
    slot.routine.slots.push(slot);
    return slot;
  }

  /** A temporary that can hold a value of this type. */
  placeFor(type: Type): Place {
    const size = sizeOf(type);
    return { word: wordOf(this.temporary(referencesIn(type), size)) };
  }

  declare(variable: Variable): Slot {
    const { name, type, span } = variable;
    const size = sizeOf(type);
    const slot = this.temporary(referencesIn(type), size, { name, type, span });
    this.slots.set(variable, slot);
    return slot;
  }

  /** The value as it is now, whatever happens later. */
  saved(value: Value): Value {
    if (value.kind === "constant" || value.kind === "address") return value;
    const word = wordOf(this.temporary(referencesOf(value)));
    this.set(word, value);
    return word;
  }

  /** A value that may be used several times over, so long as nothing is assigned meanwhile. */
  reusable(value: Value): Value {
    return isSimple(value) ? value : this.saved(value);
  }
}

export function wordOf(slot: Slot, offset = 0): Word {
  return { kind: "local", slot, offset };
}

function isSimple({ kind }: Value): boolean {
  return kind === "constant" || kind === "local" || kind === "address";
}

export function isOnOneLine(first: Span, second: Span): boolean {
  return first.file === second.file && placeOf(first).line === placeOf(second).line;
}
