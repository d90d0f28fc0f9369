/**
 * Files of V8's compiled code. V8 knows a cache's source only by its length, and crashes on one that is torn or is from
 * another platform. So a cache's name holds all that it depends on, and it begins with a hash of the rest.
 *
 * A cache only saves time, so no failure here is an error.
 */
import { createHash, randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const hashBytes = 20;
/** Enough for the three programs of a few installations. */
const fileLimit = 12;

const hashOf = (bytes: Uint8Array): Buffer => createHash("sha1").update(bytes).digest();

export function cacheNameOf(program: string, bundle: Uint8Array): string {
  const { platform, arch, versions } = process;
  const runtime = versions.electron ? `electron${versions.electron}` : `node${versions.node}`;
  return `${program}.${hashOf(bundle).toString("hex")}.${platform}-${arch}-${runtime}.cache`;
}

export function readCache(path: string): Buffer | undefined {
  return unlessFailing(() => {
    const contents = readFileSync(path);
    const code = contents.subarray(hashBytes);
    return hashOf(code).equals(contents.subarray(0, hashBytes)) ? code : undefined;
  });
}

export function makeCacheFolder(folder: string, mayMakeHome: boolean): boolean {
  unlessFailing(() => mkdirSync(folder, { recursive: mayMakeHome, mode: 0o700 }));
  return isOwn(folder);
}

export function writeCache(path: string, code: Uint8Array): void {
  const temporary = `${path}.${randomBytes(4).toString("hex")}.tmp`;
  unlessFailing(() => {
    writeFileSync(temporary, Buffer.concat([hashOf(code), code]));
    renameSync(temporary, path);
    removeOldest(dirname(path));
  });
  unlessFailing(() => rmSync(temporary, { force: true }));
}

function removeOldest(folder: string): void {
  const files = readdirSync(folder)
    .filter((name) => name.includes(".cache"))
    .map((name) => ({ path: join(folder, name), writtenMs: statSync(join(folder, name)).mtimeMs }))
    .sort((first, second) => second.writtenMs - first.writtenMs);
  for (const { path } of files.slice(fileLimit)) rmSync(path, { force: true });
}

/** A cache is code, so it must not come from another user, whose home it may be under `sudo`. */
export function isOwn(folder: string): boolean {
  const status = unlessFailing(() => statSync(folder));
  return status !== undefined && (!process.getuid || status.uid === process.getuid());
}

function unlessFailing<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
