import { toDigits, type Value } from "../values";
import type { ActiveCell, Behaviour, CellDescription, Storage } from "./behaviour";

/**
 * Stores `data` while `write` is high, and otherwise drives it with the word at `address`. It does neither while
 * `enable` is low. A write that is in doubt is left out, as in Verilog: a processor's pins are all X until it has
 * been reset, and would otherwise wipe out its program.
 */
const ram: Behaviour = {
  name: "Ram",
  version: 1,
  requiredPins: ["address", "data", "write"],
  optionalPins: ["enable"],
  storage: (cell) => ({ ...addressedStorage(cell), input: "data" }),
  evaluate(cell) {
    const { pins, memory } = cell;
    const enable = "enable" in pins ? pins.enable.read() : 1;
    if (enable === 0 || isElsewhere(cell)) return pins.data.release();
    const write = pins.write.read();
    if (write !== 1) return driveWord(cell, enable === 1 && write === 0);
    pins.data.release();
    const address = pins.address.read();
    if (enable === 1 && typeof address === "number") memory.write(address, pins.data.read());
  },
};

const rom: Behaviour = {
  name: "Rom",
  version: 1,
  requiredPins: ["address", "data"],
  optionalPins: ["enable"],
  sensitiveTo: ["address", "enable"],
  storage: addressedStorage,
  evaluate(cell) {
    const { pins } = cell;
    const enable = "enable" in pins ? pins.enable.read() : 1;
    if (enable === 0 || isElsewhere(cell)) pins.data.release();
    else driveWord(cell, enable === 1);
  },
};

/** Takes `d` as `clock` rises. After what may or may not have been a rise, the bits that would differ are X. */
const register: Behaviour<{ clock: Value }> = {
  name: "Register",
  version: 1,
  requiredPins: ["d", "q", "clock"],
  sensitiveTo: ["clock"],
  storage: () => ({ words: 1, input: "d", output: "q" }),
  initialize: () => ({ clock: 1 }),
  evaluate({ pins, state, memory }) {
    const clock = pins.clock.read();
    if (state.clock === 0 && clock === 1) {
      memory.write(0, pins.d.read());
    } else if (state.clock !== clock && (state.clock === 0 || clock === 1)) {
      memory.write(0, agreementOf(memory.read(0), pins.d.read(), pins.d.width));
    }
    state.clock = clock;
    pins.q.drive(memory.read(0));
  },
};

export const builtInBehaviours: readonly Behaviour[] = [ram, rom, register];

/** A memory that shares its bus answers only from its parameter `first` to its parameter `last`. */
function isElsewhere({ pins, parameters: { first, last } }: ActiveCell): boolean {
  if (first === undefined || (first === 0 && last === 2 ** pins.address.width - 1)) return false;
  const address = pins.address.read();
  return typeof address === "number" && (address < first || address > last);
}

function addressedStorage({ pins }: CellDescription): Storage {
  return { words: 2 ** pins.address.width, output: "data" };
}

/** A read that is in doubt gives X, or the cell's parameter `inDoubt`: a chip may need known data to come out of reset. */
function driveWord({ pins, memory, parameters }: ActiveCell, isSurelyReading: boolean): void {
  const address = pins.address.read();
  if (isSurelyReading && typeof address === "number") pins.data.drive(memory.read(address));
  else pins.data.drive(parameters.inDoubt ?? "X".repeat(pins.data.width));
}

function agreementOf(first: Value, second: Value, width: number): string {
  const others = toDigits(second, width);
  return Array.from(toDigits(first, width), (digit, bit) => (digit === others[bit] ? digit : "X")).join("");
}
