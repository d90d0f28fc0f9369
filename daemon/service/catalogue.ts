/** The runs that the daemon remembers: one small file each in its home, and usually the stream beside it. */
import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import type { Home } from "../client/home";
import { isDisposable } from "../disk/replace-stream";
import { replaceFile } from "../store/durable";
import { engines } from "../machines/machine-kind";
import { log } from "./log";

const entrySchema = v.object({
  machine: v.string(),
  engine: v.picklist(engines),
  program: v.string(),
  startedAt: v.string(),
  /** The id in its stream's genesis. */
  genesis: v.string(),
  /** The file that the user named for its stream. That file is theirs, and is never removed. */
  record: v.optional(v.string()),
  isFromStream: v.boolean(),
  /** The user's file of which its stream began as a copy, and how many bookmarks and forks that had then. */
  original: v.optional(v.object({ path: v.string(), annotations: v.number() })),
  /** How many it had when it was last open. These are only for showing. */
  bookmarks: v.optional(v.number()),
  forks: v.optional(v.number()),
});

export type Entry = v.InferOutput<typeof entrySchema> & { readonly id: string };

const entryLimit = 200;
export const defaultBudgetMb = 1024;

export class Catalogue {
  private readonly entries = new Map<string, Entry>();
  /** The runs that were found to hold somebody's work, with the size of each stream then. */
  private readonly kept = new Map<string, number>();

  constructor(
    private readonly home: Home,
    private readonly budgetBytes: number,
  ) {
    const names = readdirSync(home.runsFolder);
    const found = names.flatMap((name) =>
      name.endsWith(".json") ? (this.read(name.slice(0, -5)) ?? []) : [],
    );
    found.sort((first, second) => first.startedAt.localeCompare(second.startedAt));
    for (const entry of found) this.entries.set(entry.id, entry);
    // What a daemon was still making when it died. No client was ever told of it.
    const isUnfinished = (name: string): boolean =>
      /^[0-9a-f]{8}\.(tgs$|.*\.tmp$)/.test(name) &&
      (name.endsWith(".tmp") ||
        (!names.includes(`${name.slice(0, 8)}.json`) && isDisposable(join(home.runsFolder, name))));
    for (const name of names.filter(isUnfinished)) rmSync(join(home.runsFolder, name), { force: true });
  }

  /** The oldest first. */
  get all(): Entry[] {
    return [...this.entries.values()];
  }

  find(id: string): Entry | undefined {
    return this.entries.get(id);
  }

  newId(): string {
    const id = randomBytes(4).toString("hex");
    return this.entries.has(id) ? this.newId() : id;
  }

  streamOf({ id, record }: Pick<Entry, "id" | "record">): string {
    return record ?? this.fileOf(id, "tgs");
  }

  add(entry: Entry): void {
    const { id, ...stored } = entry;
    replaceFile(this.fileOf(id, "json"), JSON.stringify(stored, undefined, 2), 0o600);
    this.entries.set(id, entry);
  }

  forget(id: string): void {
    this.entries.delete(id);
    this.kept.delete(id);
    for (const ending of ["json", "tgs"]) rmSync(this.fileOf(id, ending), { force: true });
  }

  /**
   * Forgets the oldest runs until the rest fit. The newest stays, or a run too large could never be attached. One with
   * a bookmark or a fork stays too, and is not counted, or in time these would leave no room for any other.
   */
  trim(isOpen: (id: string) => boolean): void {
    let bytes = this.all.reduce((sum, entry) => sum + this.sizeOf(entry), 0);
    let count = this.entries.size;
    for (const entry of this.all.slice(0, -1)) {
      const isSurplus = count > entryLimit || (bytes > this.budgetBytes && !entry.record);
      if (!isSurplus || isOpen(entry.id)) continue;
      bytes -= this.sizeOf(entry);
      count--;
      if (!this.mustKeep(entry)) this.forget(entry.id);
    }
  }

  /** The stream is asked, and no note about it, since any release or program may have added to it. */
  private mustKeep(entry: Entry): boolean {
    const size = this.sizeOf(entry);
    if (size === 0) return false;
    if (this.kept.get(entry.id) === size) return true;
    const stream = this.fileOf(entry.id, "tgs");
    if (isDisposable(stream, entry.original?.annotations)) return false;
    log(`${stream} may hold bookmarks or branches, so it is kept beyond the budget until you remove it`);
    this.kept.set(entry.id, size);
    return true;
  }

  private sizeOf({ id }: Entry): number {
    return statSync(this.fileOf(id, "tgs"), { throwIfNoEntry: false })?.size ?? 0;
  }

  private fileOf(id: string, ending: string): string {
    return join(this.home.runsFolder, `${id}.${ending}`);
  }

  private read(id: string): Entry | undefined {
    try {
      return { ...v.parse(entrySchema, JSON.parse(readFileSync(this.fileOf(id, "json"), "utf8"))), id };
    } catch {
      log(`${this.fileOf(id, "json")} cannot be read, and is left alone`);
      return undefined;
    }
  }
}
