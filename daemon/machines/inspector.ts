import type { Place } from "../../language/source/source-file";
import type { Input, Json } from "./events";
import type { Point } from "./point";
import type { Trigger } from "./trigger";

export interface Thread {
  /** From 1. */
  readonly id: number;
  readonly name: string;
}

export interface Frame {
  readonly name: string;
  readonly place?: Place;
  /** The address of its next instruction, on a machine that has them. */
  readonly address?: number;
}

/** One frame of one thread. Depth 0 is the innermost. */
export interface FrameId {
  readonly thread: number;
  readonly depth: number;
}

export interface Variable {
  readonly name: string;
  readonly value: string;
  readonly type?: string;
  /** What `evaluate` and `assignment` take to mean this. */
  readonly expression?: string;
  /** What a `change` trigger and `explain` take to mean this storage, whatever frame is current by then. */
  readonly storage?: string;
  /** Where it is declared. */
  readonly place?: Place;
  /** A byte address for `Memory.read`. */
  readonly address?: number;
  /** `handle` is for `Inspector.children`, and holds until the machine moves. */
  readonly children?: { readonly handle: string; readonly count: number };
}

export interface Evaluation extends Variable {
  /** Whether it counts as true in a breakpoint's condition. */
  readonly holds: boolean;
}

export type Step = "in" | "over" | "out" | "instruction";

/** A kind of event that a debugger offers to stop at: a trap, an oscillation, a crash. */
export interface EventKind {
  readonly id: string;
  readonly label: string;
  readonly stopsByDefault: boolean;
}

/** What a line typed in the debug console comes to: words to show, an input to apply, or both. */
export interface Command {
  readonly reply?: string;
  readonly input?: Input;
  /** The input gives the machine steps to take at once: run until this fires. */
  readonly runUntil?: Trigger;
  /** What it comes to instead where it begins a new branch. */
  readonly inThePast?: Command;
}

/** Something that has a waveform. */
export interface Signal {
  readonly name: string;
  readonly width: number;
  /** Where it sits in a hierarchy, with its own short name last. */
  readonly path: readonly string[];
  readonly place?: Place;
}

/** A machine's own time: `ticks` of one `unit` each. A unit of real time is spelled as in VCD: "ps", "ns". */
export interface Time {
  readonly ticks: number;
  readonly unit: string;
}

export interface Instruction {
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly text: string;
  readonly label?: string;
  readonly place?: Place;
}

/** Addresses count bytes. */
export interface Memory {
  /** Fewer bytes than asked for if the rest cannot be read. */
  read(address: number, length: number): Uint8Array;
  /** Exactly `count` instructions, starting `offset` instructions after (or before) the one at `address`. */
  disassemble(address: number, offset: number, count: number): Instruction[];
}

/** One link in the answer to "why?". */
export interface Cause {
  readonly name: string;
  readonly value: string;
  /** What to ask about to follow it further, if `name` will not do at every moment. */
  readonly storage?: string;
  /** It is a temporary, with no name in the program. If `explain` marks it so too, its own causes replace it. */
  readonly isIncidental?: boolean;
  /** If the same statement gives the same storage an earlier value further down the answer, that link is left folded. */
  readonly foldsRepeats?: boolean;
  /** How it bears on the link above: data flows into it, control lets that happen. */
  readonly role: "data" | "control";
  readonly at: Point;
  /** In plain words: "pulled low through m3", "stored by SR4". */
  readonly how: string;
  readonly place?: Place;
  /** Absent where the machine leaves the question open: why did `name` have this value at `at`? */
  readonly causes?: readonly Cause[];
}

/** Something that the outside world sees, under a name that an edit leaves alone: a pin, a committed page. */
export interface Port {
  readonly name: string;
  readonly value: string;
  /** Whether two runs must give it each value at the same `Inspector.time`, and not only in the same order. */
  readonly isTimed: boolean;
  readonly place?: Place;
}

/** Looks at a machine as it is now. Nothing here changes the machine, except `explain`. */
export interface Inspector extends Debugging, Waveforms, Causes, Comparison {
  /** Data for this machine's own picture, drawn around `focus` if one is named: a `Picture`, for ours. Or null. */
  picture(focus?: string): Json;
}

export interface Debugging {
  readonly eventKinds: readonly EventKind[];
  readonly memory?: Memory;

  time(): Time;
  threads(): Thread[];
  /** The innermost frames first, and at most `limit` of them. */
  frames(thread: number, limit: number): Frame[];
  /** The headings of the Variables pane. Each has children. */
  scopes(frame: FrameId): Variable[];
  children(handle: string, start: number, count: number): Variable[];
  evaluate(expression: string, frame?: FrameId): Evaluation;
  /** The input that would give `expression` the value written in `value`. */
  assignment(expression: string, value: string, frame?: FrameId): Input;
  /** Undefined if the line is no command of this machine's, and so is to be evaluated. */
  command(line: string): Command | undefined;

  /** The trigger at which a step from here ends, forwards or backwards. */
  stride(step: Step, thread: number): Trigger;
  /** The trigger as it will act (a line moves down to the next with code), or undefined if it can never fire. */
  resolve(trigger: Trigger): Trigger | undefined;
  /** For a kind of event that fires before it happens: whether it is about to. Only the origin needs to be asked. */
  standsBefore?(event: string): boolean;
}

export interface Waveforms {
  /** The signals that a waveform shows unless told otherwise. */
  signals(): Signal[];
  /** A signal by name, among those or not. */
  signal(name: string): Signal;
  /** Its present value as digits 0, 1 and X, the most significant first. */
  sample(name: string): string;
  /** How long the present values are known to last, on a machine whose time passes after a step and not within it. */
  timeReached?(): Time;
}

/** One step of the answer to "why?". */
export interface Causes {
  /** The trigger whose last firing gave `name` the value that it has now. */
  lastSet(name: string): Trigger;
  /** What holds `name` at its value now, if that may differ from what last set it. Its causes have no order. */
  standing?(name: string): Cause | undefined;
  /**
   * Runs on to `at`, where that trigger fired, and tells how `name` got its value there. The machine is at rest,
   * at most one moment before `at`. If the trigger never fired, both are at the origin. `standing` is from the point
   * that was asked about.
   */
  explain(name: string, at: Point, standing?: Cause): Cause;
  /** How the input that has just been applied changed `name`, if there is more to say than that it came from outside. */
  explainInput?(name: string, input: Input): Cause | undefined;
}

export interface Comparison {
  /** What two versions of a design are compared by, besides their output. It is asked at the ends of moments. */
  ports?(): Port[];
  /** One of these fires in each moment in which a port changes. The default fires in every moment. */
  portTriggers?(): Trigger[];
  /**
   * How far the run has come, by the measure that suits an input of this kind and that an edit is least likely to
   * shift: console reads, for a typed character. It never falls as the run goes on. The default is `time`.
   */
  milestone?(input: Input): Time;
  /** An input that was made for another version of the design, made anew from the names in it. */
  adopt?(input: Input): Input;
}
