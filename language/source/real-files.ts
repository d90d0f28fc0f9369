import { lstatSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { reasonOf, systemCodeOf, UserError } from "../base/user-error";
import type { FileSystem } from "./file-system";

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
