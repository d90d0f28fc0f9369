/**
 * The inputs that a circuit takes. Streams store them, so these forms are kept for ever.
 *
 *     { kind: "poke", name: "a{3:0}", value: "01XZ" }     a digit for each bit; Z releases a node
 *     { kind: "command", line: "c 10" }                   a line of a script, typed in the console
 */
import * as v from "valibot";
import { counted } from "../../../language/base/counting";
import { Diagnostics } from "../../../language/source/diagnostics";
import { memoryFiles } from "../../../language/source/file-system";
import { Loader } from "../../../language/source/loader";
import { SourceFile } from "../../../language/source/source-file";
import { UserError } from "../../../language/base/user-error";
import { commandNamed } from "../../../language/circuit/stimulus/commands";
import { readScript } from "../../../language/circuit/stimulus/script";
import type { Action } from "../../../language/circuit/stimulus/stimulus";
import type { Input } from "../events";
import { digitsIn, type Holder, isWord } from "./names";
import type { CircuitContext } from "./context";

const inputSchema = v.variant("kind", [
  v.object({ kind: v.literal("poke"), name: v.string(), value: v.pipe(v.string(), v.regex(/^[01XZ]+$/)) }),
  v.object({ kind: v.literal("command"), line: v.string() }),
]);

/** A run must need no file but its stream, and the console has no script to leave. */
const scriptOnly = new Set(["@", "<", "<<", ">", "q", "exit", "ana", "logfile"]);

export function applyInput(context: CircuitContext, data: Input): void {
  const { success, output: input } = v.safeParse(inputSchema, data);
  if (!success) {
    throw new UserError(
      "a circuit's input is a 'poke', with a name and a value in digits 0, 1, X or Z, or a 'command', with a line",
    );
  }
  if (input.kind === "command") context.driver.interject(actionOf(context, input.line));
  else poke(context, context.names.holder(input.name), input.value);
}

/** Throws a `UserError` unless the digits can be given to it. */
export function checkPoke({ circuit }: CircuitContext, holder: Holder, digits: string): void {
  const width = digitsIn(circuit, holder).length;
  if (digits.length !== width)
    throw new UserError(`'${holder.name}' has ${counted(width, "bit")}, not ${digits.length}`);
  if (isWord(holder)) {
    if (digits.includes("Z")) throw new UserError("a word of memory cannot be Z");
    return;
  }
  const supply = holder.nodes.find((node) => circuit.network.fixed.has(node));
  if (supply !== undefined) throw new UserError(`'${circuit.nameOf(supply)}' is a supply, and cannot be set`);
}

function poke(context: CircuitContext, holder: Holder, digits: string): void {
  const { circuit, driver } = context;
  checkPoke(context, holder, digits);
  if (!isWord(holder)) return holder.nodes.forEach((node, bit) => driver.inputs.poke(node, digits[bit]));
  holder.cell.words.write(holder.address, digits);
  circuit.simulator.wake(circuit.cells.indexOf(holder.cell));
}

/** Reads one line as the script would at this point. Throws a `UserError` if it is wrong. */
export function actionOf({ circuit, driver }: CircuitContext, line: string): Action {
  const name = commandNamed(line.trim().split(/\s/, 1)[0]);
  if (name && scriptOnly.has(name)) throw new UserError(`'${name}' works only in a script`);
  const diagnostics = new Diagnostics();
  const context = { names: circuit.names, loader: new Loader(memoryFiles({})), diagnostics };
  const { lines, program } = readScript(new SourceFile("console", line), context, driver.setup);
  if (program && !diagnostics.hasErrors) throw new UserError("Tcl works only in a script");
  if (lines.length === 1 && !diagnostics.hasErrors) return lines[0].action;
  const fault = diagnostics.all.find(({ severity }) => severity === "error") ?? diagnostics.all.at(0);
  throw new UserError(fault?.message ?? "expected one command");
}
