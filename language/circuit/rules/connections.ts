/** Nodes that nothing drives, and nodes that lead nowhere. */
import { counted } from "../../base/counting";
import type { Component } from "../netlist/channels";
import { Exposure, type Violation, type RuleContext } from "./context";

export function checkConnections(context: RuleContext, { nodes, switches }: Component): Violation[] {
  const mayBeDriven =
    nodes.some((node) => context.exposureOf(node) >= Exposure.perhapsDriven) ||
    switches.some((one) => context.endsOf(one).some((end) => context.supplyLevel(end) !== undefined));
  if (mayBeDriven)
    return nodes.filter((node) => isDeadEnd(context, node)).map((node) => deadEnd(context, node));
  const loaded = nodes.find((node) => context.isLoaded(node));
  if (switches.length > 0) return [undriven(context, loaded ?? nodes[0], nodes.length - 1)];
  return loaded === undefined ? [] : [floatingGate(context, loaded)];
}

/**
 * The end of one channel and nothing else, as a misspelt name makes. What lies behind a transistor that is tied
 * off, or has a capacitor to keep its charge, is meant to be there.
 */
function isDeadEnd(context: RuleContext, node: number): boolean {
  return (
    context.exposureOf(node) === Exposure.hidden &&
    context.endCount(node) === 1 &&
    context.at(node).length === 1 &&
    context.femtofarads[node] === 0
  );
}

function deadEnd(context: RuleContext, node: number): Violation {
  const message = (): string => `${context.quoted(node)} is the end of one channel, and nothing else uses it`;
  return { code: "unused-node", element: context.nodeElement(node), message };
}

function undriven(context: RuleContext, node: number, others: number): Violation {
  const message = (): string =>
    `no path leads from a supply or an input to ${context.quoted(node)}, so it stays X, ` +
    `with ${counted(others, "other node")}`;
  return { code: "undriven-node", element: context.nodeElement(node), message };
}

function floatingGate(context: RuleContext, node: number): Violation {
  const message = (): string => {
    const gates = counted(context.gatedBy(node).length, "transistor");
    const drivers =
      context.exposureOf(node) === Exposure.watched ? "nothing in the circuit or its stimulus" : "nothing";
    return `${context.quoted(node)} is the gate of ${gates}, but ${drivers} drives it`;
  };
  return { code: "floating-gate", element: context.nodeElement(node), message };
}
