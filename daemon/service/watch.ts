import { existsSync } from "node:fs";
import { dirname, normalize } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { type FSWatcher, watch } from "chokidar";
import { messageOf } from "../../language/source/user-error";
import type { DesignRequest, Trial } from "../client/protocol";
import { Cancelled } from "../stream/task";
import { Changes } from "./changes";
import { log } from "./log";
import type { Call } from "./methods";
import type { Workers, WorkerThread } from "./workers";

/** A save is often several writes, or a write and a rename. It is over when this long has passed without one. */
const quietMs = 30;

/** Tries each watched design again whenever one of its files changes. All of them share one worker. */
export class Watches {
  private worker: WorkerThread | undefined;

  constructor(private readonly workers: Workers) {}

  async watch(request: DesignRequest, call: Call<Trial>): Promise<void> {
    const files = new WatchedFiles();
    try {
      await files.watch(request.stimulus ? [request.program, request.stimulus] : [request.program]);
      while (!call.signal.aborted) {
        const seen = files.changes.count;
        const superseded = new AbortController();
        const next = files.changes
          .until(() => files.changes.count > seen, call.signal)
          .then(() => superseded.abort());
        const trial = await this.try(request, files, superseded.signal);
        if (trial && !superseded.signal.aborted) await call.send(trial);
        await next;
        await files.quiet();
      }
    } finally {
      await files.close();
    }
  }

  private async try(
    request: DesignRequest,
    files: WatchedFiles,
    signal: AbortSignal,
  ): Promise<Trial | undefined> {
    if (!this.worker?.isAlive) this.worker = this.workers.take();
    try {
      return await this.worker.call("Try", request, { signal, onPart: (paths) => files.watch(paths) });
    } catch (error) {
      if (error instanceof Cancelled) return undefined;
      return { problems: [], failures: [], warnings: [], refusal: messageOf(error) };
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
