/** Values of several words: building them, assigning them, and making objects on the heap. */
import { lengthOf, packedWidth, positionOf, sizeOf, tagWords, wordBits } from "../../types/layout";
import type { Expression, Sequence, Shape, Type, Values } from "../../types/model";
import { nat } from "../../types/predeclared";
import { tailsOf } from "../../types/records";
import { CannotCompile } from "../cannot-compile";
import {
  code,
  constant,
  displaced,
  extracted,
  inserted,
  marked,
  operation,
  zero,
  type Place,
  type Value,
} from "../words";
import { fitted, times } from "./arithmetic";
import { wordOf, type Builder } from "./builder";
import { constantWord } from "./constants";
import { extentOf, fieldParts, isConstructor, partsOf, type Part } from "./parts";
import {
  addressOf,
  copy,
  fill,
  lowerRanged,
  partOf,
  pinned,
  placeAt,
  smallWords,
  wordsAt,
  write,
} from "./places";

type Kind<Name extends Expression["kind"]> = Extract<Expression, { kind: Name }>;

/** The value is worked out whole before any of it is stored, as it may read the place. */
export function assign(b: Builder, place: Place, expression: Expression): void {
  const size = sizeOf(expression.type);
  if (size === 1) write(b, place, b.rules.value(expression));
  else if (expression.kind === "zero") fill(b, place, size, zero);
  else if (size <= smallWords)
    b.emit({ kind: "set", targets: wordsAt(b, place, size), values: b.rules.pushes(expression) });
  else if (expression.kind === "all") fillWithAll(b, place, expression);
  else copy(b, b.rules.place(expression), place, size);
}

/** For a place that the value cannot read. */
export function initialize(b: Builder, place: Place, expression: Expression, isZero = false): void {
  const size = sizeOf(expression.type);
  if (isZero && isAllZeros(expression)) return;
  const isPiecemeal = isConstructor(expression) && expression.kind !== "all" && (isZero || size > smallWords);
  if (isPiecemeal && !tableFor(b, expression))
    storeParts(b, place, countedParts(b, expression), size, isZero);
  else assign(b, place, expression);
}

export function countedParts(b: Builder, expression: Expression): Part[] {
  b.countParts(expression, extentOf(expression));
  return partsOf(expression);
}

export function countedFieldParts(b: Builder, shape: Shape, values: Values): Part[] {
  for (const value of values) if (value) b.countParts(value, extentOf(value));
  return fieldParts(shape, values);
}

export function storeParts(b: Builder, place: Place, parts: Part[], size: number, isZero = false): void {
  const whole = pinned(b, place);
  const covered = parts.reduce((sum, { bits, value }) => sum + (bits ? 0 : sizeOf(value.type)), 0);
  if (!isZero && covered < size) fill(b, whole, size, zero);
  for (const part of parts) b.inScope(() => initialize(b, partOf(whole, part), part.value, isZero));
}

export function pushesOfParts(b: Builder, parts: readonly Part[], size: number): Value[] {
  const values: Value[] = [];
  const pack = (word: Value, part: Part): Value =>
    part.bits ? withPart(word, part, b.rules.value(part.value)) : word;
  for (let offset = 0; offset < size;) {
    const atOffset = parts.filter((part) => part.offset === offset);
    const whole = atOffset.filter(({ bits }) => !bits);
    const wholeSize = whole.reduce((sum, { value }) => sum + sizeOf(value.type), 0);
    values.push(...whole.flatMap(({ value }) => b.rules.pushes(value)));
    if (wholeSize === 0) values.push(atOffset.reduce(pack, zero));
    offset += Math.max(wholeSize, 1);
  }
  return values;
}

/** A large constructor of constants is assembled into the program. */
export function tableFor(b: Builder, expression: Expression): Place | undefined {
  if (!isConstructor(expression) || expression.kind === "all") return undefined;
  if (!b.tables.has(expression)) b.tables.set(expression, newTable(b, expression));
  return b.tables.get(expression);
}

function newTable(b: Builder, expression: Expression): Place | undefined {
  const size = sizeOf(expression.type);
  const parts = countedParts(b, expression);
  if (size <= smallWords || size > 4 * parts.length) return undefined;
  const words = Array<Value>(size).fill(zero);
  for (const part of parts) {
    const word = constantWord(b, part.value);
    if (!word) return undefined;
    words[part.offset] = withPart(words[part.offset], part, word);
  }
  const contents = words.map((word) => (word.kind === "constant" ? (word.name ?? word.value) : 0));
  return placeAt(b.statics.data("Table$", contents));
}

export function fillWithAll(b: Builder, place: Place, { type, value }: Kind<"all">): void {
  if (type.kind !== "array") return;
  const size = sizeOf(type);
  const width = packedWidth(type);
  if (!width) return fillWithCopies(b, place, constant(size), value);
  const whole = pinned(b, place);
  const word = b.reusable(times(b.rules.value(value), (2 ** wordBits - 1) / (2 ** width - 1)));
  fill(b, whole, size, word);
  // Equal arrays must have equal words, so the bits beyond the last element stay zero.
  const spare = size * wordBits - lengthOf(type) * width;
  if (spare > 0) write(b, partOf(whole, { offset: size - 1 }), operation("AND", word, constant(-1 << spare)));
}

/** Fills so many words with copies of one value. */
function fillWithCopies(b: Builder, place: Place, words: Value, element: Expression): void {
  const size = sizeOf(element.type);
  if (words.kind === "constant" && (size === 1 || isAllZeros(element)))
    return fill(b, place, words.value, size === 1 ? b.reusable(b.rules.value(element)) : zero);
  const original = b.placeFor(element.type);
  const next = wordOf(b.temporary("pointer"));
  const again = b.newLabel();
  const test = b.newLabel();
  initialize(b, original, element);
  b.set(next, addressOf(place));
  const end = b.saved(marked(operation("VADD", next, words), "pointer"));
  b.jump(test);
  b.label(again);
  copy(b, original, placeAt(next), size);
  b.set(next, displaced(next, size));
  b.label(test);
  b.jumpIf(next, "#", end, again);
}

export function lowerNew(b: Builder, { type, value, count, filler }: Kind<"new">): Value {
  const target = targetOf(type);
  const tail = count && sequencePosition(target);
  const length = count && b.saved(fitted(lowerRanged(b, count), nat, "range"));
  const words = tail && length ? b.saved(wordsFor(tail.type, length)) : zero;
  const object = newObject(b, target, operation("ADD", words, constant(sizeOf(target))));
  initialize(b, placeAt(object), value, true);
  if (tail && length) {
    if (packedWidth(tail.type) && filler && !isAllZeros(filler))
      throw new CannotCompile("the elements of a PACKED sequence can have no default");
    write(b, partOf(placeAt(object), tail), length);
    if (filler && !isAllZeros(filler))
      fillWithCopies(b, partOf(placeAt(object), { offset: tail.offset + 1 }), words, filler);
  }
  return object;
}

/** The items are worked out from the first to the last, and then the rest. */
export function lowerList(b: Builder, { type, items, rest }: Kind<"list">): Value {
  const node = targetOf(type);
  if (node.kind !== "record" || items.length === 0) return zero;
  const size = sizeOf(node);
  const restOf = (cell: Value): Place => partOf(placeAt(cell), { offset: size - 1 });
  const newCell = (item: Expression): Value => {
    const cell = newObject(b, node, constant(size));
    storeParts(b, placeAt(cell), countedFieldParts(b, node.shape, [item]), size, true);
    return cell;
  };
  const head = newCell(items[0]);
  const last = wordOf(b.temporary("ref"));
  if (items.length > 1) b.set(last, head);
  for (const item of items.slice(1)) {
    b.inScope(() => {
      const cell = newCell(item);
      write(b, restOf(last), cell);
      b.set(last, cell);
    });
  }
  if (rest) assign(b, restOf(head), rest);
  return head;
}

function newObject(b: Builder, type: Type, size: Value): Value {
  return b.saved(marked(code([size, constant(b.statics.typeCode(type))], "CALL Mesa_New"), "ref"));
}

function targetOf(type: Type): Type {
  if (type.kind !== "reference" || !type.target)
    throw new CannotCompile("the type of this object is not known");
  return type.target();
}

/** A sequence ends a record, or the variant that the record is bound to. */
function sequencePosition(record: Type): { type: Sequence; offset: number } | undefined {
  let offset = 0;
  for (const field of tailsOf(record)) {
    const { type } = field;
    offset += positionOf(field).offset + (type.kind === "union" ? tagWords(type) : 0);
    if (type.kind === "sequence") return { type, offset };
  }
  return undefined;
}

function withPart(word: Value, { bits }: Part, value: Value): Value {
  return bits ? inserted(word, value, bits.shift, bits.width) : value;
}

function wordsFor(sequence: Sequence, length: Value): Value {
  const width = packedWidth(sequence);
  if (!width) return times(length, Math.max(sizeOf(sequence.element), 1), true);
  const perWord = wordBits / width;
  return extracted(operation("VADD", length, constant(perWord - 1)), Math.log2(perWord));
}

function isAllZeros(expression: Expression): boolean {
  if (expression.kind === "all") return isAllZeros(expression.value);
  return expression.kind === "zero" || (expression.kind === "number" && expression.value === 0);
}
