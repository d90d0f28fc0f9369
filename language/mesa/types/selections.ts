/** SELECT and WITH, as statements or as expressions. */
import type { Span } from "../../source/source-file";
import type * as Tree from "../syntax/tree";
import { unknownAt } from "./checker";
import { declaring, type Context } from "./context";
import { dereferenced, valueOf, viewed } from "./conversions";
import { typeText } from "./describe";
import { seemsToAssign } from "./effects";
import type { Expression, RecordType, Variable, Variant } from "./model";
import { logical, truth } from "./operators";
import { bool, numberOf, referenceTo } from "./predeclared";
import { boundTo, fieldOf, openUnionOf, tailIn } from "./records";
import { References } from "./references";

/** How the arms of one kind of selection are checked, and how one is given a variable of its own. */
export interface Branches<Node, Body> {
  check(node: Node, context: Context): Body;
  bind(variable: Variable, value: Expression, body: Body): Body;
}

interface Arms<Body> {
  readonly arms: { condition: Expression; body: Body }[];
  readonly otherwise: Body | undefined;
}

/** What is selected on is worked out once, into the `holder`, unless it is a constant or a variable. */
export interface Selection<Body> extends Arms<Body> {
  readonly holder?: { readonly variable: Variable; readonly value: Expression };
}

export abstract class Selections extends References {
  protected selection<Node, Body>(
    node: Tree.Select<string, Node>,
    context: Context,
    branches: Branches<Node, Body>,
  ): Selection<Body> {
    const { binding, subject } = node;
    const value = this.expression(binding?.value ?? subject ?? { kind: "missing", span: node.span }, context);
    if (binding && node.arms.some(({ variable }) => !variable))
      return this.byVariant(node, binding, value, context, branches);
    const isSteady = !node.arms.some(({ tests }) => tests.some(seemsToAssign));
    const { holder, held } = holding(value, binding?.name, isSteady);
    const inner = binding ? this.opening(binding, held, context) : context;
    const arms = node.arms.map((arm) =>
      arm.variable
        ? this.typedArm(arm, arm.variable, held, inner, branches)
        : this.testedArm(arm, held, inner, branches),
    );
    return { holder, arms, otherwise: node.otherwise && branches.check(node.otherwise, inner) };
  }

  /** The context inside OPEN, or inside an arm of WITH. */
  protected opening(binding: Tree.Binding, value: Expression, context: Context): Context {
    if (binding.name) this.typesOfNames.set(binding.name, value.type);
    return declaring(context, binding.name ?? binding, { kind: "alias", value });
  }

  private testedArm<Node, Body>(
    arm: Tree.Arm<Node>,
    subject: Expression,
    context: Context,
    branches: Branches<Node, Body>,
  ): Arms<Body>["arms"][number] {
    const conditions = arm.tests.map((test) => this.tested(subject, test, context));
    return { condition: anyOf(conditions, arm.span), body: branches.check(arm.body, context) };
  }

  private tested(subject: Expression, test: Tree.Test, context: Context): Expression {
    const { span } = test;
    const held = { ...subject, span };
    if (test.kind === "rangeTest") return this.inRange(held, test.range, test.isNegated, context, span);
    return this.comparison(
      held,
      test.operator,
      this.expression(test.value, context, this.hintFrom(subject)),
      span,
    );
  }

  /** `leaf: REF Leaf => …`, which NIL never takes. */
  private typedArm<Node, Body>(
    arm: Tree.Arm<Node>,
    field: Tree.Field,
    value: Expression,
    context: Context,
    branches: Branches<Node, Body>,
  ): Arms<Body>["arms"][number] {
    const [name] = field.names;
    const { span } = field;
    const subject = viewed({ ...value, span }, this.reveal(value.type));
    const type = this.noted(field.names, this.type(field.type, context));
    const variable: Variable = { kind: "variable", name: name.text, span: name.span, type };
    const isThere = subject.type.kind === "reference" ? this.isNil(subject, "#") : truth(true, span);
    const body = branches.check(arm.body, declaring(context, name, variable));
    return {
      condition: logical("and", isThere, this.typeTest(subject, type, span), span),
      body: branches.bind(variable, viewed(subject, type), body),
    };
  }

  private byVariant<Node, Body>(
    node: Tree.Select<string, Node>,
    binding: Tree.Binding,
    value: Expression,
    context: Context,
    branches: Branches<Node, Body>,
  ): Selection<Body> {
    const layers = this.layersOf(value);
    const found = layers.find(({ type }) => openUnionOf(type));
    const isKnown = layers.every(
      ({ type }) =>
        type.kind !== "unknown" &&
        (type.kind !== "record" || type.shape.fields.at(-1)?.type.kind !== "unknown"),
    );
    if (!found && isKnown)
      this.mistake(binding.span, `${typeText(value.type)} has no variants to select from`);
    const { holder, held: record } = holdingRecord(found ?? unknownAt(binding.span), binding.name);
    const unbound = this.opening(binding, record, context);
    const tag = this.tagOf(record, node.subject, unbound);
    const arms = node.arms.map((arm) => {
      if (arm.variable) return this.typedArm(arm, arm.variable, record, unbound, branches);
      const variants = arm.tests.map((test) => this.variantTested(test, record));
      const conditions = variants.map((variant, index) => {
        const { span } = arm.tests[index];
        return variant
          ? this.comparison(tag, "=", numberOf(variant.tagValue, tag.type, span), span)
          : this.tested(tag, arm.tests[index], context);
      });
      const [first] = variants;
      const isBound = first && variants.every((variant) => variant?.shape === first.shape);
      const inner = isBound
        ? this.opening(binding, viewed(record, boundTo(record.type as RecordType, first)), context)
        : unbound;
      return { condition: anyOf(conditions, arm.span), body: branches.check(arm.body, inner) };
    });
    return { holder, arms, otherwise: node.otherwise && branches.check(node.otherwise, unbound) };
  }

  private tagOf(record: Expression, computed: Tree.Expression | undefined, context: Context): Expression {
    const { span } = record;
    const union = openUnionOf(record.type);
    if (!union) return unknownAt(span);
    if (computed) return this.typed(computed, context, union.tag.type);
    if (union.storage === "stored") return fieldOf(tailIn(record, span), union.tag, span);
    return this.doubt(span, "this record does not store its tag; give it after SELECT");
  }

  private variantTested(test: Tree.Test, { type }: Expression): Variant | undefined {
    const name =
      test.kind === "valueTest" && test.operator === "=" && test.value.kind === "name"
        ? test.value.text
        : undefined;
    return openUnionOf(type)?.variants.find((variant) => variant.name === name);
  }
}

/** As a balanced tree, since an arm may have hundreds of tests. */
function anyOf(conditions: readonly Expression[], span: Span): Expression {
  if (conditions.length <= 1) return conditions.at(0) ?? { ...unknownAt(span), type: bool };
  const half = conditions.length >> 1;
  return logical("or", anyOf(conditions.slice(0, half), span), anyOf(conditions.slice(half), span), span);
}

type Holding = Pick<Selection<unknown>, "holder"> & { readonly held: Expression };

/** `isSteady` says that no test can change a variable. */
function holding(value: Expression, name: Tree.Name | undefined, isSteady: boolean): Holding {
  if (!name && (value.kind === "number" || (value.kind === "entity" && isSteady))) return { held: value };
  const variable: Variable = { kind: "variable", name: name?.text ?? "", span: name?.span, type: value.type };
  return { holder: { variable, value }, held: valueOf(variable, value.span) };
}

/** An arm may assign to the record's fields, so it is the record's address that is held, if it has one. */
function holdingRecord(record: Expression, name?: Tree.Name): Holding {
  const { type, span } = record;
  if (record.kind === "unknown" || rootOf(record).kind === "entity") return { held: record };
  const isInMemory = ["dereference", "element"].includes(rootOf(record).kind);
  if (!isInMemory) return holding(record, name, true);
  const pointer: Expression =
    record.kind === "dereference"
      ? record.value
      : { kind: "address", value: record, type: referenceTo(type, "POINTER"), span };
  const variable: Variable = {
    kind: "variable",
    name: name?.text ?? "",
    span: name?.span,
    type: pointer.type,
  };
  return {
    holder: { variable, value: pointer },
    held: dereferenced(valueOf(variable, span), span) ?? unknownAt(span),
  };
}

function rootOf(value: Expression): Expression {
  return value.kind === "field" ? rootOf(value.base) : value.kind === "view" ? rootOf(value.value) : value;
}
