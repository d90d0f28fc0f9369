// The two markers, and what lies between them.
import type { Time } from "../../../../daemon/client";
import { describeTime, grouped, isRealTime } from "../../../../daemon/client/browser";
import type { Layout } from "../layout";
import { ask } from "../../kit/page/run";

export type Markers = NonNullable<Layout["markers"]>;

/** "A 12 · B 20 · B − A = 8 moments, 80 ns". */
export async function describeMarkers({ A, B }: Markers, signal: AbortSignal): Promise<string> {
  const places = Object.entries({ A, B }).flatMap(([name, moment]) =>
    moment === undefined ? [] : `${name} at ${grouped(moment)}`,
  );
  if (A === undefined || B === undefined) return places.join("");
  const [first, second] = await Promise.all([A, B].map((moment) => timeAt(moment, signal)));
  const moments = Math.abs(B - A);
  const ticks = first && second && Math.abs(second.ticks - first.ticks);
  const hasOwnTime = first && ticks !== undefined && (ticks !== moments || isRealTime(first.unit));
  const time = hasOwnTime ? `, ${describeTime({ ticks, unit: first.unit })}` : "";
  return `${places.join(", ")}: ${grouped(moments)} ${moments === 1 ? "moment" : "moments"}${time}`;
}

async function timeAt(moment: number, signal: AbortSignal): Promise<Time | undefined> {
  let time: Time | undefined;
  await ask(
    "waves",
    { names: [], from: moment, to: moment, columns: 1 },
    { signal, onPart: ([column]) => (time = column.time) },
  );
  return time;
}
