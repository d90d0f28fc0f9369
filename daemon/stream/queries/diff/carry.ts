/** Giving one version of a design the inputs that another was given. An edit shifts moments, so those are no guide. */
import { UserError } from "../../../../language/base/user-error";
import type { Input } from "../../../machines/events";
import type { Inspector, Time } from "../../../machines/inspector";
import { comparePoints, endOf, type Point } from "../../../machines/point";
import { describeTime } from "../../../machines/time";
import type { Branch } from "../../timeline/history";
import type { Playhead } from "../../timeline/playhead";
import type { Task } from "../../timeline/task";
import type { Timeline } from "../../timeline/timeline";

/** An input, and when it came in the machine's own terms. */
export interface Anchored {
  readonly input: Input;
  readonly milestone: Time;
  readonly point: Point;
}

/** How long a version is given to do what another did by `moment`, before it is taken never to. */
export function allowanceFor(moment: number): number {
  return 10 * moment + 10_000_000;
}

function milestoneOf(inspector: Inspector, input: Input): Time {
  return inspector.milestone?.(input) ?? inspector.time();
}

export function* anchorInputs(timeline: Timeline, branch: Branch): Task<Anchored[]> {
  if (branch.inputs.length === 0) return [];
  return yield* timeline.withScout(function* (scout) {
    const anchored: Anchored[] = [];
    for (const { input, moment, subStep } of branch.inputs) {
      yield* scout.seek({ moment, subStep }, branch);
      anchored.push({
        input,
        milestone: milestoneOf(scout.machine.inspector, input),
        point: { moment, subStep },
      });
    }
    return anchored;
  });
}

/** Applies each input to a new timeline, and says of those that no longer apply why not. */
export function* carryInputs(timeline: Timeline, inputs: readonly Anchored[]): Task<string[]> {
  const unapplied: string[] = [];
  for (const anchored of inputs) {
    try {
      yield* carry(timeline, anchored);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const { input, milestone } = anchored;
      unapplied.push(
        `the input ${describeInput(input)}, given at ${describeTime(milestone)}, no longer applies: ${error.message}`,
      );
    }
  }
  return unapplied;
}

function* carry(timeline: Timeline, anchored: Anchored): Task<void> {
  const { head, machine } = timeline;
  const moment = yield* timeline.withScout((scout) => momentOfMilestone(scout, head, anchored));
  if (moment === undefined) throw new UserError("the run does not get that far");
  const point = { moment, subStep: anchored.point.subStep };
  if (comparePoints(point, head.point) > 0) yield* head.run({ until: point });
  head.comeToRest();
  timeline.apply(machine.inspector.adopt?.(anchored.input) ?? anchored.input);
}

function* momentOfMilestone(
  scout: Playhead,
  head: Playhead,
  { input, milestone, point }: Anchored,
): Task<number | undefined> {
  const hasCome = (inspector: Inspector): boolean => milestoneOf(inspector, input).ticks >= milestone.ticks;
  if (hasCome(head.machine.inspector)) return head.point.moment;
  return yield* firstMomentWhen(scout, head.branch, hasCome, head.point.moment, allowanceFor(point.moment));
}

/** For something that stays true once it is. It looks ever further ahead, and then halves the gap. */
export function* firstMomentWhen(
  scout: Playhead,
  branch: Branch,
  holds: (inspector: Inspector) => boolean,
  from: number,
  limit: number,
): Task<number | undefined> {
  let tooEarly = from - 1;
  let lateEnough = Infinity;
  for (let stride = 1; lateEnough - tooEarly > 1; stride *= 2, yield) {
    const moment = Math.min(tooEarly + stride, Math.floor((tooEarly + lateEnough) / 2), limit);
    const { reason } = yield* scout.seek(endOf(moment), branch);
    if (holds(scout.machine.inspector)) lateEnough = scout.point.moment;
    else if (reason === "ended" || moment === limit) return undefined;
    else tooEarly = moment;
  }
  return lateEnough;
}

function describeInput({ kind, ...fields }: Input): string {
  return `${kind} ${Object.values(fields)
    .map((value) => JSON.stringify(value))
    .join(" ")}`
    .trim()
    .slice(0, 80);
}
