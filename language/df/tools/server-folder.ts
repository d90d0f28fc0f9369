import { statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { realFiles } from "../../source/real-files";
import { getOrMake } from "../../base/remember";
import { folded } from "../../source/file-system";
import { groupBy } from "../../base/group";
import { Loader } from "../../source/loader";
import { UserError } from "../../base/user-error";
import { kindOfPath } from "../../editor/find-files";
import { timestampAt } from "../dates";
import { type Need, needsOf } from "../needs";
import { parsePackage } from "../parse";
import { parsePath, type ServerPath, sharedTail, spellPath, splitVersion } from "../paths";
import type { Store } from "../store";
import { entriesOf, type Package, selfEntryOf, type When } from "../tree";

export interface StoredFile {
  readonly path: string;
  /** The time of its last change, which stands for its date of creation. */
  readonly dateMs: number;
  readonly version?: string;
}

/** A path may match several folders, whose names differ in case. Through links that loop, it could match millions. */
const matchLimit = 16;

/**
 * A folder that stands for the file servers. `[Cedar]<Top>Rope.df` is `Cedar/Top/Rope.df` in it, or else
 * `Top/Rope.df`, or else `Rope.df`, ignoring case. Versions are `Rope.df!3` or `Rope.df.~3~`.
 */
export class ServerFolder implements Store {
  private readonly loader = new Loader(realFiles);
  private readonly packages = new Map<string, Package | undefined>();
  /** For each folder, its names by their lower case without a version. */
  private readonly listings = new Map<string, Map<string, string[]>>();

  private constructor(private root: string) {}

  /** Opens a DF, named on the host or on the servers. Without `root`, its place in its own list says where that is. */
  static open(name: string, root?: string): { servers: ServerFolder; df: Package } {
    if (root !== undefined && kindOfPath(root) !== "folder")
      throw new UserError(`cannot read ${root}: no such folder`);
    const servers = new ServerFolder(resolve(root ?? "."));
    const onServer = kindOfPath(name) ? undefined : parsePath(name);
    const isServerPath = typeof onServer === "object" && root !== undefined;
    const df = servers.packageAt((isServerPath && servers.find(onServer)?.path) || resolve(name));
    if (!df) throw new UserError(`cannot read ${name}: ${whyAbsent(name, root)}`);
    if (root === undefined) servers.root = rootAround(df);
    return { servers, df };
  }

  /** The version of that date if there is one, else the one with that number, else the newest. */
  find({ parts, version }: ServerPath, when?: When): StoredFile | undefined {
    let versions: StoredFile[] = [];
    for (let skipped = 0; skipped < parts.length && versions.length === 0; skipped++)
      versions = this.versionsAt(parts.slice(skipped));
    if (when && when.kind !== "date") return versions.at(-1);
    const ofDate = versions.findLast(({ dateMs }) => timestampAt(dateMs).ms === when?.date.ms);
    const ofNumber =
      version?.toUpperCase() === "L"
        ? versions.at(0)
        : versions.find((file) => version && Number(file.version) === Number(version));
    return ofDate ?? ofNumber ?? versions.at(-1);
  }

  describeAbsence(parts: readonly string[]): string {
    return `${spellPath(parts)} is not under ${this.root}`;
  }

  packageAt(path: string): Package | undefined {
    if (!this.packages.has(path)) {
      const file = this.loader.find(path);
      this.packages.set(path, file && parsePackage(file));
    }
    return this.packages.get(path);
  }

  needsAt(path: string): readonly Need[] | undefined {
    const file = this.loader.find(path);
    return file && needsOf(file);
  }

  /** The oldest first. One without a number counts as the newest. */
  private versionsAt(parts: readonly string[]): StoredFile[] {
    let paths = [this.root];
    for (const part of parts) {
      paths = paths.slice(0, matchLimit).flatMap((folder) => this.named(folder, part));
      if (paths.length === 0) return [];
    }
    const rank = ({ version }: StoredFile): number => Number(version ?? Number.MAX_SAFE_INTEGER);
    return paths
      .filter(isOrdinaryFile)
      .map((path) => ({
        path,
        dateMs: statSync(path).mtimeMs,
        version: splitVersion(path).version,
      }))
      .sort((first, second) => rank(first) - rank(second));
  }

  private named(folder: string, name: string): string[] {
    const listing = getOrMake(this.listings, folder, () => listingOf(folder));
    return (listing.get(folded(name)) ?? []).map((found) => join(folder, found));
  }
}

function whyAbsent(name: string, root: string | undefined): string {
  if (kindOfPath(name) === "folder") return "it is a folder";
  if (!name.startsWith("[")) return "no such file";
  return root === undefined ? "a name on a server needs --root" : `it is not under ${root}`;
}

/** Copying a pipe or a device might never end. */
function isOrdinaryFile(path: string): boolean {
  return kindOfPath(path) === "file" && statSync(path).isFile();
}

function listingOf(folder: string): Map<string, string[]> {
  return groupBy(realFiles.list(folder), (name) => folded(splitVersion(name).name));
}

function rootAround(df: Package): string {
  const folder = dirname(df.file.path);
  const directories = (selfEntryOf(df) ?? entriesOf(df).at(0))?.section.path.parts ?? [];
  return resolve(folder, "../".repeat(sharedTail(directories, folder.split(/[\\/]/))));
}
