/** The sources and supplies around a circuit. */
import type { NetlistBuilder } from "../netlist/builder";
import { levelOf } from "../netlist/classes";
import { type Element, Level } from "../netlist/netlist";
import { tidy } from "../netlist/numbers";
import type { Supply } from "../netlist/supplies";
import { VoltageSources } from "../reader/voltage-sources";
import type { Waveform } from "../reader/waveform";
import type { Diagnostics } from "../../source/diagnostics";
import type { Word } from "../../source/scanner";
import type { Span } from "../../source/source-file";
import { type Card, keyOf } from "./cards";
import type { Parameters } from "./parameters";
import { driveOf } from "./sources";
import { isGround, Rails, supplyOf } from "./supplies";

/** The nodes of the top circuit. One may have several names. */
type Names = readonly (readonly [key: string, node: number])[];

export class Bench {
  readonly rails = new Rails();
  private readonly sources: VoltageSources;
  /** By the node that each source drives. */
  private readonly spans = new Map<number, Span>();
  private readonly namedSupplies = new Map<number, Word>();

  constructor(
    private readonly builder: NetlistBuilder,
    private readonly diagnostics: Diagnostics,
  ) {
    this.sources = new VoltageSources(builder, diagnostics);
  }

  /** At its first mention. */
  noteTopNode(node: number, name: Word): void {
    if (supplyOf(keyOf(name))) this.namedSupplies.set(node, name);
  }

  addSource(
    card: Card,
    element: Element,
    [positive, negative]: readonly number[],
    parameters: Parameters,
  ): void {
    const { span, fields } = card;
    const drive = driveOf(card, parameters, this.diagnostics);
    const isReversed = isGround(keyOf(fields[0]));
    this.spans.set(isReversed ? negative : positive, span);
    if (typeof drive === "number")
      this.sources.addConstant({ element, span, positive, negative, volts: drive });
    else if (drive && isReversed)
      this.sources.addGenerator({ element, span, node: negative, waveform: negated(drive) });
    else if (drive)
      this.sources.addGenerator({ element, span, node: positive, reference: negative, waveform: drive });
    else {
      const message =
        "of the shapes, only PULSE, SIN, EXP and a PWL of points have a meaning here, so this is left out";
      this.diagnostics.warning(span, "analogue-only", message);
    }
  }

  /** `isOuter` tells the nodes that something outside the file could feed. */
  applySupplies(ground: number, names: Names, isOuter: (key: string, node: number) => boolean): void {
    const isPowered = [...this.rails.power].some((node) => this.sources.isDriven(node));
    const roleOf = (key: string, node: number): Supply | undefined =>
      supplyOf(key) ?? (!isPowered && isOuter(key, node) ? this.rails.supplyOf(key, node) : undefined);
    const named = (supply: Supply): number[] =>
      names.flatMap(([key, node]) => (roleOf(key, node) === supply ? [node] : []));
    this.sources.apply([ground, ...named("ground")], named("power"), this.rails.power);
    this.reportUndecided();
    if (isPowered) this.reportUnfed(ground);
  }

  private reportUndecided(): void {
    const { generators, supplyVolts } = this.builder;
    const generated = new Map(generators.map(({ node, on, off, steps = [] }) => [node, [off, on, ...steps]]));
    for (const [node, span] of this.spans) {
      const all = generated.get(node)?.map(({ volts }) => volts) ?? [this.sources.voltsOn(node) ?? 0];
      const volts = all.find((one) => levelOf(one, supplyVolts) === Level.unknown);
      if (volts === undefined) continue;
      const message = `${tidy(volts, 4)} V is neither low nor high with a supply of ${tidy(supplyVolts)} V, so it is X`;
      this.diagnostics.warning(span, "middle-voltage", message);
    }
  }

  /** In a bench that has its own supply, such a node may be a virtual rail behind a switch. */
  private reportUnfed(ground: number): void {
    const unfed = [...this.namedSupplies].filter(([node]) => node !== ground && !this.sources.isDriven(node));
    if (unfed.length === 0) return;
    const { source, drain } = this.builder.finish().transistors;
    for (const [node, { text, span }] of unfed.filter(
      ([one]) => source.includes(one) || drain.includes(one),
    )) {
      const message =
        `no source drives '${text}': its name makes it a supply of ${tidy(this.sources.voltsOn(node) ?? 0)} V here, ` +
        `but not in SPICE; rename it if it is switched`;
      this.diagnostics.warning(span, "assumed-supply", message);
    }
  }
}

function negated({ onVolts, offVolts, steps, ...times }: Waveform): Waveform {
  const changes = steps && { steps: steps.map(({ atFs, volts }) => ({ atFs, volts: 0 - volts })) };
  return { ...times, ...changes, onVolts: 0 - onVolts, offVolts: 0 - offVolts };
}
