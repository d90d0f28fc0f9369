// What a workload's run remembers besides its volume and its transcript. A crash loses none of it.
import * as v from "valibot";
import { seedSchema } from "../../../../language/alpine/workload";
import { count } from "../../../store/engine/schemas";
import { authorsSchema, executionSchema, pointSchema } from "./authors";
import { newSchedule, scheduleStateSchema } from "./schedule";

/** What the client of a transaction knows of it. */
const clientSchema = v.object({
  id: count,
  /**
   * `readOnly` after a vote that it has nothing to commit; `cancelled` if it was aborted against its wish;
   * `lost` if it was told that it had committed, and a crash took the record.
   */
  status: v.picklist(["begun", "readOnly", "committed", "aborted", "cancelled", "lost"]),
  /** Its changes, until it is over. */
  changes: v.array(executionSchema),
  /** The statement that logged its commit. */
  commit: v.nullable(executionSchema),
  /** The record of a commit that was acknowledged before it was durable. */
  unforcedRecord: v.optional(count),
});

export const runStateSchema = v.object({
  point: pointSchema,
  schedule: scheduleStateSchema,
  /** By name. */
  clients: v.map(v.string(), clientSchema),
  authors: authorsSchema,
  /** A power failure that is due after this many more operations on the disk. */
  failure: v.nullable(v.object({ after: count, seed: seedSchema })),
  /** What the last crash did to each unforced change. */
  lastCrash: v.array(v.object({ change: v.string(), fate: v.string() })),
  hasFaulted: v.boolean(),
  totals: v.object({
    commits: count,
    aborts: count,
    crashes: count,
    forces: count,
    passed: count,
    failed: count,
  }),
});

export type Client = v.InferOutput<typeof clientSchema>;
export type RunState = v.InferOutput<typeof runStateSchema>;

export function newRunState(): RunState {
  return {
    point: { moment: 0, subStep: 0 },
    schedule: newSchedule(),
    clients: new Map(),
    authors: new Map(),
    failure: null,
    lastCrash: [],
    hasFaulted: false,
    totals: { commits: 0, aborts: 0, crashes: 0, forces: 0, passed: 0, failed: 0 },
  };
}
