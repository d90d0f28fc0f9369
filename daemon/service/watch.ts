import { existsSync, rmSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { type FSWatcher, watch } from "chokidar";
import { messageOf } from "../../language/base/user-error";
import type { Trial, WatchRequest } from "../protocol/protocol";
import { Cancelled } from "../stream/timeline/task";
import { Changes } from "./calls/changes";
import { log } from "./log";
import type { Call } from "../protocol/methods";
import type { TrialRequest } from "./worker/trial";
import type { Workers, WorkerThread } from "./workers";

/**
 * A save is often several writes, or a write and a rename. It is over when this long has passed without one. It
 * cannot be less, because chokidar says nothing of a change that comes within 50 ms of the last.
 */
const quietMs = 60;

/** Tries each watched design again whenever one of its files changes. All of them share one worker. */
export class Watches {
  private count = 0;
  private worker: WorkerThread | undefined;

  /** `lastRunOf` gives the stream of a program's latest run. */
  constructor(
    private readonly workers: Workers,
    private readonly folder: string,
    private readonly lastRunOf: (program: string) => string | undefined,
  ) {
    rmSync(folder, { recursive: true, force: true });
  }

  async watch(request: WatchRequest, call: Call<Trial>): Promise<void> {
    const files = new WatchedFiles();
    const folder = join(this.folder, String(++this.count));
    try {
      await files.watch(request.stimulus ? [request.program, request.stimulus] : [request.program]);
      while (!call.signal.aborted) {
        const seen = files.changes.count;
        const superseded = new AbortController();
        const next = files.changes
          .until(() => files.changes.count > seen, call.signal)
          .then(() => superseded.abort());
        const trial = await this.try(
          { ...request, folder, lastRun: this.lastRunOf(request.program) },
          files,
          superseded.signal,
        );
        if (trial && !superseded.signal.aborted) await call.send(trial);
        await next;
        await files.quiet();
      }
    } finally {
      await files.close();
      // A worker that has died has forgotten already.
      await this.worker?.call("Forget", { folder }).catch(() => {});
      rmSync(folder, { recursive: true, force: true });
    }
  }

  /** Whether a stream is one that a trial made. */
  made(stream: string): boolean {
    return dirname(dirname(normalize(stream))) === this.folder;
  }

  private async try(
    request: TrialRequest,
    files: WatchedFiles,
    signal: AbortSignal,
  ): Promise<Trial | undefined> {
    if (!this.worker?.isAlive) this.worker = this.workers.take();
    try {
      return await this.worker.call("Try", request, { signal, onPart: (paths) => files.watch(paths) });
    } catch (error) {
      if (error instanceof Cancelled) return undefined;
      const refusal = messageOf(error);
      const unfinished = { file: "", line: 0, message: `not checked: ${refusal}` };
      return { problems: [], failures: [], warnings: [], refusal, unfinished };
    }
  }
}

/** Files that may be replaced by renaming, or may not exist yet. So it is their folders that are watched. */
class WatchedFiles {
  readonly changes = new Changes();
  private readonly wanted = new Set<string>();
  private readonly watchers: FSWatcher[] = [];

  async watch(paths: readonly string[]): Promise<void> {
    const fresh = paths.filter((path) => !this.wanted.has(path));
    if (fresh.length === 0) return;
    const lines = fresh.map(lineFromExistingFolder);
    const mine = new Set(lines.flat());
    for (const path of fresh) this.wanted.add(path);
    const watcher = watch([...new Set(lines.map(([folder]) => folder))], {
      ignoreInitial: true,
      ignored: (path) => !mine.has(normalize(path)),
    });
    this.watchers.push(watcher);
    watcher.on("all", () => this.changes.note());
    watcher.on("error", (error) => log(`watching failed: ${messageOf(error)}`));
    await new Promise<void>((resolve) => watcher.once("ready", resolve));
  }

  async quiet(): Promise<void> {
    for (let seen = -1; seen < this.changes.count; await delay(quietMs)) seen = this.changes.count;
  }

  async close(): Promise<void> {
    await Promise.all(this.watchers.map((watcher) => watcher.close()));
  }
}

/** The nearest folder above `path` that exists, then each step down from it. */
function lineFromExistingFolder(path: string): string[] {
  const folder = dirname(path);
  return folder === path || existsSync(folder) ? [folder, path] : [...lineFromExistingFolder(folder), path];
}
