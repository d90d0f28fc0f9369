import { comparePoints } from "../../machines/point";
import { checksumOf, type Snapshot } from "../../machines/snapshot";
import { deltaBetween } from "../format/delta";
import type { History } from "./history";
import { inflatedLimitBytes } from "../format/packing";
import type { Clock, Playhead } from "./playhead";
import type { StopEvent } from "../format/stream-event";

const shortestIntervalMs = 50;
const longestIntervalMs = 1000;
/** Between those two, the interval is this share of the run so far, which keeps a long run's stream small. */
const intervalShare = 0.05;
/** A stored checkpoint is earned by this many times its own cost in running... */
const costShare = 60;
/** ...and by a millisecond of running for so many of its bytes, beyond the first few. */
const bytesPerMs = 1000;
const freeBytes = 100_000;

/** Follows a playhead, and writes checkpoints and stops wherever it goes further than anything has before. */
export class Recorder {
  private base: { readonly index: number; readonly snapshot: Snapshot } | undefined;
  private runMs = 0;
  private sinceCheckpointMs = 0;
  private intervalMs = shortestIntervalMs;

  constructor(
    private readonly history: History,
    private readonly head: Playhead,
    private readonly clock: Clock,
  ) {}

  follow(elapsedMs: number): void {
    const { head } = this;
    if (comparePoints(head.point, head.branch.frontier) <= 0) return;
    head.branch.frontier = head.point;
    this.runMs += elapsedMs;
    this.sinceCheckpointMs += elapsedMs;
    if (this.sinceCheckpointMs >= this.intervalMs && head.machine.atRest) this.storeCheckpoint();
  }

  /** Notes that the run has stopped here, unless this is the past or that is noted already. */
  stop(reason: StopEvent["reason"]): void {
    const { machine, branch, position } = this.head;
    if (comparePoints(position, branch.frontier) < 0) return;
    const last = branch.events.at(-1);
    const isNoted = last?.type === "stop" && comparePoints(last, position) === 0;
    if (isNoted && (reason === "pause" || reason === last.reason)) return;
    // So that a stream opens at its end at once.
    if (reason !== "pause" && machine.atRest && this.sinceCheckpointMs >= shortestIntervalMs)
      this.storeCheckpoint();
    const digest = machine.atRest ? checksumOf(machine.snapshot()) : null;
    this.history.record({ type: "stop", ...position, reason, digest });
  }

  /** It is earned before it is paid for: a run that has changed much in little time is cheaper to replay. */
  private storeCheckpoint(): void {
    if (!this.history.sink) return;
    const start = this.clock();
    const { snapshot } = this.head.checkpoint();
    const bytes = bytesReplaced(this.base?.snapshot, snapshot);
    const priceMs = (bytes - freeBytes) / bytesPerMs;
    // One that no reader would inflate would only stand in the way of a replay.
    if (priceMs <= this.sinceCheckpointMs && bytes <= inflatedLimitBytes) this.store(snapshot);
    this.intervalMs = Math.max(
      shortestIntervalMs,
      Math.min(longestIntervalMs, intervalShare * this.runMs),
      this.sinceCheckpointMs + costShare * (this.clock() - start),
      priceMs,
    );
  }

  private store(snapshot: Snapshot): void {
    const { history, head, base } = this;
    const delta = deltaBetween(base?.snapshot ?? new Map(), snapshot);
    history.record({
      type: "checkpoint",
      ...head.position,
      digest: checksumOf(snapshot),
      base: base?.index ?? null,
      ...delta,
    });
    this.base = { index: history.checkpoints.length - 1, snapshot };
    this.sinceCheckpointMs = 0;
  }
}

/** A quick bound on how much differs: a machine hands out the same array again for what has not changed. */
function bytesReplaced(earlier: Snapshot | undefined, later: Snapshot): number {
  let bytes = 0;
  for (const [name, chunk] of later) if (earlier?.get(name) !== chunk) bytes += chunk.length;
  return bytes;
}
