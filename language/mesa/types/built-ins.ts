/** MIN, SUCC, FIRST, SIZE, LOOPHOLE, NARROW and the rest of the operations that are written like calls. */
import type { Span } from "../../source/source-file";
import type * as Tree from "../syntax/tree";
import { unknownAt } from "./checker";
import { Constructors } from "./constructors";
import type { Context } from "./context";
import { dereferenced, neverReturns, sharing, viewed } from "./conversions";
import { typeText } from "./describe";
import { elementsSize, lengthOf, NoLayout, sizeOf } from "./layout";
import type { Choice, Expression, Ordinal, Type } from "./model";
import { literal, logical, signOf, truth, type OrdinalValue } from "./operators";
import { bool, card, int, integers, nat, nil, numberOf, unknown } from "./predeclared";
import { fieldOf, sequenceFieldOf, tailIn } from "./records";
import { conforms } from "./relations";

export abstract class BuiltIns extends Constructors {
  protected builtIn(node: Tree.BuiltIn, context: Context, hint: Type | undefined): Expression {
    const { operator, span } = node;
    if (operator === "CONS" || operator === "LIST") return this.list(node, context, hint);
    if (operator === "APPLY") return this.leftOut(span, "APPLY");
    if (operator === "BASE" || operator === "DESCRIPTOR")
      return this.leftOut(span, operator, "array descriptors; use a sequence");
    const operands = node.arguments.flatMap(({ value }) => value ?? []);
    if (operator === "MIN" || operator === "MAX")
      return this.extreme(operands, operator === "MIN" ? "<" : ">", context, span, hint);
    const wanted = hint && this.reveal(hint);
    if (operator === "ALL") return this.all(operands.at(0), context, span, wanted);
    if (operands.length !== 1) return this.mistake(span, `${operator} takes one operand`);
    const operand = this.expression(
      operands[0],
      context,
      operator === "ORD" || operator === "VAL" ? undefined : hint,
    );
    if (operator === "LONG") return operand;
    if (operator === "LENGTH") return this.length(operand, span);
    const value = this.ordinal(operand);
    if (!value) return unknownAt(span);
    const { family, low, high } = value.type;
    if (operator === "ORD") return viewed(value, integers(low, high));
    if (operator === "VAL") return this.fromOrdinal(value, span, wanted);
    if (operator === "ABS") return this.magnitude(value, span, hint);
    const next = this.stepped(value, operator === "SUCC" ? 1 : -1, span);
    return family === "integer" ? next : this.convert(next, wholeOf(value.type));
  }

  private all(
    operand: Tree.Expression | undefined,
    context: Context,
    span: Span,
    type: Type | undefined,
  ): Expression {
    if (type?.kind === "unknown") return unknownAt(span);
    if (type?.kind !== "array" || !operand)
      return this.doubt(span, "ALL needs a value, and a place where an array is wanted");
    return { kind: "all", value: this.typed(operand, context, type.element), type, span };
  }

  private length(operand: Expression, span: Span): Expression {
    const { type } = this.layersOf(operand).find((layer) => layer.type.kind === "array") ?? operand;
    if (type.kind === "array") return literal(lengthOf(type), span);
    return type.kind === "unknown"
      ? unknownAt(span)
      : this.doubt(span, `LENGTH takes an array, and not ${typeText(type)}`);
  }

  private fromOrdinal(value: OrdinalValue, span: Span, type: Type | undefined): Expression {
    if (type?.kind === "unknown") return unknownAt(span);
    if (type?.kind !== "ordinal") return this.doubt(span, "the type that VAL is to give is not known here");
    const whole = type.family === "integer" ? value.type : wholeOf(type);
    return viewed(this.convert(value, integers(whole.low, whole.high)), whole);
  }

  private magnitude(value: OrdinalValue, span: Span, hint: Type | undefined): Expression {
    if (value.kind === "number") return literal(Math.abs(value.value), span);
    if (signOf(value) !== "signed") return value;
    // Only a CARD has room for the magnitude of FIRST[INT].
    const type = hint?.kind === "ordinal" && hint.high > int.high ? card : int;
    const magnitude = sharing(value, (left) => {
      const body: Expression = {
        kind: "arithmetic",
        operator: "-",
        left: literal(0, span),
        right: left,
        type,
        span,
      };
      const arms = [{ condition: this.comparison(left, "<", literal(0, span), span), body }];
      return { kind: "choice", arms, otherwise: left, type, span };
    });
    return viewed(magnitude, type === card ? card : nat);
  }

  private extreme(
    nodes: readonly Tree.Expression[],
    relation: "<" | ">",
    context: Context,
    span: Span,
    hint?: Type,
  ): Expression {
    const values: Expression[] = [];
    for (const node of nodes)
      values.push(
        this.ordinal(this.expression(node, context, hint ?? (values[0] && this.hintFrom(values[0])))) ??
          unknownAt(span),
      );
    if (values.length === 0) return this.mistake(span, "this needs at least one operand");
    return values.reduce((best, next) =>
      sharing(best, (first) =>
        sharing(next, (second) =>
          this.choice(
            {
              arms: [{ condition: this.comparison(second, relation, first, span), body: second }],
              otherwise: first,
            },
            span,
            hint,
          ),
        ),
      ),
    );
  }

  /** Brings the arms of an IF or SELECT to one type. */
  protected choice({ arms, otherwise }: Choice<Expression>, span: Span, hint: Type | undefined): Expression {
    const taken = arms.findIndex(({ condition }) => condition.kind !== "number" || condition.value === 1);
    const type = this.commonType([...arms.map(({ body }) => body), otherwise], hint);
    const converted = arms.map(({ condition, body }) => ({ condition, body: this.convert(body, type) }));
    const last = this.convert(otherwise, type);
    if (taken < 0 || arms[taken].condition.kind === "number") return taken < 0 ? last : converted[taken].body;
    return { kind: "choice", arms: converted, otherwise: last, type, span };
  }

  private commonType(bodies: readonly Expression[], hint: Type | undefined): Type {
    const values = bodies.filter((body) => !neverReturns(body));
    const types = values.map(({ type }) => this.reveal(type));
    if (types.some(({ kind }) => kind === "unknown")) return unknown;
    const [first] = types;
    if (first?.kind === "ordinal" && types.every((type) => type.kind === "ordinal"))
      return hullOf(values, first, hint);
    if (hint && (hint.kind !== "ordinal" || !first)) return hint;
    const candidates = [
      ...types,
      ...types.map((type) => this.plain({ kind: "zero", type, span: bodies[0].span }).type),
      { kind: "reference", word: "REF" } as const,
    ];
    return (
      candidates.slice(-64).find((type) => values.every((value) => this.converted(value, type))) ??
      hint ??
      first ??
      unknown
    );
  }

  protected typeOperation(node: Tree.TypeOperation, context: Context): Expression {
    const { operator, span } = node;
    const type = this.reveal(this.type(node.type, context));
    if (type.kind === "unknown") return unknownAt(span);
    if (operator === "NIL") return numberOf(0, type, span);
    if (operator === "CODE") return this.leftOut(span, "CODE[type]");
    if (operator === "FIRST" || operator === "LAST") {
      if (type.kind !== "ordinal")
        return this.doubt(span, `${typeText(type)} has no ${operator.toLowerCase()} value`);
      return numberOf(operator === "FIRST" ? type.low : type.high, type, span);
    }
    const words = this.size(type, span);
    const count = node.count ? this.typed(node.count, context, nat) : literal(1, span);
    const unit = literal(operator === "BITS" ? 32 : operator === "BYTES" ? 4 : 1, span);
    return this.arithmetic("*", this.arithmetic("*", words, unit, span), count, span);
  }

  private size(type: Type, span: Span): Expression {
    const [count, sequence] = [type.kind === "record" ? type.count : undefined, sequenceFieldOf(type)?.type];
    if (count && count.kind !== "number")
      return this.leftOut(span, "the SIZE of a sequence whose length is not a constant");
    try {
      return literal(
        sizeOf(type) + (count && sequence?.kind === "sequence" ? elementsSize(sequence, count.value) : 0),
        span,
      );
    } catch (error) {
      if (error instanceof NoLayout) return this.doubt(span, error.message);
      throw error;
    }
  }

  protected cast(node: Tree.Cast, context: Context, hint: Type | undefined): Expression {
    const { operator, span } = node;
    const type = node.type ? this.type(node.type, context) : hint;
    const value = this.expression(
      node.value,
      context,
      operator === "LOOPHOLE" || /^(if|select)Expression$/.test(node.value.kind) ? undefined : type,
    );
    if (!type)
      return this.doubt(
        span,
        `the type that ${operator} is to give is not known here; write ${operator}[value, Type]`,
      );
    if (type.kind === "unknown" || value.type.kind === "unknown")
      return { ...unknownAt(span), type: operator === "ISTYPE" ? bool : type };
    if (operator === "LOOPHOLE") return this.loophole(value, type, span);
    const widened = operator === "NARROW" ? this.converted(value, type) : undefined;
    if (widened) return viewed(widened, type);
    return sharing(this.plain(value), (subject) => {
      const isOfType = this.typeTest(subject, type, span);
      // NIL has every type of reference.
      const condition =
        subject.type.kind === "reference"
          ? logical("or", this.isNil(subject, "="), isOfType, span)
          : isOfType;
      if (operator === "ISTYPE") return condition;
      const otherwise: Expression = {
        kind: "fault",
        message: `NARROW failed: the value is not of the type ${typeText(type)}`,
        type,
        span,
      };
      return { kind: "choice", arms: [{ condition, body: viewed(subject, type) }], otherwise, type, span };
    });
  }

  protected isNil(value: Expression, relation: "=" | "#"): Expression {
    return this.comparison(value, relation, numberOf(0, nil, value.span), value.span);
  }

  private loophole(value: Expression, type: Type, span: Span): Expression {
    const [from, to] = [this.size(this.reveal(value.type), span), this.size(this.reveal(type), span)];
    if (from.kind !== "number" || to.kind !== "number" || !this.fitsInWord(value))
      return { ...unknownAt(span), type };
    if (from.value !== to.value)
      return {
        ...this.doubt(
          span,
          `LOOPHOLE cannot make a value of the size ${to.value} from one of the size ${from.value}`,
        ),
        type,
      };
    if (value.kind !== "number" || type.kind !== "ordinal") return { kind: "view", value, type, span };
    return numberOf(type.low < 0 ? value.value | 0 : value.value >>> 0, type, span);
  }

  /** Whether a record, or a reference that is not NIL, has a type. It may use the subject several times. */
  protected typeTest(subject: Expression, tested: Type, span: Span): Expression {
    const [from, to] = [this.reveal(subject.type), this.reveal(tested)];
    if (conforms(from, to, this.reveal)) return truth(true, span);
    if (from.kind === "transfer" || !conforms(to, from, this.reveal) || from.kind === "ordinal") {
      return {
        ...this.doubt(span, `a value of the type ${typeText(subject.type)} can never be ${typeText(tested)}`),
        type: bool,
      };
    }
    const object = dereferenced(viewed(subject, to), span) ?? viewed(subject, to);
    const record = viewed(object, this.reveal(object.type));
    const isAny = from.kind === "reference" && !from.target;
    let test: Expression = isAny
      ? { kind: "typeTest", value: subject, tested: record.type, type: bool, span }
      : truth(true, span);
    for (const [index, variant] of record.type.kind === "record" ? record.type.variants.entries() : []) {
      const part = tailIn(record, span, index + 1);
      if (part.type.kind !== "union" || part.type.storage !== "stored")
        return this.doubt(span, "this record does not store its tag, so it cannot be tested");
      const tag = fieldOf(part, part.type.tag, span);
      test = logical(
        "and",
        test,
        this.comparison(tag, "=", numberOf(variant.tagValue, tag.type, span), span),
        span,
      );
    }
    return test;
  }
}

/** The type of which this may be a subrange. */
function wholeOf(type: Ordinal): Ordinal {
  const { family } = type;
  const last =
    typeof family === "object"
      ? [...family.values.values()].reduce((most, value) => Math.max(most, value), 0)
      : 255;
  const high = type.low < 0 ? last : Math.max(last, type.high);
  return type.low === 0 && type.high === high
    ? type
    : { kind: "ordinal", family, low: 0, high, name: typeof family === "object" ? family.name : "CHAR" };
}

/** The least type that holds them all. If no word does, it goes by the hint. */
function hullOf(values: readonly Expression[], first: Ordinal, hint: Type | undefined): Ordinal {
  const ranges = values.map((value) => {
    if (value.kind === "number") return { low: value.value, high: value.value };
    return value.type.kind === "ordinal" ? value.type : first;
  });
  const low = ranges.reduce((least, range) => Math.min(least, range.low), Infinity);
  const high = ranges.reduce((most, range) => Math.max(most, range.high), -Infinity);
  if (low < 0 && high > int.high) return hint?.kind === "ordinal" && hint.high > int.high ? card : int;
  return low === first.low && high === first.high
    ? first
    : { kind: "ordinal", family: first.family, low, high };
}
