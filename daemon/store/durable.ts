/** Writing files so that a crash leaves either the old contents or the new. */
import { randomBytes } from "node:crypto";
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { reasonOf, systemCodeOf, UserError } from "../../language/base/user-error";

/** Runs `action`, and words any refusal by the operating system as "cannot VERB PATH: why". */
export function trying<Result>(verb: string, path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`cannot ${verb} ${path}: ${reasonOf(error)}`);
  }
}

/** A write may take fewer bytes than it was given. Without `offset`, they go where the last write ended. */
export function writeAll(descriptor: number, bytes: Uint8Array, offset?: number): void {
  for (let done = 0; done < bytes.length;) {
    const position = offset === undefined ? null : offset + done;
    const write = (): number => (done += writeSync(descriptor, bytes, done, bytes.length - done, position));
    // Standard output may be a pipe that does not wait for its reader.
    if (!passingOver(["EAGAIN"], write)) pause(1);
  }
}

function pause(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** Leaves room for an ending, where a name may have 255 bytes. */
const draftStemCharacters = 60;

/** A file that is written beside `path`, and takes its place all at once. Without `mode`, it keeps the old one's. */
export class Draft {
  private readonly target: string;
  private readonly temporary: string;
  private readonly descriptor: number;
  private readonly mode: number | undefined;
  private isOpen = true;

  constructor(path: string, mode?: number) {
    this.target = replaceable(path);
    this.mode = mode ?? statSync(this.target, { throwIfNoEntry: false })?.mode;
    const stem = basename(this.target).slice(0, draftStemCharacters);
    this.temporary = join(dirname(this.target), `${stem}.${randomBytes(4).toString("hex")}.tmp`);
    this.descriptor = openSync(this.temporary, "wx", this.mode);
  }

  write(bytes: Uint8Array): void {
    writeAll(this.descriptor, bytes);
  }

  commit(): void {
    const { mode } = this;
    this.isOpen = false;
    withFile(this.descriptor, (descriptor) => {
      if (mode !== undefined) passingOver(unsupported, () => fchmodSync(descriptor, mode));
      fsyncSync(descriptor);
    });
    renamePatiently(this.temporary, this.target);
    syncFolder(dirname(this.target));
  }

  /** Whatever was not committed is dropped. */
  close(): void {
    if (this.isOpen) closeSync(this.descriptor);
    this.isOpen = false;
    rmSync(this.temporary, { force: true });
  }
}

/** Puts a new file in the place of `path`, all at once and durably. Without `mode`, it keeps the old one's. */
export function replaceFile(path: string, contents: Uint8Array | string, mode?: number): void {
  trying("write", path, () => {
    const draft = new Draft(path, mode);
    try {
      draft.write(typeof contents === "string" ? Buffer.from(contents) : contents);
      draft.commit();
    } finally {
      draft.close();
    }
  });
}

/** The one name of a file that may be reached through links, or spelt in another case. It need not exist. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    const whole = resolve(path);
    if (systemCodeOf(error) !== "ENOENT" || dirname(whole) === whole) return whole;
    const folder = realPathOf(dirname(whole));
    const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    const own = join(folder, basename(whole));
    const target = isLink ? resolve(folder, readlinkSync(path)) : own;
    return target === own ? own : realPathOf(target);
  }
}

/** What network shares, FAT and some virtual machines' folders answer when they cannot do a thing at all. */
const unsupported = ["EINVAL", "ENOTSUP", "EPERM", "EACCES"];

function passingOver(codes: readonly string[], action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (codes.includes(systemCodeOf(error) ?? "")) return false;
    throw error;
  }
}

/** Makes a folder's new and renamed files outlast a crash, where its file system can. Windows has no need. */
export function syncFolder(folder: string): void {
  if (process.platform === "win32") return;
  passingOver(unsupported, () => withFile(openSync(folder, "r"), fsyncSync));
}

const renameAttempts = 50;
const renameWaitMs = 20;

/** Windows refuses to replace a file that anything has open, as a polling client or a virus scanner briefly does. */
function renamePatiently(from: string, to: string): void {
  for (let attempt = 1; process.platform === "win32" && attempt < renameAttempts; attempt++) {
    if (passingOver(["EPERM", "EACCES", "EBUSY"], () => renameSync(from, to))) return;
    pause(renameWaitMs);
  }
  renameSync(from, to);
}

/** Renaming would replace a link instead of its file, a device instead of writing to it, and a read-only file too. */
function replaceable(path: string): string {
  const status = statSync(path, { throwIfNoEntry: false });
  if (status && !status.isFile()) throw new Error("it is not an ordinary file");
  if (status) accessSync(path, constants.W_OK);
  return realPathOf(path);
}

export function withFile<Result>(descriptor: number, use: (descriptor: number) => Result): Result {
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
