/**
 * Estimates cycles as Lizard did: a step costs its fetch, its execution and the call interlock. The model only
 * watches. The interpreter tells it of each step, and translated code leaves a trace for it.
 */
import { requireChunk, type Snapshot } from "../../snapshot";
import type { MainMemory } from "../processor/memory";
import {
  accessesMemory,
  isCall,
  isStore,
  noRegister,
  registerOf,
  sourcesOf,
  type Operation,
} from "../processor/operation";
import type { Step } from "../processor/step";
import { Cache, newCacheCounters, restoreFields } from "./cache";
import { InstructionBuffer } from "./instruction-buffer";
import { Profile } from "./profile";

const slowCycles = 4;
const callInterlock = { within: 3, cycles: 2 };

/** What the model needs to know of an instruction at an address, worked out once. */
export class TimedInstruction {
  readonly length: number;
  readonly cycles: number;
  readonly access: "none" | "load" | "store";
  readonly transfer: "none" | "switch" | "call" | "branch";
  /** Whether its result comes from memory or a device, too late for the next instruction. */
  readonly isLate: boolean;
  readonly sources: ReturnType<typeof sourcesOf>;

  constructor(
    readonly pc: number,
    readonly operation: Operation,
  ) {
    const { kind } = operation;
    this.length = operation.type.length;
    this.cycles = cyclesOf(operation);
    this.access = isStore(operation) ? "store" : accessesMemory(operation) ? "load" : "none";
    this.transfer = transferOf(operation);
    this.isLate = kind === "load" || kind === "conditionalStore" || kind === "input";
    this.sources = sourcesOf(operation);
  }
}

function hasComputedTarget({ kind, a }: Operation): boolean {
  return (kind === "jump" || kind === "call") && a.kind !== "literal";
}

function cyclesOf(operation: Operation): number {
  const { kind } = operation;
  if (kind === "conditionalStore") return 3;
  const leavesEu = kind === "writeIfu" || kind === "input" || kind === "output";
  return leavesEu || hasComputedTarget(operation) || (kind === "return" && operation.writesStatus)
    ? slowCycles
    : 1;
}

function transferOf(operation: Operation): TimedInstruction["transfer"] {
  if (isCall(operation) || operation.kind === "return") return "call";
  if (operation.kind === "branch") return "branch";
  return hasComputedTarget(operation) ? "switch" : "none";
}

function newCounters(): Record<
  | "cycles"
  | "instructions"
  | "instructionBytes"
  | "fetchCycles"
  | "callInterlockCycles"
  | "loadInterlockCycles"
  | "mispredictions"
  | "ifuStackOverflows",
  number
> {
  return {
    cycles: 0,
    instructions: 0,
    instructionBytes: 0,
    fetchCycles: 0,
    callInterlockCycles: 0,
    loadInterlockCycles: 0,
    mispredictions: 0,
    ifuStackOverflows: 0,
  };
}

export class CycleModel {
  counters = newCounters();
  readonly ifuCache: Cache;
  readonly euCache: Cache;
  readonly buffer: InstructionBuffer;
  readonly profile = new Profile();
  private readonly state = { busFree: 0, lastTransfer: 0, lateRegister: noRegister, cyclesBeforeReset: 0 };

  constructor(memory: MainMemory, cacheLines: number) {
    this.ifuCache = new Cache(cacheLines, this.state);
    this.euCache = new Cache(cacheLines, this.state);
    this.buffer = new InstructionBuffer(this.ifuCache, this.state, memory);
  }

  get cyclesSincePowerOn(): number {
    return this.state.cyclesBeforeReset + this.counters.cycles;
  }

  step(step: Step): void {
    const { pc, operation } = step;
    // A return that underflows runs as any other, and only then goes elsewhere.
    if (step.kind === "trap" && step.trap !== "StackUnderflow") this.trap(step);
    else this.instruction(new TimedInstruction(pc, operation), step.s, step.l, step.address, step.isTaken);
  }

  instruction(timed: TimedInstruction, s: number, l: number, address: number, isTaken: boolean): void {
    const { counters, state } = this;
    const { pc, operation, transfer } = timed;
    const start = counters.cycles;
    this.buffer.seek(pc);
    this.fetch(pc, timed.length);
    counters.instructions++;
    counters.instructionBytes += timed.length;
    if (timed.access !== "none")
      counters.cycles += this.euCache.access(address, counters.cycles, timed.access === "store");
    if (state.lateRegister !== noRegister) this.awaitLateRegister(timed, s, l);
    if (timed.isLate && operation.to) state.lateRegister = registerOf(operation.to, s, l);
    const isMispredicted =
      transfer === "branch" && operation.kind === "branch" && isTaken !== operation.isLikely;
    counters.cycles += isMispredicted ? slowCycles : timed.cycles;
    if (isMispredicted) counters.mispredictions++;
    if (transfer === "call") this.changeFrames();
    else if (isMispredicted || transfer === "switch") this.buffer.flush();
    this.profile.add(pc, counters.cycles - start);
  }

  /** The caches keep their lines. Time starts again at 0, so the bus is free. */
  reset(): void {
    this.state.cyclesBeforeReset = this.cyclesSincePowerOn;
    this.counters = newCounters();
    this.ifuCache.counters = newCacheCounters();
    this.euCache.counters = newCacheCounters();
    Object.assign(this.state, { busFree: 0, lastTransfer: 0, lateRegister: noRegister });
    this.buffer.reset();
    this.profile.clear();
  }

  saveTo(chunks: Map<string, Uint8Array>): void {
    chunks.set("timing", new Uint8Array(Float64Array.from(this.save()).buffer));
    this.profile.saveTo(chunks);
  }

  restoreFrom(snapshot: Snapshot): void {
    const numbers = new Float64Array(
      new Uint8Array(requireChunk(snapshot, "timing", 8 * this.save().length)).buffer,
    );
    let position = 0;
    const next = (): number => numbers[position++];
    restoreFields(this.counters, next);
    restoreFields(this.state, next);
    for (const part of [this.ifuCache, this.euCache, this.buffer]) part.restore(next);
    this.profile.restoreFrom(snapshot);
  }

  private save(): number[] {
    const parts = [this.ifuCache, this.euCache, this.buffer].flatMap((part) => part.save());
    return [...Object.values(this.counters), ...Object.values(this.state), ...parts];
  }

  private trap({ pc, stage, operation, trap }: Step): void {
    const { counters } = this;
    const start = counters.cycles;
    this.buffer.seek(pc);
    if (stage !== "before") this.fetch(pc, operation.type.length);
    if (stage === "fetched") {
      counters.instructions++;
      counters.instructionBytes += operation.type.length;
    }
    if (trap === "IFUStackOverflow") counters.ifuStackOverflows++;
    counters.cycles += slowCycles;
    this.state.lateRegister = noRegister;
    this.changeFrames();
    this.profile.add(pc, counters.cycles - start);
  }

  private fetch(pc: number, length: number): void {
    const cycles = this.buffer.fetch(pc, length, this.counters.cycles);
    this.counters.cycles += cycles;
    this.counters.fetchCycles += cycles;
  }

  private awaitLateRegister({ sources }: TimedInstruction, s: number, l: number): void {
    const late = this.state.lateRegister;
    this.state.lateRegister = noRegister;
    for (const source of sources) {
      if (registerOf(source, s, l) !== late) continue;
      this.counters.cycles++;
      this.counters.loadInterlockCycles++;
      return;
    }
  }

  /** A call, return or trap waits if the IFU stack has not settled from the one before. */
  private changeFrames(): void {
    const { counters, state } = this;
    this.buffer.flush();
    if (counters.instructions - state.lastTransfer <= callInterlock.within) {
      counters.cycles += callInterlock.cycles;
      counters.callInterlockCycles += callInterlock.cycles;
    }
    state.lastTransfer = counters.instructions;
  }
}
