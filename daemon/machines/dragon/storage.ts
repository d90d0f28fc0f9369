/** The registers and words that can be named, watched, set and asked about. */
import {
  firstAux,
  firstConstant,
  hex,
  processorRegisters,
  ringWords,
} from "../../../language/dragon/architecture";
import type { Inspected } from "./call-stack";
import { clearsCarry, setsCarry } from "./processor/alu";
import type { Operation } from "./processor/operation";
import { flagsAfterWriting, ringMask, slots } from "./processor/registers";
import { noAddress, type Step } from "./processor/step";

/** A word of memory, or one of `Registers.words`. */
export type Storage = { readonly address: number } | { readonly register: number };

/** The registers that are known by a name alone, with their widths in bits. */
export const namedRegisters = [
  { name: "PC", register: slots.pc, width: 32 },
  { name: "S", register: slots.s, width: 7 },
  { name: "L", register: slots.l, width: 7 },
  { name: "SLimit", register: slots.sLimit, width: 7 },
  { name: "Carry", register: slots.carry, width: 1 },
  { name: "Status", register: slots.flags, width: 32 },
  { name: "Field", register: processorRegisters.Field, width: 32 },
  { name: "MAR", register: processorRegisters.MAR, width: 32 },
] as const;

export function nameOf(storage: Storage): string {
  if ("address" in storage) return `Mem[${hex(storage.address)}]`;
  const { register } = storage;
  if (register < ringWords) return `Stack[${register}]`;
  const named = namedRegisters.find((candidate) => candidate.register === register);
  return (
    named?.name ??
    (register < firstAux ? `Const[${register - firstConstant}]` : `Aux[${register - firstAux}]`)
  );
}

/** `storages` are in a row. */
export function nameOfAll(storages: readonly Storage[]): string {
  return storages.length === 1 ? nameOf(storages[0]) : `${nameOf(storages[0])} FOR ${storages.length}`;
}

export function widthOf(storage: Storage): number {
  return (
    ("register" in storage && namedRegisters.find(({ register }) => register === storage.register)?.width) ||
    32
  );
}

export function valueIn(storage: Storage, { registers, memory }: Inspected): number {
  if ("address" in storage) return memory.read(storage.address);
  return storage.register === slots.flags ? registers.status : registers.words[storage.register];
}

export function setValue(storage: Storage, value: number, { registers, memory }: Inspected): void {
  if ("address" in storage) return memory.write(storage.address, value);
  const width = widthOf(storage);
  const masked = width === 32 ? value : value & (width === 1 ? 1 : ringMask);
  // Status reads with rescheduleKeep set, but whoever types a value for it means all three flags.
  registers.words[storage.register] =
    storage.register === slots.flags ? flagsAfterWriting(value & ~2, registers.flags) : masked;
}

/** Whether a step wrote it, even with the value that it already had. */
export function isWrittenBy(step: Step, storage: Storage): boolean {
  if ("address" in storage) return step.stores && step.address === storage.address;
  const { register } = storage;
  if (step.destination === register) return true;
  if (step.kind === "instruction") return writesRegister(step.operation, register);
  if (register === processorRegisters.MAR) return step.address !== noAddress;
  return register === slots.pc || register === slots.s || register === slots.flags;
}

/** Whether an instruction writes a register wherever S and L are, and so never for a local or a word of the stack. */
export function writesRegister(operation: Operation, register: number): boolean {
  const { kind, to, type } = operation;
  const ifuRegister = kind === "writeIfu" ? operation.register : undefined;
  switch (register) {
    case slots.pc:
      return true;
    case slots.s:
      return operation.rise !== 0 || operation.sFrom === "L";
    case slots.l:
      return kind === "setL" || kind === "return";
    case slots.sLimit:
      return ifuRegister === processorRegisters.SLimit;
    case slots.carry:
      return kind === "compute" && (clearsCarry(operation.alu) || setsCarry(operation.alu));
    case slots.flags:
      return ifuRegister === processorRegisters.Status || type.name === "KFC" || type.name === "RETK";
    default:
      return to?.kind === "register" && to.n === register;
  }
}
