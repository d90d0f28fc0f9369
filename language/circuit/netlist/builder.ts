import { placeOf, type Span } from "../../source/source-file";
import { levelOf } from "./classes";
import { layouts } from "./columns";
import {
  type Cell,
  type Controls,
  type Element,
  type FixedNode,
  type Generator,
  type Netlist,
  nowhere,
  topInstance,
  type TransistorType,
} from "./netlist";
import { Table } from "./table";

export const defaultSupplyVolts = 5;

export interface Transistor {
  readonly type: TransistorType;
  readonly model?: string;
  readonly gate: number;
  readonly source: number;
  readonly drain: number;
  /** In micrometres. */
  readonly length: number;
  readonly width: number;
  readonly x?: number;
  readonly y?: number;
}

/** An element of the top circuit. */
export function topElement(name = "", place = nowhere): Element {
  return { name, instance: topInstance, place };
}

/** Gathers a netlist. Each `add` method returns the number of what it added, and checks nothing. */
export class NetlistBuilder {
  supplyVolts = defaultSupplyVolts;
  controls: Controls = { runs: [], initialLevels: [], outputs: [], dumps: [] };
  readonly generators: Generator[] = [];
  readonly cells: Cell[] = [];
  private readonly fixed = new Map<number, FixedNode>();
  private readonly texts = new Map<string, number>();
  private readonly places = new Table(layouts.places);
  private readonly instances = new Table(layouts.instances);
  private readonly nodes = new Table(layouts.nodes);
  private readonly aliases = new Table(layouts.aliases);
  private readonly buses = new Table(layouts.buses);
  private readonly busMembers = new Table(layouts.busMembers);
  private readonly transistors = new Table(layouts.transistors);
  private readonly resistors = new Table(layouts.resistors);
  private readonly capacitors = new Table(layouts.capacitors);
  private readonly nodeAttributes = new Table(layouts.nodeAttributes);
  private readonly transistorAttributes = new Table(layouts.transistorAttributes);

  constructor(
    private readonly title = "",
    private readonly ignoresCase = false,
  ) {
    this.places.add({ file: this.text(""), line: 0, column: 0, length: 0 });
    this.addInstance(topElement(), title);
  }

  addPlace(span: Span): number {
    const { file, line, column } = placeOf(span);
    return this.places.add({ file: this.text(file), line, column, length: span.end - span.start });
  }

  addInstance({ name, instance, place }: Element, circuit: string): number {
    return this.instances.add({ name: this.text(name), instance, place, circuit: this.text(circuit) });
  }

  addNode({ name, instance, place }: Element): number {
    return this.nodes.add({ name: this.text(name), instance, place });
  }

  addAlias({ name, instance, place }: Element, node: number): number {
    return this.aliases.add({ name: this.text(name), instance, place, node });
  }

  addBus({ name, instance, place }: Element, nodes: readonly number[]): number {
    const firstMember = this.busMembers.count;
    for (const node of nodes) this.busMembers.add({ node });
    return this.buses.add({ name: this.text(name), instance, place, firstMember, width: nodes.length });
  }

  addTransistor({ name, instance, place }: Element, transistor: Transistor): number {
    const { type, model = "", gate, source, drain, length, width, x = NaN, y = NaN } = transistor;
    const text = this.text(name);
    return this.transistors.add({
      name: text,
      instance,
      place,
      type,
      model: this.text(model.toLowerCase()),
      gate,
      source,
      drain,
      length,
      width,
      x,
      y,
    });
  }

  addResistor({ name, instance, place }: Element, positive: number, negative: number, ohms: number): number {
    return this.resistors.add({ name: this.text(name), instance, place, positive, negative, ohms });
  }

  addCapacitor(element: Element, positive: number, negative: number, femtofarads: number): number {
    const { name, instance, place } = element;
    return this.capacitors.add({ name: this.text(name), instance, place, positive, negative, femtofarads });
  }

  addNodeAttribute(owner: number, name: string, value: string): number {
    return this.nodeAttributes.add({ owner, name: this.text(name), value: this.text(value) });
  }

  addTransistorAttribute(owner: number, name: string, value: string): number {
    return this.transistorAttributes.add({ owner, name: this.text(name), value: this.text(value) });
  }

  /** Makes a node a supply. Its level follows from `supplyVolts` as that is now. */
  fix(node: number, volts: number): void {
    this.fixed.set(node, { node, volts, level: levelOf(volts, this.supplyVolts) });
  }

  finish(): Netlist {
    return {
      title: this.title,
      ignoresCase: this.ignoresCase,
      texts: [...this.texts.keys()],
      places: this.places.finish(),
      instances: this.instances.finish(),
      nodes: this.nodes.finish(),
      aliases: this.aliases.finish(),
      buses: this.buses.finish(),
      busMembers: this.busMembers.finish(),
      transistors: this.transistors.finish(),
      resistors: this.resistors.finish(),
      capacitors: this.capacitors.finish(),
      nodeAttributes: this.nodeAttributes.finish(),
      transistorAttributes: this.transistorAttributes.finish(),
      supplyVolts: this.supplyVolts,
      fixed: [...this.fixed.values()],
      generators: [...this.generators],
      cells: [...this.cells],
      controls: this.controls,
    };
  }

  private text(text: string): number {
    const known = this.texts.get(text);
    if (known !== undefined) return known;
    this.texts.set(text, this.texts.size);
    return this.texts.size - 1;
  }
}
