/** The integer instructions, by opcode. A final S or U reads the operands as signed or unsigned. */
import { type Code, emit, type I32, instruction, type Operand, type ValueType } from "./code";
import type { Writer } from "./writer";

export const i32 = {
  const: constant("i32"),

  eqz: unary("i32", "i32", 0x45),
  eq: binary("i32", "i32", 0x46),
  ne: binary("i32", "i32", 0x47),
  ltS: binary("i32", "i32", 0x48),
  ltU: binary("i32", "i32", 0x49),
  gtS: binary("i32", "i32", 0x4a),
  gtU: binary("i32", "i32", 0x4b),
  leS: binary("i32", "i32", 0x4c),
  leU: binary("i32", "i32", 0x4d),
  geS: binary("i32", "i32", 0x4e),
  geU: binary("i32", "i32", 0x4f),

  clz: unary("i32", "i32", 0x67),
  ctz: unary("i32", "i32", 0x68),
  popcnt: unary("i32", "i32", 0x69),
  add: binary("i32", "i32", 0x6a),
  sub: binary("i32", "i32", 0x6b),
  mul: binary("i32", "i32", 0x6c),
  divS: binary("i32", "i32", 0x6d),
  divU: binary("i32", "i32", 0x6e),
  remS: binary("i32", "i32", 0x6f),
  remU: binary("i32", "i32", 0x70),
  and: binary("i32", "i32", 0x71),
  or: binary("i32", "i32", 0x72),
  xor: binary("i32", "i32", 0x73),
  shl: binary("i32", "i32", 0x74),
  shrS: binary("i32", "i32", 0x75),
  shrU: binary("i32", "i32", 0x76),
  rotl: binary("i32", "i32", 0x77),
  rotr: binary("i32", "i32", 0x78),

  wrapI64: unary("i64", "i32", 0xa7),
  extend8S: unary("i32", "i32", 0xc0),
  extend16S: unary("i32", "i32", 0xc1),

  load: load("i32", 0x28),
  load8S: load("i32", 0x2c),
  load8U: load("i32", 0x2d),
  load16S: load("i32", 0x2e),
  load16U: load("i32", 0x2f),
  store: store("i32", 0x36),
  store8: store("i32", 0x3a),
  store16: store("i32", 0x3b),
};

export const i64 = {
  const: constant("i64"),

  eqz: unary("i64", "i32", 0x50),
  eq: binary("i64", "i32", 0x51),
  ne: binary("i64", "i32", 0x52),
  ltS: binary("i64", "i32", 0x53),
  ltU: binary("i64", "i32", 0x54),
  gtS: binary("i64", "i32", 0x55),
  gtU: binary("i64", "i32", 0x56),
  leS: binary("i64", "i32", 0x57),
  leU: binary("i64", "i32", 0x58),
  geS: binary("i64", "i32", 0x59),
  geU: binary("i64", "i32", 0x5a),

  clz: unary("i64", "i64", 0x79),
  ctz: unary("i64", "i64", 0x7a),
  popcnt: unary("i64", "i64", 0x7b),
  add: binary("i64", "i64", 0x7c),
  sub: binary("i64", "i64", 0x7d),
  mul: binary("i64", "i64", 0x7e),
  divS: binary("i64", "i64", 0x7f),
  divU: binary("i64", "i64", 0x80),
  remS: binary("i64", "i64", 0x81),
  remU: binary("i64", "i64", 0x82),
  and: binary("i64", "i64", 0x83),
  or: binary("i64", "i64", 0x84),
  xor: binary("i64", "i64", 0x85),
  shl: binary("i64", "i64", 0x86),
  shrS: binary("i64", "i64", 0x87),
  shrU: binary("i64", "i64", 0x88),
  rotl: binary("i64", "i64", 0x89),
  rotr: binary("i64", "i64", 0x8a),

  extendI32S: unary("i32", "i64", 0xac),
  extendI32U: unary("i32", "i64", 0xad),
  extend8S: unary("i64", "i64", 0xc2),
  extend16S: unary("i64", "i64", 0xc3),
  extend32S: unary("i64", "i64", 0xc4),

  load: load("i64", 0x29),
  load8S: load("i64", 0x30),
  load8U: load("i64", 0x31),
  load16S: load("i64", 0x32),
  load16U: load("i64", 0x33),
  load32S: load("i64", 0x34),
  load32U: load("i64", 0x35),
  store: store("i64", 0x37),
  store8: store("i64", 0x3c),
  store16: store("i64", 0x3d),
  store32: store("i64", 0x3e),
};

function constant<Type extends ValueType>(type: Type): (value: Operand<Type>) => Code<Type> {
  return (value) => ({ type, emit: (out) => emit(out, value) });
}

function unary<From extends ValueType, To extends ValueType>(
  _from: From,
  to: To,
  opcode: number,
): (value: Operand<From>) => Code<To> {
  return (value) => instruction(to, value, opcode);
}

function binary<From extends ValueType, To extends ValueType>(
  _from: From,
  to: To,
  opcode: number,
): (left: Operand<From>, right: Operand<From>) => Code<To> {
  return (left, right) => instruction(to, [left, right], opcode);
}

/** `offset` is a constant, never negative, that is added to the address for free. */
function load<Type extends ValueType>(
  type: Type,
  opcode: number,
): (address: I32, offset?: number) => Code<Type> {
  return (address, offset = 0) => instruction(type, address, opcode, (out) => memoryOperand(out, offset));
}

function store<Type extends ValueType>(
  _type: Type,
  opcode: number,
): (address: I32, value: Operand<Type>, offset?: number) => Code<"void"> {
  return (address, value, offset = 0) =>
    instruction("void", [address, value], opcode, (out) => memoryOperand(out, offset));
}

/** Alignment is only a hint, which V8 ignores, so we promise none. */
function memoryOperand(out: Writer, offset: number): void {
  out.unsigned(0).unsigned(offset);
}
