import { endsWithAny } from "../../../language/base/endings";
import { UserError } from "../../../language/base/user-error";
import type { Progress, RunDescription, RunMethods, RunState } from "../../protocol/protocol";
import type { Recording } from "../../disk/recording";
import type { Input } from "../../machines/events";
import { Cancelled, perform, type Task } from "../../stream/timeline/task";
import type { Timeline } from "../../stream/timeline/timeline";
import { type Halt, haltOn, type Journey, strideOf, travel } from "../../stream/timeline/travel";
import { Changes } from "../calls/changes";
import type { Call } from "../../protocol/methods";
import { ProgressReporter } from "./progress-reporter";
import { RunFiles } from "./run-files";

export interface LiveRunOptions {
  /** A stream from elsewhere must not be able to write to any path. */
  readonly isFromStream: boolean;
  readonly notices?: readonly string[];
  readonly logFolder?: string;
  readonly force?: boolean;
}

interface Movement {
  readonly isRunningOn: boolean;
  readonly pause: AbortController;
  isWaiting: boolean;
}

/** A movement is one task, unless it has to wait for typing. */
type Leg = (reporter: ProgressReporter, isFirst: boolean) => Task<Halt>;

/** A recording that several callers share. One moves it at a time, and all may look at it meanwhile. */
export class LiveRun {
  readonly timeline: Timeline;
  readonly changes = new Changes();
  private readonly files = new RunFiles();
  private movement: Movement | undefined;
  private halt: Halt | undefined;

  constructor(
    readonly recording: Recording,
    private readonly options: LiveRunOptions,
  ) {
    this.timeline = recording.timeline;
  }

  get description(): RunDescription {
    const { blueprint, engine, machine } = this.timeline;
    const { kind, program = kind.name, stimulus, sources = [] } = blueprint;
    return {
      machine: kind.name,
      engine,
      program,
      stimulus,
      sources: sources.map(({ path }) => path),
      isFromStream: this.options.isFromStream,
      eventKinds: machine.inspector.eventKinds,
      hasKeyboard: kind.hasKeyboard ?? false,
      hasMemory: machine.inspector.memory !== undefined,
      presentation: kind.presentation,
      notices: this.options.notices ?? [],
    };
  }

  get state(): RunState {
    const { head, machine } = this.timeline;
    return {
      revision: this.changes.count,
      position: head.position,
      time: machine.inspector.time(),
      frontier: head.branch.frontier,
      moving: this.movement !== undefined,
      ...(this.movement?.isWaiting && { isWaiting: true }),
      halt: this.halt,
    };
  }

  async travel(journey: Journey, call: Call<Progress>): Promise<RunState> {
    if (this.movement) throw new UserError("the run is already moving; pause it first");
    const resumable = { ...journey, step: undefined, stride: strideOf(this.timeline, journey) };
    const state = await this.move(call, !journey.backwards, (reporter, isFirst) =>
      travel(this.timeline, { ...resumable, entering: isFirst && journey.entering }, reporter),
    );
    if (["end", "halt", "fault", "limit"].includes(state.halt?.reason ?? "")) this.saveFiles();
    return state;
  }

  /** A seek takes the place of whatever movement is under way, as dragging a slider needs. */
  async seek(target: RunMethods["seek"]["params"], call: Call<Progress>): Promise<RunState> {
    const branch = this.timeline.history.branch(target.branch ?? this.timeline.head.branch.id);
    while (this.movement) await this.pause();
    const { moment, subStep = Infinity } = target;
    const point = moment === undefined ? branch.frontier : { moment, subStep };
    const { timeline } = this;
    return this.move(call, false, function* () {
      return haltOn(yield* timeline.seek(point, branch.id), timeline.head);
    });
  }

  async pause(): Promise<RunState> {
    const { movement } = this;
    movement?.pause.abort();
    await this.changes.until(() => !movement || this.movement !== movement);
    return this.state;
  }

  /** A machine that is running forwards takes an input between two of its slices. */
  apply(input: Input): RunState {
    if (this.movement?.isRunningOn === false)
      throw new UserError("the run is seeking; wait for it, or pause it");
    this.timeline.apply(input);
    if (this.movement) this.movement.isWaiting = false;
    return this.changed();
  }

  bookmark(label: string): RunState {
    this.timeline.bookmark(label);
    return this.changed();
  }

  async close(): Promise<void> {
    await this.pause();
    this.recording.close();
  }

  private async move(call: Call<Progress>, isRunningOn: boolean, leg: Leg): Promise<RunState> {
    const pause = new AbortController();
    const signal = AbortSignal.any([pause.signal, call.signal]);
    const reporter = new ProgressReporter(this.timeline.head, call, isRunningOn);
    const movement = (this.movement = { isRunningOn, pause, isWaiting: false });
    this.halt = undefined;
    this.changes.note();
    try {
      for (let isFirst = true; !this.halt; isFirst = false) {
        const halt = await perform(leg(reporter, isFirst), signal, () => reporter.reportIfDue(signal));
        if (halt.isWaiting && !halt.isStarved) await this.awaitInput(movement, reporter, signal);
        else this.halt = halt;
      }
    } catch (error) {
      this.halt = { reason: "pause" };
      if (!(error instanceof Cancelled)) throw error;
    } finally {
      reporter.finish();
      this.movement = undefined;
      this.changes.note();
    }
    return this.state;
  }

  private awaitInput(movement: Movement, reporter: ProgressReporter, signal: AbortSignal): Promise<void> {
    movement.isWaiting = true;
    reporter.reportWait();
    this.changes.note();
    return this.changes.until(() => !movement.isWaiting, signal);
  }

  private changed(): RunState {
    this.changes.note();
    return this.state;
  }

  private saveFiles(): void {
    if (this.options.isFromStream) return;
    const { program, sources } = this.description;
    const needed = this.recording.path === undefined ? sources : [...sources, this.recording.path];
    // The program may be a script, which names a netlist in another folder.
    const { programEndings } = this.timeline.blueprint.kind;
    const isMain = (path: string): boolean => endsWithAny(path, programEndings);
    const main = [program, ...sources].find(isMain) ?? program;
    this.files.save(this.timeline.machine.summary(), {
      program: main,
      logFolder: this.options.logFolder,
      needed,
      force: this.options.force,
    });
  }
}
