/** What `.model` cards say that bears on a switch: the type, the threshold and the gain. */
import type { ModelKind } from "../reader/models";
import { tidy } from "../netlist/numbers";
import { attempt, SourceError } from "../../source/source-error";
import { getOrMake, remembering } from "../../base/remember";
import type { Diagnostics } from "../../source/diagnostics";
import type { Word } from "../../source/scanner";
import { type Assignment, assignmentTo, type Card, keyOf } from "./cards";
import type { Parameters } from "./parameters";

export interface Model {
  readonly name: Word;
  readonly kind?: "n" | "p";
  /** The `vto` of the simple models. */
  readonly threshold?: Assignment;
  /** BSIM's `vth0`. */
  readonly fittedThreshold?: Assignment;
  readonly gain?: Assignment;
  /** With the oxide's thickness, it gives the gain where that is absent. */
  readonly mobility?: Assignment;
  readonly oxide?: Assignment;
  /** A resistor's ohms a square. */
  readonly sheet?: Assignment;
}

/** Of the first enhancement model of a type. Either is NaN if its card does not tell. */
export interface Typical {
  /** In volts, without its sign. */
  readonly threshold: number;
  /** In amperes a square volt. */
  readonly gain: number;
}

/** The oxide's farads a metre, times the square metres in the square centimetre of a mobility. */
const oxidePermittivity = 3.45e-11 * 1e-4;
/** A fitted threshold is a little below 0 for a native device, which is still used as a switch. */
const nativeVolts = -0.3;
/** Gains further apart than this could decide a contest. */
export const gainRatio = 1.5;

/** A card may have hundreds of values, and be named by a million transistors. */
export const modelOf = remembering((card: Card): Model => {
  const [name, type, ...flags] = card.fields;
  const first = (...names: string[]): Assignment | undefined =>
    names.map((one) => assignmentTo(card, one)).find((found) => found !== undefined);
  const polarity =
    keyOf(type) === "vdmos" ? (flags.map(keyOf).includes("pchan") ? "pmos" : "nmos") : keyOf(type);
  return {
    name,
    kind: polarity === "nmos" ? "n" : polarity === "pmos" ? "p" : undefined,
    threshold: first("vto", "vt0"),
    fittedThreshold: first("vth0", "vtho"),
    gain: first("kp"),
    mobility: first("uo"),
    oxide: first("tox"),
    sheet: first("rsh"),
  };
});

/** Looks at each model as its transistors are made, when its parameters have their values. */
export class TransistorModels {
  readonly typical: { n?: Typical; p?: Typical } = {};
  private readonly kinds = new Map<Model, ModelKind>();
  private readonly gains = new Map<ModelKind, { name: Word; gain: number }>();

  constructor(private readonly diagnostics: Diagnostics) {}

  /** The lesser of the two types', leaving out native devices; or else one that is usual for such a supply. */
  thresholdAt(supplyVolts: number): number {
    const given = Object.values(this.typical).flatMap(({ threshold }) =>
      threshold > -nativeVolts ? threshold : [],
    );
    return given.length > 0 ? Math.min(...given) : Math.min(0.7, supplyVolts / 3);
  }

  /** An n device that conducts with no voltage on its gate is a depletion one. */
  isDepletion(model: Model, parameters: Parameters): boolean {
    const { kind, threshold, fittedThreshold } = model;
    if (!this.kinds.has(model) && kind) {
      const isFitted = kind === "n" && this.valueOf(fittedThreshold, parameters) < nativeVolts;
      this.kinds.set(model, isFitted ? "depletion" : kind);
      this.checkGain(model, kind, parameters);
      if (kind === "p") this.checkSign(model, parameters);
    }
    if (this.kinds.get(model) === "depletion" || (kind === "n" && this.valueOf(threshold, parameters) < 0))
      return true;
    if (kind)
      this.typical[kind] ??= {
        threshold: Math.abs(this.valueOf(threshold ?? fittedThreshold, parameters)),
        gain: this.gainOf(model, parameters),
      };
    return false;
  }

  private gainOf({ gain, mobility, oxide }: Model, parameters: Parameters): number {
    if (gain || !mobility) return this.valueOf(gain, parameters);
    return (this.valueOf(mobility, parameters) * oxidePermittivity) / this.valueOf(oxide, parameters);
  }

  private checkGain(model: Model, kind: ModelKind, parameters: Parameters): void {
    const { name } = model;
    const gain = this.gainOf(model, parameters);
    if (!(gain > 0)) return;
    const other = getOrMake(this.gains, kind, () => ({ name, gain }));
    const ratio = gain / other.gain;
    if (Math.max(ratio, 1 / ratio) < gainRatio) return;
    const message =
      `'${name.text}' has ${tidy(ratio, 2)} times the gain of '${other.name.text}', ` +
      `but only sizes count here, so a contest between them may end otherwise than in SPICE`;
    this.diagnostics.warning(name.span, "ignored-parameter", message);
  }

  private checkSign({ threshold }: Model, parameters: Parameters): void {
    if (!threshold || !(this.valueOf(threshold, parameters) > 0)) return;
    const message =
      "with a threshold above 0, SPICE never turns this p device off; it is an ordinary one here, so is a minus missing?";
    this.diagnostics.warning(threshold.name.span, "ignored-parameter", message);
  }

  /** NaN if there is none. A process library may use what we cannot work out, and that need not stop a run. */
  private valueOf(assignment: Assignment | undefined, parameters: Parameters): number {
    if (!assignment) return NaN;
    const value = attempt(() => parameters.valueOf(assignment));
    if (!(value instanceof SourceError)) return value;
    const message = `${value.message}, so '${assignment.name.text}' is ignored`;
    this.diagnostics.warning(value.span, "ignored-parameter", message);
    return NaN;
  }
}
