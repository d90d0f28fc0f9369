import { basename } from "node:path";
import { grouped } from "../../base/counting";
import type { Span } from "../../source/source-file";
import { SourceError } from "../../source/source-error";
import { widthLimit } from "./syntax";

export const behaviouralCode = "behavioural-verilog";

/** `what` needs synthesis before it is a netlist, and the message says how that is done. */
export function needsSynthesis(span: Span, what: string): SourceError {
  const steps =
    "synth -auto-top; dfflibmap -liberty CELLS.lib; abc -liberty CELLS.lib; opt_clean; write_verilog netlist.v";
  const command = `yosys -p '${steps}' ${basename(span.file.path)}`;
  const message = `${what} is not structural Verilog; map the design to cells first, and run the netlist with --library: ${command}`;
  return new SourceError(span, behaviouralCode, message);
}

export function requireWidth(width: number, span: Span): number {
  if (width <= widthLimit) return width;
  throw new SourceError(span, "limit", `this is wider than the limit of ${grouped(widthLimit)} bits`);
}
