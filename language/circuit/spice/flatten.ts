import { NetlistBuilder, topElement } from "../netlist/builder";
import { type Caveat, reportCaveats } from "../reader/caveats";
import { couplingIn } from "../reader/coupling";
import { type Element, type Netlist, nowhere, topInstance, TransistorType } from "../netlist/netlist";
import type { ReadContext } from "../reader/reader";
import { blackBox, type Sampler } from "../reader/sampler";
import { attempt, SourceError } from "../../source/source-error";
import { getOrMake, remembering } from "../../base/remember";
import type { Word } from "../../source/scanner";
import type { Span } from "../../source/source-file";
import { Bench } from "./bench";
import { Bulks } from "./bulks";
import { type Card, keyOf } from "./cards";
import { type Charge, withControls } from "./controls";
import type { Subcircuit } from "./deck";
import type { Design } from "./design";
import { type Device, nodesOf } from "./devices";
import { weakGatesIn } from "./gate-voltages";
import { misjudgedLoadsIn } from "./loads";
import { TransistorModels } from "./models";
import { numberedNodesOf } from "./numbered-nodes";
import { Parameters } from "./parameters";
import { isGround } from "./supplies";
import { settingOn, Values } from "./values";

/** One instance of a subcircuit while it is being expanded. */
export interface Frame {
  readonly subcircuit: Subcircuit;
  readonly instance: number;
  /** By key. */
  readonly nodes: Map<string, number>;
  readonly parameters: Parameters;
  /** How many copies stand side by side: the product of each `m` on the way here. */
  readonly copies: number;
}

/** With what an editor adds. */
export interface FlattenContext extends ReadContext {
  readonly observe?: (frame: Frame) => void;
  readonly sampler?: Sampler;
}

export function flatten(design: Design, top: Subcircuit, context: FlattenContext): Netlist {
  const flattener = new Flattener(design, top, context);
  const netlist = flattener.flatten();
  if (!context.diagnostics.hasErrors)
    reportCaveats(flattener.caveatsOf(netlist), netlist, design.file, context);
  return netlist;
}

class Flattener {
  private readonly builder: NetlistBuilder;
  private readonly bench: Bench;
  private readonly values: Values;
  private readonly models: TransistorModels;
  private readonly bulks = new Bulks();
  private readonly charges: Charge[] = [];
  private readonly places = new Map<Span, number>();
  private readonly faulty = new Set<Card>();
  private readonly numberedNodesOf = remembering((one: Subcircuit) => numberedNodesOf(one, this.design.file));
  private readonly frame: Frame;
  private ground: number | undefined;

  constructor(
    private readonly design: Design,
    private readonly top: Subcircuit,
    private readonly context: FlattenContext,
  ) {
    const { main } = design.deck;
    this.builder = new NetlistBuilder(top.name?.text ?? design.title, true);
    this.bench = new Bench(this.builder, context.diagnostics);
    this.values = new Values(context.diagnostics);
    this.models = new TransistorModels(context.diagnostics);
    const parameters = top === main ? new Parameters(main) : new Parameters(top, new Parameters(main));
    for (const [name, text] of context.topValues ?? []) parameters.set(name, text);
    this.frame = { subcircuit: top, instance: topInstance, nodes: new Map(), parameters, copies: 1 };
  }

  flatten(): Netlist {
    const { builder, frame, context } = this;
    const { controls, main } = this.design.deck;
    for (const card of controls.filter(({ keyword }) => /^\.opt(ions?)?$/.test(keyword)))
      this.attempt(card, () => this.values.readOptions(card, frame.parameters));
    for (const port of this.top.ports) this.nodeOf(port, frame);
    this.expand(frame);
    const names = [...frame.nodes, ...this.nameNumberedNodes(frame)];
    const ports = new Set(this.top.ports.map((port) => frame.nodes.get(keyOf(port))));
    const isOuter = (key: string, node: number): boolean =>
      this.top === main || ports.has(node) || this.isGlobal(key);
    this.bench.applySupplies(this.groundNode(), names, isOuter);
    // After a mistake, or with black boxes, some of the nodes that the controls name may be missing.
    if (this.top !== main || context.diagnostics.hasErrors || builder.cells.length > 0)
      return builder.finish();
    return withControls(
      builder,
      { cards: controls, charges: this.charges },
      frame.parameters,
      context.diagnostics,
    );
  }

  *caveatsOf(netlist: Netlist): Iterable<Caveat> {
    const { parameters } = this.context;
    yield* weakGatesIn(netlist, this.models.thresholdAt(netlist.supplyVolts));
    yield* this.bulks.onWrongRail(netlist);
    yield* couplingIn(netlist, parameters);
    if (!parameters) yield* misjudgedLoadsIn(netlist, this.models.typical);
  }

  /** An extractor may give one name to several nodes. It is an alias of the first, but makes a supply of each. */
  private nameNumberedNodes({ subcircuit, instance, nodes }: Frame): [key: string, node: number][] {
    const names: [string, number][] = [];
    for (const { name, number } of this.numberedNodesOf(subcircuit)) {
      const node = nodes.get(number);
      if (node === undefined) continue;
      names.push([keyOf(name), node]);
      if (nodes.has(keyOf(name))) continue;
      nodes.set(keyOf(name), node);
      this.builder.addAlias({ name: name.text, instance, place: this.placeOf(name.span, instance) }, node);
    }
    return names;
  }

  private expand(frame: Frame): void {
    this.context.observe?.(frame);
    for (const device of this.design.devices.in(frame.subcircuit)) {
      if (this.context.diagnostics.isOverwhelmed) return;
      if (device.kind === "ignored" || this.design.hierarchy.isRefused(device)) continue;
      if (frame.instance !== topInstance) device.card.keep();
      const element = {
        name: device.card.head.text,
        instance: frame.instance,
        place: this.placeOf(device.card.span, frame.instance),
      };
      this.attempt(device.card, () => this.add(device, element, frame));
    }
  }

  private add(device: Device, element: Element, frame: Frame): void {
    const { builder, values } = this;
    const { kind, card } = device;
    const { parameters } = frame;
    // A bulk node is made too, so that it has a name to hover over, but nothing is joined to it.
    const nodes = nodesOf(device).map((word) => this.nodeOf(word, frame));
    const copies = frame.copies * multiplierOf(device, parameters);
    const [positive, negative] = nodes;
    if (kind === "instance") this.addInstance(device, element, nodes, { ...frame, copies });
    else if (kind === "source") this.bench.addSource(card, element, nodes, parameters);
    else if (kind === "wire") builder.addResistor(element, positive, negative, 0);
    else if (kind === "resistor")
      builder.addResistor(element, positive, negative, values.ohmsOf(device, parameters, copies));
    else if (kind === "capacitor") {
      builder.addCapacitor(element, positive, negative, values.femtofaradsOf(device, parameters, copies));
      const volts = negative === this.ground ? settingOn(card, ["ic"], parameters) : undefined;
      if (volts !== undefined) this.charges.push({ node: positive, volts, place: element.place });
    } else if (kind !== "ignored") {
      const [drain, gate, source] = nodes;
      const isDepletion = device.definition && this.models.isDepletion(device.definition, parameters);
      const type = TransistorType[isDepletion ? "depletion" : kind];
      const size = values.sizeOf(device, parameters, copies);
      builder.addTransistor(element, { type, model: device.model?.text, gate, source, drain, ...size });
      this.bench.rails.note(kind === "p" ? "power" : "ground", nodes);
      this.bulks.note(kind === "p" ? "p" : "n", nodes, element.place);
    }
  }

  private addInstance(device: Device, element: Element, nodes: readonly number[], caller: Frame): void {
    const { subcircuit, card } = device;
    if (!subcircuit) return;
    if (this.context.sampler?.admits(subcircuit, "", subcircuit.devices.length) === false)
      return void this.builder.cells.push(blackBox(element, nodes));
    const instance = this.builder.addInstance(element, subcircuit.name?.text ?? "");
    const parameters = new Parameters(subcircuit, caller.parameters, device.pins ? undefined : card);
    // A subcircuit that declares `m` hands it down itself.
    const copies = subcircuit.parameters.has("m")
      ? caller.copies / multiplierOf(device, caller.parameters)
      : caller.copies;
    const frame = { subcircuit, instance, nodes: new Map<string, number>(), parameters, copies };
    for (const [index, port] of subcircuit.ports.entries()) {
      const earlier = frame.nodes.get(keyOf(port));
      const named = { name: port.text, instance, place: this.placeOf(port.span, instance) };
      // Magic lists a port twice where one net has two labels.
      if (earlier !== undefined) this.builder.addResistor(named, earlier, nodes[index], 0);
      else this.builder.addAlias(named, nodes[index]);
      frame.nodes.set(keyOf(port), earlier ?? nodes[index]);
    }
    this.expand(frame);
    this.nameNumberedNodes(frame);
  }

  /** A node exists by being mentioned. A global one belongs to the top circuit, unless a port hides it. */
  private nodeOf(word: Word, frame: Frame): number {
    const key = keyOf(word);
    const known = frame.nodes.get(key);
    if (known !== undefined) return known;
    const node =
      this.isGlobal(key) && frame !== this.frame ? this.nodeOf(word, this.frame) : this.newNode(word, frame);
    frame.nodes.set(key, node);
    if (frame === this.frame) this.bench.noteTopNode(node, word);
    return node;
  }

  private isGlobal(key: string): boolean {
    return isGround(key) || key.endsWith("!") || this.design.deck.globals.has(key);
  }

  private newNode(word: Word, { instance }: Frame): number {
    const element = { name: word.text, instance, place: this.placeOf(word.span, instance) };
    if (!isGround(keyOf(word))) return this.builder.addNode(element);
    if (this.ground !== undefined) this.builder.addAlias(element, this.ground);
    return (this.ground ??= this.builder.addNode(element));
  }

  private groundNode(): number {
    return (this.ground ??= this.builder.addNode(topElement("0", nowhere)));
  }

  /** A mistake in a definition is told once, however many instances it has. */
  private attempt<Result>(card: Card, action: () => Result): Result | undefined {
    if (this.faulty.has(card)) return undefined;
    const result = attempt(action);
    if (!(result instanceof SourceError)) return result;
    this.faulty.add(card);
    this.context.diagnostics.error(result.span, result.code, result.message);
    return undefined;
  }

  /** The instances of a subcircuit share their places. The top circuit has only the one. */
  private placeOf(span: Span, instance: number): number {
    if (instance === topInstance) return this.builder.addPlace(span);
    return getOrMake(this.places, span, () => this.builder.addPlace(span));
  }
}

function multiplierOf({ card, pins }: Device, parameters: Parameters): number {
  const multiplier = pins ? 1 : (settingOn(card, ["m", "$m"], parameters) ?? 1);
  if (multiplier > 0) return multiplier;
  throw new SourceError(card.span, "bad-value", "'m' must be above 0");
}
