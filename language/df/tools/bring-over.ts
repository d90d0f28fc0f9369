// BringOver: makes a working folder match a DF.
import { randomBytes } from "node:crypto";
import {
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  utimesSync,
} from "node:fs";
import { join, resolve } from "node:path";
import type { Diagnostics } from "../../source/diagnostics";
import { realFiles } from "../../source/file-system";
import { reasonOf } from "../../source/user-error";
import { keyOf, shortNameOf } from "../paths";
import type { Entry } from "../tree";
import type { ServerFolder, StoredFile } from "./server-folder";
import { storedFileOf } from "./stored";

export interface BringOverOptions {
  readonly target: string;
  /** Replace a local file even by an older one. */
  readonly force?: boolean;
  readonly dryRun?: boolean;
}

export interface Transfer {
  readonly name: string;
  readonly from: string;
  readonly action: "fetched" | "replaced" | "current" | "kept";
}

export function bringOver(
  entries: Iterable<Entry>,
  servers: ServerFolder,
  options: BringOverOptions,
  diagnostics: Diagnostics,
): Transfer[] {
  const target = resolve(options.target);
  const localNames = new Map(realFiles.list(target).map((name) => [name.toLowerCase(), name]));
  const sources = new Map<string, string>();
  return [...entries].flatMap((entry) => {
    const stored = storedFileOf(entry, servers, diagnostics);
    const key = keyOf(entry.name);
    const first = sources.get(key);
    if (stored && first !== undefined && first !== stored.path) {
      diagnostics.warning(
        entry.name.span,
        "same-name",
        `${stored.path} is left out, since ${first} has the same short name`,
      );
    }
    if (!stored || first !== undefined) return [];
    sources.set(key, stored.path);
    // A short name has no separator and is never `..`, so this is inside the target.
    const name = localNames.get(key) ?? shortNameOf(entry.name);
    try {
      const action = actionFor(entry, stored, join(target, name), options.force);
      if (action === "kept" && entry.when?.kind !== "later") {
        diagnostics.warning(
          entry.name.span,
          "local-is-newer",
          `the local ${name} is newer, and is kept; --force replaces it`,
        );
      }
      if (!options.dryRun && (action === "fetched" || action === "replaced")) copy(stored, target, name);
      return { name, from: stored.path, action };
    } catch (error) {
      diagnostics.error(
        entry.name.span,
        "cannot-fetch",
        `cannot bring over ${join(target, name)}: ${reasonOf(error)}`,
      );
      return [];
    }
  });
}

function actionFor({ when }: Entry, stored: StoredFile, path: string, force = false): Transfer["action"] {
  const local = lstatSync(path, { throwIfNoEntry: false });
  if (!local) return "fetched";
  if (!local.isFile()) throw new Error("a link or a folder has that name");
  if (readFileSync(path).equals(readFileSync(stored.path))) return "current";
  return local.mtimeMs < stored.dateMs || (force && when?.kind !== "later") ? "replaced" : "kept";
}

/** By renaming, which never leaves half a file, and never writes through a link. */
function copy({ path, dateMs }: StoredFile, target: string, name: string): void {
  const temporary = join(target, `.${randomBytes(6).toString("hex")}.tmp`);
  mkdirSync(target, { recursive: true });
  try {
    copyFileSync(path, temporary, constants.COPYFILE_EXCL);
    utimesSync(temporary, new Date(), dateMs / 1000);
    renameSync(temporary, join(target, name));
  } finally {
    rmSync(temporary, { force: true });
  }
}
