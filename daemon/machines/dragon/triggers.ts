/** A run's triggers, in a form that is quick to check after each step and that tells translated code what to avoid. */
import { isAddress, type SourceMap } from "../../../language/dragon/source-map";
import type { Trigger } from "../trigger";
import { keyboardEvents } from "../keyboard";
import type { Restrictions } from "./engines/compiled/restrictions";
import type { Core } from "./core";
import { isEventOf, isInterruption } from "./events";
import type { Watched } from "./inspector/source-view";
import { isAboutToReadNothing, isOpenQuery, type KeyboardWait } from "./keyboard-wait";
import { slots } from "./processor/registers";
import { isIo, type Step } from "./processor/step";
import { isWrittenBy, valueIn, type Storage } from "./storage";

interface Watch {
  readonly index: number;
  readonly needsChange: boolean;
  readonly isMeant: () => boolean;
}

interface RegisterWatch extends Watch {
  readonly storage: { readonly register: number };
  before: number;
}

/** Where a trigger that names a place fires. */
export function addressesOf(trigger: Trigger, sourceMap: SourceMap): number[] {
  if (trigger.kind === "address") return [trigger.address];
  if (trigger.kind === "function") {
    const symbol = sourceMap.symbol(trigger.name);
    return symbol && isAddress(symbol) ? [symbol.value] : [];
  }
  if (trigger.kind !== "line") return [];
  const rows = sourceMap.statementsFrom(trigger.file, trigger.line);
  return rows.filter((row) => row.line === trigger.line).map((row) => row.address);
}

export class DragonTriggers {
  /** Undefined if every step must be looked at. */
  readonly restrictions: Restrictions | undefined;
  private readonly byAddress = new Map<number, number[]>();
  private readonly statements: { readonly index: number; readonly maxCalls: number }[] = [];
  private readonly registerWatches: RegisterWatch[] = [];
  private readonly wordWatches = new Map<number, Watch[]>();
  private readonly deviceWatches: { readonly index: number; read(): string; before: string }[] = [];
  private readonly events: { readonly index: number; readonly id: string }[] = [];
  private readonly always: number[] = [];
  private readonly reads: number[] = [];
  private readonly waits: number[] = [];
  private readonly queries: number[] = [];

  constructor(
    readonly triggers: readonly Trigger[],
    private readonly core: Core,
    private readonly watchedAs: (name: string) => Watched,
    private readonly wait: KeyboardWait,
  ) {
    triggers.forEach((trigger, index) => this.add(trigger, index));
    this.restrictions = this.restrictionsOnTranslatedCode();
  }

  beforeStep(): void {
    for (const watch of this.registerWatches) watch.before = valueIn(watch.storage, this.core);
    if (this.deviceWatches.length > 0 && isIo(this.core.processor.lookAhead()))
      for (const watch of this.deviceWatches) watch.before = watch.read();
  }

  anyFires(step: Step | undefined): boolean {
    const { triggers, reads, waits, queries, wait } = this;
    if (triggers.length > reads.length + waits.length + queries.length) return this.firing(step).length > 0;
    // A run from the command line has no other triggers than these, and they should cost it next to nothing.
    return (
      (reads.length > 0 && isAboutToReadNothing(this.core)) ||
      (waits.length > 0 && step !== undefined && wait.follows(step)) ||
      (queries.length > 0 && step !== undefined && isOpenQuery(step))
    );
  }

  /** The indexes of those that fire here, faults apart. `step` led here, unless translated code did. */
  firing(step: Step | undefined): number[] {
    const fired = this.firingAtPc();
    if (this.reads.length > 0 && isAboutToReadNothing(this.core)) fired.push(...this.reads);
    if (!step) return fired;
    for (const index of this.always) fired.push(index);
    if (this.waits.length > 0 && this.wait.follows(step)) fired.push(...this.waits);
    if (isOpenQuery(step)) fired.push(...this.queries);
    for (const { index, id } of this.events) if (isEventOf(step, id)) fired.push(index);
    for (const { index, storage, needsChange, before, isMeant } of this.registerWatches) {
      const isSet = valueIn(storage, this.core) !== before || (!needsChange && isWrittenBy(step, storage));
      if (isSet && isMeant()) fired.push(index);
    }
    for (const { index, read, before } of this.deviceWatches) {
      if (isIo(step) && read() !== before) fired.push(index);
    }
    for (const { index, needsChange } of (step.stores && this.wordWatches.get(step.address)) || []) {
      if (!needsChange || step.stored !== step.overwritten) fired.push(index);
    }
    return fired;
  }

  /** Whether there is a fault here is known only once the machine has settled. */
  withFaults(firing: readonly number[]): number[] {
    const faults = this.core.ending === "fault" ? this.events.filter(({ id }) => id === "fault") : [];
    return [...new Set([...firing, ...faults.map(({ index }) => index)])].sort(
      (first, second) => first - second,
    );
  }

  private add(trigger: Trigger, index: number): void {
    const { core } = this;
    if (trigger.kind === "subStep") this.always.push(index);
    else if (trigger.kind === "statement")
      this.statements.push({ index, maxCalls: (trigger.maxDepth ?? Infinity) - 1 });
    else if (trigger.kind === "event" && trigger.event === keyboardEvents.read) this.reads.push(index);
    else if (trigger.kind === "event" && trigger.event === keyboardEvents.wait) this.waits.push(index);
    else if (trigger.kind === "event" && trigger.event === keyboardEvents.query) this.queries.push(index);
    else if (trigger.kind === "event") this.events.push({ index, id: trigger.event });
    else if (trigger.kind === "change" || trigger.kind === "write") {
      const { storages, read, isMeant = () => true } = this.watchedAs(trigger.name);
      if (read) this.deviceWatches.push({ index, read, before: "" });
      const watch = { index, needsChange: trigger.kind === "change", isMeant: () => isMeant(trigger.kind) };
      for (const storage of storages) this.watch(storage, watch);
    }
    for (const address of addressesOf(trigger, core.sourceMap)) {
      this.byAddress.set(address, [...(this.byAddress.get(address) ?? []), index]);
    }
  }

  private watch(storage: Storage, watch: Watch): void {
    if ("register" in storage) this.registerWatches.push({ ...watch, storage, before: 0 });
    else this.wordWatches.set(storage.address, [...(this.wordWatches.get(storage.address) ?? []), watch]);
  }

  private firingAtPc(): number[] {
    const { pc, calls } = this.core.registers;
    const fired = this.byAddress.get(pc)?.slice() ?? [];
    for (const { index, maxCalls } of this.statements) {
      if (calls <= maxCalls && this.core.sourceMap.statements.has(pc)) fired.push(index);
    }
    return fired.length > 0 && this.isAboutToBeInterrupted() ? [] : fired;
  }

  /** The handler will come back to this instruction, and a breakpoint on it should stop once, not twice. */
  private isAboutToBeInterrupted(): boolean {
    const { kind, trap, nextPc } = this.core.processor.lookAhead();
    return kind === "trap" && isInterruption(trap) && this.core.handles(nextPc);
  }

  /** Translated code leaves IO, kernel calls and most traps to the interpreter, so few events need anything of it. */
  private restrictionsOnTranslatedCode(): Restrictions | undefined {
    const callsFloor = Math.max(-Infinity, ...this.statements.map(({ maxCalls }) => maxCalls));
    if (this.always.length > 0 || callsFloor === Infinity) return undefined;
    const others = this.registerWatches.filter(
      ({ storage, needsChange }) => storage.register !== slots.carry || !needsChange,
    );
    const registers = others.map(({ storage }) => storage.register);
    const trapsWrite: readonly number[] = [slots.pc, slots.s, slots.flags];
    return {
      addresses: new Set(this.byAddress.keys()),
      registers,
      words: [...this.wordWatches.keys()],
      carry: others.length < this.registerWatches.length,
      callsFloor,
      overflows:
        registers.some((register) => trapsWrite.includes(register)) ||
        this.events.some(({ id }) => /stackOverflow/i.test(id)),
    };
  }
}
