/** Continuing and stepping, in either direction. Both directions stop at exactly the same points. */
import type { Step } from "../../machines/inspector";
import type { Ending } from "../../machines/machine";
import { comparePoints, endOf, justBefore, origin, type Point } from "../../machines/point";
import type { Note } from "../../machines/transcript";
import type { Trigger } from "../../machines/trigger";
import { type Breakpoint, StopConditions, type Decision } from "./breakpoints";
import type { Branch } from "./history";
import type { Arrival, Playhead } from "./playhead";
import { searchBackwards } from "./search";
import { Cancelled, type Task } from "./task";
import type { Timeline } from "./timeline";
import { type Typing, TypingWatch } from "./typing";

export interface Journey {
  readonly backwards?: boolean;
  /** One step of this size. Without it, or `stride`, the journey goes on until something stops it. */
  readonly step?: Step;
  readonly thread?: number;
  readonly stride?: Trigger;
  /** The last moment to run, going forwards. */
  readonly until?: number;
  readonly breakpoints?: readonly Breakpoint[];
  /** Set for the first journey of a run, which a breakpoint on the very first line must stop. */
  readonly entering?: boolean;
  /** With it, a program that waits for typing is held. If it has `ended`, one that asks is told so, and a wait is a pause. */
  readonly typing?: Typing;
}

export interface Halt {
  readonly reason: Ending | "step" | "breakpoint" | "limit" | "origin" | "pause";
  readonly hits?: readonly number[];
  readonly detail?: string;
  /** For a breakpoint: the failure that was noted at this very point, if one was. */
  readonly failure?: Note;
  /** For a pause: the program can do nothing until it is typed at. */
  readonly isWaiting?: boolean;
  /** For a wait: the input has ended, so no character is to be expected. */
  readonly isStarved?: boolean;
}

export interface TravelListener {
  /** Hears the message of each log point, in the order of travel. */
  log(message: string): void;
  /** Is told which playhead does the travelling, so that it can show progress. */
  watch?(playhead: Playhead): void;
}

const noListener: TravelListener = { log: () => {} };

/** Moves the timeline's head. If it is cancelled, that is a pause. */
export function* travel(timeline: Timeline, journey: Journey = {}, listener = noListener): Task<Halt> {
  const conditions = new StopConditions(journey.breakpoints ?? [], strideOf(timeline, journey));
  let halt: Halt;
  try {
    halt = yield* (journey.backwards ? goBack : goForwards)(timeline, conditions, listener, journey);
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    halt = { reason: "pause" };
  }
  const { reason } = halt;
  timeline.noteStop(reason === "step" || reason === "breakpoint" || reason === "origin" ? "pause" : reason);
  return halt;
}

/** Where a step ends depends on where it begins, so a journey that is to be resumed must keep this. */
export function strideOf({ machine }: Timeline, { step, thread = 1, stride }: Journey): Trigger | undefined {
  return step ? machine.inspector.stride(step, thread) : stride;
}

function* goForwards(
  timeline: Timeline,
  conditions: StopConditions,
  listener: TravelListener,
  journey: Journey,
): Task<Halt> {
  const { head } = timeline;
  const stopsAt = (decision: Decision | undefined): decision is Decision => logAndDecide(decision, listener);
  if (journey.entering) {
    const decision = conditions.decideAtOrigin(head);
    if (stopsAt(decision)) return haltFor(decision, head);
  } else if (conditions.countsHits) {
    yield* timeline.withScout((scout) =>
      decideFromOrigin(scout, head.branch, head.point, conditions, () => {}),
    );
  }
  listener.watch?.(head);
  const typing = new TypingWatch(timeline, journey.typing);
  const ownCount = conditions.triggers.length;
  const request = {
    until: endOf(journey.until ?? Infinity),
    triggers: [...conditions.triggers, ...typing.triggers],
  };
  for (; ; yield) {
    const arrival = yield* head.run(request);
    if (arrival.reason !== "triggered") return haltOn(arrival, head);
    const decision = conditions.decide(head, {
      ...arrival,
      fired: arrival.fired.filter((index) => index < ownCount),
    });
    if (stopsAt(decision)) return haltFor(decision, head);
    const ofTyping = arrival.fired.flatMap((index) => (index < ownCount ? [] : index - ownCount));
    if (typing.mustWait(ofTyping))
      return { reason: "pause", isWaiting: true, ...(typing.hasInputEnded && { isStarved: true }) };
  }
}

function* goBack(timeline: Timeline, conditions: StopConditions, listener: TravelListener): Task<Halt> {
  const { head, checkpoints } = timeline;
  const { branch, point } = head;
  const end = justBefore(point);
  let found: Decision | undefined;
  const take = (decision: Decision): boolean => {
    if (logAndDecide(decision, listener)) found = decision;
    return found !== undefined;
  };
  if (conditions.triggers.length > 0 && comparePoints(point, origin) > 0) {
    yield* timeline.withScout(function* (scout) {
      listener.watch?.(scout);
      if (conditions.countsHits) (yield* sinceLastStop(scout, branch, end, conditions)).reverse().some(take);
      else {
        const examine = conditions.decide.bind(conditions, scout);
        yield* searchBackwards(
          { scout, checkpoints, branch, triggers: conditions.triggers, examine, take },
          end,
        );
      }
    });
  }
  const target = found?.point ?? origin;
  // The last sub-step is taken as a journey forwards would take it, so that the machine shows what stopped it.
  yield* head.seek(comparePoints(target, origin) > 0 ? justBefore(target) : origin);
  yield* head.run({ until: target, triggers: conditions.triggers });
  return found ? haltFor(found, head) : { reason: "origin" };
}

/** The last decision up to `end` that stops, and all after it. */
function* sinceLastStop(
  scout: Playhead,
  branch: Branch,
  end: Point,
  conditions: StopConditions,
): Task<Decision[]> {
  let decisions: Decision[] = [];
  yield* decideFromOrigin(scout, branch, end, conditions, (decision) => {
    if (decision.stops) decisions = [];
    decisions.push(decision);
  });
  return decisions;
}

/** A hit's number depends on every hit before it, so counting begins at the origin. */
function* decideFromOrigin(
  scout: Playhead,
  branch: Branch,
  until: Point,
  conditions: StopConditions,
  hear: (decision: Decision) => void,
): Task<void> {
  yield* scout.seek(origin, branch);
  for (let decision = conditions.decideAtOrigin(scout); ; yield) {
    if (decision) hear(decision);
    const arrival = yield* scout.run({ until, triggers: conditions.triggers });
    if (arrival.reason !== "triggered") return;
    decision = conditions.decide(scout, arrival);
  }
}

/** Passes on what a decision says, and tells whether it stops the journey. */
function logAndDecide(decision: Decision | undefined, listener: TravelListener): boolean {
  for (const message of decision?.logs ?? []) listener.log(message);
  return decision?.stops ?? false;
}

/** The halt of a journey that nothing stopped but its limit, or the machine's own end. */
export function haltOn(arrival: Arrival, { machine }: Playhead): Halt {
  if (arrival.reason !== "ended") return { reason: "limit" };
  if (arrival.ending !== "fault") return { reason: arrival.ending };
  return { reason: "fault", detail: machine.transcript.notes("failure").at(-1)?.message };
}

function haltFor({ hits, detail, point }: Decision, { machine }: Playhead): Halt {
  if (hits.length === 0) return { reason: "step" };
  const failure = machine.transcript.notes("failure").findLast((note) => comparePoints(note, point) === 0);
  return { reason: "breakpoint", hits, detail, ...(failure && { failure }) };
}
