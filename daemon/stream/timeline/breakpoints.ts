import { messageOf, UserError } from "../../../language/base/user-error";
import type { Frame, Inspector } from "../../machines/inspector";
import type { Point } from "../../machines/point";
import type { Trigger } from "../../machines/trigger";
import type { Playhead } from "./playhead";
import type { Firing } from "./search";

export interface Breakpoint {
  readonly id: number;
  readonly trigger: Trigger;
  /** An expression that must hold. */
  readonly condition?: string;
  /** Which hits count, numbered from the start of the run: `5`, `>= 5` or `% 5`. */
  readonly hitCondition?: string;
  /** Said instead of stopping. Each `{expression}` in it is replaced by its value. */
  readonly logMessage?: string;
}

/** What the breakpoints, and the step being taken, make of one point. */
export interface Decision {
  readonly point: Point;
  readonly stops: boolean;
  /** The ids of the breakpoints that stop here. None if it is only the end of the step. */
  readonly hits: readonly number[];
  readonly logs: readonly string[];
  readonly detail?: string;
}

const hitTests: Record<string, (hit: number, wanted: number) => boolean> = {
  "": (hit, wanted) => hit === wanted,
  "=": (hit, wanted) => hit === wanted,
  "==": (hit, wanted) => hit === wanted,
  ">": (hit, wanted) => hit > wanted,
  ">=": (hit, wanted) => hit >= wanted,
  "<": (hit, wanted) => hit < wanted,
  "<=": (hit, wanted) => hit <= wanted,
  "%": (hit, wanted) => hit % wanted === 0,
};

export function parseHitCondition(text: string): (hit: number) => boolean {
  const [, operator, wanted] = /^\s*([<>=]=?|%|)\s*(\d+)\s*$/.exec(text) ?? [];
  if (wanted === undefined)
    throw new UserError(`'${text}' is no hit count; write one such as 5, >= 5 or % 5`);
  return (hit) => hitTests[operator](hit, Number(wanted));
}

/** Whether a frame is at the place that a trigger names. */
export function standsAt({ name, place, address }: Frame, trigger: Trigger): boolean {
  if (trigger.kind === "line") return trigger.file === place?.file && trigger.line === place.line;
  if (trigger.kind === "function") return trigger.name === name;
  return trigger.kind === "address" && trigger.address === address;
}

/** Decides, wherever triggers fire, whether to stop. It counts hits, so it must see the firings in order. */
export class StopConditions {
  readonly triggers: readonly Trigger[];
  private readonly hitCounts = new Map<Breakpoint, number>();

  /** `stride` is the trigger that ends the step, if one is being taken. */
  constructor(
    private readonly breakpoints: readonly Breakpoint[],
    stride?: Trigger,
  ) {
    this.triggers = [...breakpoints.map(({ trigger }) => trigger), ...(stride ? [stride] : [])];
  }

  get countsHits(): boolean {
    return this.breakpoints.some(({ hitCondition }) => hitCondition);
  }

  /** Undefined if there is nothing to do or say here. */
  decide({ machine, point }: Playhead, { fired, detail }: Firing): Decision | undefined {
    const hits: number[] = [];
    const logs: string[] = [];
    for (const breakpoint of fired.flatMap((index) => this.breakpoints[index] ?? [])) {
      try {
        if (!this.applies(breakpoint, machine.inspector)) continue;
        if (breakpoint.logMessage) logs.push(interpolate(breakpoint.logMessage, machine.inspector));
        else hits.push(breakpoint.id);
      } catch (error) {
        // Running past a breakpoint whose condition has a slip in it would waste far more of the user's time.
        if (!(error instanceof UserError)) throw error;
        logs.push(`The breakpoint's condition cannot be evaluated: ${error.message}`);
        hits.push(breakpoint.id);
      }
    }
    const stops = hits.length > 0 || fired.includes(this.breakpoints.length);
    return stops || logs.length > 0 ? { point, stops, hits, logs, detail } : undefined;
  }

  /** Nothing leads to the origin, so no trigger fires there; but a breakpoint on the first line should. */
  decideAtOrigin(playhead: Playhead): Decision | undefined {
    const { inspector } = playhead.machine;
    const frames = inspector.threads().flatMap(({ id }) => inspector.frames(id, 1));
    const isHere = (trigger: Trigger): boolean =>
      trigger.kind === "event"
        ? (inspector.standsBefore?.(trigger.event) ?? false)
        : frames.some((frame) => standsAt(frame, trigger));
    const fired = this.breakpoints.flatMap(({ trigger }, index) => (isHere(trigger) ? [index] : []));
    return this.decide(playhead, { reason: "triggered", fired });
  }

  private applies(breakpoint: Breakpoint, inspector: Inspector): boolean {
    const { condition, hitCondition } = breakpoint;
    if (condition && !inspector.evaluate(condition).holds) return false;
    if (!hitCondition) return true;
    const hit = (this.hitCounts.get(breakpoint) ?? 0) + 1;
    this.hitCounts.set(breakpoint, hit);
    return parseHitCondition(hitCondition)(hit);
  }
}

/** An expression may hold one level of braces itself, as a bus does: `{a{7:0}}`. */
function interpolate(message: string, inspector: Inspector): string {
  return message.replace(/\{((?:[^{}]|\{[^{}]*\})+)\}/g, (_, expression: string) => {
    try {
      return inspector.evaluate(expression).value;
    } catch (error) {
      return `<${messageOf(error)}>`;
    }
  });
}
