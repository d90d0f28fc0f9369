import type { Word } from "../../source/scanner";
import type { Span } from "../../source/source-file";
import type { SourceError } from "../../source/source-error";

export interface Module {
  readonly name: Word;
  /** Whether it has the attribute `top`, as Yosys gives it. */
  readonly isMarkedTop: boolean;
  readonly ports: Word[];
  /** A port may be declared twice: once with its direction, and once with its type. */
  readonly declarations: Declaration[];
  readonly assignments: Assignment[];
  readonly instances: Instance[];
  readonly waveforms: Waveform[];
  /** They are reported only if the module is used, since a library may have a cell to take its place. */
  readonly faults: SourceError[];
  /** The names in whatever was passed over after a fault. Some may be modules that it instantiates. */
  readonly mentions: Set<string>;
}

export interface Range {
  readonly left: number;
  readonly right: number;
}

export interface Select extends Range {
  /** As `[4+:4]` is: its bits then come in the order of the declaration, whichever end was named. */
  readonly isIndexed?: boolean;
}

export type Direction = "input" | "output" | "inout";
export type Strength = "supply" | "strong" | "weak";

export interface Declaration {
  readonly name: Word;
  readonly range?: Range;
  readonly direction?: Direction;
  /** `wire`, `supply0`, `trireg` and so on. */
  readonly type?: string;
  /** Of a `trireg`: `small`, `medium` or `large`. */
  readonly charge?: string;
}

export interface Assignment {
  readonly target: Expression;
  readonly value: Expression;
  readonly strength: Strength;
}

export interface Instance {
  /** The name of a module, a cell or a primitive. */
  readonly type: Word;
  readonly isPrimitive: boolean;
  /** A primitive need have none. */
  readonly name?: Word;
  /** Of an array of instances. */
  readonly range?: Range;
  readonly strength: Strength;
  /** Where it gives values to parameters, if it does. */
  readonly overrides?: Span;
  readonly connections: readonly Connection[];
}

export interface Connection {
  /** Absent if it goes by position. */
  readonly port?: Word;
  /** Absent if the port is left open. */
  readonly value?: Expression;
}

export type Digit = "0" | "1" | "x";

/** What an `initial` block gives to a register, as time passes. */
export interface Waveform {
  readonly target: Word;
  readonly initial: Digit;
  readonly once: readonly Change[];
  /** They follow the others, and come again for ever. */
  readonly again: readonly Change[];
}

export interface Change {
  readonly delayFs: number;
  readonly target: Word;
  readonly level: Digit;
}

export type Expression =
  | { readonly kind: "net"; readonly span: Span; readonly name: string; readonly select?: Select }
  | {
      readonly kind: "concatenation";
      readonly span: Span;
      readonly parts: readonly Expression[];
      readonly copies: number;
    }
  | Constant;

export interface Constant {
  readonly kind: "constant";
  readonly span: Span;
  /** `0`, `1`, `x` and `z`, the most significant first. */
  readonly digits: string;
  readonly isSized: boolean;
}

/** The least that the standard asks of a tool. */
export const widthLimit = 65_536;

export function widthOf(range?: Range): number {
  return range ? Math.abs(range.left - range.right) + 1 : 1;
}

/** From left to right. */
export function indexesOf({ left, right }: Range): number[] {
  return Array.from({ length: widthOf({ left, right }) }, (_, step) =>
    left <= right ? left + step : left - step,
  );
}
