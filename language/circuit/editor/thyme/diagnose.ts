import { presentRules } from "../review";
import { isSilenced } from "../../netlist/silence";
import type { Diagnostic } from "../../../source/diagnostics";
import type { Project } from "../../../editor/language";
import type { BoundDesign } from "../../thyme/bind";
import { labelOf, type Name } from "../../thyme/names";
import type { Binding } from "./context";
import type { Instantiations } from "./instantiations";

/** What reading and flattening had to say, and then the rules. */
export function diagnose(
  binding: Binding,
  instantiations: Instantiations | undefined,
  project: Project,
): Diagnostic[] {
  const { design, context, parsed, main } = binding;
  const unused = design && !context.diagnostics.hasErrors ? unusedNodes(design) : [];
  for (const rule of presentRules([...(instantiations?.brokenRules ?? []), ...unused], "--", project))
    context.diagnostics.add(rule);
  // Control statements alone, as `dump` writes them, name the nodes of a design that has yet to include them.
  if (main === parsed && parsed.statements.every(({ kind }) => kind === "control"))
    return context.diagnostics.all.filter(({ code }) => code !== "unknown-node");
  // The includer's own faults are reported when that is checked.
  return context.diagnostics.all.filter(({ span }) => main === parsed || span.file.path === parsed.file.path);
}

/** Declarations of which no name is ever mentioned. A library's outermost nodes are there for its includers. */
function unusedNodes({ circuits, uses, file, top }: BoundDesign): Diagnostic[] {
  const used = new Set<Name>();
  for (const { entities } of uses)
    for (const entity of entities) if (entity.kind === "node") used.add(entity.declaration);
  const scopes = circuits.filter((circuit) => top !== undefined || circuit !== file);
  const declarations = new Set(scopes.flatMap(({ nodes }) => nodes.map(({ declaration }) => declaration)));
  return [...declarations]
    .filter(
      (name) =>
        !used.has(name) &&
        name.text !== "Vdd" &&
        name.text !== "Gnd" &&
        !isSilenced(name.span, "unused-node"),
    )
    .map((name) => ({
      span: name.span,
      severity: "warning",
      code: "unused-node",
      message: `'${labelOf(name)}' is declared, but nothing uses it`,
    }));
}
