/** The methods of a run that waveforms and timelines are drawn from. None of them moves it. */
import * as v from "valibot";
import { unlessRefused } from "../../../language/base/user-error";
import type { ViewMethods } from "../../protocol/protocol";
import { count } from "../../machines/snapshot";
import { perform, performInBatches } from "../../stream/timeline/task";
import type { Timeline } from "../../stream/timeline/timeline";
import { findEdge, momentAt } from "../../stream/queries/edges";
import { findVariables } from "../../stream/queries/find";
import { type Stretch, survey } from "../../stream/queries/survey";
import { type Column, traceWaves } from "../../stream/queries/waves";
import type { Handlers } from "../../protocol/methods";
import { atMost, text, window } from "../calls/schemas";

const { branch } = window;
const names = v.pipe(v.array(text), v.maxLength(1024));

export function viewing(timeline: Timeline): Handlers<ViewMethods> {
  const { inspector } = timeline.machine;
  return {
    waves: [
      v.object({ ...window, names, columns: v.pipe(atMost(8192), v.minValue(1)) }),
      (request, call) =>
        performInBatches<Column, { isExact: boolean }>(
          (add) => traceWaves(timeline, request, add),
          (columns) => call.send(columns),
          call.signal,
        ),
    ],
    sample: [
      v.object({ names }),
      ({ names }) => names.map((name) => unlessRefused(() => inspector.sample(name)) ?? ""),
    ],
    edge: [
      v.object({ name: text, moment: count, backwards: v.optional(v.boolean()), branch }),
      (search, call) => perform(findEdge(timeline, search), call.signal),
    ],
    momentAt: [
      v.object({ ticks: v.number(), branch }),
      (question, call) => perform(momentAt(timeline, question), call.signal),
    ],
    survey: [
      v.object({ branch }),
      (question, call) =>
        performInBatches<Stretch>(
          (add) => survey(timeline, question, add),
          (stretches) => call.send(stretches),
          call.signal,
        ),
    ],
    find: [
      v.object({ name: text }),
      ({ name }, call) => perform(findVariables(inspector, name), call.signal),
    ],
  };
}
