/** Blocks and their declarations. */
import type { Span } from "../../source/source-file";
import type * as Tree from "../syntax/tree";
import { Bodies } from "./bodies";
import { inside, type Context, type Declarer, type Meaning, type Sequel } from "./context";
import { typeText } from "./describe";
import { seemsToAssign } from "./effects";
import type { Code, Entity, Expression, Label, Procedure, Statement, Type, Variable } from "./model";
import { isConstantValue } from "./operands";
import { unknown } from "./predeclared";
import { initialValueOf } from "./records";
import { jump, newLabel, sequence, step, unknownSignature } from "./statements";

/** A name that a block declares. */
export interface Declared {
  readonly name: Tree.Name;
  readonly entity: Entity;
  /** The body of a procedure variable. */
  readonly hidden?: Procedure;
  /** Gives a variable its first value. `end` is the offset at which its declaration ends. */
  readonly initialization?: { readonly run: () => Statement; readonly end: number };
}

export interface Declarations {
  /** Inside the block. */
  readonly context: Context;
  /** In the arms of its EXITS or REPEAT, which cannot go to its own labels. */
  readonly afterwards: Context;
  /** One for each of those arms. */
  readonly labels: readonly Label[];
  readonly declared: ReadonlyMap<Tree.Name, () => Declared>;
}

export abstract class Blocks extends Bodies {
  /** What a declaration without a value means in an interface. */
  protected abstract promised(name: Tree.Name, node: Tree.ValueDeclaration, type: Type): Entity | undefined;

  protected block(node: Tree.Block, context: Context): Statement {
    return this.contents(node, this.declarations(node, context, false));
  }

  /** The arms of REPEAT stand outside the loop, so EXIT in one of them leaves the loop round this one. */
  protected loopBody(
    node: Tree.Block,
    context: Context,
    exit: Label,
    loop: (body: Statement) => Statement[],
  ): Statement {
    const declarations = this.declarations(node, context, false);
    const body = this.guardedBody(node, declarations);
    const after = inside(declarations.afterwards, { loop: context.outer?.loop });
    const finished = node.exits
      .filter((arm) => arm.labels.length === 0)
      .map((arm) => this.statement(arm.body, after));
    return sequence(
      [...loop(body), ...finished, ...this.exits(node, declarations.labels, after, exit)],
      entitiesOf(declarations),
    );
  }

  protected contents(node: Tree.Block, declarations: Declarations, entities = entitiesOf): Statement {
    const { labels, afterwards } = declarations;
    const [body, end] = [this.guardedBody(node, declarations), newLabel()];
    return sequence([body, ...this.exits(node, labels, afterwards, end), end], entities(declarations));
  }

  private exits({ exits }: Tree.Block, labels: readonly Label[], context: Context, end: Label): Statement[] {
    return exits.flatMap((arm, index) =>
      arm.labels.length === 0 ? [] : [jump(end), labels[index], this.statement(arm.body, context)],
    );
  }

  private guardedBody(node: Tree.Block, { context, declared }: Declarations): Statement {
    const all = [...declared.values()].map((get) => get());
    const mayBeOvertaken = mayOvertakeDeclarations(node);
    const initializations = all.flatMap(({ initialization }) => initialization?.run() ?? []);
    const body = sequence([
      ...all.flatMap((each) => this.startingValue(each, mayBeOvertaken, node.span)),
      ...initializations,
      ...node.statements.map((statement) => this.statement(statement, context)),
    ]);
    // Now, so that it is known which variables they change before anything is compiled.
    for (const { entity, hidden } of all) (entity.kind === "procedure" ? entity : hidden)?.code();
    if (node.handlers.length === 0) return body;
    return this.withSequel(context, (inner) => ({
      kind: "guarded",
      handlers: this.handlers(node.handlers, inner),
      body,
    }));
  }

  /** What a variable holds from the start of its block, unless nothing can read it before it has its own value. */
  private startingValue(
    { entity: variable, initialization }: Declared,
    mayBeOvertaken: boolean,
    span: Span,
  ): Statement[] {
    if (variable.kind !== "variable") return [];
    const { type, firstUse = Infinity } = variable;
    if (!initialization)
      return [{ kind: "initialize", variable, value: initialValueOf(this.reveal(type), span) }];
    const mayBeReadEarly = firstUse < initialization.end || mayBeOvertaken;
    return mayBeReadEarly ? [{ kind: "initialize", variable, value: { kind: "zero", type, span } }] : [];
  }

  protected declarations(node: Tree.Block, outer: Context, isTopLevel: boolean): Declarations {
    const [meanings, declared] = [new Map<Declarer, () => Meaning>(), new Map<Tree.Name, () => Declared>()];
    const afterwards =
      node.declarations.length + node.opens.length === 0 ? outer : inside(outer, { meanings });
    const labels = node.exits.map(newLabel);
    const byName = node.exits.flatMap((arm, index) =>
      arm.labels.map(({ text }) => [text, labels[index]] as const),
    );
    const context = byName.length === 0 ? afterwards : inside(afterwards, { labels: new Map(byName) });
    for (const binding of node.opens.filter(({ value }) => !this.isModule(value))) {
      const open = (): Meaning => ({ kind: "alias", value: this.expression(binding.value, context) });
      meanings.set(
        binding.name ?? binding,
        this.lazily(open, () => this.circular(binding.span, "OPEN")),
      );
    }
    for (const declaration of node.declarations) {
      const { names, type: typeNode } = declaration;
      const typeName = declaration.kind === "typeDeclaration" ? names.at(0)?.text : undefined;
      const type = this.lazyType(() => (typeNode ? this.type(typeNode, context, typeName) : unknown));
      for (const name of names) {
        const declare = (): Declared =>
          declaration.kind === "typeDeclaration"
            ? { name, entity: this.namedType(name, declaration, type(), context) }
            : this.value(name, declaration, this.noted([name], type()), context, isTopLevel);
        const get = this.lazily(declare, () => ({ name, entity: this.circular(name.span, name.text) }));
        declared.set(name, get);
        meanings.set(name, () => get().entity);
      }
    }
    return { context, afterwards, labels, declared };
  }

  private circular(span: Span, name: string): Entity {
    return { kind: "type", name, type: this.doubt(span, `'${name}' is defined in terms of itself`).type };
  }

  private namedType(
    { text: name, span }: Tree.Name,
    node: Tree.TypeDeclaration,
    stated: Type,
    context: Context,
  ): Entity {
    const size = node.opaqueSize && this.constantOrdinal(node.opaqueSize, context)?.value;
    const plain: Type = node.type
      ? { ...stated, name, defaultValue: undefined }
      : { kind: "opaque", name, secret: { name, size } };
    const defaultValue = this.defaultValue(node.defaultValue, context, () => plain) ?? stated.defaultValue;
    return { kind: "type", name, span, type: this.noted(node.names, { ...plain, defaultValue }) };
  }

  private value(
    name: Tree.Name,
    node: Tree.ValueDeclaration,
    type: Type,
    context: Context,
    isTopLevel: boolean,
  ): Declared {
    const { value: initial, isConstant } = node;
    const { text, span } = name;
    const concrete = this.reveal(type);
    if (node.entry) this.leftOut(span, `an ${node.entry} procedure`, "processes and monitors");
    if (concrete.kind === "record" && concrete.count)
      this.mistake(span, "only NEW can make a record with a sequence; declare a REF to it");
    const item = isTopLevel && !isConstant ? this.promised(name, node, type) : undefined;
    if (item) return { name, entity: item };
    const variable = this.newVariable(name, type, context, isConstant);
    variable.isElusive = isTopLevel;
    const initialized = (value: (inner: Context) => Expression, sequel?: Sequel): Declared => ({
      name,
      entity: variable,
      initialization: {
        run: () =>
          this.withSequel(context, (inner) => initializing(variable, value(inner), node.span, inner), sequel),
        end: node.span.end,
      },
    });
    if (!initial || initial.kind === "trash") return { name, entity: variable };
    if (initial.kind === "machineCode") return initialized(() => this.leftOut(initial.span, "MACHINE CODE"));
    if (initial.kind === "body" || initial.kind === "signalCode") {
      const entity =
        initial.kind === "body"
          ? this.procedure(name, concrete, initial.block, context, isTopLevel)
          : this.signal(name, concrete);
      if (isConstant && entity.type !== unknownSignature) return { name, entity };
      const hidden = entity.kind === "procedure" ? entity : undefined;
      return { ...initialized(() => ({ kind: "entity", entity, type, span })), hidden };
    }
    if (!isConstant) return initialized((inner) => this.typed(initial, inner, type));
    const sequel: Sequel = {};
    const value = this.typed(initial, { ...context, sequel }, type);
    const isFixed = isConstantValue(value) || (isTopLevel && this.module.tree.form === "DEFINITIONS");
    return isFixed
      ? { name, entity: { kind: "constant", name: text, span, value: withType(value, type) } }
      : initialized(() => value, sequel);
  }

  private signal({ text: name, span }: Tree.Name, type: Type): Extract<Entity, { kind: "signal" }> {
    const isSignal = type.kind === "transfer" && type.word !== "PROC";
    if (!isSignal && type.kind !== "unknown") this.doubt(span, "only a SIGNAL or an ERROR can be CODE");
    return { kind: "signal", name, span, type: isSignal ? type : unknownSignature };
  }

  private procedure(
    { text: name, span }: Tree.Name,
    stated: Type,
    block: Tree.Block,
    context: Context,
    isTopLevel: boolean,
  ): Procedure {
    const isProcedure = stated.kind === "transfer" && stated.word === "PROC";
    if (!isProcedure && stated.kind !== "unknown")
      this.mistake(span, `a value of the type ${typeText(stated)} cannot have a body`);
    const type = isProcedure ? stated : unknownSignature;
    const check = (): Code => this.procedureCode(type, block, context);
    const code = this.lazily(check, (): Code => ({ parameters: [], results: [], body: sequence([]) }));
    return {
      kind: "procedure",
      name,
      span,
      type,
      moduleName: this.module.tree.names.at(0)?.text ?? "",
      isNested: !isTopLevel,
      code,
    };
  }
}

/** Whether a catch phrase, an exit or a nested procedure may run before all the variables have their values. */
function mayOvertakeDeclarations({ handlers, exits, declarations }: Tree.Block): boolean {
  if (handlers.length + exits.length > 0) return true;
  const values = declarations.flatMap((node) => (node.kind === "valueDeclaration" && node.value) || []);
  return (
    values.some(({ kind }) => kind === "body") &&
    values.some((value) => value.kind !== "body" && seemsToAssign(value))
  );
}

/** CONTINUE may skip the value, and then the variable is zero. */
function initializing(variable: Variable, value: Expression, span: Span, { sequel }: Context): Statement {
  const values: Expression[] = sequel?.next ? [{ kind: "zero", type: variable.type, span }, value] : [value];
  return sequence([
    step(span),
    ...values.map((each): Statement => ({ kind: "initialize", variable, value: each })),
  ]);
}

export function entitiesOf({ declared }: Declarations): Entity[] {
  return [...declared.values()].flatMap((get) => [get().entity, get().hidden ?? []].flat());
}

function withType(value: Expression, type: Type): Expression {
  if (value.type === type) return value;
  return value.kind === "number" ||
    value.kind === "unknown" ||
    value.kind === "record" ||
    value.kind === "array"
    ? { ...value, type }
    : { kind: "view", value, type, span: value.span };
}
