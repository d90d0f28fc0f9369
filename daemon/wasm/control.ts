/** Structured control. A branch to a block's label leaves the block; one to a loop's label starts it again. */
import {
  type Code,
  emit,
  type I32,
  instruction,
  type Operand,
  type Statement,
  typeCodes,
  typeOf,
  type ValueType,
} from "./code";

const opcodes = { block: 0x02, loop: 0x03, if: 0x04, else: 0x05 };

export const unreachable = instruction("void", [], 0x00);

export function block(label: string, ...body: Statement[]): Code<"void"> {
  return enclosed(opcodes.block, label, body);
}

/** Runs once, unless a branch to its label repeats it. */
export function loop(label: string, ...body: Statement[]): Code<"void"> {
  return enclosed(opcodes.loop, label, body);
}

function enclosed(opcode: number, label: string, body: Statement): Code<"void"> {
  return {
    type: "void",
    emit(out) {
      emit(out.open(opcode, typeCodes.void, label), body);
      out.close();
    },
  };
}

export function whileLoop(condition: I32, ...body: Statement[]): Code<"void"> {
  return when(condition, doWhile(body, condition));
}

export function doWhile(body: Statement, condition: I32): Code<"void"> {
  return loop("while", body, brIf("while", condition));
}

export function when(condition: I32, ...body: Statement[]): Code<"void"> {
  return ifElse(condition, body, undefined);
}

export function ifElse(condition: I32, whenTrue: Statement, whenFalse: Statement): Code<"void"> {
  return {
    type: "void",
    emit(out) {
      emit(out, condition);
      emit(out.open(opcodes.if, typeCodes.void), whenTrue);
      if (whenFalse) emit(out.byte(opcodes.else), whenFalse);
      out.close();
    },
  };
}

/** Computes only the value that is chosen. */
export function choose(condition: I32, whenTrue: I32, whenFalse: I32): Code<"i32">;
export function choose<Type extends ValueType>(
  condition: I32,
  whenTrue: Operand<Type>,
  whenFalse: Operand<Type>,
): Code<Type>;
export function choose(condition: I32, whenTrue: Operand, whenFalse: Operand): Code<ValueType> {
  const type = typeOf(whenTrue);
  return {
    type,
    emit(out) {
      emit(out, condition);
      emit(out.open(opcodes.if, typeCodes[type]), whenTrue);
      emit(out.byte(opcodes.else), whenFalse);
      out.close();
    },
  };
}

/** Computes both values and then the condition, and needs no branch. */
export function select(condition: I32, whenTrue: I32, whenFalse: I32): Code<"i32">;
export function select<Type extends ValueType>(
  condition: I32,
  whenTrue: Operand<Type>,
  whenFalse: Operand<Type>,
): Code<Type>;
export function select(condition: I32, whenTrue: Operand, whenFalse: Operand): Code<ValueType> {
  return instruction(typeOf(whenTrue), [whenTrue, whenFalse, condition], 0x1b);
}

export function br(label: string): Code<"void"> {
  return instruction("void", [], 0x0c, (out) => out.label(label));
}

export function brIf(label: string, condition: I32): Code<"void"> {
  return instruction("void", condition, 0x0d, (out) => out.label(label));
}

/**
 * Straight code with labels in it, as in assembly: `head` runs first, each section falls into the next, and a
 * branch may go forwards to the start of any later section.
 */
export function sections(
  head: Statement,
  labelled: readonly (readonly [label: string, body: Statement])[],
): Code<"void"> {
  return {
    type: "void",
    emit(out) {
      for (const [label] of labelled.toReversed()) out.open(opcodes.block, typeCodes.void, label);
      emit(out, head);
      for (const [, body] of labelled) emit(out.close(), body);
    },
  };
}

export function ret(value?: Operand): Code<"void"> {
  return instruction("void", value, 0x0f);
}

export function drop(value: Operand): Code<"void"> {
  return instruction("void", value, 0x1a);
}

/** Runs the statements, then gives the value. */
export function after<Type extends ValueType>(statements: Statement, value: Code<Type>): Code<Type> {
  return { type: value.type, emit: (out) => emit(out, [statements, value]) };
}

export function memoryFill(to: I32, byte: I32, byteCount: I32): Code<"void"> {
  return instruction("void", [to, byte, byteCount], 0xfc, (out) => out.bytes([11, 0]));
}
