/** The Debug Adapter Protocol, for every machine. The runs themselves are in the daemon. */
import { DebugSession, Event, Response } from "@vscode/debugadapter";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { Cancelled, Client, type EventKind, messageOf, UserError } from "../client/index";
import { Breakpoints } from "./breakpoints";
import { capabilities } from "./capabilities";
import { Editor } from "./editor";
import { attachRun, type Configuration, launchRun, parseConfiguration } from "./launch";
import { type Handlers, requestsOf } from "./requests";
import { Session } from "./session";
import { progressId } from "./progress";

/** What any of the machines supports. An editor asks before it says which is to run. */
export interface Supported {
  readonly eventKinds: readonly EventKind[];
  readonly settingNames: readonly string[];
}

/** An editor shows any other failure where the user asked: in the console, a hover or a watch. */
const failuresToAnnounce = ["launch", "attach", "restart"];

export class Adapter extends DebugSession {
  private readonly editor = new Editor((event, body) => this.sendEvent(new Event(event, body)));
  private readonly breakpoints = new Breakpoints(this.editor);
  private readonly unanswered = new Map<number, AbortController>();
  private client: Client | undefined;
  private session: Session | undefined;
  /** Settles when the last launch or attach has, however that went. */
  private opening: Promise<unknown> = Promise.resolve();
  private isConfigured = false;

  private readonly requests: Handlers = {
    initialize: (abilities: Dap.InitializeRequestArguments) => {
      this.editor.abilities = abilities;
      setImmediate(() => this.editor.send("initialized"));
      return capabilities(this.supported.eventKinds);
    },
    launch: (args: object, signal) => this.open(parseConfiguration("launch", args, this.editor), signal),
    attach: (args: object, signal) => this.open(parseConfiguration("attach", args, this.editor), signal),
    restart: (args: Dap.RestartArguments) => this.restart(args),
    configurationDone: () => this.configurationDone(),
    disconnect: () => this.disconnect(),
    cancel: (args: Dap.CancelArguments) => this.cancel(args),
  };

  constructor(private readonly supported: Supported) {
    super();
  }

  protected override dispatchRequest(request: Dap.Request): void {
    const cancellation = new AbortController();
    this.unanswered.set(request.seq, cancellation);
    this.answer(request, cancellation.signal)
      .then((body) => this.sendResponse(Object.assign(new Response(request), { body })))
      .catch((error: unknown) => this.refuse(request, error))
      .finally(() => this.unanswered.delete(request.seq));
  }

  private async answer(
    { command, arguments: args = {} }: Dap.Request,
    signal: AbortSignal,
  ): Promise<unknown> {
    if (Object.hasOwn(this.requests, command)) return this.requests[command](args as never, signal);
    await this.opening;
    const setters: Handlers = this.breakpoints.requests;
    if (Object.hasOwn(setters, command)) {
      const breakpoints = await setters[command](args as never, signal);
      this.session?.controller.breakpointsHaveChanged();
      return { breakpoints };
    }
    if (!this.session && command === "threads") return { threads: [] };
    const requests = requestsOf(this.requireSession());
    if (!Object.hasOwn(requests, command)) throw new UserError(`the request '${command}' is not supported`);
    return requests[command](args as never, signal);
  }

  private refuse(request: Dap.Request, error: unknown): void {
    const isExpected = error instanceof UserError || error instanceof Cancelled;
    const message = isExpected ? error.message : `${request.command} failed: ${messageOf(error)}`;
    // The message goes in as a variable, because a format takes the braces of a bus for its own.
    const shown = {
      id: 1,
      format: "{_why}",
      variables: { _why: message },
      showUser: failuresToAnnounce.includes(request.command),
    };
    this.sendResponse(Object.assign(new Response(request, message), { body: { error: shown } }));
  }

  private requireSession(): Session {
    if (!this.session) throw new UserError("nothing is being debugged; launch or attach first");
    return this.session;
  }

  /** A build cannot be interrupted, so a cancelled request is answered at once, and its run is let go when it comes. */
  private open(configuration: Configuration, signal?: AbortSignal): Promise<void> {
    const opened = this.opening.then(() => this.replaceSession(configuration, signal));
    this.opening = opened.catch(() => {});
    return new Promise((resolve, reject) => {
      signal?.addEventListener("abort", () => {
        if (!this.session) reject(new Cancelled());
      });
      opened.then(resolve, reject);
    });
  }

  private async replaceSession(configuration: Configuration, signal?: AbortSignal): Promise<void> {
    const { editor, breakpoints, session } = this;
    this.session = undefined;
    await session?.end();
    editor.hasDecodedViews = configuration.hasDecodedViews;
    editor.selectsFrames = configuration.selectsFrames;
    const client = (this.client ??= await Client.connect());
    const run = await (configuration.request === "launch"
      ? launchRun(client, configuration, this.supported.settingNames, editor)
      : attachRun(client, configuration));
    const state = await run.call("state", {});
    if (signal?.aborted) return run.release();
    this.session = new Session(run, state, configuration, breakpoints, editor);
    await breakpoints.bind(this.session);
    if (this.isConfigured) this.beginSoon();
  }

  /** A launch is built again from its files. A run that was attached to only goes back to its start. */
  private async restart(args: Dap.RestartArguments): Promise<void> {
    await this.opening;
    const { configuration, controller } = this.requireSession();
    if (configuration.request === "attach") return controller.seek({ moment: 0, subStep: 0 });
    controller.reportContinued();
    await this.open(
      args.arguments ? parseConfiguration("launch", args.arguments, this.editor) : configuration,
    ).catch((error: unknown) => {
      setImmediate(() => this.editor.send("terminated"));
      throw error;
    });
  }

  private async configurationDone(): Promise<void> {
    await this.opening;
    if (!this.isConfigured) this.beginSoon();
    this.isConfigured = true;
  }

  /** After the response to the request that made it ready. */
  private beginSoon(): void {
    const { session } = this;
    setImmediate(() => session?.begin().catch((error: unknown) => session.abandon(error)));
  }

  private async cancel(args: Dap.CancelArguments): Promise<void> {
    if (args.requestId !== undefined) this.unanswered.get(args.requestId)?.abort();
    if (args.progressId === progressId) await this.session?.controller.pause();
  }

  private async disconnect(): Promise<void> {
    await this.session?.end();
    this.client?.close();
    this.shutdown();
  }
}
