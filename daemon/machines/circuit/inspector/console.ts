// IRSIM's commands in the debug console.
import { unlessRefused, UserError } from "../../../../language/base/user-error";
import { isIrsimCommand } from "../../../../language/circuit/stimulus/commands";
import { type Action, isAdvance, isQuery } from "../../../../language/circuit/stimulus/stimulus";
import type { Command } from "../../inspector";
import { actionOf } from "../apply";
import type { CircuitContext } from "../context";
import { answer } from "../script/queries";
import { commandsDone } from "../triggers";
import { digitsAt, matches } from "../values";
import { evaluate } from "./expression";

/** Nodes are often called `c` or `x`, so a line that is wrong as a command but right as an expression is none. */
export function commandOf(context: CircuitContext, line: string): Command | undefined {
  const [word] = line.trim().split(/\s/, 1);
  if (!isIrsimCommand(word)) return undefined;
  try {
    return commandFor(context, actionOf(context, line), line);
  } catch (error) {
    if (error instanceof UserError && isExpression(context, line)) return undefined;
    throw error;
  }
}

/** A question is answered without an input, so that asking it in the past begins no branch. */
function commandFor({ circuit, driver }: CircuitContext, action: Action, line: string): Command {
  if (isQuery(action))
    return { reply: answer(action, circuit, driver.setup.watched, driver.cursor.timeFs).trimEnd() };
  if (action.kind === "assert") {
    const { vector, expected } = action;
    const outcome = matches(circuit.levels, vector.nodes, expected) ? "as expected" : `expected ${expected}`;
    return { reply: `${vector.name} is ${digitsAt(circuit.levels, vector.nodes)}, ${outcome}` };
  }
  return { input: { kind: "command", line }, ...(isAdvance(action) && { runUntil: commandsDone }) };
}

function isExpression(context: CircuitContext, line: string): boolean {
  return unlessRefused(() => evaluate(context, line)) !== undefined;
}
