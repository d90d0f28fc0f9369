// Fetching the window in view, of this version and of the one before.
import type { Column } from "../../../../daemon/client";
import type { ShownRun, Version } from "../../kit/messages";
import { ask } from "../../kit/page/run";
import { alignedByTime, tracesOf, type Segment } from "./traces";
import type { Viewport } from "./viewport";

export interface Replayed {
  readonly columns: readonly Column[];
  readonly now: ReadonlyMap<string, Segment[]>;
  readonly before?: ReadonlyMap<string, Segment[]>;
  /** A long replay is shown as it goes. A `sampled` one may lack short pulses. */
  readonly status: "replaying" | "exact" | "sampled";
}

export const nothingReplayed: Replayed = { columns: [], now: new Map(), status: "replaying" };

const columnPixels = 2;

export async function replay(
  run: ShownRun,
  names: readonly string[],
  viewport: Viewport,
  signal: AbortSignal,
  onProgress: (partial: Replayed) => void,
): Promise<Replayed> {
  const window = { from: Math.floor(viewport.from), to: Math.ceil(viewport.from + viewport.length) };
  const request = { names, columns: Math.ceil(Math.min(viewport.width, 8192) / columnPixels) };
  const byName = (columns: readonly Column[]): Map<string, Segment[]> =>
    new Map(tracesOf(columns, names.length).map((trace, index) => [names[index], trace]));
  const fetch = async (version: Version, where: object): Promise<{ columns: Column[]; isExact: boolean }> => {
    const columns: Column[] = [];
    const onPart = (part: Column[]): void => {
      columns.push(...part);
      if (version === "now") onProgress({ columns, now: byName(columns), status: "replaying" });
    };
    return { columns, ...(await ask("waves", { ...request, ...where, version }, { signal, onPart })) };
  };

  const { columns, isExact } = await fetch("now", { ...window, branch: run.state.position.branch });
  const replayed: Replayed = { columns, now: byName(columns), status: isExact ? "exact" : "sampled" };
  if (!run.comparison || columns.length === 0) return replayed;

  const sameMoments = (await fetch("before", window)).columns;
  const isInStep =
    sameMoments.length > 0 &&
    sameMoments.every(
      ({ to, time }, index) => to !== columns[index]?.to || time.ticks === columns[index].time.ticks,
    );
  if (isInStep) return { ...replayed, before: byName(sameMoments) };
  const [from, to] = await Promise.all(
    [columns[0], columns[columns.length - 1]].map(({ time: { ticks } }) =>
      ask("momentAt", { ticks, version: "before" }, { signal }),
    ),
  );
  return {
    ...replayed,
    before: byName(alignedByTime((await fetch("before", { from, to })).columns, columns)),
  };
}
