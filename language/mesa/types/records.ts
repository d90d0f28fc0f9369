/** Finding the fields and variants of records, and the values that things have if they are given none. */
import type { Span } from "../../source/source-file";
import type { Expression, Field, RecordType, Shape, Type, Union, Values, Variant } from "./model";

/** The last field of a record, and of each variant that it is bound to, so long as that is a variant part or sequence. */
export function tailsOf(type: Type): Field[] {
  if (type.kind !== "record") return [];
  const lasts = [type, ...type.variants].flatMap(({ shape }) => shape.fields.slice(-1));
  return lasts.filter(({ type: { kind } }) => kind === "union" || kind === "sequence");
}

export function sequenceFieldOf(type: Type): Field | undefined {
  return tailsOf(type).find((field) => field.type.kind === "sequence");
}

/** The variant part that a record is not yet bound by. */
export function openUnionOf(type: Type): Union | undefined {
  const tail = type.kind === "record" ? tailsOf(type).at(type.variants.length)?.type : undefined;
  return tail?.kind === "union" ? tail : undefined;
}

export function boundTo(type: RecordType, variant: Variant): RecordType {
  return { kind: "record", shape: type.shape, variants: [...type.variants, variant] };
}

export function fieldOf(base: Expression, field: Field, span: Span): Expression {
  return { kind: "field", base, field, type: field.type, span };
}

/** The last of `tailsOf`, up to but not including the one at `end`, as a part of `record`. */
export function tailIn(record: Expression, span: Span, end?: number): Expression {
  return tailsOf(record.type)
    .slice(0, end)
    .reduce((base, field) => fieldOf(base, field, span), record);
}

/** The fields that lead to the one of this name. */
export function pathTo(
  name: string,
  { shape, variants }: Pick<RecordType, "shape" | "variants">,
): Field[] | undefined {
  const own = shape.fields.find((field) => field.name === name);
  const tail = shape.fields.at(-1);
  if (own || !tail) return own && [own];
  const { type } = tail;
  if (type.kind !== "union" && type.kind !== "sequence") return undefined;
  if (type.tag.name === name) return [tail, type.tag];
  const reachable =
    type.kind === "union" && type.storage === "OVERLAID"
      ? [...variants.slice(0, 1), ...type.variants]
      : variants.slice(0, 1);
  for (const variant of reachable) {
    const rest = pathTo(name, { shape: variant.shape, variants: variants.slice(1) });
    if (rest) return [tail, ...rest];
  }
  return undefined;
}

/** The records that one search for defaults has entered. One that is entered and not yet left contains itself. */
type Entered = Map<Shape | Variant, Values>;

/** Undefined if it is all zeros. */
export function defaultOf(type: Type, span: Span, entered?: Entered): Expression | undefined {
  const stated = type.defaultValue?.();
  if (stated) return stated;
  if (type.kind === "array") {
    const value = defaultOf(type.element, span, entered);
    return value && { kind: "all", value, type, span };
  }
  if (type.kind !== "record") return undefined;
  const values = fieldDefaults(type, span, entered);
  return values.length > 0 ? { kind: "record", values, type, span } : undefined;
}

/** Those known to have no defaults, which most records are. */
const plainShapes = new WeakSet<Shape | Variant>();

/** Empty if no field has one. */
function fieldDefaults({ shape, variants }: RecordType, span: Span, entered: Entered = new Map()): Values {
  const key = variants.at(-1) ?? shape;
  const known = plainShapes.has(key) ? [] : entered.get(key);
  if (known) return known;
  entered.set(key, []);
  const values = defaultsIn(shape, variants, span, entered);
  if (values.some((value) => value)) entered.set(key, values);
  else plainShapes.add(key);
  return entered.get(key) ?? [];
}

/** The default of each field, where the record is bound to these variants. */
export function defaultsIn(
  { fields }: Shape,
  variants: readonly Variant[],
  span: Span,
  entered: Entered = new Map(),
): Values {
  const [variant, ...inner] = variants;
  return fields.map(({ type, defaultValue }): Expression | undefined => {
    if (type.kind !== "union" || !variant) return defaultValue?.() ?? defaultOf(type, span, entered);
    return { kind: "variant", variant, values: defaultsIn(variant.shape, inner, span, entered), type, span };
  });
}

export function initialValueOf(type: Type, span: Span): Expression {
  return defaultOf(type, span) ?? { kind: "zero", type, span };
}
