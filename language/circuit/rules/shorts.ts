/**
 * Paths that join power to ground. Whether two unrelated gates are ever on together only a run can tell, so these
 * are the paths that the wiring alone condemns.
 */
import type { Component } from "../netlist/channels";
import { Level, TransistorType } from "../netlist/netlist";
import type { Violation, RuleContext } from "./context";

/** A resistor of this much or more is a load, and no short. */
const loadOhms = 100;
/** So is a transistor that resists this many times more than what pulls against it. */
const loadRatio = 4;
const searchLimit = 64;
const inputLimit = 8;

/** Follows each switch on a power supply through those that must be on whenever it is. */
export function checkForcedShorts(context: RuleContext): Violation[] {
  const violations: Violation[] = [];
  for (const { node: power, level } of context.netlist.fixed) {
    for (const first of level === Level.high ? context.at(power) : []) {
      const ground = isLoad(context, first)
        ? undefined
        : groundBehind(context, first, context.across(first, power));
      if (ground === undefined) continue;
      const isError = context.isAlwaysOn(first);
      const message = (): string =>
        `this shorts ${context.quoted(power)} to ${context.quoted(ground)}` +
        (isError
          ? " all the time"
          : ` whenever ${conditionOf(context, context.gateOf(first) ?? power, context.levelThatOpens(first))}`);
      violations.push({ code: "supply-short", element: context.elementOf(first), message, isError });
    }
  }
  return violations;
}

function isLoad(context: RuleContext, one: number): boolean {
  return context.typeOf(one) === TransistorType.depletion || (context.ohmsOf(one) ?? 0) >= loadOhms;
}

function groundBehind(context: RuleContext, first: number, start: number): number | undefined {
  // An always-on transistor is the load of a ratioed gate, if what pulls against it is much stronger.
  const isRatioed = (one: number): boolean =>
    context.isAlwaysOn(first) &&
    context.typeOf(first) !== undefined &&
    context.resistances.high[first] > loadRatio * context.resistances.low[one];
  const isOnToo = (one: number): boolean =>
    !isLoad(context, one) &&
    !isRatioed(one) &&
    (context.isAlwaysOn(one) ||
      (context.gateOf(one) === context.gateOf(first) && context.typeOf(one) === context.typeOf(first)));
  const reached = new Set([start]);
  for (const node of reached) {
    const level = context.supplyLevel(node);
    if (level === Level.low) return node;
    if (level !== undefined || reached.size > searchLimit || context.endCount(node) > searchLimit) continue;
    for (const one of context.at(node)) if (isOnToo(one)) reached.add(context.across(one, node));
  }
  return undefined;
}

/** A static CMOS gate has the same inputs above and below, and no values of them may open both sides. */
export function checkStaticGate(context: RuleContext, { nodes, switches }: Component): Violation[] {
  const [ups, downs] = [TransistorType.p, TransistorType.n].map((type) =>
    switches.filter((one) => context.typeOf(one) === type),
  );
  if (switches.length > searchLimit || ups.length + downs.length < switches.length) return [];
  const [above, below] = [ups, downs].map((side) => new Set(side.map((one) => context.gateOf(one) ?? -1)));
  const inputs = [...above];
  const isStatic = above.size === below.size && inputs.every((input) => below.has(input));
  if (!isStatic || inputs.length < 2 || inputs.length > inputLimit) return [];
  if (inputs.some((input) => context.supplyLevel(input) !== undefined)) return [];
  const outputs = nodes.filter(
    (node) => new Set(context.at(node).map((one) => context.typeOf(one))).size > 1,
  );
  if (outputs.length !== 1) return [];
  // The inputs of a gate that holds state are not free to take any values.
  const followers = context.followersOf(outputs[0]);
  if (inputs.some((input) => followers.has(input))) return [];
  for (let values = 0; values < 2 ** inputs.length; values++) {
    const levelOf = (input: number): Level => ((values >> inputs.indexOf(input)) & 1) as Level;
    const isOn = (one: number): boolean => levelOf(context.gateOf(one) ?? -1) === context.levelThatOpens(one);
    const up = firstOnWay(context, outputs[0], ups.filter(isOn), Level.high);
    if (up === undefined || firstOnWay(context, outputs[0], downs.filter(isOn), Level.low) === undefined)
      continue;
    const message = (): string =>
      `${context.quoted(outputs[0])} is pulled up and down at once, which shorts the supplies, ` +
      `when ${inputs.map((input) => conditionOf(context, input, levelOf(input))).join(" and ")}`;
    return [{ code: "supply-short", element: context.elementOf(up), message }];
  }
  return [];
}

/** The first switch of a way through these from a node to a supply. */
function firstOnWay(
  context: RuleContext,
  start: number,
  switches: readonly number[],
  level: Level,
): number | undefined {
  const firsts = new Map<number, number | undefined>([[start, undefined]]);
  for (const [node, first] of firsts) {
    if (context.supplyLevel(node) === level) return first;
    for (const one of switches) {
      const other = context.across(one, node);
      if (context.endsOf(one).includes(node) && !firsts.has(other)) firsts.set(other, first ?? one);
    }
  }
  return undefined;
}

function conditionOf(context: RuleContext, gate: number, level: Level): string {
  return `${context.quoted(gate)} is ${level === Level.high ? "high" : "low"}`;
}
