/** Expressions, for their values, their places, their effects, or the jumps that they decide. */
import { codes } from "../../types/checker";
import { SourceError } from "../../../source/source-error";
import { opposites } from "../../syntax/comparisons";
import { mayAssign } from "../../types/effects";
import { sizeOf } from "../../types/layout";
import type { Choice, Expression, Let } from "../../types/model";
import { referencesIn } from "../references";
import { code, constant, marked, zero, type Place, type Value } from "../words";
import {
  assign,
  countedParts,
  fillWithAll,
  initialize,
  lowerList,
  lowerNew,
  pushesOfParts,
  tableFor,
} from "./aggregates";
import { arithmetic, compareAndJump, fitted } from "./arithmetic";
import { wordOf, type Builder } from "./builder";
import { constantWord, procedureValue, throughInterface } from "./constants";
import { isConstructor } from "./parts";
import {
  addressOf,
  copy,
  lowerRanged,
  pinned,
  placeAt,
  placeOfElement,
  placeOfField,
  placeOfTarget,
  placeOfVariable,
  read,
  smallWords,
  wordsAt,
  wordsPassed,
} from "./places";

/** For an expression of one word. */
export function lowerValue(b: Builder, expression: Expression): Value {
  const value = b.selfContained(expression.span, () => lowerWord(b, throughInterface(b, expression)));
  return marked(value, referencesIn(expression.type));
}

/** Undefined if the steps that it emits leave the word on the stack. */
function lowerWord(b: Builder, expression: Expression): Value | undefined {
  b.countParts(expression);
  const known = constantWord(b, expression);
  if (known) return known;
  switch (expression.kind) {
    case "entity":
      return expression.entity.kind === "procedure"
        ? procedureValue(b, expression.entity)
        : read(lowerPlace(b, expression));
    case "field":
    case "element":
    case "dereference":
      return read(lowerPlace(b, expression));
    case "address":
      return addressOf(lowerPlace(b, expression.value));
    case "view":
      return lowerValue(b, expression.value);
    case "fit":
      return expression.type.kind === "ordinal"
        ? fitted(lowerRanged(b, expression.value), expression.type, "range")
        : zero;
    case "arithmetic":
      return arithmetic(b, expression, lowerRanged(b, expression.left), lowerRanged(b, expression.right));
    case "not":
    case "and":
    case "or":
    case "comparison":
    case "typeTest":
      return void lowerChoice(b, { arms: [{ condition: expression, body: 1 }], otherwise: 0 }, (truth) =>
        b.perform(constant(truth)),
      );
    case "new":
      return lowerNew(b, expression);
    case "list":
      return lowerList(b, expression);
    default: {
      const values = lowerPushes(b, expression);
      return values.length === 1 ? values[0] : code(values);
    }
  }
}

/** Values that push the words of a small expression. One of them may push several. */
export function lowerPushes(b: Builder, original: Expression): Value[] {
  b.countParts(original);
  const expression = throughInterface(b, original);
  const { span, type } = expression;
  const size = sizeOf(type);
  const pushedBy = (build: () => Value[] | undefined): Value[] => {
    const value = b.selfContained(span, () => {
      const values = build();
      return values && (values.length === 1 ? values[0] : code(values));
    });
    return [marked(value, referencesIn(type))];
  };
  if (expression.kind === "zero") return Array<Value>(size).fill(zero);
  if (expression.kind === "call" && expression.word === "PROC")
    return pushedBy(() => [b.rules.call(expression)]);
  if (expression.kind === "choice")
    return pushedBy(() => void lowerChoice(b, expression, (body) => b.perform(...lowerPushes(b, body))));
  if (expression.kind === "let") return pushedBy(() => lowerPushes(b, letBody(b, expression)));
  if (isConstructor(expression) && expression.kind !== "all")
    return pushesOfParts(b, countedParts(b, expression), size);
  if (size === 1 && !needsPlace.has(expression.kind)) return [lowerValue(b, expression)];
  return pushedBy(() =>
    size === 1 ? [read(lowerPlace(b, expression))] : wordsAt(b, lowerPlace(b, expression), size),
  );
}

/** Where the value of any expression is: in a temporary, unless it has a place of its own. */
export function lowerPlace(b: Builder, original: Expression): Place {
  b.countParts(original);
  const expression = throughInterface(b, original);
  switch (expression.kind) {
    case "entity":
      return expression.entity.kind === "variable"
        ? placeOfVariable(b, expression.entity)
        : spilled(b, expression);
    case "field":
      return placeOfField(b, expression);
    case "element":
      return placeOfElement(b, expression);
    case "dereference":
      return placeOfTarget(b, expression.value, expression.type);
    case "view":
      return lowerPlace(b, expression.value);
    case "let":
      return lowerPlace(b, letBody(b, expression));
    case "assignment": {
      // A variable costs nothing to read back. Any other target would have to be found again.
      if (expression.target.kind === "entity") {
        lowerEffect(b, expression);
        return lowerPlace(b, expression.target);
      }
      const source = spilled(b, expression.value);
      copy(b, source, lowerPlace(b, expression.target), sizeOf(expression.type));
      return source;
    }
    case "fault":
      emitFault(b, expression.message);
      return b.placeFor(expression.type);
    case "call":
      return expression.word === "PROC" ? spilled(b, expression) : b.rules.raise(expression);
    case "unknown":
      throw new SourceError(expression.span, codes.cannotCompile, "this cannot be compiled");
    default:
      return tableFor(b, expression) ?? spilled(b, expression);
  }
}

/** A temporary that holds the value. */
function spilled(b: Builder, expression: Expression): Place {
  const size = sizeOf(expression.type);
  const place = b.placeFor(expression.type);
  if (expression.kind === "all") fillWithAll(b, place, expression);
  else if (size <= smallWords) assign(b, place, expression);
  else if (expression.kind === "choice") lowerChoice(b, expression, (body) => initialize(b, place, body));
  else if (expression.kind === "call" && expression.word === "PROC")
    copy(b, placeAt(marked(b.rules.call(expression), "pointer")), place, size);
  else initialize(b, place, expression);
  return place;
}

export function lowerEffect(b: Builder, expression: Expression): void {
  if (expression.kind === "assignment") {
    const { target, value } = expression;
    assignTo(b, target, value);
    if (target.kind === "entity" && target.entity.kind === "variable") b.current.ranges.forget(target.entity);
  } else if (expression.kind === "let") {
    lowerEffect(b, letBody(b, expression));
  } else if (expression.kind === "view") {
    lowerEffect(b, expression.value);
  } else if (expression.kind === "call" && expression.word === "PROC") {
    const dropped = Array<undefined>(wordsPassed(sizeOf(expression.type))).fill(undefined);
    b.emit({ kind: "set", targets: dropped, values: [b.rules.call(expression)] });
  } else lowerPlace(b, expression);
}

/** The value is worked out before the target, which shows only if one of them assigns to a variable. */
function assignTo(b: Builder, target: Expression, value: Expression): void {
  const [place, steps] = b.capturing(() => lowerPlace(b, target));
  const size = sizeOf(value.type);
  const isFixed = place.word.kind === "local" || place.word.address.kind === "constant";
  const isFoundLast = steps.length === 0 && !place.bits && (size === 1 || isFixed);
  const source = !isFoundLast && [target, value].some(mayAssign) ? spilled(b, value) : undefined;
  for (const step of steps) b.emit(step);
  if (source) copy(b, source, place, size);
  else assign(b, place, value);
}

/** A place that will still hold the value once the operands after it have been worked out. */
export function placeBefore(b: Builder, expression: Expression, later: readonly Expression[]): Place {
  return later.some(mayAssign) ? spilled(b, expression) : lowerPlace(b, expression);
}

function letBody(b: Builder, { variable, value, effects = [], body }: Let): Expression {
  initialize(b, { word: wordOf(b.declare(variable)) }, value);
  for (const effect of effects) lowerEffect(b, effect);
  return body;
}

function emitFault(b: Builder, message: string): void {
  const check: Value = { kind: "check", value: zero, bound: zero, fault: { kind: "other", message } };
  b.emit({ kind: "set", targets: [undefined], values: [check] });
}

export function lowerChoice<Body>(b: Builder, choice: Choice<Body>, lower: (body: Body) => void): void {
  const { arms, otherwise } = choice;
  const end = b.newLabel();
  const { ranges } = b.current;
  for (const { condition, body } of arms) {
    const next = b.newLabel();
    b.inScope(() => lowerBranch(b, condition, false, next));
    ranges.assuming(condition, true, () => b.inScope(() => lower(body)));
    b.jump(end);
    b.label(next);
  }
  ranges.assuming(arms.length === 1 ? arms[0].condition : undefined, false, () => lower(otherwise));
  b.label(end);
}

/** Jumps if the condition has the value `sense`, and otherwise goes on. */
export function lowerBranch(b: Builder, condition: Expression, sense: boolean, to: string): void {
  b.perform(b.selfContained(condition.span, () => void lowerTest(b, condition, sense, to)));
}

function lowerTest(b: Builder, condition: Expression, sense: boolean, to: string): void {
  switch (condition.kind) {
    case "not":
      return lowerTest(b, condition.value, !sense, to);
    case "and":
    case "or": {
      // The value of the left operand that decides the result.
      const deciding = condition.kind === "or";
      const past = b.newLabel();
      lowerTest(b, condition.left, deciding, sense === deciding ? to : past);
      b.current.ranges.assuming(condition.left, !deciding, () => lowerBranch(b, condition.right, sense, to));
      return b.label(past);
    }
    case "comparison": {
      const { left, right } = condition;
      const relation = sense ? condition.relation : opposites[condition.relation];
      if (sizeOf(left.type) !== 1) return compareWords(b, left, right, relation === "=", to);
      return compareAndJump(b, lowerRanged(b, left), relation, lowerRanged(b, right), to);
    }
    case "typeTest": {
      const typeCode: Value = { kind: "memory", address: lowerValue(b, condition.value), offset: -1 };
      return b.jumpIf(typeCode, sense ? "=" : "#", constant(b.statics.typeCode(condition.tested)), to);
    }
    case "let":
      return lowerTest(b, letBody(b, condition), sense, to);
    default:
      return b.jumpIf(lowerValue(b, condition), sense ? "#" : "=", zero, to);
  }
}

/** Jumps if the two are the same, or else if they differ. */
function compareWords(b: Builder, left: Expression, right: Expression, ifSame: boolean, to: string): void {
  const size = sizeOf(left.type);
  const first = pinned(b, placeBefore(b, left, [right]));
  const second = pinned(b, lowerPlace(b, right));
  if (size > smallWords) {
    const same = code([addressOf(first), addressOf(second), constant(size)], "CALL Mesa_Same");
    return b.jumpIf(same, ifSame ? "#" : "=", zero, to);
  }
  const past = b.newLabel();
  const others = wordsAt(b, second, size);
  wordsAt(b, first, size).forEach((word, index) => b.jumpIf(word, "#", others[index], ifSame ? past : to));
  if (ifSame) b.jump(to);
  b.label(past);
}

/** The kinds of one word that only `lowerPlace` handles. */
const needsPlace = new Set<Expression["kind"]>(["assignment", "fault", "call", "all", "unknown"]);
