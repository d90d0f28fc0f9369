/** The Variables pane of a program in assembly. */
import {
  auxCount,
  constantCount,
  firstAux,
  firstConstant,
  hex,
  processorRegisters,
  ringWords,
} from "../../../../language/dragon/architecture";
import type { ImageSymbol } from "../../../../language/dragon/image";
import { isBuiltIn } from "../../../../language/source/loader";
import { asEntered, homeOfLocal, type Activation, type Inspected } from "../call-stack";
import type { Core } from "../core";
import { flags, ifuCapacity, slots } from "../processor/registers";
import { namedRegisters, nameOf, valueIn, type Storage } from "../storage";
import { listed, type Shown } from "./source-view";

const shownInHex: readonly number[] = [
  slots.pc,
  slots.flags,
  processorRegisters.MAR,
  processorRegisters.Field,
];

/** A small number is most likely a count, and a large one may as well be an address or a pattern of bits. */
export function wordText(word: number): string {
  return Math.abs(word) < 2 ** 16 ? String(word) : `${word} (${hex(word)})`;
}

export function valueText(storage: Storage, inspected: Inspected): string {
  const word = valueIn(storage, inspected);
  return "register" in storage && shownInHex.includes(storage.register) ? hex(word) : wordText(word);
}

export function shownStorage(storage: Storage, inspected: Inspected, name = nameOf(storage)): Shown {
  const shown = { name, value: valueText(storage, inspected), expression: name, storage: nameOf(storage) };
  if ("address" in storage) return { ...shown, address: 4 * storage.address };
  if (storage.register === slots.pc) return { ...shown, address: inspected.registers.pc };
  return storage.register === slots.flags ? { ...shown, parts: listed(flagsOf(inspected)) } : shown;
}

function flagsOf({ registers }: Inspected): Shown[] {
  return Object.entries(flags).map(([name, mask]) => ({ name, value: registers.flags & mask ? "1" : "0" }));
}

/** A label of data: one word, or an array of the words that it covers. */
export function shownData(symbol: ImageSymbol, inspected: Inspected): Shown {
  const { name, value: address, size } = symbol;
  const place = inspected.sourceMap.placeOf(symbol);
  const count = Math.ceil(size / 4);
  const word = (index: number, called: string): Shown =>
    shownStorage({ address: (address >>> 2) + index }, inspected, called);
  if (address % 4 !== 0) return { name, value: `${size} bytes at ${hex(address)}`, address, place };
  if (count <= 1) return { ...word(0, name), place };
  const at = (index: number): Shown => ({ ...word(index, `${name}[${index}]`), name: `[${index}]` });
  return { name, value: `${count} words`, expression: name, address, place, parts: { count, at } };
}

/** The names that a procedure has for its locals, by number. Its own hide those of the whole program. */
export function localNames({ site }: Activation, { sourceMap }: Inspected): Map<number, string> {
  const prefix = `${sourceMap.nameAt(site)}.`;
  const locals = sourceMap.image.symbols.filter(({ kind }) => kind === "local");
  const own = locals.filter(({ name }) => name.startsWith(prefix));
  const visible = own.length > 0 ? own : locals.filter(({ name }) => !name.includes("."));
  return new Map(
    visible.map(({ name, value }) => [value, own.length > 0 ? name.slice(prefix.length) : name]),
  );
}

export function assemblyScopes(activation: Activation, inspected: Inspected): Shown[] {
  const { sourceMap } = inspected;
  const names = localNames(activation, inspected);
  const frame = asEntered(activation);
  const count = Math.max(frame.size, ...[...names.keys()].map((n) => n + 1));
  // Until L is set, `Local[n]` is another register than the frame's nth.
  const unnamed = (n: number): string | undefined => (frame.l === activation.l ? `Local[${n}]` : undefined);
  const local = (n: number): Shown =>
    shownStorage(homeOfLocal(frame, n), inspected, names.get(n) ?? unnamed(n));
  const isOwn = (symbol: ImageSymbol): boolean => !isBuiltIn({ path: sourceMap.placeOf(symbol).file });
  const data = sourceMap.image.symbols.filter(
    (symbol) => symbol.kind === "data" && symbol.size > 0 && isOwn(symbol),
  );
  const scopes = [heading("Locals", { count, at: local })];
  if (data.length === 0) return scopes;
  return [
    ...scopes,
    heading("Data", { count: data.length, at: (index) => shownData(data[index], inspected) }),
  ];
}

export function processorScopes(core: Core): Shown[] {
  const bank = (name: string, first: number, count: number): Shown => ({
    name,
    value: `${count} words`,
    parts: { count, at: (index) => shownStorage({ register: first + index }, core) },
  });
  const registers = [
    ...namedRegisters.map(({ register }) => shownStorage({ register }, core)),
    bank("Aux", firstAux, auxCount),
    bank("Const", firstConstant, constantCount),
    bank("Stack", 0, ringWords),
    ifuStack(core),
  ];
  const counters = Object.entries(core.timing?.counters ?? {}).map(([name, count]) => ({
    name,
    value: String(count),
  }));
  return [
    heading("Registers", listed(registers)),
    ...(core.timing ? [heading("Timing", listed(counters))] : []),
  ];
}

function ifuStack({ registers, sourceMap }: Inspected): Shown {
  const count = registers.ifuEntries;
  const at = (younger: number): Shown => {
    const pc = registers.returnPc(younger);
    return {
      name: `[${younger}]`,
      value: `PC ${hex(pc)} in ${sourceMap.nameAt(pc)}, L ${registers.returnL(younger)}`,
      address: pc,
    };
  };
  return {
    name: "IFU stack",
    value: `${count} of ${ifuCapacity} entries, the youngest first`,
    parts: { count, at },
  };
}

function heading(name: string, parts: Shown["parts"]): Shown {
  return { name, value: "", parts };
}
