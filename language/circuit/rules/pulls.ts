/** Gates that can pull their output only one way. */
import type { Component } from "../netlist/channels";
import { Level, TransistorType } from "../netlist/netlist";
import { Exposure, type Violation, type RuleContext } from "./context";

const tieLimit = 4;

export function checkPulls(context: RuleContext, component: Component): Violation[] {
  const { nodes, switches } = component;
  const levels = new Set(
    switches.flatMap((one) => context.endsOf(one).flatMap((end) => context.supplyLevel(end) ?? [])),
  );
  const [level] = levels;
  if (levels.size !== 1 || level === Level.unknown || nodes.some((node) => context.isDriven(node))) return [];
  if (switches.every((one) => isTie(context, one))) return [];
  const ways = waysFromSupply(context, component, level);
  const farthest = [...ways.keys()][ways.size - 1];
  const loaded = nodes.find((node) => context.isLoaded(node));
  const output = loaded ?? farthest;
  if (loaded === undefined && context.exposureOf(output) === Exposure.hidden) return [];
  const mayHelp = (node: number): boolean =>
    context.exposureOf(node) === Exposure.perhapsDriven &&
    !context.touchesSupply(node) &&
    ((node === farthest && node !== output && !context.isLoaded(node)) ||
      context.at(node).some((one) => !pullsTowards(context, one, level)));
  if (nodes.some(mayHelp)) return [];
  const [can, cannot] = level === Level.low ? (["down", "up"] as const) : (["up", "down"] as const);
  const message = (): string =>
    `this pulls ${context.quoted(output)} ${can}, but nothing can pull it ${cannot}`;
  return [
    { code: `no-pull-${cannot}`, element: context.elementOf(ways.get(output) ?? switches[0]), message },
  ];
}

/**
 * Whether the switch makes a constant on purpose: it is always on, or belongs to one of the self-biasing pairs that
 * cell libraries use as ties and decoupling. A depletion load is there to be overpowered.
 */
function isTie(context: RuleContext, one: number): boolean {
  const gate = context.gateOf(one);
  if (gate === undefined || context.isAlwaysOn(one)) return context.typeOf(one) !== TransistorType.depletion;
  const drivers = context.endCount(gate) <= tieLimit ? context.at(gate) : [];
  const isBiased = (driver: number): boolean =>
    [gate, ...context.endsOf(one)].includes(context.gateOf(driver) ?? -1);
  return drivers.length > 0 && drivers.every(isBiased);
}

/** Whether this is the kind of device that belongs on this supply's side of a gate. */
function pullsTowards(context: RuleContext, one: number, level: Level): boolean {
  return (context.typeOf(one) === TransistorType.n) === (level === Level.low);
}

/** The switch by which each node is first reached from the supply, the nearest nodes first. */
function waysFromSupply(context: RuleContext, { nodes }: Component, level: Level): Map<number, number> {
  const ways = new Map<number, number>();
  for (const node of nodes) for (const one of context.pulls(node, level).slice(0, 1)) ways.set(node, one);
  for (const node of ways.keys()) {
    for (const one of context.at(node)) {
      const other = context.across(one, node);
      if (!ways.has(other) && context.supplyLevel(other) === undefined) ways.set(other, one);
    }
  }
  return ways;
}
