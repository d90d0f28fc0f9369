/** Works out each module once: what its instances are, and which of its bits each of them touches. */
import { remembering } from "../../base/remember";
import type { Diagnostics } from "../../source/diagnostics";
import type { Span } from "../../source/source-file";
import { reporting, SourceError } from "../../source/source-error";
import type { LibraryCell } from "./cell";
import { connect, fitted, type Ports, wrongCount } from "./connections";
import { needsSynthesis } from "./faults";
import { faulty, type Library } from "./library";
import { isOnlyPhysical, reportMissing } from "./missing";
import { type Bit, Nets } from "./nets";
import { portsOfCell, portsOfModule } from "./ports";
import { type Primitive, primitives, takes } from "./primitives";
import { type Assignment, indexesOf, type Instance, type Module, type Strength } from "./syntax";

export interface Body {
  readonly nets: Nets;
  readonly links: readonly Link[];
  readonly parts: readonly Part[];
}

/** One bit of an assignment. */
export interface Link {
  readonly target: number;
  readonly value: Bit;
  readonly strength: Strength;
  readonly span: Span;
}

export interface Part {
  readonly name: string;
  readonly span: Span;
  readonly type: PartType;
  readonly pins: readonly Bit[];
}

export type PartType =
  | { readonly kind: "module"; readonly module: Module }
  | { readonly kind: "cell"; readonly cell: LibraryCell }
  | {
      readonly kind: "primitive";
      readonly name: string;
      readonly primitive: Primitive;
      readonly strength: Strength;
    };

export class Elaborator {
  private readonly told = new Set<string>();
  private readonly netsOf = remembering((module: Module) => new Nets(module, this.diagnostics));
  private readonly portsOfModule = remembering((module: Module) =>
    portsOfModule(module, this.netsOf(module)),
  );
  private readonly portsOfCell = remembering((cell: LibraryCell) => {
    const module = this.modules.get(cell.name);
    return portsOfCell(cell, module && this.netsOf(module), this.diagnostics);
  });

  constructor(
    private readonly modules: ReadonlyMap<string, Module>,
    private readonly library: Library,
    private readonly diagnostics: Diagnostics,
  ) {}

  readonly bodyOf = remembering((module: Module): Body => {
    const nets = this.netsOf(module);
    for (const fault of module.faults) this.report(fault);
    if (module.faults.length > 0) return { nets, links: [], parts: [] };
    return {
      nets,
      links: module.assignments.flatMap((one) => this.attempt(() => this.linksOf(one, nets))),
      parts: module.instances.flatMap((one) => this.attempt(() => this.partsOf(one, nets))),
    };
  });

  private linksOf({ target, value, strength }: Assignment, nets: Nets): Link[] {
    const targets = nets.bitsOf(target);
    const room = { width: targets.length, what: "the left side", filler: "0" } as const;
    const values = fitted(nets.bitsOf(value), value, room, this.diagnostics);
    return targets.map((bit, index) => {
      if (typeof bit === "number") return { target: bit, value: values[index], strength, span: target.span };
      throw new SourceError(target.span, "syntax", "a constant cannot be assigned to");
    });
  }

  private partsOf(instance: Instance, nets: Nets): Part[] {
    const [type, ports] = (instance.isPrimitive ? primitiveOf(instance) : this.definitionOf(instance)) ?? [];
    if (!type || !ports) return [];
    const { name = { text: "", span: instance.type.span }, range } = instance;
    const { text, span } = name;
    const names = range ? indexesOf(range).map((index) => `${text}[${index}]`) : [text];
    const parts = connect(instance, ports, nets, this.diagnostics).map((pins, copy) => ({
      name: names[copy],
      span,
      type,
      pins,
    }));
    if (type.kind === "cell") this.checkCell(type.cell, parts[0]);
    return parts;
  }

  /** The library's transistors take the place of a module of the same name, which can only be a model of them. */
  private definitionOf(instance: Instance): [PartType, Ports] | undefined {
    const { type, overrides } = instance;
    const cell = this.library.find(type.text);
    const module = this.modules.get(type.text);
    if (cell === faulty) return undefined;
    if (cell && overrides)
      this.warnOnce(
        overrides,
        "ignored-parameter",
        `the parameters given to the cell '${type.text}' are ignored`,
      );
    if (cell) return [{ kind: "cell", cell }, this.portsOfCell(cell)];
    if (!module || isBlackBox(module)) return void this.missing(instance);
    if (overrides) throw needsSynthesis(overrides, "giving a module its parameters");
    return [{ kind: "module", module }, this.portsOfModule(module)];
  }

  /** Without a library every cell is missing, and that is said once. */
  private missing(instance: Instance): void {
    const topic = this.library.paths.length === 0 ? "missing" : `missing ${instance.type.text}`;
    if (isOnlyPhysical(instance) || !this.isFirst(topic)) return;
    reportMissing(instance, this.library, this.modules.keys(), this.diagnostics);
  }

  private checkCell({ name, pins, isIdle }: LibraryCell, part: Part): void {
    const signals = pins.filter(({ supply }) => supply === undefined);
    if (isIdle && signals.length > 1)
      this.warnOnce(
        part.span,
        "empty-subcircuit",
        `the library's '${name}' has no transistors, so it drives nothing`,
      );
    const open = signals.find(
      (pin) => pin.hasGate && !pin.hasChannel && part.pins[pins.indexOf(pin)] === "z",
    );
    if (open)
      this.warnOnce(part.span, "open-input", `the input '${open.name}' of this '${name}' is not connected`);
  }

  private warnOnce(span: Span, code: string, message: string): void {
    if (this.isFirst(message)) this.diagnostics.warning(span, code, message);
  }

  private isFirst(topic: string): boolean {
    return this.told.size < this.told.add(topic).size;
  }

  private attempt<Item>(work: () => Item[]): Item[] {
    return this.diagnostics.isOverwhelmed ? [] : (reporting(this.diagnostics, work) ?? []);
  }

  private report({ span, code, message }: SourceError): void {
    this.diagnostics.error(span, code, message);
  }
}

/** It declares its ports and no more, so it stands for something that is defined elsewhere. */
export function isBlackBox({ instances, assignments, waveforms, faults, declarations }: Module): boolean {
  const suppliesPort = declarations.some(
    ({ type, direction }) => direction === "output" && type?.startsWith("supply"),
  );
  return instances.length + assignments.length + waveforms.length + faults.length === 0 && !suppliesPort;
}

function primitiveOf({ type, strength, connections }: Instance): [PartType, Ports] | undefined {
  const primitive = primitives.get(type.text);
  if (!primitive) return undefined;
  if (!takes(primitive, connections.length))
    throw wrongCount(type.text, primitive.terminals, connections.length, type.span);
  const all = connections.map((_, pin) => ({ name: String(pin + 1), pins: [pin] }));
  return [
    { kind: "primitive", name: type.text, primitive, strength },
    { pinCount: all.length, all, inOrder: () => all, isNeedless: () => false },
  ];
}
