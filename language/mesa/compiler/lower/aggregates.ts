/** Values of several words: building them, assigning them, and making objects on the heap. */
import { lengthOf, packedWidth, positionOf, sizeOf, tagWords, wordBits } from "../../types/layout";
import type { Expression, Sequence, Shape, Type, Values } from "../../types/model";
import { nat } from "../../types/predeclared";
import { tailsOf } from "../../types/records";
import { Refusal } from "../refusal";
import { code, constant, displaced, extracted, inserted, operation, zero, type Value } from "../words";
import { times } from "./arithmetic";
import { wordOf } from "./builder";
import { extentOf, fieldParts, isConstructor, partsOf, type Part } from "./parts";
import { addressOf, partOf, placeAt, PlaceLowering, smallWords, type Place } from "./places";

type Kind<Name extends Expression["kind"]> = Extract<Expression, { kind: Name }>;

export abstract class AggregateLowering extends PlaceLowering {
  /** Values that push the words of a small expression. One of them may push several. */
  protected abstract pushes(expression: Expression): Value[];
  /** The word of a constant, or undefined if the expression is none. */
  protected abstract constantWord(expression: Expression): Value | undefined;
  private readonly tables = new Map<Expression, Place | undefined>();

  /** The value is worked out whole before any of it is stored, as it may read the place. */
  protected assign(place: Place, expression: Expression): void {
    const size = sizeOf(expression.type);
    if (size === 1) this.write(place, this.value(expression));
    else if (expression.kind === "zero") this.fill(place, size, zero);
    else if (size <= smallWords)
      this.emit({ kind: "set", targets: this.wordsAt(place, size), values: this.pushes(expression) });
    else if (expression.kind === "all") this.fillWithAll(place, expression);
    else this.copy(this.place(expression), place, size);
  }

  /** For a place that the value cannot read. */
  protected initialize(place: Place, expression: Expression, isZero = false): void {
    const size = sizeOf(expression.type);
    if (isZero && isAllZeros(expression)) return;
    const isPiecemeal =
      isConstructor(expression) && expression.kind !== "all" && (isZero || size > smallWords);
    if (isPiecemeal && !this.tableFor(expression))
      this.storeParts(place, this.partsOf(expression), size, isZero);
    else this.assign(place, expression);
  }

  protected partsOf(expression: Expression): Part[] {
    this.countParts(expression, extentOf(expression));
    return partsOf(expression);
  }

  protected fieldParts(shape: Shape, values: Values): Part[] {
    for (const value of values) if (value) this.countParts(value, extentOf(value));
    return fieldParts(shape, values);
  }

  protected storeParts(place: Place, parts: readonly Part[], size: number, isZero = false): void {
    const whole = this.pinned(place);
    const covered = parts.reduce((sum, { bits, value }) => sum + (bits ? 0 : sizeOf(value.type)), 0);
    if (!isZero && covered < size) this.fill(whole, size, zero);
    for (const part of parts) this.inScope(() => this.initialize(partOf(whole, part), part.value, isZero));
  }

  protected pushesOfParts(parts: readonly Part[], size: number): Value[] {
    const values: Value[] = [];
    for (let offset = 0; offset < size;) {
      const here = parts.filter((part) => part.offset === offset);
      const whole = here.filter(({ bits }) => !bits);
      const wholeSize = whole.reduce((sum, { value }) => sum + sizeOf(value.type), 0);
      values.push(...whole.flatMap(({ value }) => this.pushes(value)));
      if (wholeSize === 0)
        values.push(
          here.reduce(
            (word, part) => (part.bits ? withPart(word, part, this.value(part.value)) : word),
            zero,
          ),
        );
      offset += Math.max(wholeSize, 1);
    }
    return values;
  }

  /** A large constructor of constants is assembled into the program. */
  protected tableFor(expression: Expression): Place | undefined {
    if (!isConstructor(expression) || expression.kind === "all") return undefined;
    if (!this.tables.has(expression)) this.tables.set(expression, this.newTable(expression));
    return this.tables.get(expression);
  }

  private newTable(expression: Expression): Place | undefined {
    const size = sizeOf(expression.type);
    const parts = this.partsOf(expression);
    if (size <= smallWords || size > 4 * parts.length) return undefined;
    const words = Array<Value>(size).fill(zero);
    for (const part of parts) {
      const word = this.constantWord(part.value);
      if (!word) return undefined;
      words[part.offset] = withPart(words[part.offset], part, word);
    }
    return placeAt(
      this.statics.data(
        "Table$",
        words.map((word) => (word.kind === "constant" ? (word.name ?? word.value) : 0)),
      ),
    );
  }

  protected fillWithAll(place: Place, { type, value }: Kind<"all">): void {
    if (type.kind !== "array") return;
    const [size, width] = [sizeOf(type), packedWidth(type)];
    if (!width) return this.repeat(place, constant(size), value);
    const whole = this.pinned(place);
    const word = this.reusable(times(this.value(value), (2 ** wordBits - 1) / (2 ** width - 1)));
    this.fill(whole, size, word);
    // Equal arrays must have equal words, so the bits beyond the last element stay zero.
    const spare = size * wordBits - lengthOf(type) * width;
    if (spare > 0)
      this.write(partOf(whole, { offset: size - 1 }), operation("AND", word, constant(-1 << spare)));
  }

  /** Fills so many words with copies of one value. */
  private repeat(place: Place, words: Value, element: Expression): void {
    const size = sizeOf(element.type);
    if (words.kind === "constant" && (size === 1 || isAllZeros(element))) {
      return this.fill(place, words.value, size === 1 ? this.reusable(this.value(element)) : zero);
    }
    const [model, next] = [{ word: wordOf(this.temporary(size)) }, wordOf(this.temporary())];
    const [again, test] = [this.newLabel(), this.newLabel()];
    this.initialize(model, element);
    this.set(next, addressOf(place));
    const end = this.saved(operation("VADD", next, words));
    this.jump(test);
    this.label(again);
    this.copy(model, placeAt(next), size);
    this.set(next, displaced(next, size));
    this.label(test);
    this.jumpIf(next, "#", end, again);
  }

  protected allocation({ type, value, count, filler }: Kind<"new">): Value {
    const target = targetOf(type);
    const tail = count && sequencePosition(target);
    const length = count && this.saved(this.fitted(this.ranged(count), nat, "range"));
    const words = tail && length ? this.saved(wordsFor(tail.type, length)) : zero;
    const object = this.newObject(target, operation("ADD", words, constant(sizeOf(target))));
    this.initialize(placeAt(object), value, true);
    if (tail && length) {
      if (packedWidth(tail.type) && filler && !isAllZeros(filler))
        throw new Refusal("the elements of a PACKED sequence can have no default");
      this.write(partOf(placeAt(object), tail), length);
      if (filler && !isAllZeros(filler))
        this.repeat(partOf(placeAt(object), { offset: tail.offset + 1 }), words, filler);
    }
    return object;
  }

  /** The items are worked out from the first to the last, and then the rest. */
  protected list({ type, items, rest }: Kind<"list">): Value {
    const node = targetOf(type);
    if (node.kind !== "record" || items.length === 0) return zero;
    const size = sizeOf(node);
    const restOf = (cell: Value): Place => partOf(placeAt(cell), { offset: size - 1 });
    const newCell = (item: Expression): Value => {
      const cell = this.newObject(node, constant(size));
      this.storeParts(placeAt(cell), this.fieldParts(node.shape, [item]), size, true);
      return cell;
    };
    const head = newCell(items[0]);
    const last = wordOf(this.temporary());
    if (items.length > 1) this.set(last, head);
    for (const item of items.slice(1)) {
      this.inScope(() => {
        const cell = newCell(item);
        this.write(restOf(last), cell);
        this.set(last, cell);
      });
    }
    if (rest) this.assign(restOf(head), rest);
    return head;
  }

  private newObject(type: Type, size: Value): Value {
    return this.saved(code([size, constant(this.statics.typeCode(type))], "CALL Mesa_New"));
  }
}

function targetOf(type: Type): Type {
  if (type.kind !== "reference" || !type.target) throw new Refusal("the type of this object is not known");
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
