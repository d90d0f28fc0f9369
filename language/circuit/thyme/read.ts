import type { Netlist } from "../netlist/netlist";
import type { ReadContext } from "../reader/reader";
import type { SourceFile } from "../../source/source-file";
import { closest, didYouMean } from "../../source/suggest";
import { bind, type BoundDesign } from "./bind";
import { cutSetsOf } from "./cells";
import { flatten } from "./flatten";
import { parseThyme } from "./parse";

export function readThyme(file: SourceFile, context: ReadContext): Netlist | undefined {
  const { diagnostics, cutSet } = context;
  const design = bind(parseThyme(file), context);
  if (!design) return undefined;
  const start = file.span(0, 0);
  const cutSets = cutSetsIn(design);
  if (cutSet !== undefined && !cutSets.has(cutSet)) {
    const message = `no instance is in the cut set '${cutSet}'${didYouMean(closest(cutSet, cutSets))}`;
    diagnostics.warning(start, "unknown-cut-set", message);
  }
  if (design.top) return flatten(design, design.top, context);
  if (!diagnostics.hasErrors) {
    const message =
      "this file has no top circuit; add a root, as in 'circuit = { ... }', or name one with --top";
    diagnostics.error(start, "no-top-circuit", message);
  }
  return undefined;
}

function cutSetsIn({ circuits }: BoundDesign): Set<string> {
  const parts = circuits.flatMap((circuit) => circuit.parts);
  return new Set(parts.flatMap(({ syntax }) => (syntax.kind === "instance" ? cutSetsOf(syntax) : [])));
}
