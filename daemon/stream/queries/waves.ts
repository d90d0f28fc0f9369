/** Waveforms, made by replaying the window in view. An answer grows with the pixels, and not with the run. */
import type { Time } from "../../machines/inspector";
import { boundsOf, type Window } from "./derived";
import type { Task } from "../timeline/task";
import type { Timeline } from "../timeline/timeline";
import { type MomentCursor, strideFor, withCursor } from "./moment-cursor";

export interface WavesRequest extends Window {
  readonly names: readonly string[];
  /** About the most columns that are wanted. */
  readonly columns: number;
}

/** Moments `from` to `to`, both included. */
export interface Column {
  readonly from: number;
  readonly to: number;
  /** At the end of the column, like the values. */
  readonly time: Time;
  /** The first column has every signal. The others have those that changed. */
  readonly changes: readonly Change[];
}

export interface Change {
  /** An index into `names`. */
  readonly signal: number;
  /** Digits 0, 1 and X, or none while the name means nothing. */
  readonly value: string;
  /** It changed more than once within the column. */
  readonly isBusy?: true;
}

/** Watching a register slows a processor a hundredfold, so a longer window is only glimpsed in each column. */
const watchedMoments = 2 ** 20;
const glimpseMoments = 128;

/** Tells whether every moment was watched, so that no pulse can be missing. */
export function* traceWaves(
  timeline: Timeline,
  request: WavesRequest,
  add: (column: Column) => void,
): Task<{ isExact: boolean }> {
  const { branch, from, until } = boundsOf(timeline, request);
  const moments = until.moment + 1 - from;
  if (moments <= 0) return { isExact: true };
  const stride = strideFor(moments, request.columns);
  const isExact = moments <= watchedMoments;
  yield* withCursor(timeline, branch, function* (cursor) {
    const first = from - (from % stride);
    yield* cursor.seek(Math.max(first - 1, 0));
    const tracer = new Tracer(cursor, request.names);
    for (let start = first; start <= until.moment; start += stride, yield) {
      const end = Math.min(start + stride - 1, until.moment);
      const counts = yield* tracer.countChanges(isExact ? end : Math.min(start + glimpseMoments, end));
      yield* cursor.runThrough(end);
      const changes = tracer.changes(counts, start === first);
      add({ from: start, to: end, time: cursor.inspector.time(), changes });
    }
  });
  return { isExact };
}

class Tracer {
  private readonly values: string[];

  constructor(
    private readonly cursor: MomentCursor,
    private readonly names: readonly string[],
  ) {
    this.values = names.map((name) => cursor.sample(name));
  }

  /** Counts as far as two. A clock then drops out, and the rest of its column runs at full speed. */
  *countChanges(last: number): Task<number[]> {
    const { cursor, names } = this;
    const counts = names.map(() => 0);
    let watched = [...names.keys()];
    for (; watched.length > 0 && cursor.moment < last - 1; yield) {
      const before = cursor.moment;
      const watchedNames = watched.map((signal) => names[signal]);
      yield* cursor.runToChange(watchedNames, last - 1);
      if (cursor.moment === before) break;
      watched = watched.filter((signal) => (counts[signal] += this.look(signal)) < 2);
    }
    return counts;
  }

  changes(counts: readonly number[], wantsAll: boolean): Change[] {
    return counts.flatMap((earlier, signal) => {
      const count = earlier + this.look(signal);
      if (count === 0 && !wantsAll) return [];
      return { signal, value: this.values[signal], ...(count > 1 && { isBusy: true as const }) };
    });
  }

  /** 1 if it has changed since the last look. */
  private look(signal: number): number {
    const before = this.values[signal];
    this.values[signal] = this.cursor.sample(this.names[signal]);
    return Number(this.values[signal] !== before);
  }
}
