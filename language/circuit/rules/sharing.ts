/** Nodes that work a gate by their charge alone, and can be joined to an undriven node that is nearly as large, or larger. */
import type { Component } from "../netlist/channels";
import { Level, TransistorType } from "../netlist/netlist";
import { tidy } from "../netlist/numbers";
import { Exposure, type Violation, type RuleContext } from "./context";

const searchLimit = 16;

export function checkSharing(context: RuleContext, { nodes }: Component): Violation[] {
  if (nodes.length < 2) return [];
  const dynamic = new Set(nodes.filter((node) => !context.isDriven(node) && !isRestored(context, node)));
  // A precharged bus is large so that it wins, and the end of a single channel may well be an input.
  const mayBeStale = (node: number): boolean =>
    dynamic.has(node) &&
    context.endCount(node) <= searchLimit &&
    context.pulls(node, Level.high).length === 0 &&
    !(context.exposureOf(node) === Exposure.perhapsDriven && !isBetweenPulls(context, node));
  return [...dynamic].flatMap((node) => (context.isLoaded(node) ? riskTo(context, node, mayBeStale) : []));
}

function riskTo(context: RuleContext, victim: number, mayBeStale: (node: number) => boolean): Violation[] {
  const { femtofarads } = context;
  const reached = new Set([victim]);
  for (const node of reached) {
    for (const one of context.at(node)) {
      const other = context.across(one, node);
      if (reached.has(other) || !mayBeStale(other)) continue;
      const isRival = femtofarads[other] / (femtofarads[other] + femtofarads[victim]) > context.closeBand[0];
      if (isRival && !context.isAlwaysOn(one) && !context.isLoaded(other))
        return [risk(context, victim, other, one)];
      if (reached.size < searchLimit) reached.add(other);
    }
  }
  return [];
}

function risk(context: RuleContext, victim: number, rival: number, joining: number): Violation {
  const sized = (node: number): string =>
    `${context.quoted(node)} (${tidy(context.femtofarads[node], 3)} fF)`;
  const message = (): string =>
    `${sized(victim)} keeps its level as charge, and can lose it through this transistor to ${sized(rival)}; ` +
    "precharge that node too, make it smaller, or add a keeper";
  return { code: "charge-sharing", element: context.elementOf(joining), message };
}

/** Inside the stack of a precharged gate, where no input would be wired. */
function isBetweenPulls(context: RuleContext, node: number): boolean {
  const neighbours = context.at(node).map((one) => context.across(one, node));
  const isPrecharged = (other: number): boolean =>
    context.endCount(other) <= searchLimit && context.pulls(other, Level.high).length > 0;
  return (
    neighbours.length > 1 &&
    neighbours.some((other) => context.supplyLevel(other) === undefined && isPrecharged(other))
  );
}

/** Whether a load, a keeper or a static gate stands behind the node. */
function isRestored(context: RuleContext, node: number): boolean {
  const channels = context.at(node);
  const lowGates = new Set(
    channels.filter((one) => context.typeOf(one) === TransistorType.n).map((one) => context.gateOf(one)),
  );
  const followers = context.followersOf(node);
  return channels.some((one) => {
    const gate = context.gateOf(one);
    if (gate === undefined || context.isAlwaysOn(one))
      return context.supplyLevel(context.across(one, node)) !== undefined;
    return followers.has(gate) || (context.typeOf(one) === TransistorType.p && lowGates.has(gate));
  });
}
