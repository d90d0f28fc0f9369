/** Where variables, fields and elements lie, and how to read and write them. */
import { pageWords } from "../../../dragon/architecture";
import {
  elementPosition,
  packedWidth,
  positionOf,
  sizeOf,
  tagWords,
  wordBits,
  type Position,
} from "../../types/layout";
import type { ArrayType, Expression, Sequence, Type, Variable } from "../../types/model";
import { CannotCompile } from "../cannot-compile";
import {
  code,
  constant,
  displaced,
  extracted,
  inserted,
  marked,
  operation,
  referencesOf,
  type Place,
  type Value,
  type Word,
} from "../words";
import { fitted, times, type Ranged } from "./arithmetic";
import { wordOf, type Builder } from "./builder";
import { isWithin } from "./ranges";

type Element = Extract<Expression, { kind: "element" }>;

/** A value of at most so many words travels in registers. A larger one is known by its address. */
export const smallWords = 8;

export const wordsPassed = (size: number): number => (size > smallWords ? 1 : size);

export function lowerRanged(b: Builder, expression: Expression): Ranged {
  const range = b.current.ranges.of(expression);
  const value = b.rules.value(expression);
  if (value.kind !== "constant") return { range, value };
  const number = range.low < 0 ? value.value : value.value >>> 0;
  return { range: { low: number, high: number }, value };
}

export function placeOfVariable(b: Builder, variable: Variable): Place {
  const address = b.globals.get(variable);
  if (address) return placeAt(address);
  const slot = b.slots.get(variable);
  if (slot) return { word: wordOf(slot) };
  // If its type has no layout, that is the better reason.
  sizeOf(variable.type);
  throw new CannotCompile(`'${variable.name}' has no value here`);
}

export function placeOfField(b: Builder, { base, field }: Extract<Expression, { kind: "field" }>): Place {
  const afterTag = base.type.kind === "union" && field !== base.type.tag ? tagWords(base.type) : 0;
  return partOf(partOf(b.rules.place(base), { offset: afterTag }), positionOf(field));
}

/** The first page is absent, which catches NIL for all but the far end of a large object. */
export function placeOfTarget(b: Builder, reference: Expression, type: Type): Place {
  const pointer = b.rules.value(reference);
  const needsCheck = type.kind !== "opaque" && sizeOf(type) > pageWords;
  return placeAt(needsCheck ? marked(code([pointer], "RSB 0", "DIS"), referencesOf(pointer)) : pointer);
}

export function placeOfElement(b: Builder, element: Element): Place {
  const { type } = element.base;
  if (type.kind === "sequence") return placeInSequence(b, element, type);
  if (type.kind !== "array") throw new CannotCompile("this cannot be indexed");
  const base = b.rules.place(element.base);
  const index = lowerRanged(b, element.index);
  const { low } = type.index;
  if (isWithin(index.range, type.index)) {
    if (index.value.kind === "constant") return partOf(base, elementPosition(type, index.range.low - low));
    // Taking the lower bound from the address costs nothing, where taking it from the index costs an instruction.
    const skipped = low * sizeOf(type.element);
    const isFoldable = !packedWidth(type) && Math.abs(skipped) < pageWords;
    if (isFoldable) return indexed(b, partOf(base, { offset: -skipped }), type, index.value);
  }
  return indexed(b, base, type, fitted(index, type.index, "index", low));
}

function placeInSequence(b: Builder, { base, index }: Element, type: Sequence): Place {
  const length = pinned(b, b.rules.place(base));
  const low = type.tag.type.kind === "ordinal" ? type.tag.type.low : 0;
  const { value, range } = lowerRanged(b, index);
  const fault = { kind: "index", low, isSigned: range.low < 0 } as const;
  const fromLow = operation("VSUB", value, constant(low));
  const before: Value = { kind: "check", value: fromLow, bound: length.word, fault };
  return indexed(b, partOf(length, { offset: 1 }), type, before);
}

/** The element that has `before` others before it. */
function indexed(b: Builder, { word }: Place, type: ArrayType | Sequence, before: Value): Place {
  const start: Value = word.kind === "local" ? { kind: "address", slot: word.slot } : word.address;
  const base = start.kind === "constant" ? displaced(start, word.offset) : start;
  const offset = start.kind === "constant" ? 0 : word.offset;
  const further = (words: Value): Word => ({
    kind: "memory",
    address: marked(operation("VADD", base, words), "pointer"),
    offset,
  });
  const width = packedWidth(type);
  if (!width) return { word: further(times(before, Math.max(sizeOf(type.element), 1))) };
  const index = b.saved(before);
  const fromTop = width === 1 ? extracted(index, 0, 5) : code([index], `SHL 0, 5, ${Math.log2(width)}`);
  return { word: further(extracted(index, Math.log2(wordBits / width))), bits: { width, fromTop } };
}

/** The same place, with its address worked out once. */
export function pinned(b: Builder, place: Place): Place {
  const { word } = place;
  return word.kind === "local" ? place : { ...place, word: { ...word, address: b.reusable(word.address) } };
}

export function read({ word, bits }: Place): Value {
  if (!bits) return word;
  if ("shift" in bits) return extracted(word, bits.shift, bits.width);
  return code([word, bits.fromTop], `FSDB 0, ${bits.width}, ${bits.width}`, "RFU Top, Top, Top");
}

export function write(b: Builder, place: Place, value: Value): void {
  const { word, bits } = place.bits ? pinned(b, place) : place;
  if (!bits) return b.set(word, value);
  if ("shift" in bits) return b.set(word, inserted(word, value, bits.shift, bits.width));
  // The field unit wants the shift twice over: added to the mask, and by itself.
  const shift = operation("XOR", bits.fromTop, constant(wordBits - bits.width));
  b.set(word, code([value, word, times(shift, 65)], `FSDB 1, ${bits.width}, 0`, "RFU Under, Under, PopTop"));
}

export function wordsAt(b: Builder, place: Place, size: number): Word[] {
  const whole = size > 1 ? pinned(b, place) : place;
  return Array.from({ length: size }, (_, offset) => partOf(whole, { offset }).word);
}

export function copy(b: Builder, from: Place, to: Place, size: number): void {
  if (size === 1) write(b, to, read(from));
  else if (size > smallWords)
    b.perform(code([addressOf(from), addressOf(to), constant(size)], "CALL Mesa_Copy"));
  else b.emit({ kind: "set", values: wordsAt(b, from, size), targets: wordsAt(b, to, size) });
}

/** `word` is a constant, or else `reusable`. */
export function fill(b: Builder, place: Place, size: number, word: Value): void {
  if (size === 1) write(b, place, word);
  else if (size > smallWords) b.perform(code([addressOf(place), constant(size), word], "CALL Mesa_Fill"));
  else for (const target of wordsAt(b, place, size)) b.set(target, word);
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
  if (bits) throw new CannotCompile("this is packed into part of a word, so it has no address");
  return displaced(word.kind === "local" ? { kind: "address", slot: word.slot } : word.address, word.offset);
}
