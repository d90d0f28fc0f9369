/** Arithmetic, comparisons and intervals. */
import type { Span } from "../../source/source-file";
import { holds } from "../syntax/comparisons";
import type * as Tree from "../syntax/tree";
import { codes, unknownAt } from "./checker";
import type { Context } from "./context";
import { sharing, viewed } from "./conversions";
import { typeText } from "./describe";
import type { Arithmetic, Expression, Ordinal, Relation, Type } from "./model";
import { bool, card, int, integers, nat, numberOf } from "./predeclared";
import { TypeExpressions } from "./type-expressions";

type Operator = Arithmetic["operator"];
export type OrdinalValue = Expression & { readonly type: Ordinal };

export interface Interval {
  readonly low: OrdinalValue;
  readonly high: OrdinalValue;
  readonly includesLow: boolean;
  readonly includesHigh: boolean;
}

/** A value that may be negative is signed, and one that may be above LAST[INT] is unsigned. */
type Sign = "signed" | "unsigned" | "either";

export function signOf(value: Expression): Sign {
  const { type } = value;
  if (type.kind !== "ordinal") return "either";
  const { low, high } = value.kind === "number" ? { low: value.value, high: value.value } : type;
  const keepsSign = value.kind === "arithmetic" && value.operator !== "-" && low < 0;
  if (keepsSign && signOf(value.left) === "either" && signOf(value.right) === "either") return "either";
  return low < 0 ? "signed" : high > int.high ? "unsigned" : "either";
}

export function literal(value: number, span: Span): OrdinalValue & { readonly kind: "number" } {
  return { kind: "number", value, type: integers(value, value), span };
}

export abstract class Operators extends TypeExpressions {
  protected binary({ operator, left, right, span }: Tree.Binary, context: Context, hint?: Type): Expression {
    switch (operator) {
      case "AND":
      case "OR":
        return logical(
          operator === "AND" ? "and" : "or",
          this.condition(left, context),
          this.condition(right, context),
          span,
        );
      case "+":
      case "-":
      case "*":
      case "/":
      case "MOD":
      case "**": {
        // A quotient may be small, or have a sign, whatever its operands are like.
        const isDivision = operator === "/" || operator === "MOD";
        const inner =
          hint?.kind === "ordinal" && hint.family === "integer" && !(isDivision && hint.low < 0)
            ? hint
            : undefined;
        return this.arithmetic(
          operator,
          this.expression(left, context, inner),
          this.expression(right, context, inner),
          span,
          inner,
        );
      }
      default: {
        const [first, second] = this.pair(left, right, context);
        return this.comparison(first, operator, second, span);
      }
    }
  }

  /** Each operand is the hint for the other. The left one goes first, unless it cannot do without. */
  private pair(left: Tree.Expression, right: Tree.Expression, context: Context): [Expression, Expression] {
    const isReversed =
      this.isValueName(left) || left.kind === "constructor" || left.kind === "atom" || left.kind === "string";
    const first = this.expression(isReversed ? right : left, context);
    const second = this.expression(isReversed ? left : right, context, this.hintFrom(first));
    return isReversed ? [second, first] : [first, second];
  }

  /** A value of an enumeration is known only by the type that is wanted where it stands. */
  protected isValueName(node: Tree.Expression): boolean {
    return node.kind === "name" && (this.definitionOf(node)?.node?.kind ?? "element") === "element";
  }

  /** How a number is worked out does not depend on what it is compared with. */
  protected hintFrom({ type }: Expression): Type {
    return type.kind === "ordinal" && type.family === "integer" ? nat : type;
  }

  protected arithmetic(
    operator: Operator,
    first: Expression,
    second: Expression,
    span: Span,
    hint?: Type,
  ): Expression {
    const [left, right] = [this.plain(first), this.plain(second)];
    if (left.type.kind === "unknown" || right.type.kind === "unknown") return unknownAt(span);
    const type = resultType(operator, left.type, right.type);
    const advice =
      operator === "+" && [left, right].some(({ type: { name } }) => name === "ROPE")
        ? "; use Rope.Concat"
        : "";
    if (!type)
      return this.mistake(
        span,
        `'${operator}' cannot be applied to ${typeText(first.type)} and ${typeText(second.type)}${advice}`,
      );
    const asNumber = (value: Expression): Expression => {
      const { type: own } = value;
      return own.kind === "ordinal" && own.family === "integer"
        ? value
        : viewed(value, own.kind === "ordinal" ? integers(own.low, own.high) : card);
    };
    const result = this.numeric(
      operator,
      asNumber(left),
      asNumber(right),
      span,
      type.kind === "ordinal" ? hint : card,
    );
    if (type.kind !== "ordinal" || result.type.kind !== "ordinal") return viewed(result, type);
    return type.family === "integer"
      ? result
      : viewed(result, { ...result.type, family: type.family, name: undefined });
  }

  private numeric(
    operator: Operator,
    left: Expression,
    right: Expression,
    span: Span,
    hint?: Type,
  ): Expression {
    const folded =
      left.kind === "number" && right.kind === "number" ? fold(operator, left.value, right.value) : undefined;
    if (folded !== undefined) return this.exactly(literal(folded, span));
    if (!this.fitsInWord(left) || !this.fitsInWord(right)) return unknownAt(span);
    const [a, b] = [signOf(left), operator === "**" ? "either" : signOf(right)];
    const type = isUnsigned(operator, a, b, hint) ? card : int;
    // Sums and products modulo 2³² need no conversion, and nor does the difference of two that have no sign.
    const isAsItIs = type === card ? operator !== "/" : operator === "-" && a !== "signed" && b !== "signed";
    const operand = (value: Expression): Expression =>
      isAsItIs || signOf(value) === "either" ? value : this.convert(value, type);
    return {
      kind: "arithmetic",
      operator,
      left: operand(left),
      right: operator === "**" ? this.convert(right, card) : operand(right),
      type,
      span,
    };
  }

  protected comparison(first: Expression, relation: Relation, second: Expression, span: Span): Expression {
    const [left, right] = [this.plain(first), this.plain(second)];
    const [a, b] = [left.type, right.type];
    if (a.kind === "unknown" || b.kind === "unknown" || !this.fitsInWord(left) || !this.fitsInWord(right))
      return { ...unknownAt(span), type: bool };
    const isEquality = relation === "=" || relation === "#";
    const areOrdinals = a.kind === "ordinal" && b.kind === "ordinal" && a.family === b.family;
    const areAlike =
      a.kind !== "ordinal" && (this.converted(left, b) ?? this.converted(right, a)) !== undefined;
    if (!areOrdinals && !areAlike)
      return this.mistake(span, `${typeText(first.type)} cannot be compared with ${typeText(second.type)}`);
    if (!isEquality && !areOrdinals && !isPointer(a))
      return this.mistake(span, `values of the type ${typeText(first.type)} have no order`);
    if (left.kind === "text" || right.kind === "text")
      this.diagnostics.warning(
        span,
        codes.comparesReferences,
        "this compares references, and not characters; use Rope.Equal",
      );
    if (left.kind === "number" && right.kind === "number")
      return truth(holds(left.value, relation, right.value), span);
    const isTruthTest =
      isEquality && a.kind === "ordinal" && a.family === bool.family && left.kind === "number";
    if (isTruthTest) return (left.value === 1) === (relation === "=") ? right : negation(right, span);
    return { kind: "comparison", relation, left, right, type: bool, span };
  }

  /** The bounds of a range, which need not be constants. */
  protected interval(node: Tree.Type, context: Context, hint?: Type): Interval | undefined {
    if (node.kind !== "subrangeType") {
      const type = this.reveal(this.type(node, context));
      if (type.kind !== "ordinal")
        return type.kind === "unknown"
          ? undefined
          : void this.doubt(node.span, `${typeText(type)} is not a range`);
      const bound = (value: number): OrdinalValue => ({ kind: "number", value, type, span: node.span });
      return { low: bound(type.low), high: bound(type.high), includesLow: true, includesHigh: true };
    }
    const base = node.base ? this.type(node.base, context) : hint;
    const inner = base && this.hintFrom({ kind: "zero", type: base, span: node.span });
    const low = this.ordinal(this.expression(node.low, context, inner));
    const high = this.ordinal(this.expression(node.high, context, inner ?? (low && this.hintFrom(low))));
    if (!low || !high) return undefined;
    if (low.type.family !== high.type.family) return void this.mismatch(high, low.type);
    return { low, high, includesLow: node.includesLow, includesHigh: node.includesHigh };
  }

  protected inRange(
    value: Expression,
    range: Tree.Type,
    isNegated: boolean,
    context: Context,
    span: Span,
  ): Expression {
    const interval = this.interval(range, context, value.type);
    if (!interval) return { ...unknownAt(span), type: bool };
    const test = sharing(value, (subject) => {
      const above = this.comparison(subject, interval.includesLow ? ">=" : ">", interval.low, span);
      return logical(
        "and",
        above,
        this.comparison(subject, interval.includesHigh ? "<=" : "<", interval.high, span),
        span,
      );
    });
    return isNegated ? negation(test, span) : test;
  }

  /** The ordinal `distance` further on, unchecked against its type. */
  protected stepped(value: OrdinalValue, distance: 1 | -1, span: Span): Expression {
    const { family, low, high } = value.type;
    const sum = this.numeric(
      distance > 0 ? "+" : "-",
      viewed(value, integers(low, high)),
      literal(1, span),
      span,
    );
    return sum.type.kind === "ordinal" && family !== "integer"
      ? viewed(sum, { ...sum.type, family, name: undefined })
      : sum;
  }
}

/** Where the operands leave it open, or disagree, it goes by the type that is wanted. */
function isUnsigned(operator: Operator, left: Sign, right: Sign, hint?: Type): boolean {
  const wanted = hint?.kind === "ordinal" ? signOf({ kind: "zero", type: hint } as Expression) : "either";
  const [hasSigned, hasUnsigned] = [
    left === "signed" || right === "signed",
    left === "unsigned" || right === "unsigned",
  ];
  if (operator === "MOD") return left === "unsigned" || (hasUnsigned && !hasSigned);
  if (operator === "/") return hasUnsigned && (!hasSigned || (left === "unsigned" && wanted === "unsigned"));
  if (hasSigned) return hasUnsigned && wanted === "unsigned";
  if (operator === "-") return hasUnsigned && wanted !== "signed";
  return hasUnsigned || wanted === "unsigned";
}

function isPointer(type: Type): boolean {
  return type.kind === "reference" && type.word === "POINTER";
}

/** Numbers may be added to characters and pointers, and either taken from its like. */
function resultType(operator: Operator, left: Type, right: Type): Type | undefined {
  const sortOf = (type: Type): unknown =>
    type.kind === "ordinal" ? type.family : isPointer(type) && "pointer";
  const [a, b] = [sortOf(left), sortOf(right)];
  const isPosition = (sort: unknown): boolean => sort === "character" || sort === "pointer";
  if (a === "integer" && b === "integer") return int;
  if (operator === "+" && a === "integer" && isPosition(b)) return right;
  if ((operator === "+" || operator === "-") && isPosition(a) && b === "integer") return left;
  return operator === "-" && isPosition(a) && a === b ? int : undefined;
}

/** Undefined if it is left for the machine to fault on. */
function fold(operator: Operator, left: number, right: number): number | undefined {
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right + 0;
    case "**":
      return right < 0 ? undefined : left ** right;
    default:
      return right === 0 ? undefined : (operator === "/" ? Math.trunc(left / right) : left % right) + 0;
  }
}

export function truth(value: boolean, span: Span): Expression {
  return numberOf(Number(value), bool, span);
}

export function negation(value: Expression, span: Span): Expression {
  return value.kind === "number" ? truth(value.value === 0, span) : { kind: "not", value, type: bool, span };
}

export function logical(kind: "and" | "or", left: Expression, right: Expression, span: Span): Expression {
  if (left.kind !== "number") return { kind, left, right, type: bool, span };
  return (left.value === 1) === (kind === "or") ? left : right;
}
