// The run that the views show. They attach to it as one more client, and so share its time cursor with the debugger.
import { resolve } from "node:path";
import {
  debug,
  Disposable,
  EventEmitter,
  window,
  type DebugSession,
  type DebugSessionCustomEvent,
} from "vscode";
import {
  messageOf,
  UserError,
  type Client,
  type Position,
  type Run,
  type RunState,
} from "../../../daemon/client";
import type { Daemon } from "../../daemon";

export interface Debuggee {
  readonly session: DebugSession;
  readonly run: Run;
  /** A run of the previous version, if the launch asked for a comparison. */
  readonly before?: Run;
  /** The signal in which the two first differ. */
  readonly differing?: string;
  state: RunState;
}

export class Debuggees implements Disposable {
  private readonly changes = new EventEmitter<void>();
  /** Another run is being debugged, or none, or the same one has moved. */
  readonly onDidChange = this.changes.event;
  private readonly attached = new Map<DebugSession, Debuggee>();
  private readonly stoppers = new Map<DebugSession, AbortController>();
  private readonly listeners = Disposable.from(
    debug.onDidReceiveDebugSessionCustomEvent((event) => this.hear(event)),
    debug.onDidTerminateDebugSession((session) => this.leave(session)),
    debug.onDidChangeActiveDebugSession(() => this.changes.fire()),
  );

  constructor(private readonly daemon: Daemon) {}

  get current(): Debuggee | undefined {
    return debug.activeDebugSession && this.attached.get(debug.activeDebugSession);
  }

  require(): Debuggee {
    if (!this.current) throw new UserError("nothing is being debugged. Open a design and press F5.");
    return this.current;
  }

  dispose(): void {
    this.listeners.dispose();
    for (const session of this.stoppers.keys()) this.leave(session);
  }

  private hear({ session, event, body }: DebugSessionCustomEvent): void {
    if (event !== "tarragon/run" || session.configuration.noDebug) return;
    // A restart brings another run in the same session.
    this.leave(session);
    const stopper = new AbortController();
    this.stoppers.set(session, stopper);
    this.follow(session, body.run, stopper.signal).catch((error: unknown) => {
      // If a run that was being shown is lost, the debugger has lost it too, and says so.
      if (stopper.signal.aborted || this.attached.has(session)) return;
      void window.showErrorMessage(`Tarragon's views: ${messageOf(error)}`);
    });
  }

  private async follow(session: DebugSession, id: string, signal: AbortSignal): Promise<void> {
    const client = await this.daemon.client();
    const run = await client.attach(id);
    const before = await previousVersion(client, session);
    const differing = before && (await signalNamed(run, session.configuration.signal));
    const onPart = (state: RunState): void => {
      if (signal.aborted) return;
      const debuggee = this.attached.get(session) ?? { session, run, before, differing, state };
      this.attached.set(session, Object.assign(debuggee, { state }));
      this.changes.fire();
    };
    try {
      if (!signal.aborted) await run.call("follow", {}, { signal, onPart });
    } finally {
      await Promise.all([run.release(), before?.release()]);
    }
  }

  private leave(session: DebugSession): void {
    this.stoppers.get(session)?.abort();
    this.stoppers.delete(session);
    if (this.attached.delete(session)) this.changes.fire();
  }
}

async function previousVersion(client: Client, { configuration }: DebugSession): Promise<Run | undefined> {
  const { compareWith, cwd = "" } = configuration;
  if (typeof compareWith !== "string") return undefined;
  return client.open(resolve(cwd, compareWith)).catch((error: unknown) => {
    void window.showWarningMessage(`The previous version cannot be shown: ${messageOf(error)}`);
    return undefined;
  });
}

/** What differs may have no waveform: a page of a file, for one. */
async function signalNamed(run: Run, name: unknown): Promise<string | undefined> {
  if (typeof name !== "string") return undefined;
  return run.call("signals", { names: [name] }).then(
    ([signal]) => signal.name,
    () => undefined,
  );
}

const frameLimitMs = 10_000;

/**
 * The debugger does the seeking, so that it shows the progress of a long one. This returns once VS Code has opened
 * the editor of the stop, which it does before it announces the frame, so whatever is shown next stays in front.
 */
export async function travelTo({ session, run }: Debuggee, target: Partial<Position>): Promise<void> {
  const thread = debug.activeStackItem?.threadId ?? 1;
  await session.customRequest("tarragon/seek", target);
  let listener: Disposable | undefined;
  await new Promise((resolve, reject) => {
    listener = debug.onDidChangeActiveStackItem((item) => (!item || "frameId" in item) && resolve(item));
    run.call("frames", { thread, limit: 1 }).then((frames) => frames.length > 0 || resolve(frames), reject);
    setTimeout(resolve, frameLimitMs);
  }).finally(() => listener?.dispose());
}
