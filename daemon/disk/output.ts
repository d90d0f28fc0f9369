/**
 * The rule for every file that Tarragon is asked to write. It replaces only an empty file or an earlier output of its
 * own kind, unless forced; never a file that it was made from; and all at once, so that a failure leaves what was there.
 */
import { accessSync, closeSync, constants, fstatSync, openSync, readSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { UserError } from "../../language/base/user-error";
import { isRunnable } from "./build";
import { Draft, realPathOf, trying, withFile, writeAll } from "../store/durable";
import { isStreamPath } from "../stream/format/stream-path";

export interface OutputKind {
  /** To follow "which is not": "a report of 'tarragon test'". */
  readonly description: string;
  /** Whether any release wrote this, as Latin-1. Of a long file, it is given only lines from the start and the end. */
  recognizes(text: string): boolean;
}

export interface Output {
  readonly path: string;
  readonly kind: OutputKind;
  /** What asked for it, for messages: a flag, or a script's command. */
  readonly askedBy: string;
  readonly force?: boolean;
  /** The files that it is made from. These may have any ending, and may look like earlier outputs. */
  readonly sources?: readonly string[];
}

/** An output that is being written. */
export interface Destination {
  write(bytes: Uint8Array): void;
  commit(): void;
  /** Without a `commit`, this leaves the earlier file as it was. */
  close(): void;
}

/** Throws if the output cannot be written, or must not be. It changes nothing, so it may come before long work. */
export function checkOutput(output: Output): void {
  const { path, kind, askedBy, force, sources = [] } = output;
  if (standardStreams.has(path)) return;
  checkIsNoSource(askedBy, path, sources);
  trying("write", path, () => {
    const status = statSync(path, { throwIfNoEntry: false });
    if (status?.isDirectory()) throw new Error("it is a folder");
    accessSync(status ? path : dirname(realPathOf(path)), constants.W_OK);
    if (!status?.isFile() || status.size === 0 || force) return;
    if (!kind.recognizes(endsOf(path))) throw refusal(output);
    if (!canWrite(dirname(realPathOf(path))))
      throw new Error("its folder is read-only, so it cannot be replaced safely; --force writes over it");
  });
}

function refusal({ path, kind, askedBy }: Output): UserError {
  const names = [path, realPathOf(path)];
  const what = names.some(isStreamPath) ? "the stream " : names.some(isRunnable) ? "the source " : "";
  return new UserError(
    `${askedBy} would replace ${what}${path}, which is not ${kind.description}; choose another name, or give --force`,
  );
}

export function checkIsNoSource(askedBy: string, path: string, sources: readonly string[]): void {
  const target = trying("write", path, () => statSync(path, { throwIfNoEntry: false })) && realPathOf(path);
  if (target && sources.some((source) => realPathOf(source) === target))
    throw new UserError(`${askedBy} would replace the source ${path}; choose another name`);
}

export function openOutput(output: Output): Destination {
  checkOutput(output);
  const { path } = output;
  // Opened by name, a file that standard output is redirected to would lose what else was written there.
  const standard = standardStreams.get(path);
  if (standard !== undefined) return writingTo(standard, () => {});
  return trying("write", path, () => {
    if (!isWrittenInPlace(output)) return new Draft(path);
    const descriptor = openSync(path, "w");
    return writingTo(descriptor, () => closeSync(descriptor));
  });
}

const standardStreams = new Map([
  ["/dev/stdout", 1],
  ["/dev/fd/1", 1],
  ["/proc/self/fd/1", 1],
  ["/dev/stderr", 2],
  ["/dev/fd/2", 2],
  ["/proc/self/fd/2", 2],
]);

/** A pipe or a device cannot be replaced. Nor can a file in a read-only folder, but it may have nothing to lose. */
function isWrittenInPlace({ path, force = false }: Output): boolean {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status) return false;
  return !status.isFile() || ((force || status.size === 0) && !canWrite(dirname(realPathOf(path))));
}

function canWrite(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function writingTo(descriptor: number, close: () => void): Destination {
  return { write: (bytes) => writeAll(descriptor, bytes), commit() {}, close };
}

const endBytes = 2 ** 19;

function endsOf(path: string): string {
  return withFile(openSync(path, "r"), (descriptor) => {
    const { size } = fstatSync(descriptor);
    const read = (position: number, length: number): string => {
      const bytes = Buffer.alloc(length);
      return bytes.toString("latin1", 0, readSync(descriptor, bytes, 0, length, position));
    };
    if (size <= 2 * endBytes) return read(0, size);
    const start = read(0, endBytes);
    const end = read(size - endBytes, endBytes);
    return start.slice(0, start.lastIndexOf("\n") + 1 || undefined) + end.slice(end.indexOf("\n") + 1);
  });
}
