/** The sizes of transistors, and the values of resistors and capacitors. Each method may throw a `SourceError`. */
import { scaled } from "../netlist/numbers";
import { type Shape, valueOfPassive } from "../reader/passives";
import { SourceError } from "../../source/source-error";
import type { Diagnostics } from "../../source/diagnostics";
import type { Word } from "../../source/scanner";
import { assignmentTo, type Card } from "./cards";
import type { Device } from "./devices";
import { numberOf } from "./expression";
import type { Parameters } from "./parameters";

/**
 * No channel is this many metres long, so it must be micrometres. Sky130's cells leave the scale to their models, and
 * Magic writes a scale for them that is a million times too large.
 */
const unscaledLength = 0.005;
/** For a resistor whose model tells nothing. */
const guessedOhms = 1000;

/** CDL puts a `$` before what SPICE should not see, and GF180MCU has names of its own. */
const lengthNames = ["l", "$l", "r_length", "c_length"];
const widthNames = ["w", "$w", "r_width", "c_width"];

/** The value of the first of some parameters that a card gives. */
export function settingOn(card: Card, names: readonly string[], parameters: Parameters): number | undefined {
  for (const name of names) {
    const assignment = assignmentTo(card, name);
    if (assignment) return parameters.valueOf(assignment);
  }
  return undefined;
}

export class Values {
  private scale = 1;
  /** SPICE's own, for a transistor that gives none. */
  private readonly defaults = { length: 100, width: 100 };
  private readonly guessed = new Set<string>();

  constructor(private readonly diagnostics: Diagnostics) {}

  readOptions(card: Card, parameters: Parameters): void {
    const [scale, length, width] = ["scale", "defl", "defw"].map((name) =>
      settingOn(card, [name], parameters),
    );
    this.scale = scale ?? this.scale;
    if (length !== undefined) this.defaults.length = scaled(length, 6);
    if (width !== undefined) this.defaults.width = scaled(width, 6);
  }

  /** The width is that of all the fingers together, so `nf` and `ng` change nothing. */
  sizeOf(device: Device, parameters: Parameters, copies: number): Required<Shape> {
    const shape = this.shapeOf(device, parameters);
    if (shape.width === undefined && device.card.keyword === "x") this.reportNoWidth(device);
    const length = shape.length ?? this.defaults.length;
    const width = (shape.width ?? this.defaults.width) * copies;
    if (length > 0 && width > 0 && length * width < Infinity) return { length, width };
    const message = `a transistor needs a length and a width above 0, but has ${length} by ${width} µm`;
    throw new SourceError(device.card.span, "bad-value", message);
  }

  ohmsOf(device: Device, parameters: Parameters, copies: number): number {
    const ohms =
      this.statedValue(device, "r", parameters) ??
      this.modelledValue(device, parameters) ??
      this.guess(device, guessedOhms, "1 kΩ");
    return amount(ohms / copies, device.card);
  }

  femtofaradsOf(device: Device, parameters: Parameters, copies: number): number {
    const farads = this.statedValue(device, "c", parameters);
    // Hierarchical extraction corrects an overlap with a negative capacitor. No size can be negative, so it is dropped.
    if (farads !== undefined) return amount(scaled(Math.max(farads, 0) * copies, 15), device.card);
    const femtofarads = this.modelledValue(device, parameters) ?? this.guess(device, 0, "0 F");
    return amount(femtofarads * copies, device.card);
  }

  private shapeOf({ card, nodeCount, subcircuit }: Device, parameters: Parameters): Shape {
    // SPICE 2 lets the length and the width follow the model, with no names.
    const unnamed =
      card.keyword === "m" ? card.fields.slice(nodeCount + 1).map(({ text }) => numberOf(text)) : [];
    const [l, w] = [lengthNames, widthNames].map(
      (names, index) =>
        settingOn(card, names, parameters) ??
        (unnamed[index] || (subcircuit?.header && settingOn(subcircuit.header, names, parameters))),
    );
    const micronsPerUnit = scaled(this.scale, (l ?? w ?? 0) * this.scale >= unscaledLength ? 0 : 6);
    return { length: l && l * micronsPerUnit, width: w && w * micronsPerUnit };
  }

  /** `r=1k`, or the first field after the nodes that is no model. */
  private statedValue({ card, model }: Device, letter: string, parameters: Parameters): number | undefined {
    const named = settingOn(card, [letter], parameters);
    if (named !== undefined || card.keyword === "x") return named;
    const rest = card.fields.slice(2);
    if (rest.length === 0)
      throw new SourceError(card.span, "missing-field", `'${card.head.text}' needs a value after its nodes`);
    const value = rest.find(
      (word) => !Number.isNaN(numberOf(word.text)) || /^[{']/.test(word.text) || parameters.has(word),
    );
    if (value) return parameters.evaluate([value]);
    return model || card.assignments.length > 0 ? undefined : parameters.evaluate([rest[0]]);
  }

  private modelledValue(device: Device, parameters: Parameters): number | undefined {
    const sheet = device.definition?.sheet;
    const passive = sheet
      ? { kind: "resistor" as const, ohmsPerSquare: parameters.valueOf(sheet) }
      : device.passive;
    return passive && valueOfPassive(passive, this.shapeOf(device, parameters));
  }

  /** Its subcircuit would have had a default, or might call the width something else. */
  private reportNoWidth({ card, model = card.head }: Device): void {
    if (!this.isFirst(model)) return;
    const message = `this '${model.text}' has no 'w', and its definition is missing, so it counts as ${this.defaults.width} µm wide`;
    this.diagnostics.warning(model.span, "unknown-value", message);
  }

  private isFirst({ text }: Word): boolean {
    return this.guessed.size < this.guessed.add(text).size;
  }

  private guess({ card, model }: Device, value: number, text: string): number {
    const name = model ?? card.fields[2];
    if (this.isFirst(name)) {
      const message = `nothing tells the value of a '${name.text}', so it counts as ${text}; give one, or set models to '${name.text}=wire'`;
      this.diagnostics.warning(name.span, "unknown-value", message);
    }
    return value;
  }
}

function amount(value: number, { span, head }: Card): number {
  if (value >= 0 && value < Infinity) return value;
  throw new SourceError(
    span,
    "bad-value",
    `the value of '${head.text}' must be finite and cannot be negative`,
  );
}
