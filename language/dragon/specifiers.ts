/** How the RRR, QR and RD formats name their registers. */
import { constantCount } from "./architecture";

export type StackName = "Top" | "Under" | "PopTop" | "PopUnder" | "Above" | "Push";

export type Register =
  | { readonly bank: "LOCAL" | "AUX" | "CONSTANT"; readonly index: number }
  | { readonly bank: "stack"; readonly name: StackName };

/** With its opt bit set, a specifier counts through the constants and then through one of these lists. */
export const stackSources: readonly StackName[] = ["Top", "Under", "PopTop", "PopUnder"];
export const stackDestinations: readonly StackName[] = ["Top", "Under", "Above", "Push"];

const stack = (name: StackName): Register => ({ bank: "stack", name });
const constant = (index: number): Register => ({ bank: "CONSTANT", index });

/** The destination and first source of a QR instruction, by its two mode bits. */
export const quickModes = [
  { name: "TopATop", c: stack("Top"), a: stack("Top") },
  { name: "PushATop", c: stack("Push"), a: stack("Top") },
  { name: "PushA0", c: stack("Push"), a: constant(0) },
  { name: "PushA1", c: stack("Push"), a: constant(1) },
] as const;

/** The left side of an RD instruction's comparison, by its two `short` bits. */
export const shortSources: readonly Register[] = [stack("Top"), stack("PopTop"), constant(0), constant(1)];

export const auxBit = 0x10;

function specified(isOpt: number, isAux: number, number: number, names: readonly StackName[]): Register {
  if (!isOpt) return { bank: isAux ? "AUX" : "LOCAL", index: number };
  return number < constantCount ? constant(number) : stack(names[number - constantCount]);
}

/** The registers of an RRR instruction: α is cOpt:1 aOpt:1 bOpt:1 aux:1 c:4, and β is a:4 b:4. */
export function threeRegisters(alpha: number, beta: number): Record<"c" | "a" | "b", Register> {
  return {
    c: specified(alpha & 0x80, alpha & auxBit, alpha & 15, stackDestinations),
    a: specified(alpha & 0x40, alpha & auxBit, beta >> 4, stackSources),
    b: specified(alpha & 0x20, alpha & auxBit, beta & 15, stackSources),
  };
}

/** Rb of a QR or RD instruction: the low bits of α are bOpt:1 aux:1 b:4. */
export function secondSource(alpha: number): Register {
  return specified(alpha & 0x20, alpha & auxBit, alpha & 15, stackSources);
}

export function nameOfRegister(register: Register): string {
  return register.bank === "stack" ? register.name : `${register.bank} ${register.index}`;
}
