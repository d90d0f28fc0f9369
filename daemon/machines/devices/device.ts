/**
 * What stands at some of a Dragon's IO addresses, on a board or beside a lone Dragon. Like a machine, a device is
 * deterministic and its state is plain data, so that recording, stepping back and "why" need nothing more of it.
 */
import type { Json } from "../events";
import type { Evaluation, Port, Variable } from "../inspector";
import type { Picture } from "../pictures";
import type { Snapshot } from "../snapshot";

export interface Device {
  /** A debugger shows these, and `DEVICE.REGISTER` can be evaluated, watched and asked about. */
  readonly registers: Readonly<Record<string, string | number>>;
  /** A write to `offset` starts longer work. On a board that work is a sub-step of its own. */
  readonly command?: { readonly offset: number; run(): CommandResult };
  /** What it holds besides its registers, such as pages. */
  readonly contents?: Contents;

  /** Offsets count from its first address. A read may change its state too. */
  read(offset: number): number;
  write(offset: number, word: number): void;
  /** For "why" on a board: the register, or the expression of its contents, whose value a read of this offset gives. */
  sourceOf?(offset: number): string | undefined;
  snapshot(): Snapshot;
  restore(snapshot: Snapshot): void;
  /** Without this, a power failure puts it back as it was at power-on. */
  losePower?(seed: number): void;
}

export interface CommandResult {
  readonly name: string;
  readonly status: string;
  /** Whether the board's design has the power fail now. */
  readonly losesPower?: boolean;
}

/** The members that `Inspector` has too mean the same here. No name has the device's own before it. */
export interface Contents {
  /** For "why": what a command did to a value, such as "committed". Without it, the cause is the write that last changed it. */
  readonly changeVerb?: string;

  scopes(): Variable[];
  children(handle: string, start: number, count: number): Variable[];
  evaluate(expression: string): Evaluation;
  /** The name of its one stack frame. */
  status?(): string;
  ports?(): Port[];
  picture?(): Picture;
  /** Its part of the `state` of `--json`, in place of its registers. */
  summary?(): Json;
}
