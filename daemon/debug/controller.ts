import {
  type Breakpoint,
  builtInPrefix,
  type CallOptions,
  comparePoints,
  type Journey,
  messageOf,
  type Progress,
  type Run,
  type RunMethods,
  type RunState,
  starvationAt,
  type Typing,
  UserError,
} from "../client/index";
import type { Editor } from "./editor";
import type { MemoryViews } from "./memory";
import type { Sources } from "./sources";
import type { Stack } from "./stack";
import { conclusionOf, type Stop, stopFor } from "./stops";
import { ProgressReporter } from "./progress";

export type Target = RunMethods["seek"]["params"];

export interface Context {
  readonly editor: Editor;
  readonly sources: Sources;
  readonly stack: Stack;
  readonly memory: MemoryViews;
  readonly typing: Typing;
  breakpoints(): Breakpoint[];
}

function hasEnded({ halt }: RunState): boolean {
  return halt?.reason === "end" || halt?.reason === "halt" || halt?.reason === "fault";
}

/**
 * Moves a run for the editor, and keeps the editor told of where it is, whoever moves it. A movement returns at
 * once; the editor hears of its end by a `stopped` event.
 */
export class Controller {
  /** The last stop that the editor was told of. */
  stop: Stop | undefined;
  /** Is told, in place of the editor, when a movement ends. */
  onArrival: ((state: RunState) => Promise<void>) | undefined;
  private consoleLinesUnderWay = 0;
  /** A line in the debug console began the present movement, or was typed during it. */
  private isMovingForConsole = false;
  private movement: Promise<void> | undefined;
  private movementCount = 0;
  /** Settles when each input that the editor has given so far has been answered and shown. */
  private inputs: Promise<unknown> = Promise.resolve();
  private thread = 1;
  /** Aborts to have the journey restarted from where it is, with the new breakpoints. */
  private restart: AbortController | undefined;
  private isPausing = false;
  private readonly leaving = new AbortController();

  constructor(
    private readonly run: Run,
    private shown: RunState,
    private readonly context: Context,
  ) {}

  get state(): RunState {
    return this.shown;
  }

  get isMoving(): boolean {
    return this.movement !== undefined || this.shown.moving;
  }

  /** Performs a line of the debug console. The user is still typing there, so each stop that comes of it is marked. */
  async forConsole<Result>(perform: () => Promise<Result>): Promise<Result> {
    this.consoleLinesUnderWay++;
    try {
      return await perform();
    } finally {
      this.consoleLinesUnderWay--;
      this.isMovingForConsole = this.isMoving;
    }
  }

  /** Stops at the first line that the user wrote. */
  enter(): void {
    this.begin("Starting", () => this.toFirstLine(this.shown));
  }

  /** Shows the run where it is. */
  stay(): void {
    this.begin("Pausing", async () => {
      const state = await this.run.call("pause", {});
      // A breakpoint that it was already at is another client's, such as the command line's wait for a key.
      return state.halt?.reason === "breakpoint" ? { ...state, halt: { reason: "pause" } } : state;
    });
  }

  travel(journey: Journey): void {
    if (this.isMoving) throw new UserError("the run is moving; pause it first");
    const start = this.shown.position.moment;
    this.thread = journey.thread ?? this.thread;
    const go = async (options: CallOptions<Progress>): Promise<RunState> => {
      const state = await this.travelWithBreakpoints(journey, options);
      if (hasEnded(state)) this.context.editor.say("console", await conclusionOf(this.run, state));
      if (state.halt?.isStarved) this.context.editor.say("stderr", `Paused: ${starvationAt().message}.\n`);
      return state.halt?.reason === "origin" && journey.step !== "instruction"
        ? this.toFirstLine(state)
        : state;
    };
    if (journey.backwards)
      this.begin("Searching backwards", go, (moment) => Math.max(0, 100 * (1 - moment / (start || 1))));
    else this.begin("Running", go);
  }

  /** Returns when it is there. */
  async seek(target: Target): Promise<void> {
    while (this.movement) await this.pause().then(() => this.movement);
    const branches = (await this.run.call("overview", {})).branches.length;
    if ((target.branch ?? 0) >= branches)
      throw new UserError(`there is no branch ${target.branch}; the last is ${branches - 1}`);
    this.reportContinued();
    this.begin("Seeking", (options) => this.run.call("seek", target, options));
    await this.movement;
  }

  async pause(): Promise<void> {
    this.isPausing = true;
    await this.run.call("pause", {});
  }

  /** Tells the editor of a movement that it did not ask for by one of the protocol's own requests. */
  reportContinued(): void {
    this.context.editor.send("continued", { threadId: this.thread, allThreadsContinued: true });
  }

  breakpointsHaveChanged(): void {
    this.restart?.abort();
  }

  /** The run tells of an input before it answers for it, and that news must not be taken for another client's doing. */
  givingInput<Result>(give: () => Promise<Result>): Promise<Result> {
    const given = give();
    this.inputs = Promise.allSettled([this.inputs, given]).then(() => {});
    return given;
  }

  /** Takes note of a change that the editor has made without moving. */
  async changed(state: RunState): Promise<void> {
    // The movement that took the input may have ended already.
    if (this.isMoving || state.moving) return;
    this.shown = state;
    const isElsewhere = await this.context.stack.isStale();
    if (this.isMoving) return;
    // Only a stop makes an editor move its marker.
    if (isElsewhere) this.begin("Following", async () => ({ ...state, halt: { reason: "limit" } }));
    else if (this.context.editor.abilities.supportsInvalidatedEvent)
      this.context.editor.send("invalidated", { areas: ["variables"] });
  }

  /** Hears of what other clients do, until `leave`. It also reattaches after the daemon dies. */
  watch(): Promise<void> {
    return this.run.call("follow", {}, { signal: this.leaving.signal, onPart: () => this.catchUp() });
  }

  leave(): void {
    this.leaving.abort();
  }

  private begin(
    title: string,
    go: (options: CallOptions<Progress>) => Promise<RunState>,
    percentage?: (moment: number) => number,
  ): void {
    const reporter = new ProgressReporter(this.context.editor, this.context.sources, title, percentage);
    const arrive = async (): Promise<void> => {
      const options = {
        signal: this.leaving.signal,
        onPart: (progress: Progress) => reporter.hear(progress),
      };
      const state = await go(options).catch((error: unknown) => this.recover(error));
      reporter.end();
      await this.show(state);
    };
    // Or a late request about the last stop would be answered with the values of the next.
    this.context.stack.forget();
    this.movementCount++;
    this.isPausing = false;
    this.movement = arrive().catch(() => void (this.movement = undefined));
  }

  /** A step keeps the breakpoints that it began with, since where it ends depends on where it began. */
  private async travelWithBreakpoints(journey: Journey, options: CallOptions<Progress>): Promise<RunState> {
    for (let leg = journey; ; leg = { ...journey, entering: false }) {
      const restart = new AbortController();
      this.restart = journey.step || journey.stride ? undefined : restart;
      const signal = AbortSignal.any([restart.signal, this.leaving.signal]);
      const state = await this.run.call(
        "travel",
        { ...leg, breakpoints: this.context.breakpoints(), typing: this.context.typing },
        { ...options, signal },
      );
      if (state.halt?.reason !== "pause" || !restart.signal.aborted || this.isPausing) return state;
    }
  }

  /** A machine may begin in code that nobody wrote, such as a jump at its reset vector. */
  private async toFirstLine(state: RunState): Promise<RunState> {
    const [frame] = await this.run.call("frames", { thread: this.thread, limit: 1 });
    const isUnwritten =
      frame?.address !== undefined && (!frame.place || frame.place.file.startsWith(builtInPrefix));
    const first = isUnwritten
      ? await this.run.call("travel", { step: "in", thread: this.thread, until: 100_000 })
      : state;
    return first.halt?.reason === "fault" ? first : { ...first, halt: { reason: "origin" } };
  }

  private async recover(error: unknown): Promise<RunState> {
    if (!this.leaving.signal.aborted) this.context.editor.say("important", `${messageOf(error)}\n`);
    return this.run.call("state", {});
  }

  private async show(state: RunState): Promise<void> {
    if (this.leaving.signal.aborted) return;
    if (this.onArrival) return this.onArrival(state);
    this.stop = await stopFor(this.run, state, this.context.breakpoints(), this.thread);
    this.thread = this.stop.threadId ?? this.thread;
    this.shown = state;
    this.movement = undefined;
    this.context.stack.forget();
    this.context.memory.refresh();
    if (this.consoleLinesUnderWay > 0 || this.isMovingForConsole)
      this.stop = { ...this.stop, isFromConsole: true, preserveFocusHint: this.context.editor.selectsFrames };
    this.isMovingForConsole = false;
    this.context.editor.send("stopped", this.stop);
  }

  /** A part may be stale by the time that it is heard, so the run is asked afresh. */
  private async catchUp(): Promise<void> {
    const { inputs } = this;
    await inputs;
    const { movementCount } = this;
    await this.movement;
    const state = await this.run.call("state", {});
    if (this.inputs !== inputs) return this.catchUp();
    const { shown } = this;
    if (this.movement || this.movementCount > movementCount) return;
    const hasMoved =
      comparePoints(state.position, shown.position) !== 0 || state.position.branch !== shown.position.branch;
    if ((state.moving || hasMoved) && !shown.moving) this.reportContinued();
    if (state.moving) this.shown = state;
    else if (hasMoved || shown.moving) this.begin("Following", async () => state);
    else if (state.revision !== shown.revision) await this.changed(state);
  }
}
