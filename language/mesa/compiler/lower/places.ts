/** Where variables, fields and elements lie, and how to read and write them. */
import { pageWords } from "../../../dragon/architecture";
import {
  elementPosition,
  packedWidth,
  positionOf,
  sizeOf,
  tagWords,
  wordBits,
  type Bits,
  type Position,
} from "../../types/layout";
import type { ArrayType, Expression, Sequence, Variable } from "../../types/model";
import { Refusal } from "../refusal";
import { code, constant, displaced, extracted, inserted, operation, type Value, type Word } from "../words";
import { ArithmeticLowering, times, type Ranged } from "./arithmetic";
import { wordOf } from "./builder";
import { isWithin } from "./ranges";

/** The first word of something, and which bits of it if it is packed. Those of an element may depend on its index. */
export interface Place {
  readonly word: Word;
  readonly bits?: Bits | { readonly width: number; readonly fromTop: Value };
}

type Element = Extract<Expression, { kind: "element" }>;

/** A value of at most so many words travels in registers. A larger one is known by its address. */
export const smallWords = 8;

export abstract class PlaceLowering extends ArithmeticLowering {
  /** For an expression of one word. */
  protected abstract value(expression: Expression): Value;
  /** Where the value of any expression is: in a temporary, unless it has a place of its own. */
  protected abstract place(expression: Expression): Place;

  protected ranged(expression: Expression): Ranged {
    const [range, value] = [this.here.ranges.of(expression), this.value(expression)];
    if (value.kind !== "constant") return { range, value };
    const number = range.low < 0 ? value.value : value.value >>> 0;
    return { range: { low: number, high: number }, value };
  }

  protected placeOfVariable(variable: Variable): Place {
    const address = this.globals.get(variable);
    if (address) return placeAt(address);
    const slot = this.slots.get(variable);
    if (slot) return { word: wordOf(slot) };
    // If its type has no layout, that is the better reason.
    sizeOf(variable.type);
    throw new Refusal(`'${variable.name}' has no value here`);
  }

  protected placeOfField({ base, field }: Extract<Expression, { kind: "field" }>): Place {
    const afterTag = base.type.kind === "union" && field !== base.type.tag ? tagWords(base.type) : 0;
    return partOf(partOf(this.place(base), { offset: afterTag }), positionOf(field));
  }

  /** The first page is absent, which catches NIL for all but the far end of a large object. */
  protected placeOfTarget({ value, type }: Extract<Expression, { value: Expression }>): Place {
    const pointer = this.value(value);
    return placeAt(
      type.kind !== "opaque" && sizeOf(type) > pageWords ? code([pointer], "RSB 0", "DIS") : pointer,
    );
  }

  protected placeOfElement(element: Element): Place {
    const { type } = element.base;
    if (type.kind === "sequence") return this.placeInSequence(element, type);
    if (type.kind !== "array") throw new Refusal("this cannot be indexed");
    const base = this.place(element.base);
    const index = this.ranged(element.index);
    const { low } = type.index;
    if (isWithin(index.range, type.index)) {
      if (index.value.kind === "constant") return partOf(base, elementPosition(type, index.range.low - low));
      // Taking the lower bound from the address costs nothing, where taking it from the index costs an instruction.
      const skipped = low * sizeOf(type.element);
      const isFoldable = !packedWidth(type) && Math.abs(skipped) < pageWords;
      if (isFoldable) return this.indexed(partOf(base, { offset: -skipped }), type, index.value);
    }
    return this.indexed(base, type, this.fitted(index, type.index, "index", low));
  }

  private placeInSequence({ base, index }: Element, type: Sequence): Place {
    const length = this.pinned(this.place(base));
    const low = type.tag.type.kind === "ordinal" ? type.tag.type.low : 0;
    const { value, range } = this.ranged(index);
    const fault = { kind: "index", low, isSigned: range.low < 0 } as const;
    const before: Value = {
      kind: "check",
      value: operation("VSUB", value, constant(low)),
      bound: length.word,
      fault,
    };
    return this.indexed(partOf(length, { offset: 1 }), type, before);
  }

  /** The element that has `before` others before it. */
  private indexed({ word }: Place, type: ArrayType | Sequence, before: Value): Place {
    const start: Value = word.kind === "local" ? { kind: "address", slot: word.slot } : word.address;
    const further = (words: Value): Word =>
      start.kind === "constant"
        ? { kind: "memory", address: operation("VADD", displaced(start, word.offset), words), offset: 0 }
        : { kind: "memory", address: operation("VADD", start, words), offset: word.offset };
    const width = packedWidth(type);
    if (!width) return { word: further(times(before, Math.max(sizeOf(type.element), 1))) };
    const index = this.saved(before);
    const fromTop = width === 1 ? extracted(index, 0, 5) : code([index], `SHL 0, 5, ${Math.log2(width)}`);
    return { word: further(extracted(index, Math.log2(wordBits / width))), bits: { width, fromTop } };
  }

  /** The same place, with its address worked out once. */
  protected pinned(place: Place): Place {
    const { word } = place;
    return word.kind === "local"
      ? place
      : { ...place, word: { ...word, address: this.reusable(word.address) } };
  }

  protected read({ word, bits }: Place): Value {
    if (!bits) return word;
    if ("shift" in bits) return extracted(word, bits.shift, bits.width);
    return code([word, bits.fromTop], `FSDB 0, ${bits.width}, ${bits.width}`, "RFU Top, Top, Top");
  }

  protected write(place: Place, value: Value): void {
    const { word, bits } = place.bits ? this.pinned(place) : place;
    if (!bits) return this.set(word, value);
    if ("shift" in bits) return this.set(word, inserted(word, value, bits.shift, bits.width));
    // The field unit wants the shift twice over: added to the mask, and by itself.
    const shift = operation("XOR", bits.fromTop, constant(wordBits - bits.width));
    this.set(
      word,
      code([value, word, times(shift, 65)], `FSDB 1, ${bits.width}, 0`, "RFU Under, Under, PopTop"),
    );
  }

  protected wordsAt(place: Place, size: number): Word[] {
    const whole = size > 1 ? this.pinned(place) : place;
    return Array.from({ length: size }, (_, offset) => partOf(whole, { offset }).word);
  }

  protected copy(from: Place, to: Place, size: number): void {
    if (size === 1) this.write(to, this.read(from));
    else if (size > smallWords)
      this.perform(code([addressOf(from), addressOf(to), constant(size)], "CALL Mesa_Copy"));
    else this.emit({ kind: "set", values: this.wordsAt(from, size), targets: this.wordsAt(to, size) });
  }

  /** `word` is a constant, or else `reusable`. */
  protected fill(place: Place, size: number, word: Value): void {
    if (size === 1) this.write(place, word);
    else if (size > smallWords)
      this.perform(code([addressOf(place), constant(size), word], "CALL Mesa_Fill"));
    else for (const target of this.wordsAt(place, size)) this.set(target, word);
  }
}

export function placeAt(address: Value): Place {
  return { word: { kind: "memory", address, offset: 0 } };
}

export function partOf(
  place: Place,
  { offset, bits = place.bits }: Pick<Position, "offset"> & Pick<Place, "bits">,
): Place {
  return { word: { ...place.word, offset: place.word.offset + offset }, bits };
}

export function addressOf({ word, bits }: Place): Value {
  if (bits) throw new Refusal("this is packed into part of a word, so it has no address");
  return displaced(word.kind === "local" ? { kind: "address", slot: word.slot } : word.address, word.offset);
}
