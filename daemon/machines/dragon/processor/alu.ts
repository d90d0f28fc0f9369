/** The ALU and the field unit. Words are signed 32-bit integers throughout. */
import type { Trap } from "../../../../language/dragon/architecture";
import type { AluOperation, Comparison } from "./operation";

// prettier-ignore
export function resultOf(operation: AluOperation, a: number, b: number, carry: number): number {
  switch (operation) {
    case "SAdd": case "UAdd": return (a + b + carry) | 0;
    case "SSub": case "USub": return (a - b - carry) | 0;
    case "VAdd": case "LAdd": return (a + b) | 0;
    case "VSub": case "LSub": return (a - b) | 0;
    case "And": return a & b;
    case "Or": return a | b;
    case "Xor": return a ^ b;
    case "BndChk": return a;
  }
}

export function clearsCarry(operation: AluOperation): boolean {
  return operation === "SAdd" || operation === "SSub" || operation === "LAdd" || operation === "LSub";
}

export function setsCarry(operation: AluOperation): boolean {
  return operation === "UAdd" || operation === "USub";
}

export function usesCarry(operation: AluOperation): boolean {
  return operation === "SAdd" || operation === "SSub" || setsCarry(operation);
}

export function carryAfter(operation: AluOperation, a: number, b: number, carry: number): number {
  if (operation === "UAdd") return (a >>> 0) + (b >>> 0) + carry >= 2 ** 32 ? 1 : 0;
  if (operation === "USub") return a >>> 0 < (b >>> 0) + carry ? 1 : 0;
  return clearsCarry(operation) ? 0 : carry;
}

export function trapOf(operation: AluOperation, a: number, b: number, result: number): Trap | undefined {
  switch (operation) {
    case "SAdd":
      return (a ^ b) >= 0 && (a ^ result) < 0 ? "Overflow" : undefined;
    case "SSub":
      return (a ^ b) < 0 && (b ^ result) >= 0 ? "Overflow" : undefined;
    case "LAdd":
    case "LSub":
      return isLispNumber(a) && isLispNumber(b) && isLispNumber(result) ? undefined : "LispNaN";
    case "BndChk":
      return a >>> 0 >= b >>> 0 ? "BoundsCheck" : undefined;
    default:
      return undefined;
  }
}

/** Its top three bits are 000 or 111. */
function isLispNumber(word: number): boolean {
  return word >> 29 === 0 || word >> 29 === -1;
}

// prettier-ignore
export function holds(test: Comparison, a: number, b: number): boolean {
  switch (test) {
    case "E": return a === b;
    case "NE": return a !== b;
    case "L": return a < b;
    case "LE": return a <= b;
    case "G": return a > b;
    case "GE": return a >= b;
  }
}

/** A field descriptor is reserved:3 insert:1 mask:6 shift:6. */
export const insertBit = 0x1000;

export function fieldUnit(left: number, right: number, descriptor: number): number {
  const shift = descriptor & 63;
  const shifted = shift >= 32 ? right << (shift - 32) : (left << shift) | ((right >>> 1) >>> (31 - shift));
  const mask = fieldMask(descriptor);
  return descriptor & insertBit ? (shifted & mask) | (right & ~mask) : shifted & mask;
}

/** The bits of the result that come from the shifter. */
export function fieldMask(descriptor: number): number {
  const mask = lowOnes((descriptor >> 6) & 63);
  return descriptor & insertBit ? mask & ~lowOnes(descriptor & 63) : mask;
}

function lowOnes(count: number): number {
  return count >= 32 ? -1 : ~(-1 << count);
}
