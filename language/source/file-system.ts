import { lstatSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { reasonOf, systemCodeOf, UserError } from "../base/user-error";

/** All that a reader may know of the world outside. Paths are absolute. */
export interface FileSystem {
  /**
   * A file's bytes, or its text if it is already decoded (an editor's buffer); undefined if there is no such
   * file. Throws a `UserError` if it exists and cannot be read.
   */
  read(path: string): Uint8Array | string | undefined;
  /** The names in a folder; none if there is no such folder. */
  list(folder: string): string[];
  /** Where a file really is, if it is a symbolic link. */
  targetOf?(path: string): string | undefined;
}

export const fileSizeLimitBytes = 256 * 2 ** 20;

export const realFiles: FileSystem = {
  read(path) {
    try {
      const status = statSync(path);
      // A device or a pipe might never end, and a folder is no file of that name.
      if (!status.isFile()) return undefined;
      if (status.size > fileSizeLimitBytes) {
        throw new Error(`it is larger than the limit of ${fileSizeLimitBytes / 2 ** 20} MB`);
      }
      return readFileSync(path);
    } catch (error) {
      const code = systemCodeOf(error);
      if (code === "ENOENT" || code === "ENOTDIR") return undefined;
      throw new UserError(`cannot read ${path}: ${reasonOf(error)}`);
    }
  },

  list(folder) {
    try {
      return readdirSync(folder).sort();
    } catch {
      return [];
    }
  },

  targetOf(path) {
    try {
      return lstatSync(path).isSymbolicLink() ? realpathSync(path) : undefined;
    } catch {
      return undefined;
    }
  },
};

/** Files held in memory, by path. */
export function memoryFiles(contents: Readonly<Record<string, Uint8Array | string>>): FileSystem {
  const files = new Map(Object.entries(contents).map(([path, content]) => [resolve(path), content]));
  return {
    read: (path) => files.get(path),
    list: (folder) =>
      [...files.keys()].filter((path) => dirname(path) === folder).map((path) => basename(path)),
  };
}

/** For comparing names of files in any case. macOS may also store an accent apart from its letter. */
export function folded(name: string): string {
  return name.normalize().toLowerCase();
}
