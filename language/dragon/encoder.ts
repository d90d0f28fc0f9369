/** One instruction, from its operands to its bytes. */
import { auxCount, constantCount, localCount } from "./architecture";
import { instructionsByName, type InstructionType } from "./instructions";
import { familyFormsOf, formsOf } from "./mnemonics";
import type { Operands } from "./operands";
import {
  auxBit,
  nameOfRegister,
  shortSources,
  stackDestinations,
  stackSources,
  type StackName,
} from "./specifiers";

export function encodeInstruction(type: InstructionType, operands: Operands): number[] {
  operands.requireOneOf(formsOf(type));
  return bytesOf(type, operandOf(type, operands));
}

/** `LRn 3` or `LRIn 3, offset`, where `first` is the family's member 0. */
export function encodeFamilyMember(first: InstructionType, operands: Operands): number[] {
  operands.requireOneOf(familyFormsOf(first));
  const member =
    first.family === "LCn"
      ? operands.inBank(0, "CONSTANT", constantCount)
      : operands.inBank(0, "LOCAL", localCount);
  return first.format === "XO" ? [first.opcode + member, operands.sized(1, 1)] : [first.opcode + member];
}

export function instructionNamed(name: string): InstructionType {
  const type = instructionsByName.get(name);
  if (!type) throw new Error(`the instruction table has no ${name}`);
  return type;
}

export function bytesOf({ opcode, length }: InstructionType, operand: number): number[] {
  const bytes = [opcode];
  for (let shift = 8 * (length - 2); shift >= 0; shift -= 8) bytes.push((operand >> shift) & 0xff);
  return bytes;
}

const anyDistance = "JEQ, JNE, JLT, JLE, JGT and JGE go any distance";

function operandOf(type: InstructionType, operands: Operands): number {
  switch (type.format) {
    case "I":
    case "LR":
      return 0;
    case "RRR":
      return threeSpecifiers(operands);
    case "QR":
      return (operands.mode(0) << 6) | secondSpecifier(operands);
    case "RD":
      return (comparisonOf(operands) << 8) | (operands.distance(2, 1, anyDistance) & 0xff);
    case "LBD":
      return (operands.sized(0, 1) << 8) | (operands.distance(1, 1, anyDistance) & 0xff);
    case "XRO": {
      const base = type.name.endsWith("AI")
        ? operands.inBank(1, "AUX", auxCount)
        : operands.inBank(1, "LOCAL", localCount);
      return (operands.sized(2, 1) << 8) | (operands.inBank(0, "LOCAL", localCount) << 4) | base;
    }
    default:
      return literalOf(type, operands);
  }
}

function literalOf({ literal, length, name }: InstructionType, operands: Operands): number {
  if (operands.count === 0) return 0;
  if (literal === "register") return operands.processorRegister(0);
  if (literal === "distance")
    return operands.distance(0, length - 1, `${name === "LFC" ? "CALL" : "J"} goes any distance`);
  if (operands.count === 1) return operands.sized(0, length - 1);
  if (literal === "io") return (operands.sized(0, 1) << 8) | operands.sized(1, 1);
  return (operands.within(0, 0, 1) << 12) | (operands.within(1, 0, 63) << 6) | operands.within(2, 0, 63);
}

interface Specifier {
  readonly opt: number;
  readonly number: number;
  readonly bank: string;
}

function specifierOf(operands: Operands, index: number, stackNames: readonly StackName[]): Specifier {
  const register = operands.register(index);
  const { bank } = register;
  if (bank !== "stack") return { opt: bank === "CONSTANT" ? 1 : 0, number: register.index, bank };
  const position = stackNames.indexOf(register.name);
  if (position >= 0) return { opt: 1, number: constantCount + position, bank };
  const role = stackNames === stackSources ? "source" : "destination";
  throw operands.mistake(
    index,
    "operands",
    `${register.name} cannot be a ${role}; use ${stackNames.join(", ")}`,
  );
}

function threeSpecifiers(operands: Operands): number {
  const [c, a, b] = [stackDestinations, stackSources, stackSources].map((names, index) =>
    specifierOf(operands, index, names),
  );
  const banks = [c.bank, a.bank, b.bank];
  if (banks.includes("AUX") && banks.includes("LOCAL")) {
    throw operands.mistake(
      banks.indexOf("AUX"),
      "operands",
      "one instruction cannot name both a LOCAL and an AUX register",
    );
  }
  const alpha = (c.opt << 7) | (a.opt << 6) | (b.opt << 5) | (banks.includes("AUX") ? auxBit : 0) | c.number;
  return (alpha << 8) | (a.number << 4) | b.number;
}

function secondSpecifier(operands: Operands): number {
  const { opt, number, bank } = specifierOf(operands, 1, stackSources);
  return (opt << 5) | (bank === "AUX" ? auxBit : 0) | number;
}

/** The α of an RD instruction, from its first two operands. */
export function comparisonOf(operands: Operands): number {
  const short = shortSources.map(nameOfRegister).indexOf(nameOfRegister(operands.register(0)));
  if (short < 0) throw operands.unexpected(0, "Top, PopTop, CONSTANT 0 or CONSTANT 1");
  return (short << 6) | secondSpecifier(operands);
}
