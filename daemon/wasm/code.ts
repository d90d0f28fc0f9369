import type { Writer } from "./writer";

export type ValueType = "i32" | "i64" | "v128";
export type ResultType = ValueType | "void";

export const typeCodes: Readonly<Record<ResultType, number>> = {
  i32: 0x7f,
  i64: 0x7e,
  v128: 0x7b,
  void: 0x40,
};

/** Instructions that leave one value of this type on the stack, or none. */
export interface Code<Type extends ResultType = ResultType> {
  readonly type: Type;
  emit(out: Writer): void;
}

export type Operand<Type extends ValueType = ValueType> =
  Code<Type> | { i32: number; i64: bigint; v128: never }[Type];
export type I32 = Operand<"i32">;
export type I64 = Operand<"i64">;
export type V128 = Operand<"v128">;

/** Lists nest freely, and `false` is nothing, so that `wanted && statement` reads well. */
export type Statement = Code<"void"> | readonly Statement[] | false | undefined;

/** Whatever can be written. */
export type Fragment = Code | Operand | readonly Fragment[] | false | undefined;

export function emit(out: Writer, fragment: Fragment): void {
  if (typeof fragment === "number") out.byte(0x41).signed32(fragment);
  else if (typeof fragment === "bigint") out.byte(0x42).signed64(fragment);
  else if (!fragment) return;
  else if ("emit" in fragment) fragment.emit(out);
  else for (const part of fragment) emit(out, part);
}

export function typeOf<Type extends ValueType>(operand: Operand<Type>): Type {
  if (typeof operand === "object") return operand.type;
  return (typeof operand === "number" ? "i32" : "i64") as Type;
}

/** The operands, then the opcode, then whatever `immediates` writes. */
export function instruction<Type extends ResultType>(
  type: Type,
  operands: Fragment,
  opcode: number,
  immediates?: (out: Writer) => void,
): Code<Type> {
  return {
    type,
    emit(out) {
      emit(out, operands);
      out.byte(opcode);
      immediates?.(out);
    },
  };
}
