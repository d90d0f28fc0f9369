/** Turns the control statements into what a simulation needs of them. */
import { levelOf } from "../netlist/classes";
import type { NetlistNames } from "../netlist/names";
import type { Controls, InitialLevel, Output, Run } from "../netlist/netlist";
import { reporting, SourceError } from "../../source/source-error";
import { femtosecondsOf, longestTime, nanosecondFs } from "../reader/waveform";
import type { Diagnostics } from "../../source/diagnostics";
import type { BoundControl, BoundItem, Target } from "./bind-control";
import type { Frame } from "./frame";

export interface ControlContext {
  /** Of the top circuit, whose parameters the statements may use. */
  readonly frame: Frame;
  readonly names: NetlistNames;
  /** The place of each statement. */
  readonly places: ReadonlyMap<BoundControl, number>;
  readonly diagnostics: Diagnostics;
}

export function controlsOf(context: ControlContext): Controls {
  const each = <Result>(
    keywords: string[],
    make: (control: BoundControl, place: number) => Result[],
  ): Result[] =>
    [...context.places].flatMap(([control, place]) => {
      if (!keywords.includes(control.syntax.keyword)) return [];
      return reporting(context.diagnostics, () => make(control, place)) ?? [];
    });
  const startTimes = each(["ic"], ({ items }) =>
    items
      .filter(isOfKind("number"))
      .slice(0, 1)
      .map((item) => timeOf(item, context)),
  );
  return {
    runs: each(["run"], (control, place) => [runOf(control, place, startTimes.at(-1) ?? 0, context)]),
    initialLevels: each(["ic"], (control, place) => initialLevelsOf(control, place, context)),
    outputs: each(["plot", "print"], (control, place) => [outputOf(control, place, context)]),
    dumps: each(["dump"], (_, place) => [place]),
  };
}

function runOf(
  { syntax, items }: BoundControl,
  place: number,
  defaultStartFs: number,
  context: ControlContext,
): Run {
  const [start, end] = ["tmin", "tmax"].map((name) =>
    items.findLast((item) => item.syntax.kind === "setting" && item.syntax.name.text.toLowerCase() === name),
  );
  if (!end)
    throw new SourceError(
      syntax.span,
      "missing-value",
      "a run needs the time of its end, as in 'run[tMax ← 100ns]'",
    );
  const startFs = start ? timeOf(start, context) : defaultStartFs;
  const endFs = timeOf(end, context);
  if (endFs <= startFs)
    throw new SourceError(syntax.span, "bad-value", "tMax must be later than the start of the run");
  return { startFs, endFs, place };
}

function initialLevelsOf({ items }: BoundControl, place: number, context: ControlContext): InitialLevel[] {
  return items.flatMap(({ target, value }) => {
    if (!target || !value) return [];
    const level = levelOf(context.frame.evaluate(value), context.names.netlist.supplyVolts);
    return nodesOf(target, context).map((node) => ({ node, level, place }));
  });
}

function outputOf({ syntax, items }: BoundControl, place: number, context: ControlContext): Output {
  const title = syntax.items.find((item) => item.kind === "title")?.text ?? "";
  const unit = items.find(isOfKind("timeUnit"));
  const timeUnitFs = unit ? timeOf(unit, context) : nanosecondFs;
  if (timeUnitFs <= 0)
    throw new SourceError(syntax.span, "bad-value", "the unit of time must be at least 1 fs");
  const probes = items.flatMap(({ target }) =>
    target ? [{ name: target.label, nodes: nodesOf(target, context) }] : [],
  );
  return { kind: syntax.keyword === "plot" ? "plot" : "print", title, timeUnitFs, probes, place };
}

function isOfKind(kind: BoundItem["syntax"]["kind"]): (item: BoundItem) => boolean {
  return (item) => item.syntax.kind === kind;
}

function timeOf({ value }: BoundItem, { frame }: ControlContext): number {
  if (!value) return 0;
  const time = femtosecondsOf(frame.evaluate(value));
  if (Number.isSafeInteger(time)) return time;
  throw new SourceError(
    value.expression.span,
    "limit",
    `this time is beyond the limit of ${longestTime}; is a scale such as 'ns' missing?`,
  );
}

function nodesOf({ flatNames, span }: Target, { names }: ControlContext): number[] {
  return flatNames.map((name) => {
    const node = names.findNode(name);
    if (node !== undefined) return node;
    throw new SourceError(span, "unknown-node", `'${name}' lies inside an instance that is not expanded`);
  });
}
