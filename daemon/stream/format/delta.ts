/** A checkpoint in a stream holds only the chunks in which it differs from an earlier one. */
import { UserError } from "../../../language/base/user-error";
import { checksumOf, sameBytes, type Snapshot } from "../../machines/snapshot";
import { deflate, inflate } from "./packing";
import type { CheckpointEvent } from "./stream-event";

export type Delta = Pick<CheckpointEvent, "removed" | "changed" | "data">;

export function deltaBetween(earlier: Snapshot, later: Snapshot): Delta {
  const differing = [...later].filter(([name, chunk]) => {
    const before = earlier.get(name);
    return !before || !sameBytes(before, chunk);
  });
  return {
    removed: [...earlier.keys()].filter((name) => !later.has(name)),
    changed: differing.map(([name, chunk]) => [name, chunk.length]),
    data: deflate(Buffer.concat(differing.map(([, chunk]) => chunk))),
  };
}

/** More than any machine can hold. Each checkpoint of a chain may add to a state, so their sum needs a limit. */
const stateLimitBytes = 2 ** 31;

/** The state at `last`, one of the stream's `checkpoints`. */
export function snapshotAt(checkpoints: readonly CheckpointEvent[], last: CheckpointEvent): Snapshot {
  const found = findChunks(checkpoints, last);
  if ([...found.values()].reduce((sum, { length }) => sum + length, 0) > stateLimitBytes)
    throw new UserError(`the checkpoint at moment ${last.moment} claims more than the limit of 2 GB`);
  try {
    const snapshot = gatherChunks(found);
    if (checksumOf(snapshot) === last.digest) return snapshot;
  } catch {
    // Data that will not inflate is the same fault as data that inflates to the wrong state.
  }
  throw new UserError(`the checkpoint at moment ${last.moment} does not match its own digest`);
}

/** Where a chunk lies in a checkpoint's inflated data. */
interface Whereabouts {
  readonly link: CheckpointEvent;
  readonly start: number;
  readonly length: number;
}

/** Walks from the newest to the oldest, so that data which later ones have wholly replaced is never inflated. */
function findChunks(
  checkpoints: readonly CheckpointEvent[],
  last: CheckpointEvent,
): Map<string, Whereabouts> {
  const found = new Map<string, Whereabouts>();
  const gone = new Set<string>();
  for (let link: CheckpointEvent | undefined = last; link; link = checkpoints[link.base ?? -1]) {
    let start = 0;
    for (const [name, length] of link.changed) {
      if (!found.has(name) && !gone.has(name)) found.set(name, { link, start, length });
      start += length;
    }
    for (const name of link.removed) gone.add(name);
  }
  return found;
}

function gatherChunks(found: ReadonlyMap<string, Whereabouts>): Snapshot {
  const chunks = new Map<string, Uint8Array>();
  let inflated: { readonly link: CheckpointEvent; readonly data: Uint8Array } | undefined;
  for (const [name, { link, start, length }] of found) {
    if (inflated?.link !== link) inflated = { link, data: inflate(link.data) };
    // A copy, so that one small chunk does not keep all of the inflated data alive.
    chunks.set(name, new Uint8Array(inflated.data.subarray(start, start + length)));
  }
  return chunks;
}
