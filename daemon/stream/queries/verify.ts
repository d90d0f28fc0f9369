import type { Point } from "../../machines/point";
import { checksumOf } from "../../machines/snapshot";
import { type Branch, pointOf } from "../timeline/history";
import type { Task } from "../timeline/task";
import type { Timeline } from "../timeline/timeline";

export interface Verification {
  /** How many recorded digests the replay matched. */
  readonly matched: number;
  /** The first recorded digest that it did not. */
  readonly parting?: Point & { readonly recorded: string; readonly replayed: string };
}

const sliceWork = 100_000;

/**
 * Replays a branch from the origin, and compares every recorded digest. It uses a machine of its
 * own and no checkpoint, so that nothing recorded can help the replay agree with the record.
 */
export function* verify(
  timeline: Timeline,
  branch: Branch,
  onProgress?: (moment: number) => void,
): Task<Verification> {
  const machine = timeline.startMachine();
  let matched = 0;
  for (const event of branch.events) {
    while (machine.run({ until: pointOf(event), workLimit: sliceWork }).reason === "yielded") {
      onProgress?.(machine.point.moment);
      yield;
    }
    if (event.type === "input") machine.apply(event.input);
    else if (event.digest !== null) {
      const replayed = machine.atRest ? checksumOf(machine.snapshot()) : "a moment still under way";
      if (replayed !== event.digest) {
        return { matched, parting: { ...pointOf(event), recorded: event.digest, replayed } };
      }
      matched++;
    }
  }
  return { matched };
}
