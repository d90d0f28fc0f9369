import { resolve } from "node:path";
import type { Problem } from "../../language/source/diagnostics";
import { UserError } from "../../language/base/user-error";
import type { Engine } from "../machines/machine-kind";
import { AttachedRun, type Connector, type MainMethods, type Run, type Send, retrying } from "./attached-run";
import type { CallOptions } from "../protocol/caller";
import type { Connection } from "./connection";
import { connectToDaemon } from "./control";
import { Home } from "./home";
import {
  type Attached,
  type DesignRequest,
  mainInterface,
  type RunListing,
  type StartRequest,
  type Trial,
  type WatchRequest,
} from "../protocol/protocol";
import type { TestRequest, TestResult } from "../protocol/tests";

export interface ClientOptions {
  /** The daemon's home. The default is TARRAGON_HOME, or else the platform's folder for such things. */
  readonly home?: string;
}

export interface Started {
  readonly problems: readonly Problem[];
  /** Absent if one of the problems is an error. */
  readonly run?: Run;
}

/**
 * Talks to the daemon, which it starts if need be. If the daemon dies, it starts another and carries on.
 *
 *     const client = await Client.connect();
 *     const { run } = await client.start({ program: "counter.thy" });
 *     await run.call("travel", { until: 10 });
 *     console.log(await run.call("evaluate", { expression: "q0" }));
 *     client.close();
 */
export class Client {
  private readonly home: Home;
  private current: Promise<Connection<MainMethods>> | undefined;
  private readonly closing = new AbortController();
  private readonly connector: Connector = () => this.connection();

  private constructor({ home }: ClientOptions) {
    this.home = new Home(home);
  }

  static async connect(options: ClientOptions = {}): Promise<Client> {
    const client = new Client(options);
    await client.connection();
    return client;
  }

  /** Builds a design, and starts a run of it at its origin. */
  async start(request: StartRequest): Promise<Started> {
    const params = { ...request, ...absolute(request), record: request.record && resolve(request.record) };
    return retrying(this.connector, async (connection) => {
      const { problems, attached } = await connection.call("start", params);
      return { problems, run: attached && new AttachedRun(this.connector, connection, attached) };
    });
  }

  /** Starts a run on a copy of a stream, at its origin. */
  open(stream: string, engine?: Engine): Promise<Run> {
    return this.attachBy((connection) => connection.call("open", { stream: resolve(stream), engine }));
  }

  attach(run: string): Promise<Run> {
    return this.attachBy((connection) => connection.call("attach", { run }));
  }

  /** The newest first. */
  runs(): Promise<RunListing[]> {
    return retrying(this.connector, (connection) => connection.call("runs", {}));
  }

  /** Hears the list of runs now, and whenever it changes, until `signal` aborts. */
  followRuns(options: Required<CallOptions<RunListing[]>>): Promise<void> {
    return retrying(this.connector, (connection) => connection.call("followRuns", {}, options));
  }

  /** Hears how a design builds and runs: now, and after each change to its files, until `signal` aborts. */
  watch(request: WatchRequest, options: Required<CallOptions<Trial>>): Promise<void> {
    const params = { ...absolute(request), limitMs: request.limitMs };
    return retrying(this.connector, (connection) => connection.call("watch", params, options));
  }

  /** For each design, whether it has checks, and so is a test. */
  hasChecks(designs: readonly DesignRequest[]): Promise<boolean[]> {
    return retrying(this.connector, (connection) =>
      connection.call("hasChecks", { designs: designs.map(absolute) }),
    );
  }

  test(request: TestRequest, signal?: AbortSignal): Promise<TestResult> {
    const params = { ...request, ...absolute(request), keep: request.keep && resolve(request.keep) };
    return retrying(this.connector, (connection) => connection.call("test", params, { signal }));
  }

  /** Releases every run. */
  close(): void {
    this.closing.abort(new UserError("the connection to the daemon was closed"));
    this.current?.then(
      (connection) => connection.close(),
      () => {},
    );
  }

  private attachBy(send: Send<Attached>): Promise<Run> {
    return retrying(
      this.connector,
      async (connection) => new AttachedRun(this.connector, connection, await send(connection)),
    );
  }

  private async connection(): Promise<Connection<MainMethods>> {
    const known = this.current;
    const connection = await known?.catch(() => undefined);
    this.closing.signal.throwIfAborted();
    if (connection?.isOpen) return connection;
    // Many calls may learn of the same death, and must not each start a daemon.
    if (!this.current || this.current === known)
      this.current = connectToDaemon<MainMethods>(this.home, mainInterface, this.closing.signal);
    return this.current;
  }
}

function absolute({ program, stimulus, settings, editorSettings, cwd = "." }: DesignRequest): DesignRequest {
  return {
    program: resolve(cwd, program),
    stimulus: stimulus && resolve(cwd, stimulus),
    settings,
    editorSettings,
    cwd: resolve(cwd),
  };
}
