/** Each part is a thread. A question goes to the part that it is about, and names in the answer get its prefix. */
import { UserError } from "../../../../language/base/user-error";
import { prefixed } from "../../devices/inspector";
import type { Input } from "../../events";
import type {
  Cause,
  Command,
  Evaluation,
  EventKind,
  Frame,
  FrameId,
  Inspector,
  Memory,
  Port,
  Signal,
  Step,
  Thread,
  Time,
  Variable,
} from "../../inspector";
import type { BoardPicture } from "../../pictures";
import type { Point } from "../../point";
import type { Trigger } from "../../trigger";
import { powerFailureKind } from "../triggers";
import { Explainer } from "./explain";
import { inputFor } from "../inputs";
import type { Chip, Part, Processor } from "../parts";
import type { RunningBoard } from "../running-board";

const help = `power [SEED]    cuts the power; everything restarts, and the volumes recover
PART: LINE      gives LINE to that part's own console; PART: help tells what it takes
Anything else is an expression. PART.EXPRESSION is evaluated in that part.`;

export class BoardInspector implements Inspector {
  readonly eventKinds: readonly EventKind[];
  readonly memory: Memory | undefined;
  private readonly explainer: Explainer;

  constructor(private readonly board: RunningBoard) {
    const { processors, chips } = board.assembly;
    this.eventKinds = [
      ...[processors[0], chips[0]].flatMap((part) => part?.inspector.eventKinds ?? []),
      powerFailureKind,
    ];
    this.memory = processors[0]?.inspector.memory;
    this.explainer = new Explainer(board);
  }

  time(): Time {
    return { ticks: this.board.schedule.timePs, unit: "ps" };
  }

  threads(): Thread[] {
    return this.board.assembly.parts.map(({ name }, index) => ({ id: index + 1, name }));
  }

  frames(thread: number, limit: number): Frame[] {
    return this.board.names.partOf(thread).inspector.frames(1, limit);
  }

  scopes({ thread, depth }: FrameId): Variable[] {
    const part = this.board.names.partOf(thread);
    return part.inspector.scopes({ thread: 1, depth }).map((scope) => this.shown(part, scope));
  }

  children(handle: string, start: number, count: number): Variable[] {
    const { part, name } = this.board.names.split(handle);
    return part.inspector.children(name, start, count).map((child) => this.shown(part, child));
  }

  evaluate(expression: string, frame?: FrameId): Evaluation {
    const register = this.board.names.registerNamed(expression);
    if (register) return this.explainer.registerAt(register);
    const { part, name, inner } = this.locate(expression, frame);
    return this.shown(part, part.inspector.evaluate(name, inner));
  }

  assignment(expression: string, value: string, frame?: FrameId): Input {
    const { part, name, inner } = this.locate(expression, frame);
    return inputFor(part, running(part).inspector.assignment(name, value, inner));
  }

  command(line: string): Command | undefined {
    if (line.trim() === "help") return { reply: help };
    const power = /^\s*power(?:\s+(\d{1,9}))?\s*$/.exec(line);
    if (power) return { input: { kind: "powerFailure", seed: Number(power[1] ?? 0) } };
    const { part, name } = this.board.names.split(line.replace(/^(\s*\w+):\s*/, "$1."));
    const command = part.kind === "device" ? undefined : part.inspector.command(name);
    if (command?.runUntil)
      throw new UserError("on a board, a circuit is stepped by its clock or by what drives it");
    if (!command?.input) return command;
    const isForBoard = command.input.kind === "type" && part === this.board.names.partOf();
    return isForBoard ? command : commandFor(part, command);
  }

  stride(step: Step, thread: number): Trigger {
    const part = this.board.names.partOf(thread);
    const isFine = step === "in" || step === "instruction";
    if (part.kind !== "dragon") return { kind: isFine ? "subStep" : "statement", thread };
    const trigger = part.inspector.stride(step);
    return trigger.kind === "statement" || trigger.kind === "subStep" ? { ...trigger, thread } : trigger;
  }

  resolve(trigger: Trigger): Trigger | undefined {
    if (trigger.kind === "event")
      return this.eventKinds.some(({ id }) => id === trigger.event) ? trigger : undefined;
    if (trigger.kind === "change" || trigger.kind === "write") {
      const { storage } = this.evaluate(trigger.name);
      return storage === undefined ? undefined : { ...trigger, name: storage };
    }
    const { processors, chips } = this.board.assembly;
    const found = [...processors, ...chips].flatMap((part) => {
      const resolved = part.inspector.resolve(trigger);
      return resolved?.kind === "change"
        ? { ...resolved, name: this.board.names.qualified(part, resolved.name) }
        : (resolved ?? []);
    });
    const lineOf = (resolved: Trigger): number => (resolved.kind === "line" ? resolved.line : 0);
    return found.sort((first, second) => lineOf(first) - lineOf(second))[0];
  }

  standsBefore(event: string): boolean {
    return this.board.assembly.processors[0]?.inspector.standsBefore(event) ?? false;
  }

  signals(): Signal[] {
    const { processors, chips } = this.board.assembly;
    return [...processors, ...chips].flatMap((part) =>
      part.inspector.signals().map((signal) => signalOf(part, signal)),
    );
  }

  signal(text: string): Signal {
    const { part, name } = this.board.names.split(text);
    return signalOf(part, running(part).inspector.signal(name));
  }

  sample(text: string): string {
    const { part, name } = this.board.names.split(text);
    return running(part).inspector.sample(name);
  }

  lastSet(text: string): Trigger {
    const { names } = this.board;
    const { part, name } = names.split(text);
    if (names.registerNamed(text) || part.kind === "device") return { kind: "write", name: text };
    const trigger = part.inspector.lastSet(name);
    return "name" in trigger ? { ...trigger, name: names.qualified(part, trigger.name) } : trigger;
  }

  standing(name: string): Cause | undefined {
    return this.explainer.standing(name);
  }

  explain(name: string, at: Point, standing?: Cause): Cause {
    return this.explainer.explain(name, at, standing);
  }

  picture(focus?: string): BoardPicture {
    const focused = focus === undefined ? undefined : this.board.names.split(focus);
    const parts = this.board.assembly.parts.map((part) => ({
      name: part.name,
      machine: part.kind === "device" ? part.design.kind : part.kind,
      picture: part.inspector.picture(part === focused?.part ? focused.name : undefined),
    }));
    return { machine: "board", parts };
  }

  /** A circuit with no clock is left out: an edit to the program changes what it is asked, and when. */
  ports(): Port[] {
    const isTimed = this.board.assembly.processors.length === 0;
    return this.watched.flatMap((part) =>
      part.inspector
        .ports()
        .map((port) => ({ ...port, name: `${part.name}.${port.name}`, isTimed: port.isTimed && isTimed })),
    );
  }

  portTriggers(): Trigger[] {
    return this.watched.map((part) => ({ kind: "subStep", thread: this.board.names.threadOf(part) }));
  }

  milestone(input: Input): Time {
    const [first] = this.board.assembly.processors;
    const isTyping = input.kind === "type" || input.kind === "endOfInput";
    return isTyping && first ? first.inspector.milestone(input) : this.time();
  }

  adopt(input: Input): Input {
    const part = this.board.assembly.processors.find(({ name }) => name === input.part);
    return part ? inputFor(part, part.inspector.adopt(input.input as Input)) : input;
  }

  private get watched(): Exclude<Part, Processor>[] {
    const { processors, chips, devices } = this.board.assembly;
    return [...chips.filter(({ stepPs }) => stepPs || processors.length === 0), ...devices];
  }

  private locate(expression: string, frame?: FrameId): { part: Part; name: string; inner?: FrameId } {
    const { names } = this.board;
    const { part, name } = names.split(expression, frame?.thread);
    return {
      part,
      name,
      inner: frame?.thread === names.threadOf(part) ? { thread: 1, depth: frame.depth } : undefined,
    };
  }

  private shown<Shown extends Variable>(part: Part, variable: Shown): Shown {
    const storage = variable.storage && this.board.names.qualified(part, variable.storage);
    return { ...prefixed(part.name, variable), storage };
  }
}

function commandFor(part: Part, { input, inThePast, ...rest }: Command): Command {
  return {
    ...rest,
    input: input && inputFor(part, input),
    inThePast: inThePast && commandFor(part, inThePast),
  };
}

function running(part: Part): Processor | Chip {
  if (part.kind === "device")
    throw new UserError(`'${part.name}' is a device: its values can be looked at and watched, and no more`);
  return part;
}

function signalOf({ name }: Part, signal: Signal): Signal {
  return { ...signal, name: `${name}.${signal.name}`, path: [name, ...signal.path] };
}
