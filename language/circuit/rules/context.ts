import { Channels } from "../netlist/channels";
import { elementAt, nodeName } from "../netlist/names";
import { type Element, Level, type Netlist, topInstance } from "../netlist/netlist";
import { closeBandOf, drawnCapacitancesOf, type Resistances, resistancesOf } from "../parameters/electrical";
import type { Parameters } from "../parameters/parameters";

export type RuleCode =
  | "floating-gate"
  | "undriven-node"
  | "unused-node"
  | "supply-short"
  | "no-pull-up"
  | "no-pull-down"
  | "bad-ratio"
  | "charge-sharing";

export interface Violation {
  readonly code: RuleCode;
  /** Where it is reported. All the violations of one code at one place become one message. */
  readonly element: Element;
  /** Only the first violation at a place is put into words. */
  readonly message: () => string;
  readonly isError?: boolean;
}

/** What the world outside a netlist does to a node. */
export const Exposure = {
  hidden: 0,
  watched: 1,
  /** Nothing tells whether it is an input. */
  perhapsDriven: 2,
  driven: 3,
} as const;
export type Exposure = (typeof Exposure)[keyof typeof Exposure];

export type ExposureOf = (node: number) => Exposure;

/** For a definition that is checked on its own. Nothing outside can reach its `inner` nodes. */
export function exposureOfDefinition(inner: ReadonlySet<number>): ExposureOf {
  return (node) => (inner.has(node) ? Exposure.hidden : Exposure.perhapsDriven);
}

/** What all the rules know of a netlist. */
export class RuleContext extends Channels {
  readonly femtofarads: Float64Array;
  readonly resistances: Resistances;
  /** A contest is close if it leaves a node between these shares of the supply. */
  readonly closeBand: readonly [number, number];
  private readonly exposures: Uint8Array;

  /** `exposureOf` is asked about the nodes of the top circuit. */
  constructor(netlist: Netlist, exposureOf: ExposureOf, parameters: Parameters) {
    super(netlist);
    this.femtofarads = drawnCapacitancesOf(netlist, parameters);
    this.resistances = resistancesOf(netlist, parameters);
    this.closeBand = closeBandOf(parameters);
    const { instance } = netlist.nodes;
    this.exposures = new Uint8Array(this.nodeCount).map((_, node) =>
      instance[node] === topInstance ? exposureOf(node) : Exposure.hidden,
    );
    for (const { node } of [...netlist.fixed, ...netlist.generators]) this.exposures[node] = Exposure.driven;
    for (const { pins } of netlist.cells) {
      for (const { nodes } of pins) for (const node of nodes) this.exposures[node] = Exposure.driven;
    }
  }

  exposureOf(node: number): Exposure {
    return this.exposures[node] as Exposure;
  }

  isDriven(node: number): boolean {
    return this.exposures[node] === Exposure.driven;
  }

  /** Whether the node works any gate. */
  isLoaded(node: number): boolean {
    return this.gatedBy(node).length > 0;
  }

  /** The nodes on the channels that this one turns on and off. */
  followersOf(node: number): Set<number> {
    return new Set(this.gatedBy(node).flatMap((one) => this.endsOf(one)));
  }

  /** The switches that join a node straight to a supply of this level. */
  pulls(node: number, level: Level): number[] {
    return this.at(node).filter((one) => this.supplyLevel(this.across(one, node)) === level);
  }

  touchesSupply(node: number): boolean {
    return this.pulls(node, Level.high).length > 0 || this.pulls(node, Level.low).length > 0;
  }

  nodeElement(node: number): Element {
    return elementAt(this.netlist, this.netlist.nodes, node);
  }

  quoted(node: number): string {
    return `'${nodeName(this.netlist, node)}'`;
  }
}
