// From the daemon's columns to the stretches over which each signal keeps a value.
import type { Column } from "../../../../daemon/client";

/** From moment `from` up to `until`, which is not included. */
export interface Interval {
  readonly from: number;
  until: number;
}

export interface Segment extends Interval {
  readonly value: string;
  /** It changes faster than can be drawn, and `value` is only the last of its values. */
  readonly isBusy?: boolean;
}

export function tracesOf(columns: readonly Column[], count: number): Segment[][] {
  const traces = Array.from({ length: count }, (): Segment[] => []);
  const values = traces.map(() => "");
  for (const { from, to, changes } of columns) {
    const busy = new Set<number>();
    for (const { signal, value, isBusy } of changes) {
      values[signal] = value;
      if (isBusy) busy.add(signal);
    }
    traces.forEach((trace, signal) =>
      extend(trace, { from, until: to + 1, value: values[signal], isBusy: busy.has(signal) }),
    );
  }
  return traces;
}

function extend(trace: Segment[], next: Segment): void {
  const last = trace.at(-1);
  if (last && last.isBusy === next.isBusy && last.value === next.value) last.until = next.until;
  else trace.push(next);
}

/** One digit of a bus, counted from the left. */
export function traceOfDigit(trace: readonly Segment[], digit: number): Segment[] {
  const bit: Segment[] = [];
  for (const segment of trace) extend(bit, { ...segment, value: segment.value.charAt(digit) });
  return bit;
}

/** Where both have a value, and not the same. */
export function differences(now: readonly Segment[], before: readonly Segment[]): Interval[] {
  const found: Interval[] = [];
  for (let mine = 0, theirs = 0; mine < now.length && theirs < before.length;) {
    const first = now[mine];
    const second = before[theirs];
    const from = Math.max(first.from, second.from);
    const until = Math.min(first.until, second.until);
    if (from < until && first.value && second.value && first.value !== second.value) {
      const last = found.at(-1);
      if (last?.until === from) last.until = until;
      else found.push({ from, until });
    }
    if (first.until <= second.until) mine++;
    else theirs++;
  }
  return found;
}

/** An edit may shift moments. This puts each of another run's changes in the first of `columns` that is as late. */
export function alignedByTime(others: readonly Column[], columns: readonly Column[]): Column[] {
  let next = 0;
  return columns.map((column) => {
    const start = next;
    while (next < others.length && others[next].time.ticks <= column.time.ticks) next++;
    return { ...column, changes: others.slice(start, next).flatMap(({ changes }) => changes) };
  });
}
