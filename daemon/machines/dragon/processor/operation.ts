/** A decoded instruction: what it does, with its operands found. Both engines and the debugger work from this. */
import { xopVector } from "../../../../language/dragon/architecture";
import type { InstructionType } from "../../../../language/dragon/instructions";
import { ringMask } from "./registers";

/** `[S+n]`, `Local[n]`, the processor register numbered n, or n itself. */
export interface Operand {
  readonly kind: "stack" | "local" | "register" | "literal";
  readonly n: number;
}

export type AluOperation =
  "SAdd" | "SSub" | "UAdd" | "USub" | "VAdd" | "VSub" | "LAdd" | "LSub" | "And" | "Or" | "Xor" | "BndChk";

export type Comparison = "E" | "NE" | "L" | "LE" | "G" | "GE";

/** `a` to `d` are the sources, in the order of each comment. */
export type Action =
  /** to ← a */
  | { readonly kind: "move" }
  /** to ← a `alu` b */
  | { readonly kind: "compute"; readonly alu: AluOperation }
  /** to ← F(a, b, c) */
  | { readonly kind: "field" }
  /** to ← Mem[a + b] */
  | { readonly kind: "load" }
  /** Mem[a + b] ← c */
  | { readonly kind: "store" }
  /** to ← Mem[a + b], and that word ← c if it equalled d */
  | { readonly kind: "conditionalStore" }
  /** to ← IO[a + b] */
  | { readonly kind: "input"; readonly command: number }
  /** IO[a + b] ← c */
  | { readonly kind: "output"; readonly command: number }
  /** to ← one of the IFU's registers, 240 to 245 */
  | { readonly kind: "readIfu"; readonly register: number }
  /** That register ← a */
  | { readonly kind: "writeIfu"; readonly register: number }
  /** L ← (S or L) + offset */
  | { readonly kind: "setL"; readonly from: "S" | "L"; readonly offset: number }
  /** PC ← a, or PC + a */
  | { readonly kind: "jump"; readonly target: "absolute" | "relative" }
  /** if a `test` b then PC ← PC + offset */
  | {
      readonly kind: "branch";
      readonly test: Comparison;
      readonly offset: number;
      readonly isLikely: boolean;
    }
  /** call a, PC + a or Mem[a] */
  | { readonly kind: "call"; readonly target: "absolute" | "relative" | "indirect" }
  /** to ← a; call the opcode's vector */
  | { readonly kind: "xop" }
  /** to ← Status; enter the kernel; call the opcode's vector */
  | { readonly kind: "kernelCall" }
  /** With `writesStatus`, Status ← a first */
  | { readonly kind: "return"; readonly writesStatus: boolean };

export interface Operands {
  /** Absent if nothing is written, or the write is dropped. */
  readonly to: Operand | undefined;
  readonly a: Operand;
  readonly b: Operand;
  readonly c: Operand;
  readonly d: Operand;
  /** The S that it leaves is `sFrom` + `rise`. */
  readonly sFrom: "S" | "L";
  readonly rise: number;
  readonly isKernelOnly: boolean;
}

export type Operation = Action & Operands & { readonly type: InstructionType };

export const noRegister = -1;

/** The processor register number that an operand names, given the S and L at the start of the instruction. */
export function registerOf({ kind, n }: Operand, s: number, l: number): number {
  if (kind === "stack") return (s + n) & ringMask;
  if (kind === "local") return (l + n) & ringMask;
  return kind === "register" ? n : noRegister;
}

export function sourcesOf({ a, b, c, d }: Operation): Operand[] {
  return [a, b, c, d].filter((operand) => operand.kind !== "literal");
}

/** Where a jump or call with a literal operand, or an Xop, goes. */
export function targetOf(pc: number, operation: Operation): number {
  if (operation.kind === "xop") return xopVector(operation.type.opcode);
  const isRelative =
    (operation.kind === "jump" || operation.kind === "call") && operation.target === "relative";
  return ((isRelative ? pc : 0) + operation.a.n) >>> 0;
}

export function accessesMemory(operation: Operation): boolean {
  const { kind } = operation;
  return kind === "load" || isStore(operation) || (kind === "call" && operation.target === "indirect");
}

/** A conditional store counts as a store whether or not it stores. */
export function isStore({ kind }: Operation): boolean {
  return kind === "store" || kind === "conditionalStore";
}

export function isCall({ kind }: Operation): boolean {
  return kind === "call" || kind === "xop" || kind === "kernelCall";
}
