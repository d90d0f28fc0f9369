import { extname } from "node:path";
import { isFlat, isVisual6502, netlistEndings, spiceEndings, verilogEndings } from "./reader/endings";
import type { Netlist } from "./netlist/netlist";
import type { NetlistReader, ReadContext } from "./reader/reader";
import { noSuchParameter } from "./reader/top-values";
import type { SourceFile } from "../source/source-file";
import { readSim } from "./sim/read";
import { UserError } from "../base/user-error";
import { readSpice } from "./spice/read";
import { readThyme } from "./thyme/read";
import { readVerilog } from "./verilog/read";
import { readVisual6502 } from "./visual6502/read";

const readers = new Map<string, NetlistReader>([
  [".thy", readThyme],
  [".sim", readSim],
  ...spiceEndings.map((ending) => [ending, readSpice] as const),
  ...verilogEndings.map((ending) => [ending, readVerilogWithCells] as const),
]);

/** Its cells may be in any of the other formats. */
function readVerilogWithCells(file: SourceFile, context: ReadContext): Netlist | undefined {
  return readVerilog(file, context, (cell, cellContext) => readNetlist(cell.path, cellContext));
}

/** Reads and flattens a circuit in any format. Undefined if an error was reported. */
export function readNetlist(path: string, context: ReadContext): Netlist | undefined {
  const read = isVisual6502(path) ? readVisual6502 : readers.get(extname(path).toLowerCase());
  if (!read) throw new UserError(`${path} is not a netlist: those end in ${netlistEndings.join(", ")}`);
  const [name] = context.topValues?.keys() ?? [];
  if (name !== undefined && isFlat(path)) throw noSuchParameter(name, []);
  const netlist = read(context.loader.require(path), context);
  return context.diagnostics.hasErrors ? undefined : netlist;
}
