/** What Mesa does unasked to make a value fit where it stands. */
import type { Span } from "../../source/source-file";
import type * as Tree from "../syntax/tree";
import { Checker, codes, unknownAt } from "./checker";
import type { Context } from "./context";
import { typeText } from "./describe";
import { mayAssign } from "./effects";
import type { Expression, Ordinal, Type, Variable } from "./model";
import { bool, card, int, numberOf } from "./predeclared";
import { fieldOf, sequenceFieldOf, tailsOf } from "./records";
import { conforms } from "./relations";

/** `T: TYPE = REF T` can be followed for ever. */
const layerLimit = 8;

export abstract class Conversions extends Checker {
  /** `hint` is the type that is wanted, which literals and constructors need. The result may have another. */
  protected abstract expression(node: Tree.Expression, context: Context, hint?: Type): Expression;

  protected typed(node: Tree.Expression, context: Context, type: Type): Expression {
    return this.convert(this.expression(node, context, type), type);
  }

  protected condition(node: Tree.Expression, context: Context): Expression {
    return this.typed(node, context, bool);
  }

  protected convert(value: Expression, type: Type): Expression {
    return this.converted(value, type) ?? this.mismatch(value, type);
  }

  protected converted(value: Expression, type: Type): Expression | undefined {
    const [from, to] = [this.reveal(value.type), this.reveal(type)];
    const { span } = value;
    if (neverReturns(value)) return retyped(value, type);
    if (from.kind === "ordinal" && to.kind === "ordinal")
      return from.family === to.family ? this.fitted(value, from, to) : undefined;
    if (conforms(from, to, this.reveal)) {
      const isCopy = value.kind !== "record" && value.kind !== "zero";
      if (isCopy && sequenceFieldOf(from))
        return this.doubt(span, "a record with a sequence cannot be copied; use a REF to it");
      return value.kind === "number" ? { ...value, type } : value;
    }
    const only = this.onlyField(value);
    return only && this.converted(only, type);
  }

  private fitted(value: Expression, from: Ordinal, type: Ordinal): Expression {
    const { span } = value;
    if (value.kind !== "number")
      return type.low <= from.low && from.high <= type.high ? value : { kind: "fit", value, type, span };
    if (type.low <= value.value && value.value <= type.high) return { ...value, type };
    if (!this.fitsInWord(value)) return unknownAt(span);
    this.diagnostics.warning(
      span,
      codes.alwaysFaults,
      `${value.value} is not in ${typeText(type)}, so this will be a bounds fault`,
    );
    return { kind: "fit", value, type, span };
  }

  /** A constant outside these bounds has been rounded, and so nothing may be worked out from it. */
  protected exactly(constant: Expression & { readonly value: number }): Expression {
    if (Number.isSafeInteger(constant.value)) return constant;
    return this.doubt(constant.span, "this constant is too large: no part of one may reach 2**53");
  }

  /** Constants are worked out exactly, and so may be too large for the machine. */
  protected fitsInWord(value: Expression): boolean {
    const fits = value.kind !== "number" || (int.low <= value.value && value.value <= card.high);
    if (!fits) this.doubt(value.span, `${value.value} does not fit in 32 bits`);
    return fits;
  }

  protected mismatch({ type, span }: Expression, wanted: Type): Expression {
    const [from, to] = [this.reveal(type), this.reveal(wanted)];
    if (from.kind === "record" && from.shape.isAnonymous && from.shape.fields.length === 0) {
      return this.mistake(span, `this gives no result, but ${typeText(wanted)} is wanted here`);
    }
    const isNarrowing =
      from.kind !== "ordinal" && conforms(to, from, this.reveal) && from.kind !== "transfer";
    const [found, expected] = [typeText(type), typeText(wanted)];
    const advice = isNarrowing ? "; use NARROW" : found === expected ? ", another type of that name" : "";
    return this.mistake(span, `this has the type ${found}, but ${expected} is wanted here${advice}`);
  }

  /** A record of one field stands for that field. */
  private onlyField(value: Expression): Expression | undefined {
    const type = this.reveal(value.type);
    if (type.kind !== "record" || type.shape.fields.length !== 1 || tailsOf(type).length > 0)
      return undefined;
    const [field] = type.shape.fields;
    return this.reveal(field.type).kind === "record" && value.kind === "field" && value.field === field
      ? undefined
      : fieldOf(value, field, value.span);
  }

  /** The value with its concrete type, out of any records of one field. */
  protected plain(value: Expression, depth = 0): Expression {
    const only = depth < layerLimit ? this.onlyField(value) : undefined;
    return only ? this.plain(only, depth + 1) : viewed(value, this.reveal(value.type));
  }

  /** The value, and then each that it may stand for: what it points to, or its one field. */
  protected layersOf(outermost: Expression): Expression[] {
    const layers: Expression[] = [];
    for (let value: Expression | undefined = outermost; value && layers.length < layerLimit;) {
      const layer: Expression = viewed(value, this.reveal(value.type));
      layers.push(layer);
      value = dereferenced(layer, layer.span) ?? this.onlyField(layer);
    }
    return layers;
  }

  /** Undefined, and reported, if it is not one. */
  protected ordinal(
    value: Expression,
    what = "a number, a character or a value of an enumeration",
  ): (Expression & { type: Ordinal }) | undefined {
    const inner = this.plain(value);
    const { type } = inner;
    if (type.kind === "ordinal") return { ...inner, type };
    if (type.kind !== "unknown")
      this.mistake(value.span, `this has the type ${typeText(value.type)}, but ${what} is wanted here`);
    return undefined;
  }
}

export function viewed(value: Expression, type: Type): Expression {
  if (type === value.type) return value;
  return value.kind === "number"
    ? numberOf(value.value, type, value.span)
    : { kind: "view", value, type, span: value.span };
}

export function dereferenced(value: Expression, span: Span): Expression | undefined {
  const { type } = value;
  return type.kind === "reference" && type.target
    ? { kind: "dereference", value, type: type.target(), span }
    : undefined;
}

export function neverReturns(value: Expression): boolean {
  if (value.kind === "let") return neverReturns(value.body);
  return value.kind === "fault" || (value.kind === "call" && value.word === "ERROR");
}

function retyped(value: Expression, type: Type): Expression {
  return value.kind === "let" ? { ...value, body: retyped(value.body, type), type } : { ...value, type };
}

export function valueOf(entity: Variable, span: Span): Expression {
  return { kind: "entity", entity, type: entity.type, span };
}

/** Lets `build` use a value several times, though it is worked out once. */
export function sharing(value: Expression, build: (value: Expression) => Expression): Expression {
  if (value.kind === "number") return build(value);
  const direct = value.kind === "entity" ? build(value) : undefined;
  if (direct && !mayAssign(direct)) return direct;
  const variable: Variable = { kind: "variable", name: "", type: value.type };
  const body = build(valueOf(variable, value.span));
  return { kind: "let", variable, value, body, type: body.type, span: body.span };
}
