/** From the syntax of a type to the type. */
import type * as Tree from "../syntax/tree";
import type { Context } from "./context";
import { Conversions } from "./conversions";
import { typeText } from "./describe";
import type { Expression, Field, Ordinal, Shape, Transfer, Type, Variant } from "./model";
import { int, listOf, nat, recordOf, shapeOf, unknown, type FieldPlan } from "./predeclared";
import { boundTo, openUnionOf, sequenceFieldOf } from "./records";

export abstract class TypeExpressions extends Conversions {
  /** `name` is that of the declaration, if the type is the whole of one. */
  protected type(node: Tree.Type, context: Context, name?: string): Type {
    switch (node.kind) {
      case "namedType":
        return node.adjectives.reduceRight(
          (type, adjective) => this.variantType(type, adjective),
          this.typeAt(node.reference, context),
        );
      case "subrangeType":
        return this.subrange(node, context);
      case "enumerationType":
        return this.enumeration(node, context, name);
      case "recordType":
        if (node.isMonitored)
          return this.leftOut(node.span, "a MONITORED record", "processes and monitors").type;
        return recordOf(
          this.shape(node.fields, context, { name, isMachineDependent: node.isMachineDependent }),
        );
      case "variantPart":
        return this.union(node, context);
      case "sequenceType":
        return this.sequence(node, context);
      case "arrayType":
        return this.array(node, context);
      case "referenceType":
        return this.reference(node, context);
      case "transferType":
        return this.transferType(node, context);
      case "modifiedType":
        return node.word === "LONG"
          ? this.type(node.type, context, name)
          : this.leftOut(node.span, "VAR").type;
      case "relativeType":
        return this.leftOut(node.span, `${node.word} types`).type;
      case "frameType":
        return this.leftOut(node.span, "FRAME").type;
      case "zoneType":
        return this.leftOut(node.span, "ZONE", "zones").type;
      case "missing":
        return unknown;
    }
  }

  /** A type's name, with whatever variants or length follow it. */
  private typeAt(path: Tree.Expression, context: Context): Type {
    if (path.kind === "member" && !this.isModule(path.base))
      return this.variantType(this.typeAt(path.base, context), path.name);
    if (path.kind === "apply") return this.appliedType(this.typeAt(path.callee, context), path, context);
    const name = path.kind === "member" ? path.name : path;
    if (name.kind !== "name") return this.doubt(path.span, "this is not a type").type;
    const meaning = this.meaningOf(name, context);
    if (meaning && meaning.kind !== "type")
      return this.mistake(name.span, `'${name.text}' is a value, but a type is wanted here`).type;
    const type = meaning?.type ?? { kind: "unknown", name: name.text };
    this.typesOfNames.set(name, type);
    return type;
  }

  private appliedType(original: Type, { arguments: [argument], span }: Tree.Apply, context: Context): Type {
    const [type, operand] = [this.reveal(original), argument?.value];
    if (type.kind === "unknown") return unknown;
    if (operand?.kind === "name" && openUnionOf(type)) return this.variantType(type, operand);
    if (type.kind === "record" && operand && sequenceFieldOf(type))
      return { ...type, count: this.typed(operand, context, nat) };
    return this.doubt(span, `${typeText(original)} has neither variants nor a sequence`).type;
  }

  protected variantType(original: Type, { text, span }: Tree.Name): Type {
    const type = this.reveal(original);
    const variant = openUnionOf(type)?.variants.find(({ name }) => name === text);
    if (variant && type.kind === "record") return boundTo(type, variant);
    return type.kind === "unknown"
      ? unknown
      : this.doubt(span, `${typeText(original)} has no variant '${text}'`).type;
  }

  private subrange(node: Tree.SubrangeType, context: Context): Type {
    const base = node.base && this.type(node.base, context);
    const low = this.constantOrdinal(node.low, context, base);
    const high = this.constantOrdinal(node.high, context, base ?? low?.type);
    if (!low || !high) return unknown;
    if (low.type.family !== high.type.family) return this.mismatch(high, low.type).type;
    const range = {
      low: low.value + Number(!node.includesLow),
      high: high.value - Number(!node.includesHigh),
    };
    const fits = range.low >= int.low && range.high <= (range.low < 0 ? int.high : 2 ** 32 - 1);
    return fits
      ? { kind: "ordinal", family: low.type.family, ...range }
      : this.doubt(node.span, "this interval does not fit in 32 bits").type;
  }

  protected constantOrdinal(
    node: Tree.Expression,
    context: Context,
    hint?: Type,
  ): (Expression & { value: number; type: Ordinal }) | undefined {
    const value = this.ordinal(this.expression(node, context, hint));
    if (value?.kind === "number") return value;
    if (value) this.doubt(node.span, "this must be a constant");
    return undefined;
  }

  private enumeration({ elements }: Tree.EnumerationType, context: Context, name?: string): Type {
    const values = new Map<string, number>();
    let last = -1;
    for (const element of elements) {
      const stated = element.value && this.constantOrdinal(element.value, context);
      if (element.value && !stated) return unknown;
      last = stated?.value ?? last + 1;
      if (element.name) values.set(element.name.text, last);
    }
    const high = [...values.values()].reduce((most, value) => Math.max(most, value), last);
    return { kind: "ordinal", family: { name, values }, low: 0, high };
  }

  protected shape(fields: readonly Tree.Field[], context: Context, traits: Omit<Shape, "fields">): Shape {
    const plans = fields.flatMap((field): FieldPlan[] => {
      const type = this.lazyType(() => this.noted(field.names, this.type(field.type, context)));
      const defaultValue = this.defaultValue(field.defaultValue, context, type);
      if (field.names.length === 0) return [{ name: "", type, defaultValue }];
      return field.names.map((name, index) => {
        const position = field.positions.at(index);
        return {
          name: name.text,
          declarer: name,
          type,
          defaultValue,
          position: position && (() => this.position(position, context)),
        };
      });
    });
    return shapeOf(plans, traits);
  }

  protected noted(names: readonly Tree.Name[], type: Type): Type {
    for (const name of names) this.typesOfNames.set(name, type);
    return type;
  }

  protected defaultValue(
    node: Tree.Expression | undefined,
    context: Context,
    type: () => Type,
  ): Field["defaultValue"] {
    return (
      node &&
      this.lazily<Expression | undefined>(
        () => this.typed(node, context, type()),
        () => undefined,
      )
    );
  }

  private position(
    { word, firstBit, lastBit }: Tree.Position,
    context: Context,
  ): ReturnType<NonNullable<Field["position"]>> {
    const number = (node: Tree.Expression): number => this.constantOrdinal(node, context)?.value ?? 0;
    return {
      word: number(word),
      bits: firstBit && lastBit && { low: number(firstBit), high: number(lastBit) },
    };
  }

  private union({ tag, variants: nodes }: Tree.VariantPart, context: Context): Type {
    const names = nodes.flatMap((variant) => variant.names.map(({ text }) => text));
    const own: Ordinal = {
      kind: "ordinal",
      family: { values: new Map(names.map((name, index) => [name, index])) },
      low: 0,
      high: names.length - 1,
    };
    const tagType = tag.type ? this.reveal(this.type(tag.type, context)) : own;
    if (tagType.kind === "unknown") return unknown;
    const values =
      tagType.kind === "ordinal" && typeof tagType.family === "object" ? tagType.family.values : undefined;
    const stranger = names.find((name) => !values?.has(name));
    if (stranger) return this.doubt(tag.span, `the variant '${stranger}' is no value of the tag's type`).type;
    const variants = nodes.flatMap((node): Variant[] => {
      const shape = this.shape(node.fields, context, {});
      return node.names.map(({ text }) => ({ name: text, tagValue: values?.get(text) ?? 0, shape }));
    });
    return { kind: "union", tag: this.tagField(tag, tagType), storage: tag.storage, variants };
  }

  private tagField({ names }: Tree.Tag, type: Type): Field {
    return shapeOf([{ name: names.at(0)?.text ?? "", type: () => this.noted(names, type) }]).fields[0];
  }

  private sequence({ tag, element, isPacked, span }: Tree.SequenceType, context: Context): Type {
    if (tag.storage !== "stored" || !tag.type)
      return this.leftOut(span, "sequences that do not store their length").type;
    const index = this.reveal(this.type(tag.type, context));
    if (index.kind === "unknown") return unknown;
    if (index.kind !== "ordinal" || index.family !== "integer")
      return this.leftOut(tag.span, "sequences that are not indexed by numbers").type;
    // The length may be one more than the last index, and no sequence is too long for a NAT.
    const length = index.low === 0 ? nat : { ...nat, low: index.low < 0 ? 0 : index.low, name: undefined };
    return {
      kind: "sequence",
      tag: this.tagField(tag, length),
      element: this.type(element, context),
      isPacked,
    };
  }

  private array(node: Tree.ArrayType, context: Context): Type {
    if (!node.index) return this.leftOut(node.span, "arrays without an index type").type;
    const [index, element] = [this.reveal(this.type(node.index, context)), this.type(node.element, context)];
    if (index.kind === "ordinal") return { kind: "array", index, element, isPacked: node.isPacked };
    return index.kind === "unknown"
      ? unknown
      : this.doubt(node.index.span, `an array cannot be indexed by ${typeText(index)}`).type;
  }

  private reference({ word, target: node, isReadOnly, span }: Tree.ReferenceType, context: Context): Type {
    if (word === "DESCRIPTOR")
      return this.leftOut(span, "DESCRIPTOR", "array descriptors; use a sequence").type;
    const target = node && this.lazyType(() => this.type(node, context));
    return word === "LIST"
      ? { ...listOf(target ?? (() => unknown)), isReadOnly }
      : { kind: "reference", word, target, isReadOnly };
  }

  private transferType(node: Tree.TransferType, context: Context): Type {
    const { word, span } = node;
    if (word === "PROCESS") return this.leftOut(span, word, "processes and monitors").type;
    if (word === "PORT" || word === "PROGRAM") return this.leftOut(span, `${word} types`).type;
    return node.hasAny ? this.leftOut(span, `${word} ANY`).type : { ...this.signature(node, context), word };
  }

  private signature({ parameters, results }: Tree.TransferType, context: Context): Omit<Transfer, "word"> {
    const list = (fields: readonly Tree.Field[]): Shape => this.shape(fields, context, { isAnonymous: true });
    return { kind: "transfer", parameters: list(parameters), results: list(results) };
  }
}
