/** Statements, loops and the ways out of them. */
import type { Span } from "../../source/source-file";
import type * as Tree from "../syntax/tree";
import { codes } from "./checker";
import type { List } from "./constructors";
import { declaring, inside, labelIn, type Activity, type Context, type Sequel } from "./context";
import { valueOf } from "./conversions";
import { Expressions } from "./expressions";
import type { Entity, Expression, Label, Loop, Ordinal, Statement, Values, Variable } from "./model";
import { negation, signOf } from "./operators";
import { card, int, recordOf, unknown } from "./predeclared";
import { fieldOf } from "./records";
import type { Branches } from "./selections";

export const sequence = (statements: readonly Statement[], entities: readonly Entity[] = []): Statement => ({
  kind: "block",
  entities,
  statements,
});
export const step = (span: Span): Statement => ({ kind: "step", span });
export const evaluate = (expression: Expression): Statement => ({ kind: "evaluate", expression });
export const jump = (label: Label): Statement => ({ kind: "jump", label });
export const newLabel = (): Label => ({ kind: "label" });
const noStatement = sequence([]);

/** What a loop's heading comes to. */
interface Iteration extends Pick<Loop, "counter" | "advance"> {
  readonly context: Context;
  readonly variables: readonly Variable[];
  readonly before: readonly Statement[];
  /** What begins each time round. */
  readonly first?: Statement;
}

export abstract class Statements extends Expressions {
  protected abstract block(node: Tree.Block, context: Context): Statement;
  /** `loop` makes the loop itself of the body, less its REPEAT. */
  protected abstract loopBody(
    node: Tree.Block,
    context: Context,
    exit: Label,
    loop: (body: Statement) => Statement[],
  ): Statement;

  private readonly branches: Branches<Tree.Statement, Statement> = {
    check: (node, context) => this.statement(node, context),
    bind: (variable, value, body) => sequence([{ kind: "initialize", variable, value }, body], [variable]),
  };

  protected statement(node: Tree.Statement, context: Context): Statement {
    if (node.kind === "block") return this.block(node, context);
    return this.withSequel(context, (inner) =>
      node.kind === "loop" ? this.loop(node, inner) : sequence([step(node.span), this.simple(node, inner)]),
    );
  }

  /** Puts the labels that RETRY and CONTINUE need round a statement, if any catch phrase of it has them. */
  protected withSequel(
    context: Context,
    check: (context: Context) => Statement,
    sequel: Sequel = {},
  ): Statement {
    const statement = check({ ...context, sequel });
    const { retry, next } = sequel;
    return retry || next ? sequence([retry ?? noStatement, statement, next ?? noStatement]) : statement;
  }

  private simple(node: Exclude<Tree.Statement, Tree.Block | Tree.Loop>, context: Context): Statement {
    switch (node.kind) {
      case "expressionStatement":
        return evaluate(this.effect(node.expression, context));
      case "ifStatement": {
        const arms = [
          {
            condition: this.condition(node.condition, context),
            body: this.statement(node.consequent, context),
          },
        ];
        return {
          kind: "choose",
          arms,
          otherwise: node.otherwise ? this.statement(node.otherwise, context) : noStatement,
        };
      }
      case "selectStatement": {
        const { holder, arms, otherwise = noStatement } = this.selection(node, context, this.branches);
        const choose: Statement = { kind: "choose", arms, otherwise };
        return holder ? this.branches.bind(holder.variable, holder.value, choose) : choose;
      }
      case "goto":
        return this.jumpTo(
          labelIn(context, node.label.text),
          node.span,
          `there is no label '${node.label.text}' to go to`,
        );
      case "return":
        return node.word === "RETURN" ? this.returning(node, context) : this.resuming(node, context);
      case "jump":
        return this.jumping(node, context);
      case "free":
        return evaluate(this.leftOut(node.span, "FREE", "the freeing and collecting of storage"));
      case "missing":
        return noStatement;
    }
  }

  private effect(node: Tree.Expression, context: Context): Expression {
    if (node.kind === "assignment") return this.assignment(node, context, true);
    const value = node.kind === "transfer" ? this.expression(node, context) : this.invocation(node, context);
    const hasResults =
      value.kind === "call" && value.word === "PROC" && value.signature.results.fields.length > 0;
    if (hasResults)
      this.diagnostics.warning(
        node.span,
        codes.unusedResult,
        "this call's results are not used; write [] ← before it",
      );
    return value;
  }

  private jumpTo(label: Label | undefined, span: Span, otherwise: string): Statement {
    return label ? jump(label) : evaluate(this.doubt(span, otherwise));
  }

  private jumping({ word, span }: Tree.Jump, { loop, handler }: Context): Statement {
    switch (word) {
      case "NULL":
        return noStatement;
      case "STOP":
        return evaluate(this.leftOut(span, word, "the starting and copying of modules by hand"));
      case "EXIT":
      case "LOOP":
        return loop
          ? jump(word === "EXIT" ? loop.exit : loop.next)
          : evaluate(this.mistake(span, `${word} must be inside a loop`));
      default:
        if (!handler) return evaluate(this.mistake(span, `${word} must be inside a catch phrase`));
        if (word === "REJECT") return { kind: "reject" };
        return jump(
          word === "RETRY"
            ? (handler.sequel.retry ??= { kind: "label", isBehind: true })
            : (handler.sequel.next ??= newLabel()),
        );
    }
  }

  private resuming(node: Tree.Return, context: Context): Statement {
    if (!context.handler) return evaluate(this.mistake(node.span, "RESUME must be inside a catch phrase"));
    return { kind: "return", values: this.results(node, context.handler, context) };
  }

  /** A catch phrase that returns leaves the results in its procedure's variables, and goes to that procedure's end. */
  private returning(node: Tree.Return, context: Context): Statement {
    const { procedure, handler } = context;
    if (!procedure) return evaluate(this.doubt(node.span, "RETURN must be inside a procedure"));
    const values = this.results(node, procedure, context);
    if (!handler) return { kind: "return", values };
    const { span } = node;
    const type = recordOf(procedure.signature.results);
    const variable: Variable = { kind: "variable", name: "", type };
    const body = valueOf(variable, span);
    const effects = procedure.results.map((result, index) =>
      this.assigning(
        valueOf(result, span),
        fieldOf(body, type.shape.fields[index], span),
        context,
        false,
        span,
      ),
    );
    const saving =
      values &&
      evaluate({
        kind: "let",
        variable,
        value: { kind: "record", values, type, span },
        effects,
        body,
        type,
        span,
      });
    return sequence([saving ?? noStatement, jump((procedure.end ??= newLabel()))]);
  }

  private results(
    { value: node, span, word }: Tree.Return,
    { signature, results }: Activity,
    context: Context,
  ): Values | undefined {
    const { fields } = signature.results;
    if (signature === unknownSignature) return node && void this.expression(node, context, unknown);
    if (!node) {
      if (fields.some(({ name, defaultValue, type }) => !name && !defaultValue && !type.defaultValue))
        this.mistake(span, `this ${word} needs a value`);
      return undefined;
    }
    const list: List =
      node.kind === "constructor" ? node : { arguments: [{ kind: "argument", value: node, span }], span };
    const only = list.arguments.length === 1 && !list.arguments[0].key ? list.arguments[0].value : undefined;
    const first = only && fields.length > 1 ? this.expression(only, context, fields[0].type) : undefined;
    if (
      first &&
      (first.type.kind === "unknown" || (first.type.kind === "record" && first.type.shape.isAnonymous))
    )
      return this.passedOn(first, signature.results);
    const nodes = this.matched(list, signature.results, "result");
    if (!nodes) return void this.loosely(list, context);
    return fields.map((field, index) => {
      const item = nodes[index];
      if (item) return first ? this.convert(first, field.type) : this.typed(item, context, field.type);
      if (field.name) return field.defaultValue?.() ?? valueOf(results[index], span);
      return this.omitted(field, `result ${index + 1}`, list.span);
    });
  }

  /** `RETURN[Other[]]`, where that has several results. The first value works them all out. */
  private passedOn(call: Expression, shape: Activity["signature"]["results"]): Values | undefined {
    const { type, span } = call;
    if (type.kind !== "record") return undefined;
    if (type.shape.fields.length !== shape.fields.length) return void this.mismatch(call, recordOf(shape));
    const variable: Variable = { kind: "variable", name: "", type };
    const [body, ...others] = type.shape.fields.map((field, index) =>
      this.convert(fieldOf(valueOf(variable, span), field, span), shape.fields[index].type),
    );
    return [{ kind: "let", variable, value: call, body, type: body.type, span }, ...others];
  }

  private loop(node: Tree.Loop, outer: Context): Statement {
    const { span, test } = node;
    const { context, variables, before, first, counter, advance } = this.iteration(node, outer);
    const [exit, next, finished] = [newLabel(), newLabel(), newLabel()];
    const stated = test && this.condition(test.condition, context);
    const condition = stated && test.word === "UNTIL" ? negation(stated, stated.span) : stated;
    const leaving: Statement[] =
      condition && counter
        ? [{ kind: "choose", arms: [{ condition, body: noStatement }], otherwise: jump(finished) }]
        : [];
    const loop = (body: Statement): Statement[] => [
      {
        kind: "loop",
        span,
        counter,
        advance,
        condition: counter ? undefined : condition,
        body: sequence([first ?? noStatement, ...leaving, body, next]),
      },
      finished,
    ];
    return sequence(
      [...before, this.loopBody(node.body, inside(context, { loop: { exit, next } }), exit, loop), exit],
      variables,
    );
  }

  private iteration({ iterator, span }: Tree.Loop, outer: Context): Iteration {
    if (!iterator) return { context: outer, variables: [], before: [] };
    const { variable: name } = iterator;
    const type = iterator.type && this.noted(name ? [name] : [], this.type(iterator.type, outer));
    const own = name && type && this.newVariable(name, type, outer, iterator.kind === "rangeIterator");
    const context = own ? declaring(outer, name, own) : outer;
    const target = name && this.expression(name, context);
    const heading = { context, variables: own ? [own] : [], before: [step(span)] };
    if (iterator.kind === "rangeIterator")
      return { ...heading, ...this.counting(iterator, own, target, outer) };
    const assign = (value: Tree.Expression, where: Context): Statement =>
      target
        ? evaluate(
            this.assigning(target, this.expression(value, where, target.type), context, true, value.span),
          )
        : noStatement;
    return {
      ...heading,
      before: [step(span), assign(iterator.first, outer)],
      advance: assign(iterator.next, context),
    };
  }

  /** A variable that the loop does not declare may be changed by anything, so it gets a copy of a hidden counter. */
  private counting(
    node: Tree.RangeIterator,
    own: Variable | undefined,
    target: Expression | undefined,
    context: Context,
  ): Pick<Iteration, "counter" | "first"> {
    const { span, isDecreasing } = node;
    const interval = this.interval(node.range, context, target?.type);
    if (!interval) return {};
    const low = interval.includesLow ? interval.low : this.stepped(interval.low, 1, span);
    const domain: Ordinal = {
      ...(signOf(low) !== "signed" && signOf(interval.high) === "unsigned" ? card : int),
      family: interval.low.type.family,
    };
    const isCountable = own && this.reveal(own.type).kind === "ordinal";
    const variable: Variable = isCountable ? own : { kind: "variable", name: "", type: domain };
    const counter = {
      variable,
      low: this.convert(low, domain),
      high: this.convert(interval.high, domain),
      includesHigh: interval.includesHigh,
      isDecreasing,
    };
    if (!target) return { counter };
    if (!isCountable)
      return {
        counter,
        first: evaluate(this.assigning(target, valueOf(variable, span), context, true, span)),
      };
    this.convert({ kind: "zero", type: interval.low.type, span: node.range.span }, own.type);
    return { counter };
  }

  protected newVariable(
    { text, span }: Pick<Tree.Name, "text"> & { span?: Span },
    type: Variable["type"],
    context: Context,
    isReadOnly = false,
  ): Variable {
    const variable: Variable = { kind: "variable", name: text, span, type, isReadOnly };
    this.owners.set(variable, context.handler ?? context.procedure ?? this);
    return variable;
  }
}

/** That of a procedure or a signal whose type is not known. */
export const unknownSignature: Activity["signature"] = {
  kind: "transfer",
  word: "SIGNAL",
  parameters: { fields: [] },
  results: { fields: [] },
};
