import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import {
  type Breakpoint,
  type FrameId,
  type Link,
  messageOf,
  questionFor,
  type Run,
  type RunState,
  UserError,
} from "../client/index";
import type { Breakpoints } from "./breakpoints";
import type { Editor } from "./editor";
import type { Configuration } from "./launch";
import { MemoryViews } from "./memory";
import { Controller } from "./controller";
import { Sources } from "./sources";
import { Stack } from "./stack";

/** One run, as one editor debugs it. */
export class Session {
  readonly sources: Sources;
  readonly stack: Stack;
  readonly memory: MemoryViews;
  readonly controller: Controller;
  private hasEnded = false;
  private lastFork = 0;
  private lastNotice: string | undefined;

  constructor(
    readonly run: Run,
    state: RunState,
    readonly configuration: Configuration,
    breakpoints: Breakpoints,
    private readonly editor: Editor,
  ) {
    const sources = (this.sources = new Sources(run, editor));
    this.stack = new Stack(run, sources, editor);
    this.memory = new MemoryViews(run, sources, editor);
    const { stack, memory } = this;
    const active = (): Breakpoint[] => (configuration.noDebug ? [] : breakpoints.active);
    const typing = configuration.input === undefined ? "open" : "ended";
    this.controller = new Controller(run, state, {
      editor,
      sources,
      stack,
      memory,
      typing,
      breakpoints: active,
    });
  }

  /** Once the editor has set its breakpoints. */
  async begin(): Promise<void> {
    const { run, controller, editor } = this;
    const {
      request,
      noDebug,
      stopOnEntry = request === "attach",
      moment,
      subStep,
      branch,
    } = this.configuration;
    editor.send("tarragon/run", { run: run.id, description: run.description });
    for (const notice of run.description.notices) editor.say("important", `${notice}\n`);
    if (noDebug) controller.onArrival = () => this.exit();
    if (moment !== undefined || branch !== undefined) await controller.seek({ moment, subStep, branch });
    else if (request === "attach" && (stopOnEntry || !controller.isMoving)) controller.stay();
    else if (request === "launch" && stopOnEntry && !noDebug) controller.enter();
    else if (request === "launch") this.continue(true);
    controller.watch().catch((error: unknown) => this.abandon(error));
  }

  /** A stream that was opened pauses where its recording ends. Continuing from there runs on past it. */
  continue(entering = false): void {
    const { position, frontier } = this.controller.state;
    const isReplaying = this.run.description.isFromStream && position.moment < frontier.moment;
    this.controller.travel({ entering, until: isReplaying ? frontier.moment : undefined });
  }

  /** An editor that selects the frame itself takes the first thread, so that must be the one that stopped. */
  async threads(): Promise<Dap.Thread[]> {
    const threads = await this.run.call("threads", {});
    const { stop } = this.controller;
    const isFirst = ({ id }: Dap.Thread): boolean => !!stop?.preserveFocusHint && id === stop.threadId;
    return [...threads.filter(isFirst), ...threads.filter((thread) => !isFirst(thread))];
  }

  async assign(
    expression: string | undefined,
    value: string,
    frame?: FrameId,
  ): Promise<Dap.SetVariableResponse["body"]> {
    if (expression === undefined) throw new UserError("that cannot be changed");
    return this.controller.givingInput(async () => {
      const { state, variable } = await this.run.call("assign", { expression, value, frame });
      await this.changed(state);
      return { value: variable.value, ...this.stack.detailsOf(variable, frame) };
    });
  }

  /** A name means what it does in the editor's frame, and so in that frame's thread. */
  async why(asked: Dap.DataBreakpointInfoArguments, signal: AbortSignal): Promise<Link> {
    const { variable } = await this.stack.find(asked);
    return this.run.call("why", questionFor({ ...variable, name: asked.name }), { signal });
  }

  /** The editor has given the machine an input. */
  async changed(state: RunState): Promise<void> {
    this.announceInput(state);
    await this.controller.changed(state);
    this.memory.refresh();
  }

  /** Says so if the input that led to `state` began a branch, or could not be kept in the file that was opened. */
  announceInput({ position, notice }: RunState): void {
    this.announceFork(position.branch);
    if (notice === undefined || notice === this.lastNotice) return;
    this.lastNotice = notice;
    this.editor.say(
      "important",
      `Warning: ${notice}. To have it in a file of your own, save the run as a stream.\n`,
    );
  }

  private announceFork(branch: number): void {
    const parent = this.controller.state.position.branch;
    // Until the next stop, the editor's branch is still the parent.
    if (branch === parent || branch === this.lastFork) return;
    this.lastFork = branch;
    this.editor.say(
      "console",
      `This is now branch ${branch}. The old future is kept: ':branch ${parent}' goes to it.\n`,
    );
  }

  async end(): Promise<void> {
    this.hasEnded = true;
    this.controller.leave();
    await this.run.release();
  }

  private async exit(): Promise<void> {
    const { exitStatus } = await this.run.call("report", {});
    this.editor.send("exited", { exitCode: exitStatus });
    this.editor.send("terminated");
  }

  abandon(error: unknown): void {
    if (this.hasEnded) return;
    this.editor.say("important", `Debugging cannot go on: ${messageOf(error)}\n`);
    this.editor.send("terminated");
  }
}
