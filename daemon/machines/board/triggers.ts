/** A run's triggers, shared out among the parts. A few are about the board itself, and stay with it. */
import { keyboardEvents } from "../keyboard";
import type { EventKind } from "../inspector";
import type { Trigger } from "../trigger";
import type { Assembly, IoAccess } from "./assembly";
import { type BoardNames } from "./names";
import type { Part } from "./parts";

export const powerFailureKind: EventKind = {
  id: "powerFailure",
  label: "Power failures",
  stopsByDefault: false,
};

/** What a sub-step has done, as far as the board's own triggers care. */
export interface Happened {
  readonly part: Part;
  /** It was the last of a device's or a shadow's work. */
  readonly endsJob: boolean;
  readonly access?: IoAccess;
  readonly event?: "powerFailure" | "fault";
}

interface Share {
  readonly triggers: Trigger[];
  /** For each of those, its index among the board's. */
  readonly indexes: number[];
}

export class BoardTriggers {
  private readonly shares = new Map<Part, Share>();
  private readonly own: { readonly index: number; readonly fires: (happened: Happened) => boolean }[] = [];
  /** The values of devices that are watched, and what each was before the present sub-step. */
  private readonly values: { read(): string; before: string }[] = [];
  private stepsDevice = false;

  constructor(
    readonly triggers: readonly Trigger[],
    private readonly assembly: Assembly,
    private readonly names: BoardNames,
  ) {
    for (const part of assembly.parts) this.shares.set(part, { triggers: [], indexes: [] });
    triggers.forEach((trigger, index) => this.add(trigger, index));
  }

  triggersOf(part: Part): readonly Trigger[] {
    return this.shares.get(part)?.triggers ?? [];
  }

  beforeRun(): void {
    this.assembly.pausesAtReads = this.values.length > 0 || this.stepsDevice;
    for (const value of this.values) value.before = value.read();
  }

  /** Gives the board's indexes of all that fire. `fired` has the part's indexes of those that fired in the part. */
  firing(happened: Happened, fired: readonly number[]): readonly number[] {
    if (this.triggers.length === 0) return fired;
    const indexes = this.shares.get(happened.part)?.indexes ?? [];
    const inPart = fired.map((index) => indexes[index]).filter((index) => this.holds(index, happened.part));
    const own = this.own.flatMap(({ index, fires }) => (fires(happened) ? index : []));
    return [...new Set([...inPart, ...own])].sort((first, second) => first - second);
  }

  /** The keyboard is the first processor's. A board waits only if no other part can get a processor out of its loop. */
  private holds(index: number, part: Part): boolean {
    const trigger = this.triggers[index];
    if (trigger.kind !== "event" || part.kind !== "dragon") return true;
    const { processors, chips } = this.assembly;
    if (trigger.event === keyboardEvents.read || trigger.event === keyboardEvents.query)
      return part === processors[0];
    if (trigger.event !== keyboardEvents.wait) return true;
    const mayBeInterrupted =
      part.machine.core.registers.trapsEnabled && chips.some(({ socket }) => socket.interrupt);
    return !mayBeInterrupted && processors.every((other) => other === part || other.machine.core.ending);
  }

  private add(trigger: Trigger, index: number): void {
    if (trigger.kind === "change" || trigger.kind === "write") return this.addWatch(trigger, index);
    if (trigger.kind === "event") this.own.push({ index, fires: ({ event }) => event === trigger.event });
    const thread = "thread" in trigger ? trigger.thread : undefined;
    const parts = thread === undefined ? this.assembly.parts : [this.names.partOf(thread)];
    for (const part of parts) {
      const isLinelessStatement = trigger.kind === "statement" && (part.kind === "device" || !part.stepPs);
      // A device has no lines, so a step of its own thread is one whole job or access.
      const stepsByJobs = isLinelessStatement
        ? thread !== undefined
        : trigger.kind === "subStep" && part.kind === "device";
      this.stepsDevice ||= stepsByJobs && part.kind === "device";
      if (stepsByJobs) this.own.push({ index, fires: (happened) => endsStepOf(part, happened) });
      else if (!isLinelessStatement && concerns(part, trigger)) this.give(part, trigger, index);
    }
  }

  private addWatch(trigger: Extract<Trigger, { name: string }>, index: number): void {
    const { assembly, names } = this;
    const register = names.registerNamed(trigger.name);
    if (register)
      return void this.own.push({
        index,
        fires: ({ access }) => access?.address === register.address && access.isWrite,
      });
    const { part, name: written } = names.split(trigger.name);
    const name = part.inspector.evaluate(written).storage ?? written;
    if (part.kind !== "device") {
      const isInMemory =
        part.kind === "dragon" && part.inspector.watched(name).storages.some((one) => "address" in one);
      for (const watcher of isInMemory ? assembly.processors : [part])
        this.give(watcher, { ...trigger, name }, index);
      return;
    }
    const value = { read: () => part.inspector.evaluate(name).value, before: "" };
    this.values.push(value);
    const fires = ({ part: stepped, access, event }: Happened): boolean => {
      const { before } = value;
      if (stepped === part || access?.part === part || event === "powerFailure") value.before = value.read();
      return value.before !== before;
    };
    this.own.push({ index, fires });
  }

  private give(part: Part, trigger: Trigger, index: number): void {
    this.shares.get(part)?.triggers.push(trigger);
    this.shares.get(part)?.indexes.push(index);
  }
}

function endsStepOf(part: Part, happened: Happened): boolean {
  if (part.kind === "device" && !part.machine.command) return happened.access?.part === part;
  return happened.part === part && happened.endsJob;
}

function concerns(part: Part, trigger: Trigger): boolean {
  if (part.kind === "device") return false;
  if (trigger.kind === "event") return true;
  const resolved = part.inspector.resolve(trigger);
  return (
    resolved !== undefined &&
    (resolved.kind !== "line" || (trigger.kind === "line" && resolved.line === trigger.line))
  );
}
