/** Values as a Mesa program has them: a type, and the words of the machine that hold it. */
import type { DebugField, DebugTable, DebugType } from "../../../../../language/mesa/compiler/debug-table";
import type { Inspected } from "../../call-stack";
import { valueIn, type Storage } from "../../storage";

/** A register of a call that is under way. The ring reuses its words, so these say which use is meant. */
export interface Slot {
  readonly register: number;
  /** How many words of all the calls, spilled ones too, lie below it; and how many calls below its own. */
  readonly height: number;
  readonly depth: number;
  /** An index into the table's routines. */
  readonly routine: number;
  /** The byte addresses between which its variable is in scope. */
  readonly from: number;
  readonly to: number;
}

export interface Datum {
  /** An index into the table's types. Absent for a plain number that an expression has made. */
  readonly type?: number;
  /** The expression for it. */
  readonly path: string;
  /** Absent if it is held nowhere, and is only a `number`. */
  readonly home?: Home;
  readonly number?: number;
}

export interface Home {
  storageAt(offset: number): Storage;
  readonly offset: number;
  readonly bits?: DebugField["bits"];
  /** That of the word at offset 0, if it is in registers. */
  readonly slot?: () => Slot;
}

export interface Parts {
  readonly count: number;
  at(index: number): Datum & { readonly name: string };
}

type TypeOf<Kind extends DebugType["kind"]> = Extract<DebugType, { kind: Kind }>;

const anyNumber: DebugType = { kind: "integer", name: "INT", size: 1, low: -(2 ** 31), high: 2 ** 31 - 1 };
const wordBits = 32;
/** A corrupt table may have a variant that contains itself. */
const nestingLimit = 16;
/** An item further along a list than this is named by its index, and not by a chain of `rest`. */
const restsSpelled = 8;

export function inMemory(address: number): Home {
  return { storageAt: (offset) => ({ address: (address + offset) >>> 0 }), offset: 0 };
}

export class Data {
  constructor(
    readonly table: DebugTable,
    readonly inspected: Inspected,
  ) {}

  typeOf({ type }: Pick<Datum, "type">): DebugType {
    return (type !== undefined && this.table.types.at(type)) || anyNumber;
  }

  /** For a value of one word. It is signed only if its type is. */
  numberIn(datum: Datum): number {
    const { home } = datum;
    if (!home) return datum.number ?? 0;
    const word = valueIn(home.storageAt(home.offset), this.inspected);
    if (home.bits) return Math.floor((word >>> 0) / 2 ** home.bits.shift) % 2 ** home.bits.width;
    const type = this.typeOf(datum);
    return "low" in type && type.low < 0 ? word | 0 : word >>> 0;
  }

  /** What a reference refers to. Undefined for NIL, or if its type is not known. */
  target(datum: Datum): Datum | undefined {
    const type = this.typeOf(this.narrowed(datum));
    const address = this.numberIn(datum);
    const target = "target" in type && address !== 0 ? type.target : undefined;
    return target === undefined
      ? undefined
      : { type: target, path: `${datum.path}↑`, home: inMemory(address) };
  }

  /** A REF ANY, with the type of the object that it refers to. */
  narrowed(datum: Datum): Datum {
    const type = this.typeOf(datum);
    if (type.kind !== "ref" || type.target !== undefined || this.numberIn(datum) === 0) return datum;
    return {
      ...datum,
      type:
        this.table.objectTypes[this.inspected.memory.read((this.numberIn(datum) - 1) >>> 0)] ?? datum.type,
    };
  }

  /** Those of a record, with the tag and fields of the variant that it has now, and the length of its sequence. */
  fields(datum: Datum, depth = 0): (Datum & { name: string })[] {
    const type = this.typeOf(datum);
    if (type.kind !== "record" || depth > nestingLimit) return [];
    return type.fields.flatMap((field) => {
      const part = this.field(datum, field);
      const inner = this.typeOf(part);
      const beside = { ...part, path: datum.path };
      if (inner.kind === "union") return this.variantFields(beside, inner, depth);
      return inner.kind === "sequence"
        ? [this.field(beside, { name: inner.lengthName, type: inner.index, offset: 0 }), part]
        : [part];
    });
  }

  private variantFields(
    union: Datum,
    { tag, variants }: TypeOf<"union">,
    depth: number,
  ): (Datum & { name: string })[] {
    const fieldsOf = (type: number): (Datum & { name: string })[] =>
      this.fields({ ...union, type, home: moved(union.home, { offset: tag ? 1 : 0 }) }, depth + 1);
    if (!tag) return depth > 1 ? [] : variants.flatMap(({ type }) => fieldsOf(type));
    const held = this.field(union, tag);
    const variant = variants.find(({ tagValue }) => tagValue === this.numberIn(held));
    return [{ ...held, name: tag.name || "tag" }, ...(variant ? fieldsOf(variant.type) : [])];
  }

  private field(record: Datum, { name, type, ...position }: DebugField): Datum & { name: string } {
    const path = name ? `${record.path.replace(/↑$/, "")}.${name}` : record.path;
    return { name, type, path, home: moved(record.home, position) };
  }

  /** The indexes of an array or sequence. */
  bounds(datum: Datum): { low: number; count: number } | undefined {
    const type = this.typeOf(datum);
    const index = "index" in type ? this.typeOf({ type: type.index }) : undefined;
    if (!index || !("low" in index)) return undefined;
    const count =
      type.kind === "sequence" ? this.numberIn({ ...datum, type: undefined }) : index.high - index.low + 1;
    return { low: index.low, count: Math.max(count, 0) };
  }

  /** The one that has `before` others before it. */
  element(datum: Datum, before: number): Datum & { name: string } {
    const type = this.typeOf(datum);
    if (!("element" in type)) return { ...datum, name: "" };
    const { element, index, packedWidth: width } = type;
    const name = `[${this.ordinalText(this.typeOf({ type: index }), (this.bounds(datum)?.low ?? 0) + before)}]`;
    const first = moved(datum.home, { offset: type.kind === "sequence" ? 1 : 0 });
    const position = width
      ? {
          offset: Math.floor((before * width) / wordBits),
          bits: { shift: wordBits - width - ((before * width) % wordBits), width },
        }
      : { offset: before * this.typeOf({ type: element }).size };
    return { name, type: element, path: datum.path.replace(/↑$/, "") + name, home: moved(first, position) };
  }

  /** The items of a list, up to `limit` or until it leads back into itself. `rest` is then what follows them. */
  items(list: Datum, limit = Infinity): Parts & { readonly rest?: Datum } {
    const node = this.typeOf({ type: this.target(list)?.type });
    const [first, link] = node.kind === "record" ? node.fields : [];
    const seen = new Set<number>();
    let address = link ? this.numberIn(list) : 0;
    for (; address !== 0 && !seen.has(address) && seen.size < limit;) {
      seen.add(address);
      address = this.inspected.memory.read((address + link.offset) >>> 0) >>> 0;
    }
    const addresses = [...seen];
    const pathOf = (index: number): string =>
      index < restsSpelled ? `${list.path}${".rest".repeat(index)}.first` : `${list.path}[${index}]`;
    return {
      count: addresses.length,
      at: (index) => ({
        ...this.field({ path: "", home: inMemory(addresses[index]) }, first),
        name: `[${index}]`,
        path: pathOf(index),
      }),
      rest: address === 0 ? undefined : { type: list.type, path: "", number: address },
    };
  }

  private itemsAndRing(list: Datum): Parts | undefined {
    const { count, at, rest } = this.items(list);
    if (!rest) return count === 0 ? undefined : { count, at };
    return {
      count: count + 1,
      at: (index) => (index < count ? at(index) : { ...rest, name: "(and round again)" }),
    };
  }

  /** What is inside a value, or inside what it refers to. */
  parts(original: Datum): Parts | undefined {
    const datum = this.narrowed(original);
    const { kind } = this.typeOf(datum);
    if (kind === "list") return this.itemsAndRing(datum);
    const target = kind === "ref" || kind === "pointer" ? this.target(datum) : undefined;
    const whole = target ?? datum;
    const count = this.bounds(whole)?.count;
    if (count) return { count, at: (index) => this.element(whole, index) };
    const listed = this.fields(whole);
    const parts = listed.length === 0 && target ? [{ ...target, name: "↑" }] : listed;
    return parts.length === 0 ? undefined : { count: parts.length, at: (index) => parts[index] };
  }

  /** How many words it covers, with its sequence. */
  sizeOf(datum: Datum): number {
    const type = this.typeOf(datum);
    const last = type.kind === "record" ? this.fields(datum).at(-1) : datum;
    const tail = last && this.typeOf(last);
    if (!last?.home || !datum.home || tail?.kind !== "sequence") return type.size;
    const count = this.bounds(last)?.count ?? 0;
    const words = tail.packedWidth
      ? Math.ceil((count * tail.packedWidth) / wordBits)
      : count * this.typeOf({ type: tail.element }).size;
    return last.home.offset - datum.home.offset + 1 + words;
  }

  ordinalText(type: DebugType, value: number): string {
    if (type.kind === "character")
      return value < 256 && value >= 0 ? `'${escaped(String.fromCharCode(value))}` : `VAL[${value}]`;
    return type.kind === "enumeration"
      ? (type.values.find(([, ordinal]) => ordinal === value)?.[0] ?? `VAL[${value}]`)
      : `${value}`;
  }
}

function moved(
  home: Home | undefined,
  { offset, bits }: Pick<DebugField, "offset" | "bits">,
): Home | undefined {
  return home && { ...home, offset: home.offset + offset, bits };
}

const escapes: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  '"': '\\"',
  "\\": "\\\\",
};

/** As a Mesa literal would have it. */
export function escaped(text: string): string {
  return text.replace(
    /[^ !#-[\]-~\xa1-\xff]/g,
    (character) => escapes[character] ?? `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
}
