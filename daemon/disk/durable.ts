/** Writing files so that a crash leaves either the old contents or the new. */
import { randomBytes } from "node:crypto";
import {
  closeSync,
  fsyncSync,
  lstatSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeSync,
} from "node:fs";
import { dirname } from "node:path";
import { reasonOf, UserError } from "../../language/source/user-error";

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
    done += writeSync(
      descriptor,
      bytes,
      done,
      bytes.length - done,
      offset === undefined ? null : offset + done,
    );
  }
}

/** Puts a new file in the place of `path`, all at once and durably. */
export function replaceFile(path: string, contents: Uint8Array | string, mode = 0o666): void {
  trying("write", path, () => {
    const target = replaceable(path);
    const temporary = `${target}.${randomBytes(4).toString("hex")}.tmp`;
    try {
      withFile(openSync(temporary, "wx", mode), (descriptor) => {
        writeAll(descriptor, typeof contents === "string" ? Buffer.from(contents) : contents);
        fsyncSync(descriptor);
      });
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
    // Windows can neither open a folder nor needs to.
    if (process.platform !== "win32") withFile(openSync(dirname(target), "r"), fsyncSync);
  });
}

/** Renaming would replace a link instead of its file, and a device instead of writing to it. */
function replaceable(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })) return path;
  const target = realpathSync(path);
  if (!lstatSync(target).isFile()) throw new Error("it is not an ordinary file");
  return target;
}

export function withFile<Result>(descriptor: number, use: (descriptor: number) => Result): Result {
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
