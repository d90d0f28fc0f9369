import type { Position } from "../stream/format/stream-event";
import type { Journey } from "../stream/timeline/travel";
import type { CallOptions } from "../protocol/caller";
import type { Connection } from "./connection";
import {
  type Attached,
  type DaemonMethods,
  type Method,
  type Progress,
  type RunDescription,
  type RunMethods,
  type RunState,
  unrepeatable,
} from "../protocol/protocol";
import { Lost } from "../protocol/wire";

/** A run, in the daemon or in this process. */
export interface Run {
  readonly id: string;
  readonly description: RunDescription;
  call<Name extends keyof RunMethods>(
    method: Name,
    params: RunMethods[Name]["params"],
    options?: CallOptions<RunMethods[Name]["part"]>,
  ): Promise<RunMethods[Name]["result"]>;
  /** Returns once no other client is attached. */
  alone(signal?: AbortSignal): Promise<void>;
  release(): Promise<void>;
}

export type MainMethods = DaemonMethods & Record<keyof RunMethods, Method<object, unknown, unknown>>;
export type Send<Result> = (connection: Connection<MainMethods>) => Promise<Result>;

/** Gives an open connection, to a new daemon if the last has gone. */
export type Connector = () => Promise<Connection<MainMethods>>;

const attemptLimit = 5;
/** If the daemon dies after a call has lasted this long, the call is taken not to be the cause. */
const unrelatedAfterMs = 5000;

/** Tries again if the daemon or the worker is lost, but not for ever, since the call may be the cause. */
export async function retrying<Result>(connect: Connector, attempt: Send<Result>): Promise<Result> {
  for (let failures = 1; ; failures++) {
    const start = Date.now();
    try {
      return await attempt(await connect());
    } catch (error) {
      if (Date.now() - start > unrelatedAfterMs) failures = 0;
      if (!(error instanceof Lost) || failures === attemptLimit) throw error;
    }
  }
}

/** A run in the daemon. It remembers where it was, and after a loss goes back there before anything else. */
export class AttachedRun implements Run {
  readonly id: string;
  readonly description: RunDescription;
  private position: Position;
  private attachment:
    { readonly connection: Connection<MainMethods>; readonly ready: Promise<void> } | undefined;

  constructor(
    private readonly connector: Connector,
    connection: Connection<MainMethods>,
    { run, description, state }: Attached,
  ) {
    this.id = run;
    this.description = description;
    this.position = state.position;
    this.attachment = { connection, ready: Promise.resolve() };
  }

  async call<Name extends keyof RunMethods>(
    method: Name,
    params: RunMethods[Name]["params"],
    options: CallOptions<RunMethods[Name]["part"]> = {},
  ): Promise<RunMethods[Name]["result"]> {
    const onPart = (part: unknown): unknown => {
      if (method === "follow") this.remember(part);
      if (method === "travel" && isResumable(params as Journey)) this.position = (part as Progress).position;
      return options.onPart?.(part as RunMethods[Name]["part"]);
    };
    const send = (connection: Connection<MainMethods>): Promise<unknown> =>
      connection.call<keyof RunMethods>(
        method,
        { ...params, run: this.id },
        { signal: options.signal, onPart },
      );
    const result = await (method in unrepeatable ? this.once(send) : this.repeatedly(send));
    this.remember(result);
    return result as RunMethods[Name]["result"];
  }

  alone(signal?: AbortSignal): Promise<void> {
    return this.repeatedly((connection) => connection.call("alone", { run: this.id }, { signal }));
  }

  async release(): Promise<void> {
    const connection = this.attachment?.connection;
    this.attachment = undefined;
    // A daemon that has gone holds nothing.
    await connection?.call("release", { run: this.id }).catch(() => {});
  }

  private repeatedly<Result>(send: Send<Result>): Promise<Result> {
    return retrying(this.connector, (connection) => this.attempt(connection, send));
  }

  private async once<Result>(send: Send<Result>): Promise<Result> {
    return this.attempt(await this.repeatedly(async (connection) => connection), send);
  }

  private async attempt<Result>(connection: Connection<MainMethods>, send: Send<Result>): Promise<Result> {
    if (this.attachment?.connection !== connection)
      this.attachment = { connection, ready: this.reattach(connection) };
    const { attachment } = this;
    let isAttached = false;
    try {
      await attachment.ready;
      isAttached = true;
      return await send(connection);
    } catch (error) {
      if ((error instanceof Lost || !isAttached) && this.attachment === attachment)
        this.attachment = undefined;
      throw error;
    }
  }

  private async reattach(connection: Connection<MainMethods>): Promise<void> {
    const { position } = this;
    const { state } = await connection.call("attach", { run: this.id });
    // If another client has moved it since it was reopened, that position is the later one.
    if (state.revision === 0) await connection.call("seek", { ...position, run: this.id });
  }

  private remember(answer: unknown): void {
    const state = stateIn(answer);
    if (state && !state.moving) this.position = state.position;
  }
}

/** Whether a journey that is restarted from part of the way ends at the same place. */
function isResumable({ backwards, step, stride }: Journey = {}): boolean {
  return !backwards && !step && !stride;
}

function stateIn(answer: unknown): RunState | undefined {
  if (typeof answer !== "object" || answer === null) return undefined;
  if ("revision" in answer) return answer as RunState;
  return "state" in answer ? stateIn(answer.state) : undefined;
}
