/** What a client may ask of the daemon. docs/daemon.md describes it for those who write their own. */
import type { Problem } from "../../language/source/diagnostics";
import type { FineEvent, Input } from "../machines/events";
import type {
  Evaluation,
  EventKind,
  Frame,
  FrameId,
  Instruction,
  Signal,
  Thread,
  Time,
  Variable,
} from "../machines/inspector";
import type { DesignRequest, Engine, Presentation } from "../machines/machine-kind";
import type { Picture } from "../machines/pictures";
import type { Point } from "../machines/point";
import type { Note } from "../machines/transcript";
import type { Trigger } from "../machines/trigger";
import type { Window } from "../stream/queries/derived";
import type { Difference } from "../stream/queries/diff/difference";
import type { Finding } from "../../language/source/diagnostics";
import type { Report } from "../stream/queries/report";
import type { Position, StopEvent } from "../stream/format/stream-event";
import type { Halt, Journey } from "../stream/timeline/travel";
import type { EdgeSearch } from "../stream/queries/edges";
import type { Stretch } from "../stream/queries/survey";
import type { Column, WavesRequest } from "../stream/queries/waves";
import type { Link, Question } from "../stream/queries/why";
import type { TestRequest, TestResult } from "./tests";

export interface InterfaceName {
  readonly name: string;
  readonly version: number;
}

/** `DaemonMethods`, and `RunMethods` with one more parameter, `run`, the id of an attached run. */
export const mainInterface: InterfaceName = { name: "Tarragon", version: 1 };
/** `ControlMethods`. It never changes, so that a client of any release can replace a daemon of any other. */
export const controlInterface: InterfaceName = { name: "TarragonControl", version: 1 };

/** A call has one result. Before that, it may send any number of parts. */
export interface Method<Params = unknown, Result = unknown, Part = never> {
  readonly params: Params;
  readonly result: Result;
  readonly part: Part;
}

/**
 * A call that adds to the stream. If its answer is lost, nobody knows whether it was recorded, so it is not sent
 * again. Any other call is.
 */
interface Unrepeatable<Params, Result> extends Method<Params, Result> {
  readonly isUnrepeatable: true;
}

/** The same for run time. The type checker holds it to `RunMethods`. */
export const unrepeatable: {
  readonly [
    Name in keyof RunMethods as RunMethods[Name] extends { isUnrepeatable: true } ? Name : never
  ]: true;
} = { input: true, assign: true, command: true, bookmark: true };

export type Methods<Table> = { readonly [Name in keyof Table]: Method<unknown, unknown, unknown> };
type Nothing = object;

export interface ControlMethods {
  status: Method<Nothing, DaemonStatus>;
  /** With `replaced`, other clients are told to carry on with the next daemon. */
  stop: Method<{ replaced?: boolean }, void>;
}

export interface DaemonMethods {
  /** Builds a design and starts a run of it at its origin, attached. There is no run if a problem is an error. */
  start: Method<StartRequest, { problems: readonly Problem[]; attached?: Attached }>;
  /** Starts a run on a copy of a stream, at its origin, attached. */
  open: Method<{ stream: string; engine?: Engine }, Attached>;
  /** A run is in memory while a client is attached to it, and is reopened from its stream when one comes. */
  attach: Method<{ run: string }, Attached>;
  release: Method<{ run: string }, void>;
  /** Returns once no other client is attached. */
  alone: Method<{ run: string }, void>;
  /** The newest first. */
  runs: Method<Nothing, RunListing[]>;
  /** Sends the list now, and whenever it changes, until cancelled. */
  followRuns: Method<Nothing, void, RunListing[]>;
  /** Builds and runs a design now, and after each change to its files, until cancelled. */
  watch: Method<WatchRequest, void, Trial>;
  /** For each design, whether it has checks. */
  hasChecks: Method<{ designs: readonly DesignRequest[] }, boolean[]>;
  /** Builds a design, runs it to its end, and judges it. */
  test: Method<TestRequest, TestResult>;
}

export interface RunMethods extends ViewMethods {
  state: Method<Nothing, RunState>;
  /** Sends the state now, and whenever any client changes it, until cancelled. */
  follow: Method<Nothing, void, RunState>;
  /** Steps or continues, in either direction. Cancelling it is a pause. */
  travel: Method<Journey, RunState, Progress>;
  /** Without `subStep`, to the end of the moment. Without `moment`, to the last point recorded. */
  seek: Method<{ branch?: number; moment?: number; subStep?: number }, RunState, Progress>;
  pause: Method<Nothing, RunState>;
  /** The input is on disk when this returns. In the past, it begins a new branch. */
  input: Unrepeatable<{ input: Input }, RunState>;
  assign: Unrepeatable<
    { expression: string; value: string; frame?: FrameId },
    { state: RunState; variable: Variable }
  >;
  /** A line typed at the machine's console. Null if it is no command, and so is to be evaluated. */
  command: Unrepeatable<{ line: string }, { state: RunState; reply?: string; stride?: Trigger } | null>;
  bookmark: Unrepeatable<{ label: string }, RunState>;
  save: Method<{ path: string }, void>;

  report: Method<Nothing, Report>;
  overview: Method<Nothing, Overview>;
  source: Method<{ path: string }, string>;
  threads: Method<Nothing, Thread[]>;
  frames: Method<{ thread: number; limit: number }, Frame[]>;
  scopes: Method<{ frame: FrameId }, Variable[]>;
  children: Method<{ handle: string; start: number; count: number }, Variable[]>;
  evaluate: Method<{ expression: string; frame?: FrameId }, Evaluation>;
  /** Each trigger as it will act, or why it never can. */
  resolve: Method<{ triggers: readonly Trigger[] }, ({ trigger: Trigger } | { refusal: string })[]>;
  memory: Method<{ address: number; length: number }, Uint8Array>;
  disassemble: Method<{ address: number; offset: number; count: number }, Instruction[]>;
  /** Those named, or else those that a waveform shows by default. */
  signals: Method<{ names?: readonly string[] }, Signal[]>;
  picture: Method<{ focus?: string }, Picture | null>;

  events: Method<Window & { only?: string }, void, FineEvent[]>;
  vcd: Method<Window & { names?: readonly string[] }, void, string>;
  why: Method<Question, Link>;
}

/** What waveforms and timelines are drawn from. */
export interface ViewMethods {
  /** A window that is too long to watch is sampled, and then `isExact` is false. */
  waves: Method<WavesRequest, { isExact: boolean }, Column[]>;
  /** The digits of each signal now, or none for a name that means nothing. */
  sample: Method<{ names: readonly string[] }, string[]>;
  edge: Method<EdgeSearch, number | null>;
  /** The last moment whose time is at most `ticks`. */
  momentAt: Method<{ ticks: number; branch?: number }, number>;
  survey: Method<{ branch?: number }, void, Stretch[]>;
  /** The stored variables of this short name, in whatever instance. */
  find: Method<{ name: string }, Variable[]>;
}

export interface DaemonStatus {
  readonly pid: number;
  readonly release: string;
  readonly protocol: number;
  readonly node: string;
  readonly platform: string;
  readonly home: string;
  readonly log: string;
  readonly port: number;
  readonly startedAt: string;
  readonly memoryBytes: number;
  readonly clients: number;
  readonly runs: readonly RunListing[];
}

export type { DesignRequest };

export interface StartRequest extends DesignRequest {
  readonly engine?: Engine;
  /** Where the stream is written. The default is in the daemon's home. */
  readonly record?: string;
  /** Where the paths of a script's logs start from. The default is the program's folder. */
  readonly logFolder?: string;
  /** Lets the stream, and the files that a script writes, replace files that are not of their kind. */
  readonly force?: boolean;
}

/** What is known of a run from its start. */
export interface RunDescription {
  readonly machine: string;
  readonly engine: Engine;
  readonly program: string;
  readonly stimulus?: string;
  /** The paths of the texts that its stream holds. */
  readonly sources: readonly string[];
  /** Whether it was opened from somebody's stream, and not built here from those files. */
  readonly isFromStream: boolean;
  readonly eventKinds: readonly EventKind[];
  readonly hasKeyboard: boolean;
  readonly hasMemory: boolean;
  readonly presentation?: Presentation;
  /** What a person should be told about its stream: that its tail was torn, for one. */
  readonly notices: readonly string[];
}

export interface Attached {
  readonly run: string;
  readonly description: RunDescription;
  readonly state: RunState;
}

export interface RunState {
  /** Rises with every change, for as long as the run stays in memory. */
  readonly revision: number;
  readonly position: Position;
  readonly time: Time;
  /** The furthest point that this branch has been run to. */
  readonly frontier: Point;
  readonly moving: boolean;
  /** A journey with `typing` is under way, and is held until the program is typed at. */
  readonly isWaiting?: boolean;
  /** Why the last movement ended. */
  readonly halt?: Halt;
  /** In a run that `open` began: why the bookmark or the branch that has just been made is not in the opened file. */
  readonly notice?: string;
}

export interface Progress {
  /** Where the work has got to. Going backwards, it is the place being searched. */
  readonly position: Position;
  /** What the machine and the log points have said since the last part. */
  readonly output: string;
  readonly notes: readonly Note[];
  readonly logs: readonly string[];
  /** The journey is held from now until the program is typed at. */
  readonly isWaiting?: boolean;
}

export interface Overview {
  readonly branches: readonly {
    readonly id: number;
    /** Where it leaves its parent. */
    readonly fork?: Position;
    readonly frontier: Point;
    /** How it ended, if it has. */
    readonly stop?: StopEvent["reason"];
  }[];
  readonly inputs: readonly (Position & { readonly input: Input })[];
  readonly bookmarks: readonly (Position & { readonly label: string })[];
}

export interface RunListing {
  readonly id: string;
  readonly machine: string;
  readonly program: string;
  readonly stream: string;
  readonly startedAt: string;
  readonly status: "running" | "paused" | "closed";
  readonly clients: number;
  /** How many it has. Both are absent for a run that an earlier release recorded, until it is next changed. */
  readonly bookmarks?: number;
  readonly forks?: number;
}

export interface WatchRequest extends DesignRequest {
  /** How long each run may take, and each comparison. The default is 4 s. */
  readonly limitMs?: number;
}

/** What came of building and running a watched design. */
export interface Trial {
  /** From building. If one is an error, nothing ran. */
  readonly problems: readonly Problem[];
  /** Why it could not even be read, or its run was given up. */
  readonly refusal?: string;
  readonly failures: readonly Finding[];
  readonly warnings: readonly Finding[];
  /** `limit` if it was still running when its time was up. */
  readonly stop?: Report["stop"];
  readonly moment?: number;
  /** Where it was when its time or its memory ran out. Whatever comes after that has not been checked. */
  readonly unfinished?: Finding;
  /** Where it first behaves otherwise than the version before. Undoing an edit is no difference. */
  readonly difference?: Difference & {
    /** Streams of the two versions, which last until the next trial. */
    readonly now: string;
    readonly before: string;
  };
  /** Says which inputs of the design's last run could not be given to this version, and why. */
  readonly unapplied?: readonly string[];
}
