/**
 * Loads that are too strong for their pull-downs. A depletion load must meet Mead and Conway's rule: it resists 4 times as
 * much as its pull-down, or 8 behind a pass transistor. Any other must lose the contest as a run would hold it.
 */
import type { Component } from "../netlist/channels";
import { Level, TransistorType } from "../netlist/netlist";
import { spellOhms, tidy } from "../netlist/numbers";
import type { Violation, RuleContext } from "./context";

const restoredRatio = 4;
const passedRatio = 8;
const wireOhms = 100;
const stackLimit = 6;
const fanLimit = 64;

/** A way down to ground. Its resistance is in squares: lengths over widths. */
interface PullDown {
  readonly squares: number;
  readonly ohms: number;
  /** A gate on the way that gets its high level through a pass transistor. */
  readonly passed?: number;
}

export function checkRatios(context: RuleContext, { nodes }: Component): Violation[] {
  return nodes.flatMap((node) => [...checkDepletionLoads(context, node), ...checkOtherLoads(context, node)]);
}

function checkDepletionLoads(context: RuleContext, node: number): Violation[] {
  const loads = context
    .pulls(node, Level.high)
    .filter((one) => context.typeOf(one) === TransistorType.depletion);
  if (loads.length === 0) return [];
  const loadSquares = squaresOf(context, loads);
  const wanted = ({ passed }: PullDown): number => (passed === undefined ? restoredRatio : passedRatio);
  const weak = pullDownsOf(context, [node]).find(
    (way) => (loadSquares / way.squares) * (1 + 1e-9) < wanted(way),
  );
  if (!weak) return [];
  const message = (): string =>
    `the load on ${context.quoted(node)} has a ratio of ${tidy(loadSquares / weak.squares, 2)}:1 to its pull-down, ` +
    `and needs ${wanted(weak)}:1` +
    (weak.passed === undefined
      ? ""
      : `, since ${context.quoted(weak.passed)} comes through a pass transistor`) +
    "; make the load longer or the pull-down wider";
  return [{ code: "bad-ratio", element: context.elementOf(loads[0]), message }];
}

/** Resistors, and transistors that are tied on. A very small resistor is only the way to the supply. */
function checkOtherLoads(context: RuleContext, node: number): Violation[] {
  const loads = context
    .pulls(node, Level.high)
    .filter((one) => context.typeOf(one) !== TransistorType.depletion && context.isAlwaysOn(one));
  const loadOhms = inParallel(loads.map((one) => context.resistances.high[one]));
  if (loads.length === 0 || loadOhms < wireOhms) return [];
  const shareOf = ({ ohms }: PullDown): number => ohms / (ohms + loadOhms);
  const weak = pullDownsOf(context, [node]).find((way) => shareOf(way) > context.closeBand[0]);
  if (!weak) return [];
  const message = (): string =>
    `the load on ${context.quoted(node)} has ${spellOhms(loadOhms)} and its pull-down ${spellOhms(weak.ohms)}, ` +
    `so it falls only to ${tidy(shareOf(weak) * context.netlist.supplyVolts, 2)} V; make the load weaker or the pull-down wider`;
  return [{ code: "bad-ratio", element: context.elementOf(loads[0]), message }];
}

function inParallel(ohms: readonly number[]): number {
  return 1 / ohms.reduce((sum, one) => sum + 1 / one, 0);
}

/** From the last node of `path`, through the bare nodes of a stack. What lies beyond a busier node is another gate's. */
function pullDownsOf(context: RuleContext, path: readonly number[]): PullDown[] {
  const node = path[path.length - 1];
  if (context.supplyLevel(node) === Level.low) return [{ squares: 0, ohms: 0 }];
  if (path.length > stackLimit || (path.length > 1 && !isInStack(context, node))) return [];
  return fingersOf(context, node).flatMap((fingers) => {
    const other = context.across(fingers[0], node);
    const gate = context.gateOf(fingers[0]) ?? node;
    const rest = path.includes(other) ? [] : pullDownsOf(context, [...path, other]);
    const passed = rest.length > 0 && isPassed(context, gate) ? gate : undefined;
    return rest.map((way) => ({
      squares: way.squares + squaresOf(context, fingers),
      ohms: way.ohms + inParallel(fingers.map((one) => context.resistances.low[one])),
      passed: passed ?? way.passed,
    }));
  });
}

function isInStack(context: RuleContext, node: number): boolean {
  if (context.isDriven(node) || context.endCount(node) > stackLimit) return false;
  return !context.isLoaded(node) && context.pulls(node, Level.high).length === 0;
}

/** The n transistors on a node. Those with the same gate and the same far end are fingers of one. */
function fingersOf(context: RuleContext, node: number): number[][] {
  const groups = new Map<string, number[]>();
  for (const one of context.at(node)) {
    if (context.typeOf(one) !== TransistorType.n) continue;
    const key = `${context.gateOf(one)} ${context.across(one, node)}`;
    if (!groups.get(key)?.push(one)) groups.set(key, [one]);
  }
  return [...groups.values()];
}

function isPassed(context: RuleContext, gate: number): boolean {
  if (context.isDriven(gate) || context.endCount(gate) > fanLimit) return false;
  const channels = context.at(gate);
  return (
    channels.length > 0 &&
    channels.every((one) => context.typeOf(one) === TransistorType.n) &&
    context.pulls(gate, Level.high).length === 0
  );
}

function squaresOf({ netlist }: RuleContext, parallel: readonly number[]): number {
  const { length, width } = netlist.transistors;
  return 1 / parallel.reduce((sum, one) => sum + width[one] / length[one], 0);
}
