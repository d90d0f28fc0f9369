/** Finding a moment: the next or last at which a signal changes, or the one at a time of the machine's own. */
import { boundsOf } from "./derived";
import type { Task } from "../timeline/task";
import type { Timeline } from "../timeline/timeline";
import { type MomentCursor, withCursor } from "./moment-cursor";

export interface EdgeSearch {
  readonly name: string;
  /** The search begins beside this moment, and does not include it. */
  readonly moment: number;
  readonly backwards?: boolean;
  readonly branch?: number;
}

/** The nearest moment that ends with another value than it began with. Null if none was recorded. */
export function findEdge(timeline: Timeline, search: EdgeSearch): Task<number | null> {
  const { branch, until } = boundsOf(timeline, search);
  const moment = Math.min(search.moment, until.moment + 1);
  return withCursor(timeline, branch, function* (cursor) {
    if (search.backwards) return yield* edgeBefore(cursor, search.name, moment);
    yield* cursor.seek(moment);
    return yield* nextEdge(cursor, search.name, until.moment);
  });
}

function* nextEdge(cursor: MomentCursor, name: string, last: number): Task<number | null> {
  const value = cursor.sample(name);
  for (let before = -1; before < cursor.moment && cursor.moment < last; yield) {
    before = cursor.moment;
    yield* cursor.runToChange([name], last);
    if (cursor.sample(name) !== value) return cursor.moment;
  }
  return null;
}

/** A machine only runs forwards, so ever longer windows are replayed, and the last edge in one is the answer. */
function* edgeBefore(cursor: MomentCursor, name: string, moment: number): Task<number | null> {
  for (let last = moment - 1, length = 16; last > 0; last -= length, length *= 4) {
    yield* cursor.seek(Math.max(last - length, 0));
    let latest: number | null = null;
    for (let edge; (edge = yield* nextEdge(cursor, name, last)) !== null; yield) latest = edge;
    if (latest !== null) return latest;
  }
  return null;
}

/** The last recorded moment whose time is at most `ticks`, or else moment 0. */
export function momentAt(timeline: Timeline, question: { ticks: number; branch?: number }): Task<number> {
  const { branch, until } = boundsOf(timeline, question);
  return withCursor(timeline, branch, function* (cursor) {
    let low = 0;
    let high = until.moment;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      yield* cursor.seek(middle);
      if (cursor.inspector.time().ticks <= question.ticks) low = middle;
      else high = middle - 1;
    }
    return low;
  });
}
