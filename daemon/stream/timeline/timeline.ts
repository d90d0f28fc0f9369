import { UserError } from "../../../language/base/user-error";
import type { Blueprint } from "../../machines/blueprint";
import type { Input } from "../../machines/events";
import type { Machine } from "../../machines/machine";
import type { Engine } from "../../machines/machine-kind";
import { comparePoints, origin, type Point } from "../../machines/point";
import { Checkpoints } from "./checkpoints";
import { type Branch, History } from "./history";
import { type Arrival, type Clock, Playhead } from "./playhead";
import { Recorder } from "./recorder";
import type { StopEvent } from "../format/stream-event";
import { finish, type Task } from "./task";

export interface TimelineOptions {
  readonly engine?: Engine;
  /** For the checkpoints that are kept in memory. */
  readonly memoryBudgetBytes?: number;
  readonly clock?: Clock;
}

/**
 * One design's whole history, and a place in it. The `head` is where the user is, and is recorded when it breaks
 * new ground. Questions about other places are answered by scouts, so that asking never moves the user.
 */
export class Timeline {
  readonly engine: Engine;
  readonly head: Playhead;
  readonly checkpoints: Checkpoints;
  private readonly recorder: Recorder;
  private readonly clock: Clock;
  private idleScout: Playhead | undefined;

  constructor(
    readonly blueprint: Blueprint,
    readonly history = new History(),
    options: TimelineOptions = {},
  ) {
    this.engine = options.engine ?? "compiled";
    this.clock = options.clock ?? (() => performance.now());
    const machine = this.startMachine();
    const first = { point: origin, inputCount: 0, lastInput: undefined, snapshot: machine.snapshot() };
    this.checkpoints = new Checkpoints(history, first, options.memoryBudgetBytes);
    this.head = new Playhead(machine, history.branch(0), this.checkpoints, this.clock);
    this.recorder = new Recorder(history, this.head, this.clock);
    this.head.onSlice = (elapsedMs) => this.recorder.follow(elapsedMs);
    // Inputs may have come before the first step.
    finish(this.head.run({ until: origin }));
  }

  get machine(): Machine {
    return this.head.machine;
  }

  /** Whether an input now would begin a new branch. */
  get isInThePast(): boolean {
    return comparePoints(this.head.point, this.head.branch.frontier) < 0;
  }

  *seek(target: Point, branch = this.head.branch.id): Task<Arrival> {
    const arrival = yield* this.head.seek(target, this.history.branch(branch));
    this.noteStop(arrival.reason === "ended" ? arrival.ending : "pause");
    return arrival;
  }

  noteStop(reason: StopEvent["reason"]): void {
    this.recorder.stop(reason);
  }

  /** Applies and records an input. In the past, that begins a new branch and leaves the old future as it is. */
  apply(input: Input): void {
    const { head, history } = this;
    if (!head.machine.atRest) {
      throw new UserError(
        `moment ${head.point.moment} is under way; step to its end before changing anything`,
      );
    }
    head.accept(input, () => {
      const branch = this.isInThePast ? this.fork() : head.branch;
      history.record({ type: "input", ...head.point, branch: branch.id, input });
      return branch;
    });
  }

  bookmark(label: string): void {
    // A bookmark must not point beyond what the stream says was run.
    this.noteStop("pause");
    this.history.record({ type: "bookmark", ...this.head.position, label });
  }

  /** Lends `query` a second machine, which it must first send where it wants it. */
  *withScout<Result>(query: (scout: Playhead) => Task<Result>): Task<Result> {
    const scout =
      this.idleScout ?? new Playhead(this.startMachine(), this.head.branch, this.checkpoints, this.clock);
    this.idleScout = undefined;
    const result = yield* query(scout);
    // Only after a query that ended well is the scout known to be in a valid state.
    this.idleScout = scout;
    return result;
  }

  startMachine(): Machine {
    return this.blueprint.kind.start(this.blueprint.design, { engine: this.engine });
  }

  private fork(): Branch {
    if (!this.history.canFork(this.head.branch))
      throw new UserError("this stream has no room for another branch");
    const branch = this.history.branches.length;
    this.history.record({ type: "fork", ...this.head.point, branch, parent: this.head.branch.id });
    return this.history.branch(branch);
  }
}
