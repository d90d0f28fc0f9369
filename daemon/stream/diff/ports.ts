import { describeTime, grouped } from "../../machines/time";
import type { Difference } from "./difference";
import type { Change, Side, Track } from "./side";

/** Matches the changes of two sides' ports as they come, and keeps only those that still wait for a partner. */
export class PortMatcher {
  /** The ports that both sides have and that have unmatched changes. */
  private readonly pending = new Set<string>();
  /** For each port that both sides have, the value on which they last agreed. */
  private readonly agreed = new Map<string, string | undefined>();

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
      const difference = this.match(name);
      if (difference && difference.moment < (first?.moment ?? Infinity)) first = difference;
    }
    return first;
  }

  private match(name: string): Difference | undefined {
    const [old, fresh] = [this.before.tracks.get(name), this.now.tracks.get(name)];
    if (!old || !fresh) return void this.setAside(name, old ?? fresh);
    if (!this.agreed.has(name)) this.beginTogether(name, old, fresh);
    while (
      old.unmatched.length > 0 &&
      fresh.unmatched.length > 0 &&
      agree(old.unmatched[0], fresh.unmatched[0])
    ) {
      this.agreed.set(name, old.unmatched[0].value);
      old.unmatched.shift();
      fresh.unmatched.shift();
    }
    const [was, is] = [old.unmatched.at(0), fresh.unmatched.at(0)];
    if (!was && !is) return void this.pending.delete(name);
    return fresh.latest.isTimed
      ? this.judgeByTime(fresh.latest, was, is)
      : this.judgeByOrder(fresh.latest, was, is);
  }

  /** Only one side has this port so far. The past of a timed port is of no use if the other never had it. */
  private setAside(name: string, track: Track | undefined): void {
    if (track?.latest.isTimed) track.unmatched.splice(0, track.unmatched.length - 2);
    this.pending.delete(name);
  }

  /** One script may begin to watch a node later than the other. They are compared from when both do. */
  private beginTogether(name: string, old: Track, fresh: Track): void {
    this.agreed.set(name, undefined);
    if (!fresh.latest.isTimed) return;
    const ticks = Math.max(old.unmatched[0].ticks, fresh.unmatched[0].ticks);
    for (const { unmatched } of [old, fresh].filter((track) => track.unmatched[0].ticks < ticks)) {
      while (unmatched.length > 1 && unmatched[1].ticks <= ticks) unmatched.shift();
      unmatched[0] = { ...unmatched[0], ticks };
    }
  }

  /** A change without a partner is a difference once the other side has passed its time. */
  private judgeByTime(port: Change, was?: Change, is?: Change): Difference | undefined {
    const ticks = Math.min(was?.ticks ?? Infinity, is?.ticks ?? Infinity);
    const hasPassed = (side: Side): boolean => side.ticks > ticks || (side.hasEnded && side.ticks === ticks);
    if (!(was || hasPassed(this.before)) || !(is || hasPassed(this.now))) return undefined;
    const valueOf = (change?: Change): string | undefined =>
      change?.ticks === ticks ? change.value : this.agreed.get(port.name);
    const when = describeTime({ ...this.now.playhead.machine.inspector.time(), ticks });
    const point = is?.ticks === ticks ? is.point : this.now.pointAt(ticks);
    return {
      kind: "port",
      name: port.name,
      message: `${port.name} is now ${valueOf(is)} at ${when}; it was ${valueOf(was)}`,
      place: port.place,
      ...point,
    };
  }

  /** A change without a partner is a difference once the other side has ended. */
  private judgeByOrder(port: Change, was?: Change, is?: Change): Difference | undefined {
    if (!(was || this.before.hasEnded) || !(is || this.now.hasEnded)) return undefined;
    const { name } = port;
    const point = is?.point ?? this.now.playhead.point;
    const [value, oldValue] = [is, was].map((change) => change?.value ?? this.agreed.get(name));
    const message = `${name} is now ${value} at moment ${grouped(point.moment)}; it was ${oldValue}`;
    return { kind: "port", name, message, place: (is ?? port).place, ...point };
  }
}

function agree(first: Change, second: Change): boolean {
  return first.value === second.value && (!second.isTimed || first.ticks === second.ticks);
}
