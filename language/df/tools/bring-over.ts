// BringOver: makes a working folder match a DF.
import { randomBytes } from "node:crypto";
import {
  chmodSync,
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  utimesSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { realFiles } from "../../source/real-files";
import type { Diagnostics } from "../../source/diagnostics";
import { folded } from "../../source/file-system";
import { backUp, backupName } from "../../base/backup";
import { reasonOf, UserError } from "../../base/user-error";
import { kindOfPath, sizeOf } from "../../editor/find-files";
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
  /** The name under which the local file that it replaced is kept. */
  readonly backup?: string;
}

export function bringOver(
  entries: Iterable<Entry>,
  servers: ServerFolder,
  options: BringOverOptions,
  diagnostics: Diagnostics,
): Transfer[] {
  const target = resolve(options.target);
  if (kindOfPath(target) === "file") throw new UserError(`cannot write in ${target}: it is not a folder`);
  const localNames = new Map(realFiles.list(target).map((name) => [folded(name), name]));
  const transfers: Transfer[] = [];
  for (const [entry, stored] of firstOfEachName(entries, servers, diagnostics)) {
    const { span } = entry.name;
    const name = localNames.get(keyOf(entry.name)) ?? shortNameOf(entry.name);
    // A short name has no separator or colon and is never `..`, so this is inside the target.
    const path = join(target, name);
    try {
      const action = actionFor(entry, stored, path, options.force);
      if (action === "kept" && entry.when?.kind !== "later")
        diagnostics.warning(
          span,
          "local-is-newer",
          `the local ${name} is newer, and is kept; --force replaces it`,
        );
      // No date tells whether the local file was edited, so every one is kept, as Cedar kept its versions.
      const backup = action === "replaced" ? backupName((mark) => `${path}.${mark}`) : undefined;
      if (!options.dryRun && isCopy(action)) copy(stored, path, backup);
      transfers.push({ name, from: stored.path, action, ...(backup && { backup: basename(backup) }) });
    } catch (error) {
      diagnostics.error(span, "cannot-fetch", `cannot bring over ${path}: ${reasonOf(error)}`);
    }
  }
  return transfers;
}

export function isCopy(action: Transfer["action"]): boolean {
  return action === "fetched" || action === "replaced";
}

/** A working folder is flat, so it has room for one file of each short name. */
function* firstOfEachName(
  entries: Iterable<Entry>,
  servers: ServerFolder,
  diagnostics: Diagnostics,
): Generator<[Entry, StoredFile]> {
  const sources = new Map<string, string>();
  for (const entry of entries) {
    const stored = storedFileOf(entry, servers, diagnostics);
    if (!stored) continue;
    const first = sources.get(keyOf(entry.name));
    if (first === undefined) {
      sources.set(keyOf(entry.name), stored.path);
      yield [entry, stored];
    } else if (first !== stored.path) {
      const message = `${stored.path} is left out, since ${first} has the same short name`;
      diagnostics.warning(entry.name.span, "same-name", message);
    }
  }
}

function actionFor({ when }: Entry, stored: StoredFile, path: string, force = false): Transfer["action"] {
  if (process.platform === "win32" && !suitsWindows(basename(path)))
    throw new Error("Windows forbids that name");
  const local = lstatSync(path, { throwIfNoEntry: false });
  if (!local) return "fetched";
  if (!local.isFile()) throw new Error("a link or a folder has that name");
  if (local.size === sizeOf(stored.path) && readFileSync(path).equals(readFileSync(stored.path)))
    return "current";
  return local.mtimeMs < stored.dateMs || (force && when?.kind !== "later") ? "replaced" : "kept";
}

/** To Windows some names are devices, whatever their ending, and a final dot or space is no part of a name. */
export function suitsWindows(name: string): boolean {
  return !/["*?|]|[. ]$|^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i.test(name);
}

/** By renaming, which never leaves half a file, and never writes through a link. */
function copy(stored: StoredFile, path: string, backup?: string): void {
  const folder = dirname(path);
  const temporary = join(folder, `.${randomBytes(6).toString("hex")}.tmp`);
  // Windows refuses to make the root of a drive, even though it is there.
  if (!kindOfPath(folder)) mkdirSync(folder, { recursive: true });
  try {
    copyFileSync(stored.path, temporary, constants.COPYFILE_EXCL);
    // An archive is often read-only, but a working copy is for editing. Nor should it run as its owner.
    const { mode } = lstatSync(temporary);
    if ((mode & 0o7200) !== 0o200) chmodSync(temporary, (mode & 0o777) | 0o200);
    utimesSync(temporary, new Date(), new Date(stored.dateMs));
    if (backup !== undefined) backUp(path, backup);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
