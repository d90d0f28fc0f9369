/** Expressions, for their values, their places, their effects, or the jumps that they decide. */
import { opposites } from "../../syntax/comparisons";
import { mayAssign } from "../../types/effects";
import { sizeOf } from "../../types/layout";
import type { Call, Choice, Expression, Let, Procedure } from "../../types/model";
import { Refusal } from "../refusal";
import { code, constant, zero, type Value } from "../words";
import { AggregateLowering } from "./aggregates";
import { wordOf } from "./builder";
import { isConstructor } from "./parts";
import { addressOf, placeAt, smallWords, type Place } from "./places";

export abstract class ExpressionLowering extends AggregateLowering {
  /** Pushes the results of a procedure if they are small, and else their address. */
  protected abstract call(call: Call): Value;
  /** Raises a signal, and gives the place of its results. */
  protected abstract raise(call: Call): Place;
  protected abstract procedureValue(procedure: Procedure): Value;

  protected value(expression: Expression): Value {
    return this.selfContained(expression.span, () => this.word(this.bound(expression)));
  }

  /** An item of an interface stands for what is exported under its name. */
  protected bound(expression: Expression): Expression {
    if (expression.kind !== "entity" || expression.entity.kind !== "item") return expression;
    const found = this.bind(expression.entity, expression.span);
    const isEntity = found.kind === "variable" || found.kind === "procedure" || found.kind === "signal";
    return isEntity ? { ...expression, entity: found } : this.bound(found);
  }

  protected constantWord(original: Expression): Value | undefined {
    const expression = this.bound(original);
    const { type } = expression;
    switch (expression.kind) {
      case "number":
        return constant(expression.value);
      case "text":
        return type.kind === "reference" && type.target
          ? this.statics.string(expression.text, type.target())
          : undefined;
      case "atom":
        return this.statics.atom(expression.name);
      case "view":
        return this.constantWord(expression.value);
      case "entity": {
        const { entity } = expression;
        if (entity.kind === "signal") return this.statics.signal(entity);
        return entity.kind === "procedure" && !entity.isNested ? this.procedureValue(entity) : undefined;
      }
      default:
        return undefined;
    }
  }

  /** Undefined if the steps that it emits leave the word on the stack. */
  private word(expression: Expression): Value | undefined {
    this.countParts(expression);
    const known = this.constantWord(expression);
    if (known) return known;
    switch (expression.kind) {
      case "entity":
        return expression.entity.kind === "procedure"
          ? this.procedureValue(expression.entity)
          : this.read(this.place(expression));
      case "field":
      case "element":
      case "dereference":
        return this.read(this.place(expression));
      case "address":
        return addressOf(this.place(expression.value));
      case "view":
        return this.value(expression.value);
      case "fit":
        return expression.type.kind === "ordinal"
          ? this.fitted(this.ranged(expression.value), expression.type, "range")
          : zero;
      case "arithmetic": {
        const { operator, left, right, type } = expression;
        return this.arithmetic(
          operator,
          this.ranged(left),
          this.ranged(right),
          type.kind === "ordinal" && type.low < 0,
        );
      }
      case "not":
      case "and":
      case "or":
      case "comparison":
      case "typeTest":
        return void this.choose({ arms: [{ condition: expression, body: 1 }], otherwise: 0 }, (truth) =>
          this.perform(constant(truth)),
        );
      case "new":
        return this.allocation(expression);
      case "list":
        return this.list(expression);
      default: {
        const values = this.pushes(expression);
        return values.length === 1 ? values[0] : code(values);
      }
    }
  }

  protected pushes(original: Expression): Value[] {
    this.countParts(original);
    const expression = this.bound(original);
    const { span, type } = expression;
    const size = sizeOf(type);
    const pushedBy = (build: () => Value[] | undefined): Value[] => [
      this.selfContained(span, () => {
        const values = build();
        return values && (values.length === 1 ? values[0] : code(values));
      }),
    ];
    if (expression.kind === "zero") return Array<Value>(size).fill(zero);
    if (expression.kind === "call" && expression.word === "PROC")
      return pushedBy(() => [this.call(expression)]);
    if (expression.kind === "choice")
      return pushedBy(() => void this.choose(expression, (body) => this.perform(...this.pushes(body))));
    if (expression.kind === "let") return pushedBy(() => this.pushes(this.letBody(expression)));
    if (isConstructor(expression) && expression.kind !== "all")
      return this.pushesOfParts(this.partsOf(expression), size);
    if (size === 1 && !needsPlace.has(expression.kind)) return [this.value(expression)];
    return pushedBy(() =>
      size === 1 ? [this.read(this.place(expression))] : this.wordsAt(this.place(expression), size),
    );
  }

  protected place(original: Expression): Place {
    this.countParts(original);
    const expression = this.bound(original);
    switch (expression.kind) {
      case "entity":
        return expression.entity.kind === "variable"
          ? this.placeOfVariable(expression.entity)
          : this.spilled(expression);
      case "field":
        return this.placeOfField(expression);
      case "element":
        return this.placeOfElement(expression);
      case "dereference":
        return this.placeOfTarget(expression);
      case "view":
        return this.place(expression.value);
      case "let":
        return this.place(this.letBody(expression));
      case "assignment": {
        // A variable can be read back for nothing. Any other target would have to be found again.
        if (expression.target.kind === "entity") {
          this.effect(expression);
          return this.place(expression.target);
        }
        const source = this.spilled(expression.value);
        this.copy(source, this.place(expression.target), sizeOf(expression.type));
        return source;
      }
      case "fault":
        this.fault(expression.message);
        return { word: wordOf(this.temporary(sizeOf(expression.type))) };
      case "call":
        return expression.word === "PROC" ? this.spilled(expression) : this.raise(expression);
      case "unknown":
        throw new Refusal("this cannot be compiled", expression.span);
      default:
        return this.tableFor(expression) ?? this.spilled(expression);
    }
  }

  /** A temporary that holds the value. */
  private spilled(expression: Expression): Place {
    const size = sizeOf(expression.type);
    const place = { word: wordOf(this.temporary(size)) };
    if (expression.kind === "all") this.fillWithAll(place, expression);
    else if (size <= smallWords) this.assign(place, expression);
    else if (expression.kind === "choice") this.choose(expression, (body) => this.initialize(place, body));
    else if (expression.kind === "call" && expression.word === "PROC")
      this.copy(placeAt(this.call(expression)), place, size);
    else this.initialize(place, expression);
    return place;
  }

  protected effect(expression: Expression): void {
    if (expression.kind === "assignment") {
      const { target, value } = expression;
      this.assignTo(target, value);
      if (target.kind === "entity" && target.entity.kind === "variable")
        this.here.ranges.forget(target.entity);
    } else if (expression.kind === "let") {
      this.effect(this.letBody(expression));
    } else if (expression.kind === "view") {
      this.effect(expression.value);
    } else if (expression.kind === "call" && expression.word === "PROC") {
      const size = sizeOf(expression.type);
      this.emit({
        kind: "set",
        targets: Array<undefined>(size > smallWords ? 1 : size).fill(undefined),
        values: [this.call(expression)],
      });
    } else this.place(expression);
  }

  /** The value is worked out before the target, which shows only if one of them assigns to a variable. */
  private assignTo(target: Expression, value: Expression): void {
    const [place, steps] = this.apart(() => this.place(target));
    const size = sizeOf(value.type);
    const isFixed = place.word.kind === "local" || place.word.address.kind === "constant";
    const isFoundLast = steps.length === 0 && !place.bits && (size === 1 || isFixed);
    const source = !isFoundLast && [target, value].some(mayAssign) ? this.spilled(value) : undefined;
    for (const step of steps) this.emit(step);
    if (source) this.copy(source, place, size);
    else this.assign(place, value);
  }

  /** A place that will still hold the value once the operands after it have been worked out. */
  protected placeBefore(expression: Expression, later: readonly Expression[]): Place {
    return later.some(mayAssign) ? this.spilled(expression) : this.place(expression);
  }

  private letBody({ variable, value, effects = [], body }: Let): Expression {
    this.initialize({ word: wordOf(this.declare(variable)) }, value);
    for (const effect of effects) this.effect(effect);
    return body;
  }

  protected fault(message: string): void {
    const check: Value = { kind: "check", value: zero, bound: zero, fault: { kind: "other", message } };
    this.emit({ kind: "set", targets: [undefined], values: [check] });
  }

  protected choose<Body>({ arms, otherwise }: Choice<Body>, lower: (body: Body) => void): void {
    const end = this.newLabel();
    const { ranges } = this.here;
    for (const { condition, body } of arms) {
      const next = this.newLabel();
      this.inScope(() => this.branch(condition, false, next));
      ranges.assuming(condition, true, () => this.inScope(() => lower(body)));
      this.jump(end);
      this.label(next);
    }
    ranges.assuming(arms.length === 1 ? arms[0].condition : undefined, false, () => lower(otherwise));
    this.label(end);
  }

  /** Jumps if the condition has the value `sense`, and otherwise goes on. */
  protected branch(condition: Expression, sense: boolean, to: string): void {
    this.perform(this.selfContained(condition.span, () => void this.test(condition, sense, to)));
  }

  private test(condition: Expression, sense: boolean, to: string): void {
    switch (condition.kind) {
      case "not":
        return this.test(condition.value, !sense, to);
      case "and":
      case "or": {
        // The value of the left operand that settles the whole.
        const settling = condition.kind === "or";
        const past = this.newLabel();
        this.test(condition.left, settling, sense === settling ? to : past);
        this.here.ranges.assuming(condition.left, !settling, () => this.branch(condition.right, sense, to));
        return this.label(past);
      }
      case "comparison": {
        const { left, right } = condition;
        const relation = sense ? condition.relation : opposites[condition.relation];
        if (sizeOf(left.type) !== 1) return this.compareWords(left, right, relation === "=", to);
        return this.compareAndJump(this.ranged(left), relation, this.ranged(right), to);
      }
      case "typeTest": {
        const typeCode: Value = { kind: "memory", address: this.value(condition.value), offset: -1 };
        return this.jumpIf(
          typeCode,
          sense ? "=" : "#",
          constant(this.statics.typeCode(condition.tested)),
          to,
        );
      }
      case "let":
        return this.test(this.letBody(condition), sense, to);
      default:
        return this.jumpIf(this.value(condition), sense ? "#" : "=", zero, to);
    }
  }

  private compareWords(left: Expression, right: Expression, jumpsIfSame: boolean, to: string): void {
    const size = sizeOf(left.type);
    const [first, second] = [this.pinned(this.placeBefore(left, [right])), this.pinned(this.place(right))];
    if (size > smallWords) {
      const same = code([addressOf(first), addressOf(second), constant(size)], "CALL Mesa_Same");
      return this.jumpIf(same, jumpsIfSame ? "#" : "=", zero, to);
    }
    const [past, others] = [this.newLabel(), this.wordsAt(second, size)];
    this.wordsAt(first, size).forEach((word, index) =>
      this.jumpIf(word, "#", others[index], jumpsIfSame ? past : to),
    );
    if (jumpsIfSame) this.jump(to);
    this.label(past);
  }
}

/** The kinds that `word` leaves to `pushes`, and that leaves to `place`. */
const needsPlace: ReadonlySet<Expression["kind"]> = new Set([
  "assignment",
  "fault",
  "call",
  "all",
  "unknown",
] as const);
