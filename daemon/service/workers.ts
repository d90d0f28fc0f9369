import { Worker } from "node:worker_threads";
import { systemCodeOf, UserError } from "../../language/base/user-error";
import { Caller, type CallOptions } from "../protocol/caller";
import { builtProgram } from "../client/home";
import type { RunMethods } from "../protocol/protocol";
import { portWire } from "../protocol/node-wires";
import { Lost } from "../protocol/wire";
import { numberFromEnvironment } from "./environment";
import { log } from "./log";
import type { Call } from "../protocol/methods";
import type { WorkerMethods } from "./worker/protocol";

/**
 * In Electron all the threads of a process share 4 GB of heap, and to pass that ends them all. So a run gets so little
 * that two may reach their limit at once, as a large design does when it is both debugged and checked on a save.
 */
export function heapLimitMbIn({ electron }: NodeJS.ProcessVersions): number {
  return numberFromEnvironment("TARRAGON_HEAP_MB", electron ? 1536 : 4096);
}

const workerHeapLimitMb = heapLimitMbIn(process.versions);

type Table = WorkerMethods & RunMethods;

/** The daemon's end of a worker thread. */
export class WorkerThread {
  private readonly thread = new Worker(builtProgram("worker"), {
    resourceLimits: { maxOldGenerationSizeMb: workerHeapLimitMb },
  });
  private readonly caller = new Caller(portWire(this.thread));

  constructor() {
    this.thread.on("error", (error) => {
      log("a worker died", error);
      // That one would only happen again, so clients are not invited to retry.
      const isOutOfMemory = systemCodeOf(error) === "ERR_WORKER_OUT_OF_MEMORY";
      if (isOutOfMemory)
        this.caller.end(
          new UserError(
            `the run needs more than its ${workerHeapLimitMb} MB of memory; TARRAGON_HEAP_MB sets that when the daemon starts`,
          ),
        );
    });
    this.thread.on("exit", () => this.caller.end(new Lost("the run's worker has died")));
  }

  get isAlive(): boolean {
    return !this.caller.hasEnded;
  }

  call<Name extends keyof Table>(
    method: Name,
    params: Table[Name]["params"],
    options?: CallOptions<Table[Name]["part"]>,
  ): Promise<Table[Name]["result"]> {
    return this.caller.call(method, params, options as CallOptions<unknown>) as Promise<
      Table[Name]["result"]
    >;
  }

  /** Passes on a client's call, with its parts, its pace and its cancellation. */
  forward(method: string, params: unknown, call: Call<unknown>): Promise<unknown> {
    return this.caller.call(method, params, { signal: call.signal, onPart: (part) => call.send(part) });
  }

  async end(): Promise<void> {
    await this.thread.terminate();
  }
}

/** Long enough for the run that took the last spare to have the processor to itself while it starts. */
const respawnAfterMs = 300;

/** Keeps one worker loaded and waiting, since loading takes longer than most runs. */
export class Workers {
  private spare: WorkerThread | undefined = new WorkerThread();

  take(): WorkerThread {
    const worker = this.spare?.isAlive ? this.spare : new WorkerThread();
    this.spare = undefined;
    setTimeout(() => (this.spare ??= new WorkerThread()), respawnAfterMs).unref();
    return worker;
  }
}
