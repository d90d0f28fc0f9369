import * as v from "valibot";
import { unlessRefused, UserError } from "../../../../language/base/user-error";
import { splitName } from "../../devices/bus";
import { prefixed } from "../../devices/inspector";
import type { Input } from "../../events";
import type {
  Cause,
  Command,
  Evaluation,
  Frame,
  FrameId,
  Inspector,
  Signal,
  Step,
  Thread,
  Time,
  Variable,
} from "../../inspector";
import { keyboardEvents } from "../../keyboard";
import type { RingPicture } from "../../pictures";
import { placeOfAuthor } from "../../place-of-author";
import type { Point } from "../../point";
import type { Trigger } from "../../trigger";
import { callStack, innermost, type Activation } from "../call-stack";
import type { Core } from "../core";
import { eventKinds, isEvent } from "../events";
import { isAboutToReadNothing } from "../keyboard-wait";
import { addressesOf } from "../triggers";
import { nameOf, nameOfAll, valueIn, widthOf, type Storage } from "../storage";
import { locatorsOf, usualSignals } from "./usual-signals";
import { Explainer } from "./explain";
import { evaluate, locate, locateAll, namesSeveral, wordFor } from "./expressions";
import { keyboardScopes, typingCommand } from "./keyboard";
import { MemoryView } from "./memory-view";
import { ringPicture } from "./picture";
import type { NextStep, Shown, SourceView, Watched } from "./source-view";
import { assemblyScopes, processorScopes, shownData, shownStorage, valueText, wordText } from "./variables";

/** The way to a variable: its frame's depth, the expression or else the scopes that it lies under, and indexes. */
const pathSchema = v.tupleWithRest([v.number(), v.nullable(v.string())], v.number());
type Path = v.InferOutput<typeof pathSchema>;

/** An assignment as it was asked for: the expression, the value and the depth of the frame. */
const writtenSchema = v.tuple([v.string(), v.string(), v.number()]);

const help = `type TEXT      types TEXT and a line feed on the Dragon's keyboard
type "TEXT"    types just what is between the quotes, with escapes such as \\n
Anything else is an expression, such as Local[0], Mem[table / 4 + 2] or Top > 10.`;

export class DragonInspector implements Inspector {
  readonly eventKinds = eventKinds;
  readonly memory: MemoryView;
  private locators: Map<string, () => Storage> | undefined;

  constructor(
    private readonly core: Core,
    private readonly view?: SourceView,
  ) {
    this.memory = new MemoryView(core);
  }

  time(): Time {
    const { timing, moment } = this.core;
    return timing ? { ticks: timing.cyclesSincePowerOn, unit: "cycles" } : { ticks: moment, unit: "steps" };
  }

  threads(): Thread[] {
    return [{ id: 1, name: "Dragon" }];
  }

  frames(_thread: number, limit: number): Frame[] {
    const { sourceMap } = this.core;
    return this.activations(limit).map(({ pc, site }) => ({
      name: sourceMap.nameAt(site),
      place: sourceMap.placeAt(site),
      address: pc,
    }));
  }

  scopes({ depth }: FrameId): Variable[] {
    const ofDevices = this.core.bus.devices.flatMap(({ name, inspector }) =>
      inspector.scopes().map((scope) => prefixed(name, { ...scope, name: `${scope.name} of ${name}` })),
    );
    return [
      ...this.headings(depth).map((heading, index) => variableOf(heading, [depth, null, index])),
      ...ofDevices,
    ];
  }

  children(handle: string, start: number, count: number): Variable[] {
    const { part, name = "" } = splitName(handle, this.core.bus.devices) ?? {};
    if (part) return part.inspector.children(name, start, count).map((child) => prefixed(part.name, child));
    const path = parsePath(handle);
    const [depth, expression, ...indexes] = path;
    const root =
      expression === null ? this.headings(depth).at(indexes.shift() ?? 0) : this.read(expression, depth);
    const partOf = (shown: Shown | undefined, index: number): Shown | undefined =>
      shown?.parts && index < shown.parts.count ? shown.parts.at(index) : undefined;
    const parts = indexes.reduce(partOf, root)?.parts;
    if (!parts) return [];
    const length = Math.min(count, parts.count - start);
    return Array.from({ length }, (_, index) =>
      variableOf(parts.at(start + index), [...path, start + index]),
    );
  }

  evaluate(expression: string, frame?: FrameId): Evaluation {
    const owned = splitName(expression, this.core.bus.devices);
    if (owned) return prefixed(owned.part.name, owned.part.inspector.evaluate(owned.name));
    const depth = frame?.depth ?? 0;
    const shown = this.read(expression, depth);
    return { ...variableOf(shown, [depth, expression]), holds: shown.holds };
  }

  assignment(expression: string, value: string, frame?: FrameId): Input {
    const activation = this.activation(frame?.depth ?? 0);
    const inSource = this.view?.assignment(expression, value, activation);
    const storage = inSource?.storage ?? locate(expression, this.core, activation);
    const word = inSource?.word ?? wordFor(storage, value.replace(/ \(0x\w+\)$/, ""), this.core, activation);
    return {
      kind: "set",
      name: nameOf(storage),
      value: word,
      written: [expression, value, frame?.depth ?? 0],
    };
  }

  milestone({ kind }: Input): Time {
    return kind === "type" || kind === "endOfInput"
      ? { ticks: this.core.devices.consoleReads, unit: "console reads" }
      : { ticks: this.core.moment, unit: "steps" };
  }

  adopt(input: Input): Input {
    const { success, output } = v.safeParse(writtenSchema, input.written);
    return success ? this.assignment(output[0], output[1], { thread: 1, depth: output[2] }) : input;
  }

  command(line: string): Command | undefined {
    if (line.trim() === "help") return { reply: help };
    return typingCommand(line, this.core.devices);
  }

  stride(step: Step): Trigger {
    const { registers, sourceMap } = this.core;
    if (step === "instruction" || sourceMap.statements.size === 0) return { kind: "subStep" };
    if (step === "in") return { kind: "statement" };
    // From a vector or the library, the program's next line may well lie deeper, as it does at the very start.
    const isAtProgram =
      sourceMap.isInProgram(registers.pc) ||
      this.activations(2).some(({ site }) => sourceMap.isInProgram(site));
    if (step === "over" && !isAtProgram) return { kind: "statement" };
    return { kind: "statement", maxDepth: registers.calls + (step === "over" ? 1 : 0) };
  }

  resolve(trigger: Trigger): Trigger | undefined {
    const { sourceMap } = this.core;
    switch (trigger.kind) {
      case "line": {
        const row = sourceMap.statementsFrom(trigger.file, trigger.line).at(0);
        return row && { ...trigger, line: row.line };
      }
      case "function":
        return addressesOf(trigger, sourceMap).length > 0 ? trigger : undefined;
      case "address":
        return trigger.address >>> 0 === trigger.address ? trigger : undefined;
      case "event":
        return isEvent(trigger.event) ? trigger : undefined;
      case "change":
      case "write":
        return unlessRefused(() => ({ ...trigger, name: this.watched(trigger.name).name }));
      default:
        return trigger;
    }
  }

  standsBefore(event: string): boolean {
    return event === keyboardEvents.read && isAboutToReadNothing(this.core);
  }

  signals(): Signal[] {
    return usualSignals.map((name) => this.signal(name));
  }

  signal(name: string): Signal {
    return { name, width: widthOf(this.storages(name)[0]), path: [name] };
  }

  sample(name: string): string {
    this.locators ??= locatorsOf(this.core, (usual) => this.view?.declares(usual) ?? false);
    const storage = this.locators.get(name)?.() ?? this.storages(name)[0];
    return (valueIn(storage, this.core) >>> 0).toString(2).padStart(widthOf(storage), "0");
  }

  lastSet(name: string): Trigger {
    return this.watched(name).lastSet;
  }

  explain(name: string, at: Point): Cause {
    const explainer = new Explainer(this.core);
    const owned = splitName(name, this.core.bus.devices);
    if (!owned)
      return this.view?.explain(name, at.moment) ?? explainer.explain(this.storages(name), at.moment);
    const account = explainer.ofDevice(
      owned.part.inspector.changeVerb(owned.name),
      at.moment,
      () => placeOfAuthor(this),
      () => this.nextStep(),
    );
    return { name, value: this.evaluate(name).value, role: "data", at, ...account };
  }

  nextStep(): NextStep {
    return this.view?.nextStep() ?? new Explainer(this.core).nextStep();
  }

  picture(): RingPicture {
    return ringPicture(this.core);
  }

  /** The registers or words that a name stands for now, in the terms of the source language or of assembly. */
  watched(name: string): Watched {
    if (splitName(name, this.core.bus.devices)) {
      const { storage = name } = this.evaluate(name);
      const read = (): string => this.evaluate(storage).value;
      return { name: storage, storages: [], read, lastSet: { kind: "write", name: storage } };
    }
    const activation = innermost(this.core);
    const inSource = this.view?.watched(name, activation);
    if (inSource) return inSource;
    const storages = locateAll(name, this.core, activation);
    return { name: nameOfAll(storages), storages, lastSet: { kind: "write", name: nameOfAll(storages) } };
  }

  private storages(name: string): Storage[] {
    const { storages, read } = this.watched(name);
    if (read) throw new UserError(`'${name}' is a value of a device, and has no waveform`);
    return storages;
  }

  private activations(limit: number): Activation[] {
    const shown: Activation[] = [];
    let isInnermost = true;
    for (const activation of callStack(this.core)) {
      if (shown.length >= limit) break;
      if (this.view?.showsFrame(activation, isInnermost) ?? true) shown.push(activation);
      isInnermost = false;
    }
    return shown;
  }

  private activation(depth: number): Activation {
    const activation = this.activations(depth + 1).at(depth);
    if (!activation) throw new UserError(`there is no frame at depth ${depth}`);
    return activation;
  }

  private headings(depth: number): Shown[] {
    const activation = this.activation(depth);
    return [
      ...(this.view?.scopes(activation) ?? assemblyScopes(activation, this.core)),
      ...processorScopes(this.core),
      ...keyboardScopes(this.core.devices),
    ];
  }

  private read(expression: string, depth: number): Shown & { holds: boolean } {
    const { core } = this;
    const activation = this.activation(depth);
    const shown = this.view?.evaluate(expression, activation);
    if (shown) return shown;
    if (namesSeveral(expression)) {
      const storages = locateAll(expression, core, activation);
      const value = storages.map((storage) => valueText(storage, core)).join(", ");
      return { name: expression, value, storage: nameOfAll(storages), holds: true };
    }
    const { value, storage, symbol } = evaluate(expression, core, activation);
    const place = symbol && core.sourceMap.placeOf(symbol);
    const holds = value !== 0;
    if (symbol?.kind === "data" && symbol.size > 4) return { ...shownData(symbol, core), holds };
    return {
      ...(storage ? shownStorage(storage, core, expression) : { name: expression, value: wordText(value) }),
      place,
      holds,
    };
  }
}

function variableOf({ parts, ...variable }: Shown, path: Path): Variable {
  return parts ? { ...variable, children: { handle: JSON.stringify(path), count: parts.count } } : variable;
}

function parsePath(handle: string): Path {
  try {
    return v.parse(pathSchema, JSON.parse(handle));
  } catch {
    throw new UserError(`'${handle}' is the handle of no variable`);
  }
}
