/**
 * The compiler's middle language, in which every value is one word and every type has become a layout.
 * Typed code is lowered to this, and Dragon instructions are chosen for it.
 *
 * It knows which words are references: those of every slot and global variable, and of every value that may wait on
 * the stack while a call is made. A slot is not cleared, so its marks hold only once it has been assigned.
 */
import type { Span } from "../../source/source-file";
import type { Bits } from "../types/layout";
import type { Constant, Relation, Type } from "../types/model";
import type { Fault } from "./debug-table";
import type { References } from "./references";

/** A procedure, a catch phrase or the body of a module. */
export interface Routine {
  /** As people call it: `Queens.Place`. */
  readonly name: string;
  readonly label: string;
  readonly span: Span;
  /** The enclosing routine, whose frame it is handed as a last argument. */
  readonly parent?: Routine;
  /** In the order in which the caller pushes them. */
  readonly parameters: Slot[];
  /** All of them, in the order in which they were made. So an inner catch record lies higher than an outer one. */
  readonly slots: Slot[];
  resultWords: number;
  /** If it returns just one value. */
  resultType?: Type;
  readonly steps: Step[];
  readonly scope: Scope;
  /** Set once it is used as a value. A nested routine's descriptor lies in its parent's frame. */
  descriptor?: Slot | "static";
  /** Set once a routine inside it needs its frame. */
  hasFrame?: boolean;
}

/** Where a call through a descriptor comes in. */
export function valueEntryOf({ label }: Routine): string {
  return `${label}_value`;
}

/** Slots whose scopes do not overlap may share a register. */
export interface Scope {
  readonly parent?: Scope;
  readonly constants: Constant[];
}

/** A local variable or a temporary. It lives in registers if it can, and else in its routine's frame in memory. */
export interface Slot {
  /** Empty for a temporary. */
  readonly name: string;
  readonly type?: Type;
  readonly span?: Span;
  readonly size: number;
  readonly references: References;
  readonly routine: Routine;
  readonly scope: Scope;
  needsMemory?: boolean;
}

/** ADD and SUB trap on signed overflow. Their V forms wrap round. */
export type Operator = "ADD" | "SUB" | "VADD" | "VSUB" | "AND" | "OR" | "XOR";

/** `references` describes the words that it pushes. Where it is absent, `referencesOf` knows. */
export type Value = Computation & { readonly references?: References };

type Computation =
  /** `name` is how the assembly spells it. */
  | { readonly kind: "constant"; readonly value: number; readonly name?: string }
  | Word
  | { readonly kind: "address"; readonly slot: Slot }
  | { readonly kind: "frame"; readonly routine: Routine }
  | { readonly kind: "operation"; readonly operator: Operator; readonly left: Value; readonly right: Value }
  /** `value`, which must be below `bound` as an unsigned number. */
  | { readonly kind: "check"; readonly value: Value; readonly bound: Value; readonly fault: Fault }
  /** Pushes the operands, and runs instructions that leave any number of words in their place. A call is one. */
  | { readonly kind: "code"; readonly operands: readonly Value[]; readonly instructions: readonly string[] }
  /** With no value, the steps themselves push the result. */
  | { readonly kind: "after"; readonly steps: readonly Step[]; readonly value?: Value }
  /** Part of a statement that lies on another line. */
  | { readonly kind: "located"; readonly span: Span; readonly value: Value };

/** A word that can be stored into. */
export type Word =
  | { readonly kind: "local"; readonly slot: Slot; readonly offset: number }
  | { readonly kind: "memory"; readonly address: Value; readonly offset: number };

/** The first word of something, and which bits of it if it is packed. Those of an element may depend on its index. */
export interface Place {
  readonly word: Word;
  readonly bits?: Bits | { readonly width: number; readonly fromTop: Value };
}

export type Step =
  /** Pushes the values, and then pops a word for each target. One that is absent is dropped. */
  | {
      readonly kind: "set";
      readonly targets: readonly (Word | undefined)[];
      readonly values: readonly Value[];
    }
  /** The comparison is signed. */
  | {
      readonly kind: "branch";
      readonly relation: Relation;
      readonly left: Value;
      readonly right: Value;
      readonly to: string;
    }
  | { readonly kind: "jump"; readonly to: string }
  | { readonly kind: "label"; readonly name: string }
  /** `cleanup` runs after the values are worked out, and before they are returned. */
  | { readonly kind: "return"; readonly values: readonly Value[]; readonly cleanup: readonly Step[] }
  /** Where a catch phrase comes out, once the frames above this one are gone. */
  | { readonly kind: "landing"; readonly name: string }
  | { readonly kind: "line"; readonly span: Span; readonly isStatement: boolean }
  | { readonly kind: "enter" | "leave"; readonly scope: Scope }
  /** The steps of a loop, whose slots have the first claim on registers. */
  | { readonly kind: "loop"; readonly steps: readonly Step[] };

export function constant(value: number): Value {
  return { kind: "constant", value: value | 0 };
}

export const zero = constant(0);

export function marked(value: Value, references: References): Value {
  // A reference that LOOPHOLE passes off as a number is one still.
  return references === "none" ? value : { ...value, references };
}

export function referencesOf(value: Value): References {
  if (value.references) return value.references;
  if (value.kind === "address" || value.kind === "frame") return "pointer";
  if (value.kind === "local" && value.slot.size === 1) return value.slot.references;
  return (value.kind === "after" || value.kind === "located") && value.value
    ? referencesOf(value.value)
    : "none";
}

export function code(operands: readonly Value[], ...instructions: string[]): Value {
  return { kind: "code", operands, instructions };
}

const folds: Readonly<Partial<Record<Operator, (left: number, right: number) => number>>> = {
  VADD: (left, right) => left + right,
  VSUB: (left, right) => left - right,
  AND: (left, right) => left & right,
  OR: (left, right) => left | right,
  XOR: (left, right) => left ^ right,
};

export function operation(operator: Operator, left: Value, right: Value): Value {
  if (right.kind === "constant") {
    const fold = folds[operator];
    if (right.value === 0 && operator !== "AND") return left;
    if (left.kind === "constant" && fold) return constant(fold(left.value, right.value));
  }
  return { kind: "operation", operator, left, right };
}

/** An address, so many words further on. */
export function displaced(address: Value, offset: number): Value {
  if (offset === 0) return address;
  if (address.kind !== "constant") return marked(operation("ADD", address, constant(offset)), "pointer");
  const name = address.name && `${address.name} ${offset < 0 ? "-" : "+"} ${Math.abs(offset)}`;
  return { kind: "constant", value: (address.value + offset) | 0, name };
}

export function shiftedLeft(value: Value, count: number): Value {
  if (value.kind === "constant") return constant(count > 31 ? 0 : value.value << count);
  return count === 0 ? value : code([value], `SHL 0, 32, ${count}`);
}

/** The `width` bits that lie `shift` bits above the low end. */
export function extracted(value: Value, shift: number, width = 32 - shift): Value {
  if (value.kind === "constant") return constant(Math.floor((value.value >>> 0) / 2 ** shift) % 2 ** width);
  return width === 32 ? value : code([value], `SHR 0, ${width}, ${32 - shift}`);
}

/** `word`, with those bits replaced by the low ones of `value`. */
export function inserted(word: Value, value: Value, shift: number, width: number): Value {
  if (word.kind !== "constant" || value.kind !== "constant")
    return code([value, word], `SHDL 1, ${shift + width}, ${shift}`);
  const mask = (2 ** width - 1) << shift;
  return constant((word.value & ~mask) | ((value.value << shift) & mask));
}
