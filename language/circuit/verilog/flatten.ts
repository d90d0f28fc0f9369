import { remembering } from "../../base/remember";
import type { Loader } from "../../source/loader";
import type { Span } from "../../source/source-file";
import { NetlistBuilder, topElement } from "../netlist/builder";
import { namedSizes } from "../netlist/classes";
import { type Element, type Netlist, topInstance } from "../netlist/netlist";
import { type LibraryCell, supplyOfPin } from "./cell";
import { CellCopier } from "./copy-cell";
import type { Link, Part } from "./elaborate";
import { generatorOf, voltageOf } from "./generators";
import { type Bit, bitsOfNet, type Net, type Nets } from "./nets";
import { devicesIn, ohmsOf } from "./switches";
import { type Digit, indexesOf, type Waveform } from "./syntax";
import type { Scope, Wiring } from "./wiring";

const usualNames: Record<Digit, string> = { 0: "Gnd", 1: "Vdd", x: "1'bx" };
const triregFemtofarads: Partial<Record<string, number>> = {
  small: namedSizes.chargeMediumWeak,
  medium: namedSizes.charge,
  large: namedSizes.chargeMediumStrong,
};

export function flatten(wiring: Wiring, loader: Loader): Netlist {
  return new Flattener(wiring, loader).flatten();
}

class Flattener {
  private readonly builder: NetlistBuilder;
  /** By bit. */
  private readonly nodes: number[] = [];
  private readonly instances = new Map<Scope | undefined, number>();
  private readonly constants = new Map<Digit, number>();
  private readonly supplies = new Set<number>();
  private readonly globals = new Map<string, number>();
  private readonly placeOf = remembering((span: Span) => this.builder.addPlace(span));
  private readonly copierOf = remembering(
    (cell: LibraryCell) => new CellCopier(cell, this.builder, this, this.loader),
  );

  constructor(
    private readonly wiring: Wiring,
    private readonly loader: Loader,
  ) {
    this.builder = new NetlistBuilder(wiring.scopes[0].module.name.text);
  }

  flatten(): Netlist {
    const { builder, nodes, wiring } = this;
    for (const scope of wiring.scopes) this.addNodes(scope);
    for (const { ends, span } of wiring.wires)
      builder.addResistor(topElement("", this.placeOf(span)), nodes[ends[0]], nodes[ends[1]], 0);
    for (const scope of wiring.scopes) {
      const { nets, links, parts } = scope.body;
      for (const net of nets.byName.values()) this.addLoads(net, scope);
      for (const link of links) if (link.strength === "weak") this.addWeakLink(link, scope);
      for (const waveform of scope.module.waveforms) this.addGenerator(waveform, scope);
      for (const [index, part] of parts.entries()) this.addPart(part, index, scope);
    }
    return builder.finish();
  }

  rail(level: 0 | 1): number {
    return this.constant(level ? "1" : "0");
  }

  isSupply(node: number): boolean {
    return this.supplies.has(node);
  }

  /** It is the top module's net of that name, if there is one. */
  global(name: string): number {
    const net = this.wiring.scopes[0].body.nets.byName.get(name);
    const node = net
      ? this.nodes[net.first]
      : (this.globals.get(name) ?? this.builder.addNode(topElement(name)));
    this.globals.set(name, node);
    return node;
  }

  private addNodes(scope: Scope): void {
    const { part, parent, module, body } = scope;
    const instance =
      part && parent
        ? this.builder.addInstance(this.elementOf(part.name, part.span, parent), module.name.text)
        : topInstance;
    this.instances.set(scope, instance);
    for (const net of body.nets.byName.values()) {
      const { name, range } = net;
      const names = range
        ? indexesOf(range).map((index) => `${name.text}[${index}]`)
        : [scalarName(name.text, body.nets)];
      const nodes = names.map((own, offset) =>
        this.addNode(scope.first + net.first + offset, this.elementOf(own, name.span, scope)),
      );
      if (range)
        this.builder.addBus(
          this.elementOf(`${name.text}{${range.left}:${range.right}}`, name.span, scope),
          nodes,
        );
    }
  }

  private addNode(bit: number, element: Element): number {
    const { builder, nodes, wiring } = this;
    const root = wiring.rootOf(bit);
    nodes[bit] = root === bit ? builder.addNode(element) : nodes[root];
    if (root !== bit) builder.addAlias(element, nodes[root]);
    const level = wiring.levels.get(bit);
    if (level) this.fix(nodes[bit], level);
    // The cells of an unpowered netlist should hang on a net that looks like a supply, and not on a constant output.
    if (level && String(supplyOfPin(element.name)) === level && !this.constants.has(level))
      this.constants.set(level, nodes[bit]);
    return nodes[bit];
  }

  /** What the type of a net adds to it. */
  private addLoads(net: Net, scope: Scope): void {
    const { type, charge = "medium", name } = net;
    if (type !== "trireg" && type !== "tri0" && type !== "tri1") return;
    const element = this.elementOf("", name.span, scope);
    for (const bit of bitsOfNet(net)) {
      const node = this.nodes[scope.first + bit];
      if (type === "trireg")
        this.builder.addCapacitor(element, node, this.rail(0), triregFemtofarads[charge] ?? 0);
      else this.builder.addResistor(element, node, this.rail(type === "tri1" ? 1 : 0), ohmsOf.weak);
    }
  }

  /** A net that drives itself weakly is Verilog's way to keep a charge without `trireg`. */
  private addWeakLink({ target, value, span }: Link, scope: Scope): void {
    const element = this.elementOf("", span, scope);
    const node = this.nodes[scope.first + target];
    const source = this.nodeOf(value, scope);
    if (source === undefined) return;
    if (node === source)
      this.builder.addCapacitor(element, node, this.rail(0), namedSizes.chargeMediumStrong);
    else this.builder.addResistor(element, node, source, ohmsOf.weak);
  }

  private addGenerator(waveform: Waveform, scope: Scope): void {
    const { text, span } = waveform.target;
    const net = scope.body.nets.byName.get(text);
    if (!net) return;
    const generator = generatorOf(waveform, this.builder.supplyVolts);
    this.builder.generators.push({
      ...this.elementOf(text, span, scope),
      node: this.nodes[scope.first + net.first],
      ...generator,
    });
  }

  private addPart({ name, span, type, pins }: Part, index: number, scope: Scope): void {
    if (type.kind === "module" || (type.kind === "cell" && type.cell.isIdle)) return;
    const element = this.elementOf(name, span, scope);
    const nodes = pins.map((bit) => this.nodeOf(bit, scope));
    if (type.kind === "cell") return this.copierOf(type.cell).copy(element, nodes);
    const devices = devicesIn(this.builder, element, name || `${type.name}$${index + 1}`, this);
    type.primitive.build(
      devices,
      nodes.map((node) => node ?? devices.newNode()),
      type.strength,
    );
  }

  private nodeOf(bit: Bit, scope: Scope): number | undefined {
    if (typeof bit === "number") return this.nodes[scope.first + bit];
    return bit === "z" ? undefined : this.constant(bit);
  }

  private constant(level: Digit): number {
    const known = this.constants.get(level);
    if (known !== undefined) return known;
    const isTaken = this.wiring.scopes[0].body.nets.byName.has(usualNames[level]);
    const node = this.builder.addNode(topElement(isTaken ? `1'b${level}` : usualNames[level]));
    this.fix(node, level);
    this.constants.set(level, node);
    return node;
  }

  private fix(node: number, level: Digit): void {
    this.builder.fix(node, voltageOf(level, this.builder.supplyVolts).volts);
    this.supplies.add(node);
  }

  private elementOf(name: string, span: Span, scope: Scope): Element {
    return { name, instance: this.instances.get(scope) ?? topInstance, place: this.placeOf(span) };
  }
}

/** `\a[0] ` and bit 0 of `a` are two nets, and one of them must keep its backslash. */
function scalarName(name: string, { byName }: Nets): string {
  return name.endsWith("]") && byName.get(name.replace(/\[\d+\]$/, ""))?.range ? `\\${name}` : name;
}
