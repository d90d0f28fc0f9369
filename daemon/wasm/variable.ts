import { type Code, emit, instruction, type Operand, type ValueType } from "./code";

/** A parameter, a local or a global. As an expression it gives its value. */
export interface Variable<Type extends ValueType = "i32"> extends Code<Type> {
  set(value: Operand<Type>): Code<"void">;
  /** Sets it, and gives the value too. */
  tee(value: Operand<Type>): Code<Type>;
}

export function localVariable<Type extends ValueType>(type: Type, index: number): Variable<Type> {
  return {
    type,
    emit: (out) => out.byte(0x20).unsigned(index),
    set: (value) => instruction("void", value, 0x21, (out) => out.unsigned(index)),
    tee: (value) => instruction(type, value, 0x22, (out) => out.unsigned(index)),
  };
}

export function globalVariable<Type extends ValueType>(type: Type, index: number): Variable<Type> {
  const global: Variable<Type> = {
    type,
    emit: (out) => out.byte(0x23).unsigned(index),
    set: (value) => instruction("void", value, 0x24, (out) => out.unsigned(index)),
    tee: (value) => ({ type, emit: (out) => emit(out, [global.set(value), global]) }),
  };
  return global;
}
