import type { Diagnostics } from "../../source/diagnostics";
import type { Span } from "../../source/source-file";
import { defaultSupplyVolts, type NetlistBuilder } from "../netlist/builder";
import { levelOf } from "../netlist/classes";
import type { Element, Voltage } from "../netlist/netlist";
import { tidy } from "../netlist/numbers";
import type { Waveform } from "./waveform";

interface Source {
  readonly element: Element;
  readonly span: Span;
}

export interface ConstantSource extends Source {
  readonly positive: number;
  readonly negative: number;
  readonly volts: number;
}

export interface GeneratorSource extends Source {
  readonly node: number;
  /** The node that its volts are counted from. Absent for ground. */
  readonly reference?: number;
  readonly waveform: Waveform;
}

/** Gathers a circuit's sources. What is high and what is low can be told only when all of them are known. */
export class VoltageSources {
  private readonly constants: ConstantSource[] = [];
  private readonly constantsOn = new Map<number, ConstantSource[]>();
  private readonly generators = new Map<number, GeneratorSource>();
  private readonly volts = new Map<number, number>();

  constructor(
    private readonly builder: NetlistBuilder,
    private readonly diagnostics: Diagnostics,
  ) {}

  addConstant(source: ConstantSource): void {
    this.constants.push(source);
    for (const node of [source.positive, source.negative]) {
      if (!this.constantsOn.get(node)?.push(source)) this.constantsOn.set(node, [source]);
    }
  }

  addGenerator(source: GeneratorSource): void {
    if (!this.generators.has(source.node)) this.generators.set(source.node, source);
    else this.diagnostics.error(source.span, "supply-conflict", "another generator drives this node already");
  }

  /**
   * Fixes the nodes that the sources reach from ground. A node of `powers` with no source on it is a supply too.
   * Where `rails` have several voltages, even the lowest is high.
   */
  apply(grounds: readonly number[], powers: readonly number[], rails: Iterable<number> = []): void {
    const { builder, volts } = this;
    for (const node of grounds) if (!this.isDriven(node) || node === grounds[0]) volts.set(node, 0);
    this.spread();
    const railVolts = Array.from(rails, (node) => this.peakOn(node)).filter((value) => value > 0);
    builder.supplyVolts = railVolts.reduce((a, b) => Math.min(a, b), this.supplyVolts(powers));
    for (const node of powers)
      if (!this.isDriven(node) && !volts.has(node)) volts.set(node, builder.supplyVolts);
    for (const [node, value] of volts) builder.fix(node, value);
    for (const source of this.constants) if (!volts.has(source.positive)) this.addFloating(source);
    for (const source of this.generators.values()) this.finishGenerator(source);
  }

  /** Of a supply, once `apply` has been called. */
  voltsOn(node: number): number | undefined {
    return this.volts.get(node);
  }

  isDriven(node: number): boolean {
    return this.constantsOn.has(node) || this.generators.has(node);
  }

  /** A map's iterator also visits what is added on the way, so this works outward until nothing is new. */
  private spread(): void {
    const followed = new Set<ConstantSource>();
    for (const [node, here] of this.volts) {
      for (const source of this.constantsOn.get(node) ?? []) {
        if (followed.has(source)) continue;
        followed.add(source);
        const [other, there] =
          node === source.negative
            ? [source.positive, here + source.volts]
            : [source.negative, here - source.volts];
        const known = this.volts.get(other);
        if (known === undefined && Number.isFinite(there)) this.volts.set(other, there);
        else if (known === undefined || Math.abs(known - there) > 1e-9 * Math.max(1, Math.abs(known))) {
          const message = `this source puts a node at ${tidy(there)} V that is at ${tidy(known ?? here)} V already`;
          this.diagnostics.error(source.span, "supply-conflict", message);
        }
      }
    }
  }

  private supplyVolts(powers: readonly number[]): number {
    const named = powers.map((node) => this.peakOn(node));
    const highest = [...this.volts.values()].reduce((a, b) => Math.max(a, b), 0);
    return [...named, highest].find((value) => value > 0) ?? defaultSupplyVolts;
  }

  private peakOn(node: number): number {
    const { onVolts = 0, offVolts = 0, steps = [] } = this.generators.get(node)?.waveform ?? {};
    const peak = steps.reduce((highest, { volts }) => Math.max(highest, volts), Math.max(onVolts, offVolts));
    return this.volts.get(node) ?? peak;
  }

  private addFloating({ element, span, positive, negative, volts }: ConstantSource): void {
    if (volts === 0) return void this.builder.addResistor(element, positive, negative, 0);
    this.leaveOut(span);
  }

  private leaveOut(span: Span): void {
    const message = "no chain of sources joins this one to ground, so it is left out";
    this.diagnostics.warning(span, "analogue-only", message);
  }

  private finishGenerator({ element, span, node, reference, waveform }: GeneratorSource): void {
    const base = reference === undefined ? 0 : this.volts.get(reference);
    if (base === undefined) return this.leaveOut(span);
    if (this.volts.has(node))
      return this.diagnostics.error(span, "supply-conflict", "a generator cannot drive a supply");
    const { onVolts, offVolts, steps, ...times } = waveform;
    const voltageOf = (volts: number): Voltage => ({
      volts: base + volts,
      level: levelOf(base + volts, this.builder.supplyVolts),
    });
    const changes = steps && { steps: steps.map(({ atFs, volts }) => ({ atFs, ...voltageOf(volts) })) };
    const on = voltageOf(onVolts);
    const off = voltageOf(offVolts);
    this.builder.generators.push({ ...element, node, on, off, ...times, ...changes });
  }
}
