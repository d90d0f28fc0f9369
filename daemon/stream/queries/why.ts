/**
 * "Why does this have this value?" A machine can explain one step. This finds the step to ask it about, and then
 * asks again about each cause that it names, back towards the inputs.
 */
import type { Cause, Variable } from "../../machines/inspector";
import { comparePoints, earlierOf, endOf, origin, type Point } from "../../machines/point";
import type { Checkpoints } from "../timeline/checkpoints";
import { type Branch, pointOf } from "../timeline/history";
import type { Playhead } from "../timeline/playhead";
import { searchBackwards } from "../timeline/search";
import type { Task } from "../timeline/task";
import type { Timeline } from "../timeline/timeline";

export interface Question {
  readonly name: string;
  /** The default is where the head is. */
  readonly at?: Point;
  readonly branch?: number;
  /** How many steps may be explained. Links beyond that are left open, and can be asked about in turn. */
  readonly limit?: number;
}

/** One link of an answer. */
export interface Link extends Omit<Cause, "causes" | "foldsRepeats"> {
  /** Absent where the answer was cut short or is given elsewhere; empty where the trail ends. */
  causes?: Link[];
  /** The same name at the same point is explained elsewhere in this answer. */
  repeated?: true;
  /** A loop did this again in a link above. Its causes are left out, and can be asked for. */
  folded?: true;
}

/** How to ask about a link or a variable. Its `name` is for people: `Sum[…]` means nothing to the machine. */
export function questionFor(
  thing: Pick<Variable, "name" | "storage" | "expression"> & { at?: Point },
): Question {
  return { name: thing.storage ?? thing.expression ?? thing.name, at: thing.at };
}

export const defaultWhyLimit = 60;
/** Links are explained nearest first. Where a value came from matters most, so control counts as this many links away. */
const controlDistance = 12;
/** The most that is added to the distance of a cause for having changed long ago. */
const staleDistance = 6;

/** How many temporaries of one statement are followed. */
const incidentalLimit = 40;

/**
 * A node is held at its level by many things at once (its `standing`), most of which changed long ago. Of such
 * unordered causes, the one that changed last is listed first, and the others are followed less far.
 */
interface Explanation extends Cause {
  readonly isUnordered?: boolean;
}

interface OpenLink {
  readonly link: Link;
  readonly distance: number;
  /** The statements on the way down to it that fold their repeats. */
  readonly statements: readonly string[];
}

export function* why(timeline: Timeline, question: Question): Task<Link> {
  const branch = timeline.history.branch(question.branch ?? timeline.head.branch.id);
  const at = earlierOf(question.at ?? timeline.head.point, branch.frontier);
  return yield* timeline.withScout(function* (scout) {
    yield* scout.seek(at, branch);
    const { value, storage = question.name } = scout.machine.inspector.evaluate(question.name);
    const root: Link = { name: storage, value, role: "data", at: scout.point, how: "" };
    yield* new Inquiry(scout, branch, timeline.checkpoints).pursue(root, question.limit ?? defaultWhyLimit);
    return root;
  });
}

/** Data before control, what is explained before what is left open, and then the latest change first. */
function byInterest(first: Link, second: Link): number {
  const rankOf = ({ role, causes, repeated }: Link): number =>
    (role === "data" ? 0 : 2) + (causes || repeated ? 0 : 1);
  return rankOf(first) - rankOf(second) || comparePoints(second.at, first.at);
}

class Inquiry {
  private readonly open: OpenLink[] = [];
  private readonly answered = new Set<string>();
  private readonly unordered: Link[][] = [];

  constructor(
    private readonly scout: Playhead,
    private readonly branch: Branch,
    private readonly checkpoints: Checkpoints,
  ) {}

  /** Explains the nearest open links first. */
  *pursue(root: Link, limit: number): Task<void> {
    this.open.push({ link: root, distance: 0, statements: [] });
    for (let next; this.answered.size < limit && (next = this.open.shift());) {
      yield* this.answer(next);
      this.open.sort((first, second) => first.distance - second.distance);
    }
    for (const causes of this.unordered) causes.sort(byInterest);
  }

  private *answer({ link, distance, statements }: OpenLink): Task<void> {
    const cause = yield* this.explain(questionFor(link).name, link.at);
    const key = `${cause.at.moment}.${cause.at.subStep} ${cause.name}`;
    const { causes = [], isIncidental: _, isUnordered, foldsRepeats, ...rest } = cause;
    if (isUnordered) distance += Math.min(Math.log2(1 + link.at.moment - cause.at.moment), staleDistance);
    // An open link has the place at which it was read.
    delete (link as { place?: unknown }).place;
    Object.assign(link, rest, { role: link.role });
    const statement = JSON.stringify([cause.storage ?? cause.name, cause.how, cause.place]);
    const above = foldsRepeats ? [...statements, statement] : statements;
    if (this.answered.has(key) && causes.length > 0) link.repeated = true;
    else if (statements.includes(statement) && causes.length > 0) link.folded = true;
    else
      link.causes = (yield* this.withoutIncidentals(causes)).map((inner) =>
        this.linkFor(inner, distance, above),
      );
    if (isUnordered && link.causes) this.unordered.push(link.causes);
    this.answered.add(key);
  }

  /** Replaces each incidental cause, such as a temporary, by the causes that it has in its turn. Each is kept once. */
  private *withoutIncidentals(causes: readonly Cause[]): Task<Cause[]> {
    const pending = [...causes];
    const kept = new Map<unknown, Cause>();
    for (let left = incidentalLimit, cause; (cause = pending.shift());) {
      const { isIncidental, storage, name, at, role } = cause;
      // What is left of a long loop in the library is of no interest, unless it is the data itself.
      if (isIncidental && left <= 0 && role === "control") continue;
      const explained = isIncidental && left-- > 0 ? yield* this.explain(storage ?? name, at) : undefined;
      const inner = explained?.isIncidental ? (explained.causes ?? []) : undefined;
      if (inner) pending.unshift(...inner.map((each) => (role === "control" ? { ...each, role } : each)));
      else {
        const { name: shownName, value } = explained ?? cause;
        // One temporary may hold the results of two calls in turn, and a call may change a variable between two reads.
        const key = storage === undefined ? cause : JSON.stringify([storage, value, explained?.at]);
        if (!kept.has(key)) kept.set(key, { ...cause, name: shownName, value, isIncidental: undefined });
      }
    }
    return [...kept.values()];
  }

  /** Copies a machine's cause into the answer, and notes the questions that it leaves open. */
  private linkFor({ causes, ...rest }: Cause, parentDistance: number, statements: readonly string[]): Link {
    const link: Link = rest;
    const distance = parentDistance + (link.role === "control" ? controlDistance : 0);
    if (causes) link.causes = causes.map((inner) => this.linkFor(inner, distance, statements));
    else this.open.push({ link, distance: distance + 1, statements });
    return link;
  }

  private *explain(name: string, asked: Point): Task<Explanation> {
    const { scout, branch } = this;
    yield* scout.seek(asked, branch);
    const standing = scout.machine.inspector.standing?.(name);
    const at = (yield* this.lastSet(name, scout.point)) ?? origin;
    const byInput = yield* this.setByInput(name, at, asked);
    if (byInput) return byInput;
    yield* scout.seek(this.restBefore(at));
    return { ...scout.machine.inspector.explain(name, at, standing), isUnordered: standing !== undefined };
  }

  private *lastSet(name: string, end: Point): Task<Point | undefined> {
    const { scout, branch, checkpoints } = this;
    const triggers = [scout.machine.inspector.lastSet(name)];
    let found: Point | undefined;
    const take = (point: Point): boolean => Boolean((found = point));
    yield* searchBackwards({ scout, branch, checkpoints, triggers, examine: () => scout.point, take }, end);
    return found;
  }

  /** An input fires no trigger, so each one since the machine last set `name` is tried for having changed it. */
  private *setByInput(name: string, since: Point, until: Point): Task<Cause | undefined> {
    const { scout } = this;
    const read = (): string => scout.machine.inspector.evaluate(name).value;
    const isBetween = (point: Point): boolean =>
      comparePoints(since, point) <= 0 && comparePoints(point, until) <= 0;
    for (const event of this.branch.inputs.filter(isBetween).reverse()) {
      yield* scout.seekBefore(event);
      const before = read();
      yield* scout.run({ until: pointOf(event) });
      if (read() === before) continue;
      const cause = scout.machine.inspector.explainInput?.(name, event.input);
      if (cause) return cause;
      return {
        name,
        value: read(),
        role: "data",
        at: pointOf(event),
        how: "set from outside the run",
        causes: [],
      };
    }
    return undefined;
  }

  /** The latest point before `at` that is at rest and has no input between it and `at`. */
  private restBefore(at: Point): Point {
    const momentBefore = at.moment === 0 ? origin : endOf(at.moment - 1);
    const input = this.branch.inputs.findLast((event) => comparePoints(event, at) < 0);
    return input && comparePoints(input, momentBefore) > 0 ? pointOf(input) : momentBefore;
  }
}
