/** The registers that a waveform shows by default. */
import type { Core } from "../core";
import { ringMask } from "../processor/registers";
import { namedRegisters, type Storage } from "../storage";

export const usualSignals = ["PC", "S", "L", "Top", "Carry", "Status"];

/**
 * Where each is held, unless the program may mean something else by its name. They are sampled at every instruction,
 * and to read their names as expressions would take many times as long as all the rest.
 */
export function locatorsOf(core: Core, isDeclared: (name: string) => boolean): Map<string, () => Storage> {
  const labels = new Set(core.sourceMap.image.symbols.map(({ name }) => name.split(".").at(-1)));
  const locators = new Map<string, () => Storage>();
  for (const name of usualSignals.filter((usual) => !labels.has(usual) && !isDeclared(usual))) {
    const named = namedRegisters.find((register) => register.name === name);
    locators.set(name, () => named ?? { register: core.registers.s & ringMask });
  }
  return locators;
}
