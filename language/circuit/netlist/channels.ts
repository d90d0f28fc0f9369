import { isOpen } from "./classes";
import { Groups } from "../../base/groups";
import { ChannelComponents } from "./components";
import { elementAt } from "./names";
import { countOf, type Element, Level, type Netlist, TransistorType } from "./netlist";

/** Nodes that channels join to each other, with those channels. A supply belongs to no component. */
export interface Component {
  readonly nodes: readonly number[];
  readonly switches: readonly number[];
}

/** A netlist as a graph. Its edges are switches: the transistors, by their own numbers, and then the resistors. */
export class Channels {
  readonly nodeCount: number;
  private readonly transistorCount: number;
  private readonly sources: Uint32Array;
  private readonly drains: Uint32Array;
  private readonly supplies: Map<number, Level>;
  private readonly byEnd: Groups;
  private readonly byGate: Groups;

  constructor(readonly netlist: Netlist) {
    const { transistors, resistors } = netlist;
    this.nodeCount = countOf(netlist.nodes);
    this.transistorCount = countOf(transistors);
    this.sources = joined(transistors.source, resistors.positive);
    this.drains = joined(transistors.drain, resistors.negative);
    this.supplies = new Map(netlist.fixed.map(({ node, level }) => [node, level]));
    this.byEnd = Groups.ofRows(this.nodeCount, this.sources, this.drains);
    this.byGate = Groups.ofRows(this.nodeCount, transistors.gate);
  }

  /** Undefined unless the node is a supply. */
  supplyLevel(node: number): Level | undefined {
    return this.supplies.get(node);
  }

  /** The switches that could carry a signal to or from a node. */
  at(node: number): number[] {
    const live: number[] = [];
    for (const one of this.byEnd.of(node)) if (!this.isDead(one)) live.push(one);
    return live;
  }

  /** How many switches have an end on the node, counting those that never conduct. */
  endCount(node: number): number {
    return this.byEnd.of(node).length;
  }

  /** The transistors that a node turns on and off. */
  gatedBy(node: number): number[] {
    const gated: number[] = [];
    for (const one of this.byGate.of(node))
      if (this.gateOf(one) !== undefined && !this.isLoop(one)) gated.push(one);
    return gated;
  }

  endsOf(one: number): [source: number, drain: number] {
    return [this.sources[one], this.drains[one]];
  }

  across(one: number, from: number): number {
    return this.sources[one] === from ? this.drains[one] : this.sources[one];
  }

  /** Undefined for a resistor. */
  typeOf(one: number): TransistorType | undefined {
    return this.netlist.transistors.type[one] as TransistorType | undefined;
  }

  /** Undefined if no gate has a say: for a resistor or a depletion transistor. */
  gateOf(one: number): number | undefined {
    return this.typeOf(one) === TransistorType.depletion ? undefined : this.netlist.transistors.gate[one];
  }

  /** Undefined for a transistor. */
  ohmsOf(one: number): number | undefined {
    return this.netlist.resistors.ohms[one - this.transistorCount];
  }

  isAlwaysOn(one: number): boolean {
    const gate = this.gateOf(one);
    return gate === undefined || this.supplyLevel(gate) === this.levelThatOpens(one);
  }

  /** The level on its gate at which an enhancement transistor conducts. */
  levelThatOpens(one: number): Level {
    return this.typeOf(one) === TransistorType.p ? Level.low : Level.high;
  }

  elementOf(one: number): Element {
    const { netlist, transistorCount } = this;
    return one < transistorCount
      ? elementAt(netlist, netlist.transistors, one)
      : elementAt(netlist, netlist.resistors, one - transistorCount);
  }

  *components(): Generator<Component> {
    const { count, nodes, switches } = new ChannelComponents({
      switchesAt: this.byEnd,
      across: (one, from) => this.across(one, from),
      isFixed: (node) => this.supplies.has(node),
      isLive: (one) => !this.isDead(one),
    });
    for (let at = 0; at < count; at++) yield { nodes: [...nodes.of(at)], switches: [...switches.of(at)] };
  }

  /** A transistor with both ends on one node is a capacitor. */
  private isLoop(one: number): boolean {
    return this.sources[one] === this.drains[one];
  }

  private isDead(one: number): boolean {
    if (this.isLoop(one)) return true;
    const gate = this.gateOf(one);
    if (gate === undefined) return isOpen(this.ohmsOf(one) ?? 0);
    const level = this.supplyLevel(gate);
    return level !== undefined && level !== Level.unknown && level !== this.levelThatOpens(one);
  }
}

function joined(first: Uint32Array, second: Uint32Array): Uint32Array {
  const both = new Uint32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
