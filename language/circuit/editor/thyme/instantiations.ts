/** Flattens a design for the editor: its top circuit, and on its own each definition that nothing uses. */
import { NodeFacts } from "../node-facts";
import { brokenRules } from "../review";
import type { Netlist } from "../../netlist/netlist";
import { type ExposureOf, exposureOfDefinition } from "../../rules/context";
import { Sampler } from "../../reader/sampler";
import { type Diagnostic, Diagnostics } from "../../../source/diagnostics";
import { exposureUnderStimulus } from "../exposure";
import type { Project } from "../../../editor/language";
import type { BoundDesign } from "../../thyme/bind";
import type { Circuit, NodeEntity, Parameter } from "../../thyme/design";
import { flatten } from "../../thyme/flatten";
import type { Frame } from "../../thyme/frame";
import type { Binding } from "./context";

/** The first instance of a circuit that was met. */
interface Example {
  readonly frame: Frame;
  readonly instantiation: Instantiation;
}

interface Instantiation {
  netlist?: Netlist;
  facts?: NodeFacts;
}

const valueLimit = 6;

export class Instantiations {
  readonly brokenRules: Diagnostic[] = [];
  private readonly sampler = new Sampler();
  private readonly examples = new Map<Circuit, Example>();
  private readonly values = new Map<Parameter, Set<number>>();

  constructor(
    private readonly design: BoundDesign,
    private readonly binding: Binding,
    private readonly project: Project,
  ) {
    const { top, circuits } = design;
    const isValid = !binding.context.diagnostics.hasErrors;
    if (top) this.tryTop(top, isValid);
    const used = new Set(circuits.flatMap(({ parts }) => parts.map(({ circuit }) => circuit)));
    for (const circuit of circuits) {
      const isHere = circuit.syntax?.span.file.path === binding.parsed.file.path;
      if (isHere && circuit !== top && !circuit.primitive && !used.has(circuit))
        this.tryAlone(circuit, isValid);
    }
  }

  /** The first few values that instances give a parameter. */
  valuesOf(parameter: Parameter): number[] {
    return [...(this.values.get(parameter) ?? [])];
  }

  /** The flat node that this is in the first instance of its circuit. */
  nodeOf(entity: NodeEntity): { facts: NodeFacts; node: number } | undefined {
    const example = this.examples.get(entity.owner);
    if (!example?.instantiation.netlist) return undefined;
    return {
      facts: (example.instantiation.facts ??= new NodeFacts(
        example.instantiation.netlist,
        this.binding.context.parameters,
      )),
      node: example.frame.get(entity),
    };
  }

  private tryTop(top: Circuit, isValid: boolean): void {
    const { context, main } = this.binding;
    const netlist = this.flatten(top, context.diagnostics);
    if (netlist && isValid && !hasLostParts(context.diagnostics)) {
      this.check(netlist, exposureUnderStimulus(netlist, main.file, this.project));
    }
  }

  private tryAlone(circuit: Circuit, isValid: boolean): void {
    const diagnostics = new Diagnostics();
    const netlist = this.flatten(circuit, diagnostics);
    // What goes wrong with the defaults may be right with the values that an instance would give.
    if (circuit.parameters.length === 0 && circuit.owner === this.design.file) {
      for (const diagnostic of diagnostics.all) this.binding.context.diagnostics.add(diagnostic);
    }
    const frame = this.examples.get(circuit)?.frame;
    if (!netlist || !frame || !isValid || hasLostParts(diagnostics)) return;
    this.check(netlist, exposureOfDefinition(new Set(circuit.nodes.map((node) => frame.get(node)))));
  }

  private flatten(top: Circuit, diagnostics: Diagnostics): Netlist | undefined {
    const { sampler } = this;
    const instantiation: Instantiation = {};
    const observe = (frame: Frame): void => {
      const { circuit } = frame;
      if (!this.examples.has(circuit)) this.examples.set(circuit, { frame, instantiation });
      for (const parameter of circuit.parameters) {
        const values = this.values.get(parameter) ?? new Set<number>();
        const value = frame.slots[parameter.slot];
        if (values.size < valueLimit && !Number.isNaN(value)) this.values.set(parameter, values.add(value));
      }
    };
    return (instantiation.netlist = flatten(this.design, top, {
      ...this.binding.context,
      diagnostics,
      sampler,
      observe,
    }));
  }

  private check(netlist: Netlist, exposureOf: ExposureOf): void {
    for (const diagnostic of brokenRules(netlist, exposureOf, this.project, this.binding.context.parameters))
      this.brokenRules.push(diagnostic);
  }
}

/** Any error but a failed assertion leaves something out of the netlist, and the rules would complain of the gap. */
function hasLostParts({ all }: Diagnostics): boolean {
  return all.some(({ severity, code }) => severity === "error" && code !== "failed-assertion");
}
