/**
 * Tells a program that waits for a character from one that only looks for one between other work. The keyboard
 * never blocks, so to wait is to go round a loop that reads it and changes nothing.
 */
import { ioAddresses } from "../../../language/dragon/architecture";
import { instructionTypes } from "../../../language/dragon/instructions";
import type { Core } from "./core";
import { inputStates, noCharacter } from "./standard-devices";
import { Processor } from "./engines/reference/processor";
import type { Step } from "./processor/step";

/** The most instructions from one read to the next that are taken for a wait. */
const loopLimit = 200;
/** Trying a loop out costs more than running it, so only one read in so many is looked into. */
const readsForEachLook = 32;

export class KeyboardWait {
  /** Tries the loop out on a copy of the registers, with a keyboard that stays empty. */
  private readonly copy: Processor;

  constructor(private readonly core: Core) {
    this.copy = new Processor(core.memory, { read: () => noCharacter, write() {} }, core.design.options);
  }

  /** Whether `step`, which led to the present state, found no character, and nothing else can happen until one comes. */
  follows(step: Step): boolean {
    const { alarm, consoleReads } = this.core.devices;
    if (!readsKeyboard(step) || step.value !== noCharacter) return false;
    if (alarm !== Infinity || consoleReads % readsForEachLook !== 0) return false;
    const { words } = this.core.registers;
    this.copy.registers.words.set(words);
    return this.comesBackTo(step.pc) && this.copy.registers.words.every((word, at) => word === words[at]);
  }

  private comesBackTo(pc: number): boolean {
    for (let count = 0; count < loopLimit && this.isIdle(this.copy.lookAhead()); count++) {
      if (this.copy.step().pc === pc) return true;
    }
    return false;
  }

  /** Whether it leaves memory and devices as they are, and learns nothing from a device but the keyboard. */
  private isIdle(step: Step): boolean {
    if (step.kind !== "instruction" || step.operation.kind === "output") return false;
    if (step.stores) return step.stored === step.overwritten && this.core.memory.hasPageOf(step.address);
    return step.operation.kind !== "input" || readsKeyboard(step);
  }
}

/** Whether the next step reads the keyboard, and will find nothing unless something is typed first. */
export function isAboutToReadNothing({ registers, memory, devices, processor, ending }: Core): boolean {
  // This is asked after every step, and the opcode alone nearly always answers it.
  const mayRead = registers.resetRequested || instructionTypes[memory.byteAt(registers.pc)].literal === "io";
  return mayRead && !ending && !devices.hasCharacter && readsKeyboard(processor.lookAhead());
}

/** Whether `step` asked if more will be typed, when nobody had yet said. */
export function isOpenQuery({ kind, operation, address, value }: Step): boolean {
  const isInput = kind === "instruction" && operation.kind === "input";
  return isInput && address === ioAddresses.inputState && value === inputStates.awaited;
}

function readsKeyboard({ kind, operation, address }: Step): boolean {
  return kind === "instruction" && operation.kind === "input" && address === ioAddresses.character;
}
