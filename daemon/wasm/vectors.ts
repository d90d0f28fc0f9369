/** Those of the 128-bit instructions that we use, by opcode. */
import { type Code, type Fragment, type I32, instruction, type ResultType, type V128 } from "./code";

export const v128 = {
  load: load(0x00),
  /** One 32-bit word into every lane. */
  load32Splat: load(0x09),
  store: (address: I32, value: V128, offset = 0): Code<"void"> =>
    vector("void", [address, value], 0x0b, [0, offset]),
  and: binary(0x4e),
  /** The first, less the bits of the second. */
  andNot: binary(0x4f),
  or: binary(0x50),
  xor: binary(0x51),
  anyTrue: (value: V128): Code<"i32"> => vector("i32", value, 0x53),
};

/** Four lanes of 32 bits. A comparison gives all ones or all zeros in each. */
export const i32x4 = {
  splat: (value: I32): Code<"v128"> => vector("v128", value, 0x11),
  gtS: binary(0x3b),
  minS: binary(0xb6),
  maxS: binary(0xb8),
  /** The top bit of each lane, lane 0 lowest. */
  bitmask: (value: V128): Code<"i32"> => vector("i32", value, 0xa4),
};

function binary(opcode: number): (left: V128, right: V128) => Code<"v128"> {
  return (left, right) => vector("v128", [left, right], opcode);
}

function load(opcode: number): (address: I32, offset?: number) => Code<"v128"> {
  return (address, offset = 0) => vector("v128", address, opcode, [0, offset]);
}

function vector<Type extends ResultType>(
  type: Type,
  operands: Fragment,
  opcode: number,
  immediates: readonly number[] = [],
): Code<Type> {
  const prefix = 0xfd;
  return instruction(type, operands, prefix, (out) =>
    [opcode, ...immediates].forEach((value) => out.unsigned(value)),
  );
}
