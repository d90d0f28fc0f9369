import type * as Tree from "../syntax/tree";
import { ExpressionResolver } from "./expression-resolver";
import { boundVariant, denotedBy, valuesOf } from "./members";
import { plain, unknown, type RecordShape, type Shape, type TransferShape } from "./model";
import type { Scope } from "./scope";
import { shapeOfType } from "./shapes";

/** Resolves the names in types, and notes the fields, parameters and values that they declare. */
export abstract class TypeResolver extends ExpressionResolver {
  protected type(type: Tree.Type, scope: Scope, within: Shape = plain): Shape {
    const shape = shapeOfType(type, scope);
    switch (type.kind) {
      case "namedType":
        this.namedType(type, scope);
        break;
      case "subrangeType": {
        const base = type.base ? this.type(type.base, scope) : within;
        this.expression(type.high, scope, this.boundAfter(this.expression(type.low, scope, base), base));
        break;
      }
      case "enumerationType":
        if (shape.kind === "enumeration") this.resolution.declare(shape.declared);
        for (const { value } of type.elements) this.expression(value, scope);
        break;
      case "recordType":
        if (shape.kind === "record") this.fields(type.fields, shape, scope);
        break;
      case "transferType":
        if (shape.kind === "transfer") this.signature(type, shape, scope);
        break;
      case "frameType":
        this.expression(type.program, scope);
        break;
      default:
        for (const part of partsOf(type)) if (part) this.type(part, scope);
    }
    return shape;
  }

  /** In `[Color.red..blue]` the first bound says what the second is. */
  private boundAfter(low: Shape, base: Shape): Shape {
    return base === plain ? low : base;
  }

  private namedType({ reference, adjectives }: Tree.NamedType, scope: Scope): void {
    let record = denotedBy(this.typePath(reference, scope));
    for (const adjective of adjectives.toReversed()) {
      this.resolution.use(adjective, valuesOf(record, this.module));
      record = denotedBy(boundVariant(record, adjective.text, this.module) ?? unknown);
    }
  }

  protected signature(
    node: Pick<Tree.TransferType, "parameters" | "results">,
    shape: TransferShape,
    scope: Scope,
  ): void {
    this.fields(node.parameters, shape.parameters, scope);
    this.fields(node.results, shape.results, scope);
  }

  protected fields(nodes: readonly Tree.Field[], record: RecordShape, scope: Scope): void {
    this.resolution.declare(record.tag ? [...record.fields, record.tag] : record.fields);
    for (const { type, positions, defaultValue } of nodes) {
      this.positions(positions, scope);
      if (type.kind === "variantPart" || type.kind === "sequenceType")
        this.positions(type.tag.positions, scope);
      const shape =
        type.kind === "variantPart" ? this.variantPart(type, record, scope) : this.type(type, scope);
      this.expression(defaultValue, scope, shape);
    }
  }

  private positions(positions: readonly Tree.Position[], scope: Scope): void {
    for (const { word, firstBit, lastBit } of positions) {
      for (const number of [word, firstBit, lastBit]) this.expression(number, scope);
    }
  }

  private variantPart({ tag, variants }: Tree.VariantPart, record: RecordShape, scope: Scope): Shape {
    const union = record.tail?.shape;
    if (union?.kind !== "union") return unknown;
    if (tag.type) this.type(tag.type, scope);
    const tags = valuesOf(union, this.module);
    for (const { names, fields } of variants) {
      for (const name of names) this.resolution.use(name, tags);
      const variant = union.variants.get(names[0].text);
      if (variant) this.fields(fields, variant, scope);
    }
    return union;
  }
}

function partsOf(type: Tree.Type): (Tree.Type | undefined)[] {
  switch (type.kind) {
    case "sequenceType":
      return [type.tag.type, type.element];
    case "arrayType":
      return [type.index, type.element];
    case "referenceType":
      return [type.range, type.target];
    case "modifiedType":
      return [type.type];
    case "relativeType":
      return [type.base, type.type];
    default:
      return [];
  }
}
