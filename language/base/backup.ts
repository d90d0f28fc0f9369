import { constants, copyFileSync, lstatSync, statSync, utimesSync } from "node:fs";

/** The first of `nameFor("~1~")`, `nameFor("~2~")` and so on that no file has. */
export function backupName(nameFor: (mark: string) => string): string {
  for (let number = 1; ; number++) {
    const name = nameFor(`~${number}~`);
    if (!lstatSync(name, { throwIfNoEntry: false })) return name;
  }
}

/** Copies a file that is about to be replaced, with its date. */
export function backUp(path: string, backup: string): void {
  const { atime, mtime } = statSync(path);
  copyFileSync(path, backup, constants.COPYFILE_EXCL);
  utimesSync(backup, atime, mtime);
}
