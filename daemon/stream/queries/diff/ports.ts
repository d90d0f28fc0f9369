import type { Point } from "../../../machines/point";
import { grouped } from "../../../../language/base/counting";
import { describeTime } from "../../../machines/time";
import type { Difference } from "./difference";
import type { Change, Side, Track } from "./side";

/** Matches the changes of two sides' ports as they come, and keeps only those that cannot be judged yet. */
export class PortMatcher {
  /** The ports that have such changes. */
  private readonly pending = new Set<string>();

  constructor(
    private readonly before: Side,
    private readonly now: Side,
  ) {}

  get isLevel(): boolean {
    return this.pending.size === 0;
  }

  /** `changed` names the ports that have changed on either side since the last time. */
  firstDifference(changed: readonly string[]): Difference | undefined {
    for (const name of changed) this.pending.add(name);
    let first: Difference | undefined;
    for (const name of this.pending) {
      const old = this.before.tracks.get(name);
      const fresh = this.now.tracks.get(name);
      const isTimed = (old ?? fresh)?.latest.isTimed;
      const difference = isTimed
        ? this.matchByTime(old, fresh)
        : old && fresh && this.matchByOrder(old, fresh);
      if (difference && difference.moment < (first?.moment ?? Infinity)) first = difference;
      const isSettled = !old?.unmatched.length && !fresh?.unmatched.length;
      if (isSettled || (!isTimed && !(old && fresh))) this.pending.delete(name);
    }
    return first;
  }

  /** Compares the two values at each time that both sides have passed, from when both have the port. */
  private matchByTime(old?: Track, fresh?: Track): Difference | undefined {
    const { before, now } = this;
    for (;;) {
      const ticks = Math.min(...[old, fresh].map((track) => track?.unmatched[0]?.ticks ?? Infinity));
      if (ticks === Infinity || !before.isDoneWith(ticks) || !now.isDoneWith(ticks)) return undefined;
      const [was, is] = [old, fresh].map((track) => track && valueAt(track, ticks));
      if (!was || !is || was.value === is.value || ticks > Math.min(before.ticks, now.ticks)) continue;
      const when = describeTime({ ...now.playhead.machine.inspector.time(), ticks });
      // The port may have had its value for some moments, but the two are known to differ only once that time has settled.
      return differenceIn(is, was, when, now.pointAt(ticks));
    }
  }

  /** A change without a partner is a difference once the other side has ended. */
  private matchByOrder(old: Track, fresh: Track): Difference | undefined {
    while (old.unmatched.length > 0 && old.unmatched[0].value === fresh.unmatched[0]?.value) {
      for (const track of [old, fresh]) track.matched = track.unmatched.shift();
    }
    const was = old.unmatched.at(0);
    const is = fresh.unmatched.at(0);
    if (!(was || is) || !(was || this.before.hasEnded) || !(is || this.now.hasEnded)) return undefined;
    const point = is?.point ?? this.now.playhead.point;
    return differenceIn(is ?? fresh.latest, was ?? old.latest, `moment ${grouped(point.moment)}`, point);
  }
}

/** Takes the changes up to a time, and gives the last of them all. */
function valueAt(track: Track, ticks: number): Change | undefined {
  while (track.unmatched[0]?.ticks <= ticks) track.matched = track.unmatched.shift();
  return track.matched;
}

function differenceIn({ name, value, place }: Change, was: Change, when: string, point: Point): Difference {
  return {
    kind: "port",
    name,
    message: `${name} is now ${value} at ${when}; it was ${was.value}`,
    place,
    ...point,
  };
}
