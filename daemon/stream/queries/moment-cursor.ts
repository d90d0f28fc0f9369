/** What the views' questions share: a scout that goes from moment to moment, and stops only where it must. */
import { unlessRefused } from "../../../language/base/user-error";
import type { Inspector } from "../../machines/inspector";
import { earlierOf, endOf, type Point } from "../../machines/point";
import type { Trigger } from "../../machines/trigger";
import type { Branch } from "../timeline/history";
import type { Playhead } from "../timeline/playhead";
import { Cancelled, type Task } from "../timeline/task";
import type { Timeline } from "../timeline/timeline";

export class MomentCursor {
  private readonly changeTriggers = new Map<string, Trigger | undefined>();
  /** A machine prepares itself for each new array of triggers, so the last one is used again. */
  private armed: { readonly key: string; readonly triggers?: readonly Trigger[] } | undefined;

  constructor(
    readonly scout: Playhead,
    readonly branch: Branch,
  ) {}

  get moment(): number {
    return this.scout.point.moment;
  }

  get inspector(): Inspector {
    return this.scout.machine.inspector;
  }

  /** The end of a moment, but no further than the run has been. */
  endOf(moment: number): Point {
    return earlierOf(endOf(moment), this.branch.frontier);
  }

  /** Empty while the name means nothing, as a local variable does outside its procedure. */
  sample(name: string): string {
    return unlessRefused(() => this.inspector.sample(name)) ?? "";
  }

  *seek(moment: number): Task<void> {
    yield* this.scout.seek(this.endOf(moment), this.branch);
  }

  *runThrough(moment: number): Task<void> {
    yield* this.scout.run({ until: this.endOf(moment) });
  }

  /** Runs to the end of the next moment in which one of `names` may have changed, or else of moment `last`. */
  *runToChange(names: readonly string[], last: number): Task<void> {
    const triggers = this.triggersFor(names);
    if (!triggers) return yield* this.runThrough(this.moment + 1);
    // An input fires no trigger.
    const input = this.branch.inputs.find(({ moment }) => moment > this.moment);
    yield* this.scout.run({ until: this.endOf(Math.min(last, input?.moment ?? last)), triggers });
    yield* this.runThrough(this.moment);
  }

  /** Undefined if the machine cannot watch one of them, and so every moment must be looked at. */
  private triggersFor(names: readonly string[]): readonly Trigger[] | undefined {
    const key = names.join("\n");
    if (this.armed?.key !== key) {
      const triggers = names.flatMap((name) => this.triggerFor(name) ?? []);
      this.armed = { key, triggers: triggers.length === names.length ? triggers : undefined };
    }
    return this.armed.triggers;
  }

  /** A name such as "the top of the stack" stands for other storage from moment to moment, and has none. */
  private triggerFor(name: string): Trigger | undefined {
    if (!this.changeTriggers.has(name)) {
      const { inspector } = this;
      const trigger = unlessRefused(() =>
        inspector.evaluate(name).storage === name ? inspector.resolve({ kind: "change", name }) : undefined,
      );
      this.changeTriggers.set(name, trigger);
    }
    return this.changeTriggers.get(name);
  }
}

/** A view gives up its question at every zoom. The scout survives that, since a large one is costly to make. */
export function* withCursor<Result>(
  timeline: Timeline,
  branch: Branch,
  query: (cursor: MomentCursor) => Task<Result>,
): Task<Result> {
  const result = yield* timeline.withScout(function* (scout): Task<Result | Cancelled> {
    try {
      return yield* query(new MomentCursor(scout, branch));
    } catch (error) {
      if (error instanceof Cancelled) return error;
      throw error;
    }
  });
  if (result instanceof Cancelled) throw result;
  return result;
}

/** A power of two, so that the same stretches come again as a view pans and a run grows. */
export function strideFor(moments: number, most: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(moments / most)));
}
