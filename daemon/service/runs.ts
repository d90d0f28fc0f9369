import { existsSync } from "node:fs";
import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { messageOf, UserError } from "../../language/base/user-error";
import type { Attached, DaemonMethods, RunListing, RunState, StartRequest } from "../protocol/protocol";
import { Lost } from "../protocol/wire";
import { realPathOf } from "../store/durable";
import type { OpenRequest } from "./worker/begin";
import type { Catalogue, Entry } from "./catalogue";
import { Changes } from "./calls/changes";
import { log } from "./log";
import type { Call } from "../protocol/methods";
import type { Begun, Tally } from "./worker/protocol";
import type { Workers, WorkerThread } from "./workers";

/** Whoever holds runs open: one client's conversation. */
export interface Holder {
  readonly hasLeft: boolean;
}

interface OpenRun {
  readonly worker: WorkerThread;
  readonly begun: Promise<Begun>;
  readonly holders: Set<Holder>;
  isMoving: boolean;
  /** As of its last change, if it has had one. */
  tally?: Tally;
  /** The last call of `keep`. They take turns, since each may write that file. */
  keeping: Promise<string | undefined>;
}

const openRunLimit = 64;
const closeLimitMs = 10_000;

/** The daemon's runs. One is in a worker while a client holds it, and otherwise only in its stream. */
export class Runs {
  readonly changes = new Changes();
  private readonly open = new Map<string, OpenRun>();
  private readonly closing = new Map<string, Promise<void>>();
  /** The real paths of files that are being written, or that runs which are still being built will be recorded to. */
  private readonly promised = new Set<string>();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly workers: Workers,
  ) {}

  /** The newest first. */
  list(): RunListing[] {
    return this.catalogue.all.reverse().map((entry) => {
      const { id, machine, program, startedAt, bookmarks, forks } = entry;
      const run = this.open.get(id);
      const status = !run ? "closed" : run.isMoving ? "running" : "paused";
      const stream = this.catalogue.streamOf(entry);
      return {
        id,
        machine,
        program,
        stream,
        startedAt,
        status,
        clients: this.holderCount(id),
        bookmarks,
        forks,
      };
    });
  }

  /** The stream of the latest run that was built here from `program`. */
  lastRunOf(program: string): string | undefined {
    const entry = this.catalogue.all.findLast((run) => run.program === program && !run.isFromStream);
    const stream = entry && this.catalogue.streamOf(entry);
    return stream && existsSync(stream) ? stream : undefined;
  }

  holderCount(id: string): number {
    return this.open.get(id)?.holders.size ?? 0;
  }

  async start(holder: Holder, request: StartRequest): Promise<DaemonMethods["start"]["result"]> {
    let problems: DaemonMethods["start"]["result"]["problems"] = [];
    const attached = await this.create(
      holder,
      { record: request.record, isFromStream: false },
      async (worker, record) => {
        const started = await worker.call("Start", { ...request, record });
        problems = started.problems;
        return started.begun;
      },
    );
    return { problems, attached };
  }

  async openCopy(holder: Holder, request: Omit<OpenRequest, "record">): Promise<Attached> {
    const begin = (worker: WorkerThread, record: string): Promise<Begun> =>
      worker.call("Open", { ...request, record });
    const original = request.isOwn ? undefined : request.stream;
    return (await this.create(holder, { isFromStream: !request.isOwn, original }, begin)) as Attached;
  }

  async attach(holder: Holder, id: string): Promise<Attached> {
    await this.closing.get(id);
    const known = this.open.get(id);
    const run = known?.worker.isAlive ? known : this.reopen(id);
    run.holders.add(holder);
    this.changes.note();
    try {
      const { description } = await run.begun;
      return { run: id, description, state: await run.worker.call("state", {}) };
    } catch (error) {
      await this.release(holder, id);
      throw error;
    } finally {
      if (holder.hasLeft) await this.release(holder, id);
    }
  }

  async release(holder: Holder, id: string): Promise<void> {
    const run = this.open.get(id);
    if (!run?.holders.delete(holder)) return;
    this.changes.note();
    if (run.holders.size === 0) await this.close(id, run);
  }

  async releaseAll(holder: Holder): Promise<void> {
    await Promise.all([...this.open.keys()].map((id) => this.release(holder, id)));
  }

  async closeAll(): Promise<void> {
    await Promise.all([...this.closing.values(), ...[...this.open].map(([id, run]) => this.close(id, run))]);
  }

  async forward(
    holder: Holder,
    id: string,
    method: string,
    params: unknown,
    call: Call<unknown>,
  ): Promise<unknown> {
    const run = this.open.get(id);
    if (!run?.holders.has(holder) || !run.worker.isAlive)
      throw new Lost(`the run ${id} must be attached first`);
    return run.worker.forward(method, params, call);
  }

  /** Forwards a call that may make a bookmark or a branch, and keeps what it has made. */
  async change(
    holder: Holder,
    id: string,
    method: string,
    params: unknown,
    call: Call<unknown>,
  ): Promise<unknown> {
    const run = this.open.get(id);
    const result = (await this.forward(holder, id, method, params, call)) as
      RunState | { state: RunState } | null;
    if (!run || !result) return result;
    const notice = await (run.keeping = run.keeping.then(() => this.keep(id, run)).catch(logFailure));
    if (notice === undefined) return result;
    return "state" in result ? { ...result, state: { ...result.state, notice } } : { ...result, notice };
  }

  async save(holder: Holder, id: string, path: string, call: Call<unknown>): Promise<unknown> {
    const save = (): Promise<unknown> => this.forward(holder, id, "save", { path }, call);
    return this.recordedTo(path).some((entry) => entry.id === id) ? save() : this.writing(path, save);
  }

  /** Counts what people have made in a run. Returns a notice if that is not in the file which they opened. */
  private async keep(id: string, run: OpenRun): Promise<string | undefined> {
    const before = run.tally ?? (await run.begun).tally;
    const tally = (run.tally = await run.worker.call("Tally", {}));
    const entry = this.catalogue.find(id);
    if (!entry || isDeepStrictEqual(tally, before)) return undefined;
    const { bookmarks, forks } = tally;
    if (bookmarks !== entry.bookmarks || forks !== entry.forks) {
      this.catalogue.add({ ...entry, bookmarks, forks });
      this.changes.note();
    }
    const stream = entry.original?.path;
    if (stream === undefined) return undefined;
    const kept = `is kept only in the daemon's copy of the stream, ${this.catalogue.streamOf(entry)}`;
    // To try something out must not change a person's file. A bookmark is their word that they want it kept.
    if (bookmarks === before.bookmarks) return `the branch ${kept}, until you make a bookmark on it`;
    return this.writing(stream, () => run.worker.call("CopyAdditions", { stream })).then(
      () => undefined,
      (error: unknown) => `the bookmark ${kept}: ${messageOf(error)}`,
    );
  }

  private async writing<Result>(stream: string, write: () => Promise<Result>): Promise<Result> {
    const promised = await this.promise(stream);
    return write().finally(() => this.promised.delete(promised));
  }

  private async create(
    holder: Holder,
    { original, ...facts }: Pick<Entry, "record" | "isFromStream"> & { original?: string },
    begin: (worker: WorkerThread, record: string) => Promise<Begun | undefined>,
  ): Promise<Attached | undefined> {
    const id = this.catalogue.newId();
    const stream = this.catalogue.streamOf({ ...facts, id });
    const promised = await this.promise(stream);
    let worker: WorkerThread | undefined;
    try {
      worker = this.takeWorker();
      const begun = await begin(worker, stream);
      if (!begun) return undefined;
      const { machine, engine, program } = begun.description;
      for (const superseded of this.recordedTo(stream).filter(({ record }) => record))
        this.catalogue.forget(superseded.id);
      const { bookmarks, forks } = begun.tally;
      this.catalogue.add({
        ...facts,
        id,
        machine,
        engine,
        program,
        genesis: begun.genesis,
        original: original === undefined ? undefined : { path: original, annotations: bookmarks + forks },
        bookmarks,
        forks,
        startedAt: new Date().toISOString(),
      });
      this.hold(id, worker, Promise.resolve(begun));
    } finally {
      this.promised.delete(promised);
      if (!this.open.has(id)) {
        await worker?.end();
        this.catalogue.forget(id);
      }
    }
    return this.attach(holder, id);
  }

  /** Two runs in one file would each lose the other's inputs. Returns what it has added to `promised`. */
  private async promise(stream: string): Promise<string> {
    const path = realPathOf(stream);
    await Promise.all(this.recordedTo(stream).map(({ id }) => this.closing.get(id)));
    if (this.promised.has(path) || this.recordedTo(stream).some(({ id }) => this.open.has(id))) {
      throw new UserError(`another run is being recorded to ${stream}; end it, or choose another name`);
    }
    this.promised.add(path);
    return path;
  }

  private recordedTo(stream: string): Entry[] {
    const path = realPathOf(stream);
    const isInHome = (entry: Entry): boolean => basename(path) === `${entry.id}.tgs`;
    return this.catalogue.all.filter(
      (entry) => (entry.record || isInHome(entry)) && realPathOf(this.catalogue.streamOf(entry)) === path,
    );
  }

  private reopen(id: string): OpenRun {
    const entry = this.catalogue.find(id);
    if (!entry)
      throw new UserError(`the daemon has no run '${id}'; 'tarragon daemon status' lists those that it has`);
    this.open.delete(id);
    const worker = this.takeWorker();
    return this.hold(id, worker, worker.call("Reopen", { ...entry, stream: this.catalogue.streamOf(entry) }));
  }

  private takeWorker(): WorkerThread {
    if (this.open.size + this.promised.size > openRunLimit) {
      throw new UserError(`the daemon has ${openRunLimit} runs open, which is its limit; end one first`);
    }
    return this.workers.take();
  }

  private hold(id: string, worker: WorkerThread, begun: Promise<Begun>): OpenRun {
    const run: OpenRun = {
      worker,
      begun,
      holders: new Set(),
      isMoving: false,
      keeping: Promise.resolve(undefined),
    };
    const onPart = ({ moving }: { moving: boolean }): void => {
      if (run.isMoving === moving) return;
      run.isMoving = moving;
      this.changes.note();
    };
    this.open.set(id, run);
    // This lasts as long as the worker does, and whoever is calling it then is told why it ended.
    begun.then(() => worker.call("follow", {}, { onPart })).catch(() => onPart({ moving: false }));
    return run;
  }

  private close(id: string, run: OpenRun): Promise<void> {
    const closed = putAway(run).then(() => {
      this.closing.delete(id);
      this.catalogue.trim((other) => this.open.has(other) || this.closing.has(other));
      this.changes.note();
    });
    this.open.delete(id);
    this.closing.set(id, closed);
    return closed;
  }
}

/** The change itself is in the run's own stream by then, so its caller must not be told that it failed. */
function logFailure(error: unknown): undefined {
  log(`a run's bookmarks and branches were not counted: ${messageOf(error)}`);
}

/** Every input is on disk already, so all that can be lost here is the note of how far the run went. */
async function putAway(run: OpenRun): Promise<void> {
  const { worker } = run;
  const timer = setTimeout(() => void worker.end(), closeLimitMs);
  try {
    await worker.call("Close", {});
    await run.keeping;
  } catch (error) {
    log(`a run was not closed in full: ${messageOf(error)}`);
  }
  clearTimeout(timer);
  await worker.end();
}
