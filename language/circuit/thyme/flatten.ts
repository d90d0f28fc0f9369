import { parse } from "node:path";
import { getOrMake } from "../../base/remember";
import { NetlistBuilder, topElement } from "../netlist/builder";
import { NetlistNames } from "../netlist/names";
import { type Element, type Netlist, nowhere, topInstance } from "../netlist/netlist";
import { scaled } from "../netlist/numbers";
import { fitsElementLimit, type ReadContext } from "../reader/reader";
import { blackBox, isBlackBox, type Sampler } from "../reader/sampler";
import { isSilenced } from "../netlist/silence";
import { noSuchParameter, requireNumber } from "../reader/top-values";
import { attempt, SourceError } from "../../source/source-error";
import { VoltageSources } from "../reader/voltage-sources";
import type { Severity } from "../../source/diagnostics";
import { type Span, textOf } from "../../source/source-file";
import type { BoundDesign } from "./bind";
import { behaviourOf, CellMaker } from "./cells";
import { controlsOf } from "./controls";
import { type Circuit, lookUp, type NodeEntity, type Part, titleOf, type Wiring } from "./design";
import { Frame } from "./frame";
import { labelOf, spell } from "./names";
import { generatedWaveform, strayFemtofarads, terminalsOf, transistorOf } from "./primitives";
import type { BranchSyntax, InstanceSyntax } from "./syntax";

/** With what an editor adds. */
export interface FlattenContext extends ReadContext {
  /** Told of each frame once its parameters and nodes are in place. */
  readonly observe?: (frame: Frame) => void;
  readonly sampler?: Sampler;
}

/** How many nodes, terminals, instances and devices flattening would make. */
function elementCountOf({ hierarchy, file }: BoundDesign, top: Circuit): number {
  return hierarchy.extentOf(top).elements + (top === file ? 0 : hierarchy.extentOf(file).elements);
}

/** Expands `top` together with the file's top level. An element with a mistake is reported once, and left out. */
export function flatten(design: BoundDesign, top: Circuit, context: FlattenContext): Netlist | undefined {
  const span = top.syntax?.name?.span ?? top.syntax?.keyword ?? top.parts[0].syntax.span;
  const fits = fitsElementLimit(elementCountOf(design, top), span, context);
  return fits ? new Flattener(design, top, span, context).flatten() : undefined;
}

class Flattener {
  private readonly builder: NetlistBuilder;
  private readonly sources: VoltageSources;
  private readonly cells: CellMaker;
  private readonly places = new Map<Span, number>();
  private readonly reported = new Map<Span, Set<unknown>>();
  /** The names of the instances on the way to the part at hand, and its own. */
  private readonly path: string[] = [];
  private readonly topNodes = new Map<string, number>();
  private readonly ground: number;
  private lambda = 1;

  constructor(
    private readonly design: BoundDesign,
    private readonly top: Circuit,
    private readonly topSpan: Span,
    private readonly context: FlattenContext,
  ) {
    const [mainPath] = design.sources.keys();
    this.builder = new NetlistBuilder(top.name || parse(mainPath).name);
    this.sources = new VoltageSources(this.builder, context.diagnostics);
    this.cells = new CellMaker(context);
    this.ground = this.builder.addNode(topElement("Gnd", nowhere));
    this.topNodes.set("Gnd", this.ground);
  }

  flatten(): Netlist {
    const { design, top, builder, context } = this;
    const frames = this.enterScopes(top);
    const frame = frames[frames.length - 1];
    for (const [name, text] of context.topValues ?? []) setParameter(frames, name, text);
    const lambda = lookUp(top, "Lambda");
    if (lambda?.kind === "parameter") this.lambda = frame.get(lambda);
    this.attempt(() => this.checkAssertions(frame, this.topSpan));
    for (const outer of frames) {
      // A definition that is tried on its own sees the nodes around it, but not the parts.
      if (outer === frame || top === design.top) this.expandParts(outer, topInstance);
    }
    const power = this.topNodes.get("Vdd");
    this.sources.apply([this.ground], power === undefined ? [] : [power]);
    if (top === design.top) this.warnOfFalseSupplies(frames);
    // A mistake or a black box leaves nodes out, and each path that led to one would be a complaint.
    if (top !== design.top || context.diagnostics.hasErrors || builder.cells.some(isBlackBox))
      return builder.finish();
    const places = new Map(
      design.boundControls.map((control) => [control, this.placeOf(control.syntax.span)]),
    );
    const netlist = builder.finish();
    const { diagnostics } = context;
    return {
      ...netlist,
      controls: controlsOf({ frame, names: new NetlistNames(netlist), places, diagnostics }),
    };
  }

  /** Other formats ignore case, so `VDD` looks like a supply. Unless a source drives it, all that hangs on it stays X. */
  private warnOfFalseSupplies(frames: readonly Frame[]): void {
    for (const frame of frames) {
      for (const node of frame.circuit.nodes) {
        const supply = ["Vdd", "Gnd"].find((name) => name.toLowerCase() === node.name.toLowerCase());
        if (!supply || supply === node.name || this.sources.isDriven(frame.get(node))) continue;
        const { span } = node.declaration;
        const message = `case matters, so '${node.name}' is an ordinary node; the supply is '${supply}'`;
        if (!isSilenced(span, "false-supply")) this.report("warning", span, "false-supply", message);
      }
    }
  }

  /** The top circuit and the scopes around it, the outermost first. They share the empty path. */
  private enterScopes(circuit: Circuit): Frame[] {
    const outers = circuit.owner ? this.enterScopes(circuit.owner) : [];
    return [...outers, this.enterTop(circuit, outers.at(-1))];
  }

  /** The top circuit's terminals become nodes. */
  private enterTop(circuit: Circuit, outer?: Frame): Frame {
    const frame = new Frame(circuit, outer);
    for (const node of [...circuit.terminals, ...circuit.nodes]) {
      const isGround = node.name === "Gnd";
      frame.slots[node.slot] = isGround
        ? this.ground
        : this.builder.addNode(this.elementOf(node, topInstance));
      this.topNodes.set(node.name, frame.slots[node.slot]);
    }
    this.addBuses(frame, topInstance);
    return frame;
  }

  private expand(frame: Frame, element: Element): void {
    const { builder } = this;
    const { name, terminals, nodes } = frame.circuit;
    const instance = builder.addInstance(element, name);
    for (const node of terminals) builder.addAlias(this.elementOf(node, instance), frame.slots[node.slot]);
    for (const node of nodes) frame.slots[node.slot] = builder.addNode(this.elementOf(node, instance));
    this.addBuses(frame, instance);
    this.expandParts(frame, instance);
  }

  private addBuses(frame: Frame, instance: number): void {
    for (const { name, nodes } of frame.circuit.buses) {
      const element = { name: labelOf(name), instance, place: this.placeOf(name.span) };
      this.builder.addBus(
        element,
        nodes.map((node) => frame.get(node)),
      );
    }
  }

  private expandParts(frame: Frame, instance: number): void {
    this.context.observe?.(frame);
    for (const part of frame.circuit.parts) {
      const { wiring, syntax, flatName } = part;
      if (!wiring || this.design.hierarchy.isRefused(part)) continue;
      const element = { name: flatName, instance, place: this.placeOf(syntax.span) };
      this.path.push(flatName);
      this.attempt(() => this.addPart(part, wiring, frame, element));
      this.path.pop();
    }
  }

  private addPart({ syntax, circuit }: Part, wiring: Wiring, caller: Frame, element: Element): void {
    const nodes = wiring.nodes.map((node) => caller.get(node));
    if (syntax.kind === "branch")
      return this.addBranch(syntax, element, nodes, wiring.value && caller.evaluate(wiring.value));
    if (!circuit) return;
    const frame = new Frame(circuit, caller);
    circuit.terminals.forEach(({ slot }, index) => (frame.slots[slot] = nodes[index]));
    for (const { parameter, value } of wiring.actuals) frame.slots[parameter.slot] = caller.evaluate(value);
    this.checkAssertions(frame, syntax.span);
    const behaviour = circuit.primitive === "cell" ? circuit.name : behaviourOf(syntax, this.context.cutSet);
    if (behaviour !== undefined)
      this.builder.cells.push(this.cells.make({ element, syntax, behaviour, frame, nodes }));
    else if (circuit.primitive) this.addPrimitive(syntax, element, frame);
    else if (this.isWanted(frame)) this.expand(frame, element);
    else this.builder.cells.push(blackBox(element, [...nodes, ...frame.nodesAround(this.top)]));
  }

  private isWanted(frame: Frame): boolean {
    const { circuit } = frame;
    return (
      this.context.sampler?.admits(circuit, frame.parameterValues().join(), circuit.parts.length) ?? true
    );
  }

  private addPrimitive({ span, attributes }: InstanceSyntax, element: Element, frame: Frame): void {
    const { builder, lambda } = this;
    if (frame.circuit.primitive === "transistor") {
      const transistor = builder.addTransistor(element, transistorOf(frame, lambda, span));
      for (const { name, value } of attributes)
        builder.addTransistorAttribute(transistor, name.text, value.text);
      return;
    }
    const [node] = terminalsOf(frame, ["output"], span);
    if (frame.circuit.primitive === "generator") {
      return this.sources.addGenerator({ element, span, node, waveform: generatedWaveform(frame, span) });
    }
    builder.addCapacitor(
      element,
      node,
      this.ground,
      amount(strayFemtofarads(frame, lambda), "capacitance", span),
    );
  }

  private addBranch(syntax: BranchSyntax, element: Element, [positive, negative]: number[], value = 0): void {
    const { span, branchKind, controller } = syntax;
    const { builder } = this;
    if (controller ?? branchKind === "current") {
      const what = controller ? `a branch that '${controller.name.text}' controls` : "a current source";
      this.report(
        "warning",
        span,
        "analogue-only",
        `${what} has no meaning at switch level, so this is left out`,
      );
    } else if (branchKind === "voltage")
      this.sources.addConstant({ element, span, positive, negative, volts: value });
    else if (branchKind === "inductor") builder.addResistor(element, positive, negative, 0);
    else if (branchKind === "resistor")
      builder.addResistor(element, positive, negative, amount(value, "resistance", span));
    else builder.addCapacitor(element, positive, negative, amount(scaled(value, 15), "capacitance", span));
  }

  private checkAssertions(frame: Frame, span: Span): void {
    for (const assertion of frame.circuit.assertions) {
      if (frame.evaluate(assertion) !== 0 || !this.isFirst(span, assertion)) continue;
      const asserted = assertion.expression.span;
      if ([span, asserted].some((place) => isSilenced(place, "failed-assertion"))) continue;
      const values = [...assertion.parameters.values()].map((one) => `${one.name} = ${frame.get(one)}`);
      const who = this.path.length > 0 ? `'${this.path.join("/")}'` : "the top circuit";
      const given = values.length > 0 ? `, with ${values.join(", ")}` : "";
      const message = `${who} fails the assertion '${textOf(asserted)}' of ${titleOf(frame.circuit)}${given}`;
      this.context.diagnostics.error(span, "failed-assertion", message);
    }
  }

  private attempt(action: () => void): void {
    const error = attempt(action);
    if (!(error instanceof SourceError)) return;
    const where = this.path.length > 1 ? ` (in '${this.path.join("/")}')` : "";
    this.report("error", error.span, error.code, error.message + where);
  }

  private report(severity: Severity, span: Span, code: string, message: string): void {
    if (this.isFirst(span, code)) this.context.diagnostics.add({ span, severity, code, message });
  }

  /** A mistake in a definition is told once, however many instances it has. */
  private isFirst(span: Span, topic: unknown): boolean {
    const topics = this.reported.get(span) ?? new Set();
    if (topics.has(topic)) return false;
    this.reported.set(span, topics.add(topic));
    return true;
  }

  private elementOf({ name, declaration }: NodeEntity, instance: number): Element {
    return { name: spell(name), instance, place: this.placeOf(declaration.span) };
  }

  private placeOf(span: Span): number {
    return getOrMake(this.places, span, () => this.builder.addPlace(span));
  }
}

/** `frames` are those of the top circuit and the scopes around it, the outermost first. */
function setParameter(frames: readonly Frame[], name: string, text: string): void {
  const frame = frames.findLast(({ circuit }) => circuit.entities.has(name));
  const parameter = frame?.circuit.entities.get(name);
  if (!frame || parameter?.kind !== "parameter") {
    const known = frames.flatMap(({ circuit }) => circuit.parameters.map((one) => one.name));
    throw noSuchParameter(name, known.reverse());
  }
  frame.slots[parameter.slot] = requireNumber(name, text, Number(text));
}

function amount(value: number, what: string, span: Span): number {
  if (value >= 0 && value < Infinity) return value;
  throw new SourceError(span, "bad-value", `a ${what} must be finite and cannot be negative`);
}
