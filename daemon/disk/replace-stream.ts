/** What becomes of the file in whose place a stream is written. A bookmark or a fork in it is never destroyed. */
import { openSync, readFileSync, readSync, statSync } from "node:fs";
import { extname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { backUp, backupName } from "../../language/base/backup";
import { UserError } from "../../language/base/user-error";
import { realPathOf, replaceFile, trying, withFile } from "../store/durable";
import {
  beginsLikeStream,
  encodeFrame,
  encodeHeader,
  headerBytes,
  readFrames,
} from "../stream/format/format";
import {
  type GenesisEvent,
  isAnnotation,
  type LaterEvent,
  type StreamEvent,
} from "../stream/format/stream-event";

interface Written {
  readonly length: number;
  /** Where the stream that had the name before is kept. */
  readonly backup?: string;
}

/** Writes a whole stream. */
export function writeStream(
  path: string,
  genesis: GenesisEvent,
  events: readonly LaterEvent[],
  force = false,
): Written {
  const bytes = Buffer.concat([encodeHeader(genesis), encodeFrame(genesis), ...events.map(encodeFrame)]);
  const backup = trying("write", path, () =>
    needsBackup(path, genesis, events, force) ? backUpStream(realPathOf(path)) : undefined,
  );
  replaceFile(path, bytes);
  return { length: bytes.length, backup };
}

/** Whether it is an intact stream, with no bookmarks or forks but for the first `copied`, which another file has. */
export function isDisposable(path: string, copied = 0): boolean {
  try {
    const { annotations, damagedAt } = summaryOf(path);
    return damagedAt === undefined && annotations.length <= copied;
  } catch {
    return false;
  }
}

/** Throws where the file must stay: it may be somebody's only copy, or may yet be repaired. */
function needsBackup(
  path: string,
  genesis: GenesisEvent,
  events: readonly LaterEvent[],
  force: boolean,
): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const refusal = (fault: string): UserError =>
    new UserError(
      `${path} exists and ${fault}, so it is left as it is; choose another name, or give --force`,
    );
  if (!isStream(path)) {
    if (force) return false;
    throw refusal("is not a stream");
  }
  const { id, annotations, damagedAt } = summaryOf(path);
  if (damagedAt !== undefined && !force) throw refusal(`is damaged at byte ${damagedAt}`);
  const carriedOver = id === genesis.id ? events.filter(isAnnotation) : [];
  return (
    damagedAt !== undefined ||
    annotations.some((event, index) => !isDeepStrictEqual(event, carriedOver[index]))
  );
}

function isStream(path: string): boolean {
  const start = Buffer.alloc(headerBytes);
  const length = withFile(openSync(path, "r"), (descriptor) => readSync(descriptor, start));
  return beginsLikeStream(start.subarray(0, length));
}

function summaryOf(path: string): { id?: string; annotations: StreamEvent[]; damagedAt?: number } {
  const annotations: StreamEvent[] = [];
  let id: string | undefined;
  const flaw = readFrames(path, readFileSync(path), (event) => {
    if (event.type === "genesis") id ??= event.id;
    if (isAnnotation(event)) annotations.push(event);
    return true;
  });
  return { id, annotations, damagedAt: flaw?.kind === "damaged" ? flaw.offset : undefined };
}

/** `run.tgs` becomes `run.~1~.tgs`, which still opens as a stream. */
function backUpStream(path: string): string {
  const ending = extname(path);
  const backup = backupName((mark) => `${path.slice(0, path.length - ending.length)}.${mark}${ending}`);
  backUp(path, backup);
  return backup;
}
