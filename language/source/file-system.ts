import { basename, dirname, resolve } from "node:path";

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
