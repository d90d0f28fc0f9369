import { reporting } from "../../source/source-error";
import { Hierarchy } from "../reader/hierarchy";
import type { ReadContext } from "../reader/reader";
import { Diagnostics } from "../../source/diagnostics";
import { memoryFiles } from "../../source/file-system";
import { groupBy } from "../../base/group";
import { Loader } from "../../source/loader";
import { closest, didYouMean } from "../../source/suggest";
import { UserError } from "../../base/user-error";
import { anatomy } from "./anatomy";
import { type BoundControl, bindControl } from "./bind-control";
import { Declarer, whatAndWhere } from "./declare";
import { type Circuit, declarationOf, type Design, type Part, type Use } from "./design";
import { librarySource } from "./library";
import type { Name } from "./names";
import { parseThyme } from "./parse";
import { Resolver } from "./resolver";
import type { ParsedFile } from "./syntax";
import { wire } from "./wiring";

export interface BoundDesign extends Design {
  /** None if the file is a library. It is `file` itself if that has parts and there is no other. */
  readonly top?: Circuit;
  readonly boundControls: readonly BoundControl[];
  readonly hierarchy: Hierarchy<Circuit, Part>;
  readonly uses: readonly Use[];
  readonly unknownNames: readonly Name[];
}

/** Follows a file's includes and resolves its names. Undefined only if it is too large to go on with. */
export function bind(main: ParsedFile, context: ReadContext): BoundDesign | undefined {
  return reporting(context.diagnostics, () => bindWithinLimit(main, context));
}

function bindWithinLimit(main: ParsedFile, context: ReadContext): BoundDesign {
  const { diagnostics } = context;
  const { library } = builtIns();
  const declarer = new Declarer(main, context, library);
  const file = declarer.declareAll();
  const { circuits, root, sources, links } = declarer;
  const top = chooseTop(main, file, root, context.top);
  if (!top) declarer.lendPower(file);
  const resolver = new Resolver(declarer, diagnostics);
  for (const circuit of circuits) resolveBody(circuit, resolver);
  const hierarchy = new Hierarchy(diagnostics, anatomy);
  for (const circuit of circuits) hierarchy.extentOf(circuit);
  checkTopLevel(file, top, circuits, diagnostics);
  const controls = root && top !== root ? [] : declarer.controls;
  const boundControls = controls.map((control) => bindControl(control, top ?? file, resolver));
  const { uses, unknown: unknownNames } = resolver;
  return {
    library,
    file,
    circuits,
    root,
    sources,
    includes: links,
    top,
    boundControls,
    hierarchy,
    uses,
    unknownNames,
  };
}

let knownBuiltIns: { library: Circuit; parsed: ParsedFile } | undefined;

export function builtIns(): { library: Circuit; parsed: ParsedFile } {
  if (knownBuiltIns) return knownBuiltIns;
  const parsed = parseThyme(librarySource);
  const declarer = new Declarer(parsed, {
    loader: new Loader(memoryFiles({})),
    diagnostics: new Diagnostics(),
  });
  const outermost = declarer.declareAll();
  return (knownBuiltIns = { library: declarer.root ?? outermost, parsed });
}

function chooseTop(main: ParsedFile, file: Circuit, root?: Circuit, wanted?: string): Circuit | undefined {
  const definitions = [...file.entities.values()].filter((entity) => entity.kind === "circuit");
  if (wanted === undefined) {
    const closed = definitions.findLast(
      ({ terminals, syntax }) => terminals.length === 0 && !syntax?.isBroken,
    );
    return root ?? closed ?? (file.parts.length > 0 ? file : undefined);
  }
  const named = definitions.find(({ name }) => name === wanted);
  if (named) return named;
  const suggestion = closest(
    wanted,
    definitions.map(({ name }) => name),
  );
  throw new UserError(
    `${main.file.path} defines no circuit '${wanted}' at its top level${didYouMean(suggestion)}`,
  );
}

function resolveBody(circuit: Circuit, resolver: Resolver): void {
  for (const assertion of circuit.syntax?.assertions ?? []) {
    const formula = resolver.formula(assertion, circuit);
    if (formula) circuit.assertions.push(formula);
  }
  for (const { syntax } of circuit.models) if (syntax.call) resolver.call(syntax.call, circuit);
  const byStatement = groupBy(circuit.parts, ({ syntax }) => syntax);
  for (const parts of byStatement.values()) wire(parts, resolver);
}

/** The top circuit and the file's top level share one path, and only they may declare the one true ground. */
function checkTopLevel(
  file: Circuit,
  top: Circuit | undefined,
  circuits: Circuit[],
  diagnostics: Diagnostics,
): void {
  for (const circuit of circuits) {
    const ground = circuit.entities.get("Gnd");
    if (circuit === file || circuit === top || ground?.kind !== "node" || ground.isTerminal) continue;
    const message = "this makes a separate node, which is not ground; the real 'Gnd' needs no declaration";
    diagnostics.warning(ground.declaration.span, "local-ground", message);
  }
  if (!top || top === file) return;
  for (const [name, entity] of top.entities) {
    const outer = file.entities.get(name);
    const span = declarationOf(entity)?.span;
    const areFlat = [entity, outer].every((one) => one?.kind === "node" || one?.kind === "part");
    if (!outer || !span || !areFlat || name === "Gnd") continue;
    const message = `'${name}' is already ${whatAndWhere(outer, span)}, and the top circuit shares its names with the top level`;
    diagnostics.error(span, "duplicate-name", message);
  }
}
