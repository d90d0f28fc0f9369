/**
 * Which bits of the whole design are one node, and which are supplies. An assignment anywhere may join nets far
 * apart, so this is settled before any node is made.
 */
import { DisjointSets } from "../../base/disjoint-sets";
import type { Diagnostics } from "../../source/diagnostics";
import type { Span } from "../../source/source-file";
import { supplyOf } from "../spice/supplies";
import type { LibraryCell } from "./cell";
import type { Body, Part } from "./elaborate";
import { type Bit, bitsOfNet } from "./nets";
import type { Digit, Module } from "./syntax";

/** One instance of a module. Its bits have the numbers from `first` on. */
export interface Scope {
  readonly module: Module;
  readonly body: Body;
  readonly first: number;
  /** The top module has neither. */
  readonly parent?: Scope;
  readonly part?: Part;
}

interface Tie {
  readonly bit: number;
  readonly level: Digit;
  readonly span: Span;
}

export class Wiring {
  /** Each before those inside it, and so in the order of their bits. */
  readonly scopes: Scope[] = [];
  /** By the lowest bit of each node that has one. */
  readonly levels = new Map<number, Digit>();
  /** Two ports of the top module stay two nodes, each under its own name, with a wire between them. */
  readonly wires: { readonly ends: readonly [number, number]; readonly span: Span }[] = [];
  private readonly nodes = new DisjointSets();
  private readonly ties: Tie[] = [];
  private readonly supplyPins = new Map<string, Tie>();
  private readonly driven: number[] = [];
  private readonly topPortBits: number;

  constructor(
    top: Module,
    private readonly bodyOf: (module: Module) => Body,
    private readonly diagnostics: Diagnostics,
  ) {
    this.topPortBits = bodyOf(top).nets.portBitCount;
    this.expand(top);
    for (const tie of this.ties) this.fix(tie);
    this.fixSuppliesByName(this.scopes[0]);
    this.fixSuppliesByUse();
  }

  /** The lowest bit of its node. That is the outermost, so the node takes its name. */
  rootOf(bit: number): number {
    return this.nodes.rootOf(bit);
  }

  private expand(module: Module, parent?: Scope, part?: Part): Scope {
    const scope = { module, body: this.bodyOf(module), first: this.nodes.size, parent, part };
    const { nets, links, parts } = scope.body;
    this.scopes.push(scope);
    this.nodes.add(nets.bitCount);
    for (const net of nets.byName.values()) {
      const level = net.type === "supply0" ? "0" : net.type === "supply1" ? "1" : undefined;
      if (level) for (const bit of bitsOfNet(net)) this.join(scope.first + bit, level, scope, net.name.span);
    }
    for (const { target, value, strength, span } of links)
      if (strength !== "weak") this.join(scope.first + target, value, scope, span);
    for (const inner of parts) this.expandPart(inner, scope);
    return scope;
  }

  private expandPart(part: Part, scope: Scope): void {
    if (part.type.kind === "cell") this.notePins(part, part.type.cell, scope);
    if (part.type.kind !== "module") return;
    const { first } = this.expand(part.type.module, scope, part);
    for (const [pin, bit] of part.pins.entries()) this.join(first + pin, bit, scope, part.span);
  }

  /** `value` is one of the bits of `scope`. */
  private join(bit: number, value: Bit, scope: Scope, span: Span): void {
    if (value === "z") return;
    if (typeof value === "string") return void this.ties.push({ bit, level: value, span });
    const roots = [this.rootOf(bit), this.rootOf(scope.first + value)];
    const low = Math.min(...roots);
    const high = Math.max(...roots);
    if (high >= this.topPortBits) this.nodes.join(low, high);
    else if (low !== high) this.wires.push({ ends: [low, high], span });
  }

  private notePins({ pins, span }: Part, cell: LibraryCell, { first }: Scope): void {
    for (const [index, { supply, hasChannel }] of cell.pins.entries()) {
      const local = pins[index];
      if (typeof local !== "number") continue;
      const bit = first + local;
      if (supply !== undefined)
        this.supplyPins.set(`${bit} ${supply}`, { bit, level: supply ? "1" : "0", span });
      else if (hasChannel) this.driven.push(bit);
    }
  }

  private fixSuppliesByName({ body }: Scope): void {
    for (const { name, first, range, direction } of body.nets.byName.values()) {
      const supply = range || direction === "output" ? undefined : supplyOf(name.text.toLowerCase());
      const root = this.rootOf(first);
      if (supply && !this.levels.has(root)) this.levels.set(root, supply === "power" ? "1" : "0");
    }
  }

  /** A net on the supply pins of cells is a supply, whatever its name, unless a cell drives it as a power switch does. */
  private fixSuppliesByUse(): void {
    const settled = new Set([...this.levels.keys(), ...this.driven.map((bit) => this.rootOf(bit))]);
    for (const pin of this.supplyPins.values()) if (!settled.has(this.rootOf(pin.bit))) this.fix(pin);
  }

  private fix({ bit, level, span }: Tie): void {
    const root = this.rootOf(bit);
    const earlier = this.levels.get(root) ?? level;
    if (earlier === level) this.levels.set(root, level);
    else
      this.diagnostics.error(
        span,
        "supply-conflict",
        `this ties a net to ${level} that is tied to ${earlier} already`,
      );
  }
}
