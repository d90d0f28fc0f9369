import type { Port } from "../../../machines/inspector";
import type { Ending } from "../../../machines/machine";
import { comparePoints, earlierOf, endOf, never, type Point } from "../../../machines/point";
import type { Trigger } from "../../../machines/trigger";
import type { Branch } from "../../timeline/history";
import type { Playhead } from "../../timeline/playhead";
import type { Task } from "../../timeline/task";

/** A port's taking of a new value. */
export interface Change extends Port {
  readonly ticks: number;
  readonly point: Point;
}

/** One port's changes, from the first that has not been matched with the other side's. */
export interface Track {
  readonly unmatched: Change[];
  /** The last that has been. */
  matched?: Change;
  latest: Change;
}

const everyMoment: readonly Trigger[] = [{ kind: "subStep" }];

/** One of two runs that are being compared. It goes forward a little at a time, and notes what its ports do. */
export class Side {
  readonly tracks = new Map<string, Track>();
  /** Why it goes no further: its machine has ended, or its recording has. */
  stop: Ending | "limit" | undefined;
  private isOnAllowance = false;
  /** The last few times that it was at, and where. The other side is never further behind than that. */
  private recent: { readonly ticks: number; readonly point: Point }[] = [];
  private readonly triggers: readonly Trigger[];

  constructor(
    readonly playhead: Playhead,
    branch: Branch,
    private until: Point = never,
  ) {
    playhead.rewind(branch);
    const { inspector } = playhead.machine;
    this.triggers = inspector.ports ? (inspector.portTriggers?.() ?? everyMoment) : [];
  }

  get ticks(): number {
    return this.playhead.machine.inspector.time().ticks;
  }

  get hasEnded(): boolean {
    return this.stop !== undefined && this.stop !== "limit";
  }

  get outputLength(): number {
    return this.playhead.machine.transcript.outputLength;
  }

  /** Whether it was given a fair time to end, and did not. */
  get isGivenUp(): boolean {
    return this.isOnAllowance && this.stop === "limit";
  }

  /** Whether nothing more can happen on this side at that time. */
  isDoneWith(ticks: number): boolean {
    return this.ticks > ticks || (this.stop !== undefined && this.playhead.point.moment > 0);
  }

  /** Bounds a side that has no recording to bound it. */
  giveUpAfter(moment: number): void {
    if (this.until !== never) return;
    this.until = endOf(moment);
    this.isOnAllowance = true;
  }

  /** Where it was at the end of a time that it has just passed. */
  pointAt(ticks: number): Point {
    return (this.recent.findLast((passed) => passed.ticks <= ticks) ?? this.playhead).point;
  }

  /** Returns the names of the ports that changed. */
  *advance(): Task<string[]> {
    const { playhead } = this;
    // Where no port holds it back, each stretch is longer than the last, so that stopping costs nothing.
    const stretchEnd = endOf(Math.ceil(1.25 * playhead.point.moment) + 1000);
    yield* playhead.run({ until: earlierOf(stretchEnd, this.until), triggers: this.triggers });
    const arrival = yield* playhead.run({ until: earlierOf(endOf(playhead.point.moment), this.until) });
    if (arrival.reason === "ended") this.stop = arrival.ending;
    else if (comparePoints(endOf(playhead.point.moment), this.until) >= 0) this.stop = "limit";
    return playhead.machine.atRest ? this.look() : [];
  }

  private look(): string[] {
    const { ticks, playhead } = this;
    const { point } = playhead;
    const changed: string[] = [];
    this.recent = [...this.recent.slice(-3), { ticks, point }];
    for (const port of playhead.machine.inspector.ports?.() ?? []) {
      const track = this.tracks.get(port.name);
      if (track?.latest.value === port.value) continue;
      const change = { ...port, ticks, point };
      if (track) track.unmatched.push((track.latest = change));
      else this.tracks.set(port.name, { unmatched: [change], latest: change });
      changed.push(port.name);
    }
    return changed;
  }
}
