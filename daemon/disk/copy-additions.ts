import { statSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { UserError } from "../../language/base/user-error";
import { comparePoints } from "../machines/point";
import type { BookmarkEvent, LaterEvent } from "../stream/format/stream-event";
import type { Branch, History } from "../stream/timeline/history";
import type { Recording } from "./recording";
import { describeFlaw, readStream, StreamWriter } from "./stream-file";

/** Adds a recording's new bookmarks and branches to the file that it began as a copy of, with all that it has run. */
export function copyAdditions({ genesis, timeline }: Recording, path: string): void {
  const file = readStream(path);
  // The system would let an administrator write to it all the same.
  if ((statSync(path).mode & 0o222) === 0) throw new UserError(`${path} is read-only`);
  if (file.genesis.id !== genesis.id) throw new UserError(`${path} now holds a different run`);
  if (file.flaw?.kind === "damaged") throw new UserError(describeFlaw(path, file.flaw));
  const events = eventsToAdd(timeline.history, file.history);
  if (!events) throw new UserError(`${path} has been changed since it was opened, and lacks this position`);
  const writer = new StreamWriter(path, file.length);
  try {
    events.forEach((event, index) => writer.append(event, index === events.length - 1));
  } finally {
    writer.close();
  }
}

/** If the file has been added to as well, it can take only a bookmark of a position that it has. */
function eventsToAdd(copy: History, file: History): LaterEvent[] | undefined {
  if (beginsWith(copy.events, file.events)) return copy.events.slice(file.events.length);
  const bookmark = copy.events.at(-1);
  if (bookmark?.type !== "bookmark") return undefined;
  const branch = file.branches.find((other) => passesThrough(other, bookmark, copy.branch(bookmark.branch)));
  return branch && [{ ...bookmark, branch: branch.id }];
}

function passesThrough(branch: Branch, bookmark: BookmarkEvent, own: Branch): boolean {
  const [these, those] = [branch, own].map(({ inputs }) =>
    inputs.filter((input) => comparePoints(input, bookmark) <= 0),
  );
  return (
    comparePoints(bookmark, branch.frontier) <= 0 && these.length === those.length && beginsWith(these, those)
  );
}

function beginsWith(events: readonly LaterEvent[], start: readonly LaterEvent[]): boolean {
  return start.length <= events.length && start.every((event, index) => isSame(event, events[index]));
}

/** A checkpoint's data may be in either kind of array, and its digest stands for it. */
function isSame(first: LaterEvent, second: LaterEvent): boolean {
  return isDeepStrictEqual({ ...first, data: undefined }, { ...second, data: undefined });
}
