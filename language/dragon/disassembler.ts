/** Bytes to assembly text. Whatever comes out assembles to the same bytes again. */
import {
  auxCount,
  firstAux,
  firstConstant,
  hex,
  processorRegisters,
  signedByte,
  signedHalf,
} from "./architecture";
import { instructionTypes, operandAt, type InstructionType } from "./instructions";
import { auxBit, nameOfRegister, quickModes, secondSource, shortSources, threeRegisters } from "./specifiers";

export interface Disassembled {
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly text: string;
  /** Where it jumps or calls to, if the instruction alone says. */
  readonly target?: number;
}

/** Gives the label at an address, if there is one. */
export type Labels = (address: number) => string | undefined;

export function disassemble(
  byteAt: (address: number) => number,
  address: number,
  labelAt: Labels = () => undefined,
): Disassembled {
  const type = instructionTypes[byteAt(address)];
  const bytes = Uint8Array.from({ length: type.length }, (_, index) => byteAt((address + index) >>> 0));
  const operand = operandAt(byteAt, address, type.length);
  const distance = distanceOf(type, operand);
  const target =
    distance !== undefined ? (address + distance) >>> 0 : type.literal === "address" ? operand : undefined;
  const operands = operandsOf(type, operand);
  if (target !== undefined) operands.push(labelAt(target) ?? String(distance ?? hex(target)));
  const text = `${type.opcode === 0 ? "HALT" : type.name} ${operands.join(", ")}`.trimEnd();
  return {
    address,
    bytes,
    target,
    text: hasIdleAuxBit(type, bytes[1]) ? `${byteDirective(bytes)} -- ${text}` : text,
  };
}

export function byteDirective(bytes: Uint8Array): string {
  return `.byte ${Array.from(bytes, (byte) => hex(byte, 2)).join(", ")}`;
}

function distanceOf({ format, literal }: InstructionType, operand: number): number | undefined {
  if (format === "RD" || format === "LBD") return signedByte(operand);
  if (literal !== "distance") return undefined;
  return format === "LB" ? signedByte(operand) : signedHalf(operand);
}

/** An aux bit that no specifier looks at changes nothing, and assembly has no way to spell it. */
function hasIdleAuxBit({ format }: InstructionType, alpha: number): boolean {
  const optBits = format === "RRR" ? 0xe0 : format === "QR" || format === "RD" ? 0x20 : 0;
  return optBits !== 0 && (alpha & (optBits | auxBit)) === (optBits | auxBit);
}

/** All but the target of a jump or call. */
function operandsOf(type: InstructionType, operand: number): string[] {
  const alpha = operand >> 8;
  const beta = operand & 0xff;
  switch (type.format) {
    case "I":
    case "LR":
      return [];
    case "RRR":
      return Object.values(threeRegisters(alpha, beta)).map(nameOfRegister);
    case "QR":
      return [quickModes[operand >> 6].name, nameOfRegister(secondSource(operand))];
    case "RD":
      return [shortSources[alpha >> 6], secondSource(alpha)].map(nameOfRegister);
    case "LBD":
      return [String(alpha)];
    case "XRO":
      return [
        `LOCAL ${beta >> 4}`,
        `${type.name.endsWith("AI") ? "AUX" : "LOCAL"} ${beta & 15}`,
        String(alpha),
      ];
    default:
      return literalOperands(type, operand);
  }
}

function literalOperands({ literal }: InstructionType, operand: number): string[] {
  switch (literal) {
    case "distance":
    case "address":
      return [];
    case "signed":
      return [String(signedByte(operand))];
    case "register":
      return [nameOfProcessorRegister(operand)];
    case "io":
      return [operand >> 8, operand & 0xff].map(String);
    case "field":
      return operand >> 13 ? [hex(operand)] : [operand >> 12, (operand >> 6) & 63, operand & 63].map(String);
    case "padding":
      return operand === 0 ? [] : [hex(operand)];
    case "number":
      return [operand > 0xffff ? hex(operand) : String(operand)];
  }
}

function nameOfProcessorRegister(number: number): string {
  if (number >= firstConstant && number < firstAux) return `CONSTANT ${number - firstConstant}`;
  if (number >= firstAux && number < firstAux + auxCount) return `AUX ${number - firstAux}`;
  return Object.entries(processorRegisters).find(([, value]) => value === number)?.[0] ?? String(number);
}
