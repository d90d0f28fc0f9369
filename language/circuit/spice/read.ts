import type { Netlist } from "../netlist/netlist";
import { fitsElementLimit, type ReadContext } from "../reader/reader";
import { counted } from "../../base/counting";
import type { SourceFile } from "../../source/source-file";
import { largestRoot, readDesign } from "./design";
import { flatten } from "./flatten";

/** Reads the part of SPICE that extractors and cell libraries write: subcircuits of MOS devices, R and C. */
export function readSpice(file: SourceFile, context: ReadContext): Netlist | undefined {
  const design = readDesign(file, context);
  const { top, roots, hierarchy, deck } = design;
  if (top) {
    const span = top.name?.span ?? file.span(0, 0);
    return fitsElementLimit(hierarchy.extentOf(top).elements, span, context)
      ? flatten(design, top, context)
      : undefined;
  }
  for (const subcircuit of roots.length === 0 ? deck.subcircuits : []) hierarchy.extentOf(subcircuit);
  if (context.diagnostics.hasErrors) return undefined;
  const message =
    roots.length === 0
      ? "this file has no devices, and no subcircuit of its own to take as the top circuit"
      : `this file is a library of ${counted(roots.length, "subcircuit")}; ` +
        `name one, as in --top ${largestRoot(design).name?.text}, or give the file with --library to a Verilog netlist`;
  context.diagnostics.error(file.span(0, 0), "no-top-circuit", message);
  return undefined;
}
