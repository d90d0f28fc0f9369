/** The fixed numbers of the Dragon, which the assembler and the processor must agree on. */

export const ringWords = 128;
export const localCount = 16;
export const auxCount = 16;
export const constantCount = 12;
export const pageWords = 1024;
/** User mode may store only at or above this word address. The spelling is the Dragon's own. */
export const kernalLimit = 0x1000000;

/** What power-on loads into the first constant registers. */
export const conventionalConstants: readonly number[] = [0, 1, 2, 3, 4, -2, -1, -0x80000000];

/** The operands of LIP and SIP. Numbers below 128 are the ring itself. */
export const processorRegisters = {
  MAR: 130,
  Field: 131,
  YoungestL: 240,
  YoungestPC: 241,
  EldestL: 242,
  EldestPC: 243,
  Status: 244,
  SLimit: 245,
} as const;
export const firstConstant = 132;
export const firstAux = 144;

/** The first two are the processor's own, and the rest are the standard devices. */
export const ioAddresses = {
  reschedule: 1,
  reset: 2,
  character: 16,
  number: 17,
  halt: 18,
  timer: 19,
  // A board has 20 and 21.
  inputState: 22,
} as const;

export const traps = {
  StackUnderflow: { index: 0o0, cause: "a return found the IFU stack empty" },
  IFUPageFault: { index: 0o1, cause: "the instruction is on an absent page" },
  Reset: { index: 0o2, cause: "the processor was reset" },
  IFUStackOverflow: { index: 0o3, cause: "calls are nested more than 11 deep" },
  EUStackOverflow: { index: 0o4, cause: "S reached the overflow zone at SLimit" },
  Reschedule: { index: 0o5, cause: "an interrupt was requested" },
  ModeFault: { index: 0o24, cause: "user mode tried something that only the kernel may do" },
  Overflow: { index: 0o30, cause: "a signed sum or difference does not fit in 32 bits" },
  BoundsCheck: { index: 0o31, cause: "an index is not below its bound" },
  LispNaN: { index: 0o32, cause: "a Lisp operand or result does not fit in 30 bits" },
  AddressCheckFault: { index: 0o37, cause: "user mode stored below KernalLimit" },
  EUPageFault: { index: 0o42, cause: "the data is on an absent page" },
  EUWriteFault: { index: 0o43, cause: "the page is read-only" },
} as const;
export type Trap = keyof typeof traps;
export const trapNames = Object.keys(traps) as Trap[];

const vectorBytes = 16;
const firstXopVector = 0x100000;
const firstTrapVector = 0x101000;
const endOfVectors = firstTrapVector + 64 * vectorBytes;

/** Where code goes until a `.org` says otherwise: on the first page above the vectors. */
export const defaultOrigin = 0x102000;

export function xopVector(opcode: number): number {
  return firstXopVector + vectorBytes * opcode;
}

export function trapVector(trap: Trap): number {
  return firstTrapVector + vectorBytes * traps[trap].index;
}

export function isInVectors(address: number): boolean {
  return firstXopVector <= address && address < endOfVectors;
}

export function nameOfVector(address: number): string | undefined {
  if (!isInVectors(address)) return undefined;
  const start = address - (address % vectorBytes);
  if (start < firstTrapVector)
    return `the vector of opcode ${((start - firstXopVector) / vectorBytes).toString(8)}B`;
  const trap = trapNames.find((name) => trapVector(name) === start);
  return trap && `the ${trap} vector`;
}

export function signedByte(value: number): number {
  return (value << 24) >> 24;
}

export function signedHalf(value: number): number {
  return (value << 16) >> 16;
}

/** A word as people read an address: `0x102000`. */
export function hex(word: number, digits = 1): string {
  return `0x${(word >>> 0).toString(16).toUpperCase().padStart(digits, "0")}`;
}

export function hexBytes(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => hex(byte, 2).slice(2)).join(" ");
}
