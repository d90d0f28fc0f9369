/** Flattens a design for the editor: its top circuit, and on its own each subcircuit that nothing uses. */
import { NodeFacts } from "../node-facts";
import { brokenRules } from "../review";
import { nodeName } from "../../netlist/names";
import type { Netlist } from "../../netlist/netlist";
import { tidy } from "../../netlist/numbers";
import { fitsElementLimit, type ReadContext } from "../../reader/reader";
import { exposureOfDefinition } from "../../rules/context";
import { Sampler } from "../../reader/sampler";
import { attempt, SourceError } from "../../../source/source-error";
import { counted } from "../../../base/counting";
import type { Diagnostic } from "../../../source/diagnostics";
import type { SourceFile } from "../../../source/source-file";
import { exposureUnderStimulus } from "../exposure";
import type { Project } from "../../../editor/language";
import { keyOf } from "../../spice/cards";
import type { Subcircuit } from "../../spice/deck";
import type { Design } from "../../spice/design";
import { flatten, type Frame } from "../../spice/flatten";
import type { Mention } from "./symbols";

export class Instantiations {
  readonly brokenRules: Diagnostic[] = [];
  /** The first instance of each subcircuit that was met. */
  private readonly examples = new Map<Subcircuit, { frame: Frame; top: Subcircuit }>();
  private readonly netlists = new Map<Subcircuit, Netlist>();

  constructor(
    private readonly design: Design,
    file: SourceFile,
    private readonly context: ReadContext,
    project: Project,
  ) {
    const { top, roots, hierarchy, deck } = design;
    for (const one of deck.subcircuits) if (one.name?.span.file.path === file.path) hierarchy.extentOf(one);
    const tops = new Set([top ?? deck.main, ...roots]);
    const sampler = new Sampler();
    for (const one of tops) {
      if (!fitsElementLimit(hierarchy.extentOf(one).elements, one.name?.span ?? file.span(0, 0), context))
        continue;
      const observe = (frame: Frame): void => {
        if (!this.examples.has(frame.subcircuit)) this.examples.set(frame.subcircuit, { frame, top: one });
      };
      this.netlists.set(one, flatten(design, one, { ...context, sampler, observe }));
    }
    for (const [one, netlist] of context.diagnostics.hasErrors ? [] : this.netlists) {
      const exposureOf =
        one === deck.main
          ? exposureUnderStimulus(netlist, file, project)
          : exposureOfDefinition(this.innerNodesOf(one));
      for (const diagnostic of brokenRules(netlist, exposureOf, project, context.parameters))
        this.brokenRules.push(diagnostic);
    }
  }

  /** What only flattening can tell of a name. */
  factsAbout({ word, definition, subcircuit }: Mention): string[] {
    if (!subcircuit) return [];
    if (definition.kind === "class" || definition.kind === "object") {
      return [`${counted(this.design.hierarchy.extentOf(subcircuit).transistors, "transistor")}.`];
    }
    const example = this.examples.get(subcircuit);
    const netlist = example && this.netlists.get(example.top);
    if (!example || !netlist) return [];
    const where = example.top === subcircuit ? "" : " in the first instance";
    if (definition.kind === "parameter")
      return valueOf(() => `Its value${where} is ${tidy(example.frame.parameters.read(word))}.`);
    const node = example.frame.nodes.get(keyOf(word));
    if (node === undefined) return [];
    return [
      ...(where === "" ? [] : [`In the first instance it is ${nodeName(netlist, node)}.`]),
      ...new NodeFacts(netlist, this.context.parameters).about(node),
    ];
  }

  private innerNodesOf(subcircuit: Subcircuit): Set<number> {
    const outer = new Set([...subcircuit.ports.map(keyOf), ...this.design.deck.globals.keys()]);
    const nodes = [...(this.examples.get(subcircuit)?.frame.nodes ?? [])];
    return new Set(nodes.flatMap(([key, node]) => (outer.has(key) || key.endsWith("!") ? [] : [node])));
  }
}

/** A parameter that nothing reads may use what we cannot evaluate. */
function valueOf(sentence: () => string): string[] {
  const result = attempt(sentence);
  return result instanceof SourceError ? [] : [result];
}
