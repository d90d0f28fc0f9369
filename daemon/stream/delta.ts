/** A checkpoint in a stream holds only the chunks in which it differs from an earlier one. */
import { UserError } from "../../language/source/user-error";
import { digestOf, sameBytes, type Snapshot } from "../machines/snapshot";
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

/** The state at `last`, one of the stream's `checkpoints`. */
export function snapshotAt(checkpoints: readonly CheckpointEvent[], last: CheckpointEvent): Snapshot {
  try {
    const snapshot = gatherChunks(checkpoints, last);
    if (digestOf(snapshot) === last.digest) return snapshot;
  } catch {
    // Data that will not inflate is the same fault as data that inflates to the wrong state.
  }
  throw new UserError(`the checkpoint at moment ${last.moment} does not match its own digest`);
}

/** Walks from the newest to the oldest, so that data which later ones have wholly replaced is never inflated. */
function gatherChunks(checkpoints: readonly CheckpointEvent[], last: CheckpointEvent): Snapshot {
  const chunks = new Map<string, Uint8Array>();
  const gone = new Set<string>();
  for (let link: CheckpointEvent | undefined = last; link; link = checkpoints[link.base ?? -1]) {
    let data: Uint8Array | undefined;
    let offset = 0;
    for (const [name, length] of link.changed) {
      if (!chunks.has(name) && !gone.has(name)) {
        data ??= inflate(link.data);
        // A copy, so that one small chunk does not keep all of the inflated data alive.
        chunks.set(name, new Uint8Array(data.subarray(offset, offset + length)));
      }
      offset += length;
    }
    for (const name of link.removed) gone.add(name);
  }
  return chunks;
}
