/**
 * How translated code finds translated code. A directory in the WebAssembly memory maps a PC and a context (the
 * flags, Carry and S − L) to a slot in a table of functions. Calls look in it, and so does the dispatcher, a loop
 * that runs one region after another without going back to JavaScript.
 *
 * Every region takes the fuel (how many instructions may still run) and how much deeper it may call, and gives
 * back the fuel that is left. All other state is in the registers whenever a region is entered or left.
 */
import {
  doWhile,
  i32,
  ModuleBuilder,
  ret,
  when,
  type Code,
  type I32,
  type Statement,
  type Table,
  type Variable,
} from "../../../wasm";
import type { MainMemory } from "../processor/memory";
import { ringMask, slots, type Registers } from "../processor/registers";

export const regionSignature = { params: ["i32", "i32"], result: "i32" } as const;
export const regionLimit = 4096;

/** Deeper than the IFU stack lets calls nest, so only a program that takes entries off it meets this. */
const nestingLimit = 32;

const directoryMask = 2 ** 16 - 1;
const entryWords = 4;
const spread = 0x9e37;
/** Set in every context, so that none is mistaken for an empty entry. */
const inUse = 0x80;

export function contextOf(flags: number, carry: number, depth: number): number {
  return inUse | flags | (carry << 1) | ((depth & ringMask) << 8);
}

export function contextCode(flags: I32, carry: I32, depth: I32): Code<"i32"> {
  return i32.or(i32.or(i32.or(flags, inUse), i32.shl(carry, 1)), i32.shl(i32.and(depth, ringMask), 8));
}

export class Dispatcher {
  readonly functions = new WebAssembly.Table({ element: "anyfunc", initial: regionLimit });
  /** One word: a return that would bring `calls` down to this is left to the interpreter. */
  readonly callsFloor: Int32Array;
  /** Runs regions until there is none for the state, or one can do nothing. Gives the fuel that is left. */
  readonly run: (fuel: number) => number;
  private readonly directory: Int32Array;

  constructor(
    private readonly memory: MainMemory,
    private readonly registers: Registers,
  ) {
    this.directory = memory.reserve(entryWords * (directoryMask + 1));
    this.callsFloor = memory.reserve(entryWords);
    this.run = this.build();
  }

  /** An entry that another has pushed out is simply entered again when it is next missed. */
  enter(pc: number, context: number, slot: number): void {
    const index = entryWords * ((pc ^ Math.imul(context, spread)) & directoryMask);
    this.directory[index] = pc;
    this.directory[index + 1] = context;
    this.directory[index + 2] = slot;
  }

  clear(): void {
    this.directory.fill(0);
  }

  newModule(): { module: ModuleBuilder; table: Table } {
    const module = new ModuleBuilder();
    module.importMemory(this.memory.wasm);
    return { module, table: module.importTable(this.functions) };
  }

  /** Code that reads one of `Registers.words`, or with an `index` one of several that begin there. */
  load(slot: number, index: I32 = 0): Code<"i32"> {
    return i32.load(i32.shl(index, 2), this.registers.words.byteOffset + 4 * slot);
  }

  store(slot: number, value: I32, index: I32 = 0): Statement {
    return i32.store(i32.shl(index, 2), value, this.registers.words.byteOffset + 4 * slot);
  }

  /** Code that runs the region for a PC and context, or returns `fuel` if there is none. `entry` is scratch. */
  callRegion(table: Table, pc: I32, context: I32, fuel: Variable, nesting: I32, entry: Variable): Statement {
    const field = (index: number): Code<"i32"> => i32.load(entry, this.directory.byteOffset + 4 * index);
    return [
      entry.set(i32.mul(i32.and(i32.xor(pc, i32.mul(context, spread)), directoryMask), 4 * entryWords)),
      when(i32.ne(field(0), pc), ret(fuel)),
      when(i32.ne(field(1), context), ret(fuel)),
      fuel.set(table.call(regionSignature, field(2), fuel, nesting)),
    ];
  }

  private build(): (fuel: number) => number {
    const { module, table } = this.newModule();
    module.define({ name: "dispatch", params: ["i32"], result: "i32", exported: true }, ([fuel], local) => {
      const [before, context] = [local("i32"), local("i32")];
      const depth = i32.sub(this.load(slots.s), this.load(slots.l));
      const runOne = [
        before.set(fuel),
        context.set(contextCode(this.load(slots.flags), this.load(slots.carry), depth)),
        this.callRegion(table, this.load(slots.pc), context, fuel, nestingLimit, local("i32")),
      ];
      return [doWhile(runOne, i32.ne(fuel, before)), fuel];
    });
    return module.instantiate<{ dispatch(fuel: number): number }>().dispatch;
  }
}
