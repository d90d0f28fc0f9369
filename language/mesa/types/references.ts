/** Names, and what is made of them with dots and brackets: fields, elements, calls and signals. */
import type { Span } from "../../source/source-file";
import type * as Tree from "../syntax/tree";
import { BuiltIns } from "./built-ins";
import { unknownAt } from "./checker";
import type { List } from "./constructors";
import { meaningIn, type Context, type Meaning } from "./context";
import { viewed } from "./conversions";
import { typeText } from "./describe";
import type { Call, Expression, Handler, NamedType, Transfer, Type } from "./model";
import { int, numberOf, recordOf, unknown } from "./predeclared";
import { fieldOf, openUnionOf, pathTo, sequenceFieldOf, tailIn } from "./records";

/** What a name, or a path of names, stands for. A method is a procedure that has its first argument already. */
type Denotation = Expression | Pick<NamedType, "kind" | "type"> | Method;

interface Method {
  readonly kind: "method";
  readonly procedure: Expression;
  readonly object: Expression;
}

export abstract class References extends BuiltIns {
  protected abstract handlers(nodes: readonly Tree.Handler[], context: Context): Handler[];

  protected named(node: Tree.Name | Tree.Member | Tree.Apply, context: Context, hint?: Type): Expression {
    const found = this.denoted(node, context, hint);
    if (found.kind === "method")
      return this.applied(found, { arguments: [], handlers: [], span: node.span }, context);
    if (found.kind !== "type") return found;
    return found.type.kind === "unknown"
      ? unknownAt(node.span)
      : this.mistake(node.span, `${typeText(found.type)} is a type, but a value is wanted here`);
  }

  private denoted(node: Tree.Expression, context: Context, hint?: Type): Denotation {
    if (node.kind === "apply") return this.apply(node, context, hint);
    if (node.kind !== "name" && node.kind !== "member") return this.expression(node, context, hint);
    const found =
      node.kind === "name" ? this.nameDenoted(node, context, hint) : this.memberDenoted(node, context);
    const name = node.kind === "name" ? node : node.name;
    this.typesOfNames.set(name, found.kind === "method" ? found.procedure.type : found.type);
    if (found.kind === "number" && found.type.kind === "ordinal" && found.type.family === "integer")
      this.valuesOfNames.set(name, found.value);
    return found;
  }

  private nameDenoted(name: Tree.Name, context: Context, hint?: Type): Denotation {
    const { span } = name;
    const value =
      this.enumerated(name, hint) ?? this.variantValue(name, { arguments: [], span }, context, hint);
    if (value) return value;
    const binding = this.resolution.bindings.get(name);
    const opened = binding && meaningIn(context, binding);
    if (opened?.kind === "alias") return this.field({ ...opened.value, span }, name, span);
    const kind = this.definitionOf(name)?.node?.kind;
    if (
      kind === "element" ||
      kind === "variant" ||
      (!kind && hint?.kind === "unknown" && !this.definitionOf(name))
    ) {
      return hint?.kind === "unknown"
        ? unknownAt(span)
        : this.doubt(span, `'${name.text}' is no value of the type that is wanted here`);
    }
    return this.meant(this.meaningOf(name, context), span);
  }

  private meant(meaning: Meaning | undefined, span: Span): Denotation {
    if (!meaning) return unknownAt(span);
    if (meaning.kind === "type") return meaning;
    if (meaning.kind === "alias" || meaning.kind === "constant")
      return isLarge(meaning.value) ? meaning.value : { ...meaning.value, span };
    if (meaning.kind === "variable") meaning.firstUse = Math.min(meaning.firstUse ?? Infinity, span.start);
    return { kind: "entity", entity: meaning, type: meaning.type, span };
  }

  /** A value of the enumeration that is wanted, if it has one of this name. */
  protected enumerated({ text, span }: Tree.Name, hint: Type | undefined): Expression | undefined {
    const { type } = hint ? this.plain({ kind: "zero", type: hint, span }) : { type: unknown };
    const value =
      type.kind === "ordinal" && typeof type.family === "object" ? type.family.values.get(text) : undefined;
    return value === undefined ? undefined : numberOf(value, type, span);
  }

  private memberDenoted({ base: baseNode, name, span }: Tree.Member, context: Context): Denotation {
    if (this.isModule(baseNode)) return this.meant(this.meaningOf(name, context), span);
    const base = this.denoted(baseNode, context);
    if (base.kind === "type")
      return this.enumerated(name, base.type) ?? { kind: "type", type: this.variantType(base.type, name) };
    const object =
      base.kind === "method" ? this.applied(base, { arguments: [], handlers: [], span }, context) : base;
    const procedure = this.topLevel(name);
    if (!procedure) return this.field(object, name, span);
    const meant = this.meant(procedure, name.span);
    return meant.kind === "type" || meant.kind === "method"
      ? unknownAt(span)
      : { kind: "method", procedure: meant, object };
  }

  private field(object: Expression, { text, span: nameSpan }: Tree.Name, span: Span): Expression {
    const layers = this.layersOf(this.asResults(object));
    for (const layer of layers) {
      const path = layer.type.kind === "record" ? pathTo(text, layer.type) : undefined;
      if (path) return path.reduce((base, field) => fieldOf(base, field, span), layer);
    }
    const isKnown = layers.every(({ type }) => type.kind !== "unknown");
    return isKnown
      ? this.doubt(nameSpan, `${typeText(object.type)} has no field '${text}'`)
      : unknownAt(span);
  }

  /** A call with one result has that result's type, and is also a record with one field. */
  protected asResults(value: Expression): Expression {
    return value.kind === "call" && value.signature.results.fields.length === 1
      ? viewed(value, recordOf(value.signature.results))
      : value;
  }

  private apply(node: Tree.Apply, context: Context, hint?: Type): Denotation {
    const variant =
      node.callee.kind === "name" ? this.variantValue(node.callee, node, context, hint) : undefined;
    if (variant) return variant;
    const callee = this.denoted(node.callee, context, hint?.kind === "unknown" ? hint : undefined);
    return callee.kind === "type"
      ? this.typeApplied(callee.type, node, context)
      : this.applied(callee, node, context);
  }

  /** `Point[1, 2]`, `Node[leaf]`, `Color[red]` or `INT[n]`. */
  private typeApplied(named: Type, node: Tree.Apply, context: Context): Denotation {
    const type = this.reveal(named);
    const only = node.arguments.length === 1 && !node.arguments[0].key ? node.arguments[0].value : undefined;
    const isVariant =
      only?.kind === "name" && openUnionOf(type)?.variants.some(({ name }) => name === only.text);
    if (isVariant) return { kind: "type", type: this.variantType(type, only) };
    this.refuseHandlers(node.handlers, "a conversion");
    return only && type.kind !== "record" && type.kind !== "array"
      ? viewed(this.typed(only, context, named), named)
      : this.constructed(node, context, named);
  }

  /** Only a call can raise a signal: a fault ends the run. */
  protected refuseHandlers([first]: readonly Tree.Handler[], what: string): void {
    if (first) this.leftOut(first.span, `a catch phrase on ${what}`, "the catching of faults");
  }

  protected applied(
    callee: Expression | Method,
    node: Tree.Call & List,
    context: Context,
    word?: Call["word"],
  ): Expression {
    const layers = this.layersOf(callee.kind === "method" ? callee.procedure : callee);
    for (const layer of layers) {
      const { type } = layer;
      if (type.kind === "transfer")
        return this.call(
          layer,
          type,
          node,
          context,
          word,
          callee.kind === "method" ? callee.object : undefined,
        );
      const base = sequenceFieldOf(type) ? tailIn(layer, node.span) : layer;
      if (!word && (base.type.kind === "array" || base.type.kind === "sequence"))
        return this.element(base, node, context);
    }
    this.handlers(node.handlers, context);
    const [{ type, span }] = layers;
    const isKnown = layers.every(
      (layer) =>
        layer.type.kind !== "unknown" && layer.type.kind !== "record" && layer.type.kind !== "reference",
    );
    if (layers.every((layer) => layer.type.kind !== "unknown")) {
      const message = word
        ? `this has the type ${typeText(type)}, but a signal is wanted here`
        : `a value of the type ${typeText(type)} cannot be called or indexed`;
      if (isKnown) this.mistake(span, message);
      else this.doubt(span, message);
    }
    return this.loosely(node, context);
  }

  private element(base: Expression, node: Tree.Call & List, context: Context): Expression {
    const { type } = base;
    const { span } = node;
    const indexNode = node.arguments.length === 1 ? node.arguments[0].value : undefined;
    if (!indexNode || (type.kind !== "array" && type.kind !== "sequence"))
      return this.mistake(span, "an element is chosen by one index; write a[i][j]");
    this.refuseHandlers(node.handlers, "an index");
    const wanted = type.kind === "array" ? type.index : int;
    const index = this.ordinal(
      this.expression(indexNode, context, this.hintFrom({ kind: "zero", type: wanted, span })),
      typeText(wanted),
    );
    if (index && index.type.family !== wanted.family) this.mismatch(index, wanted);
    // The check is made along with the access, but a constant that will fail it deserves a warning now.
    else if (index?.kind === "number") this.convert(index, wanted);
    return { kind: "element", base, index: index ?? unknownAt(span), type: type.element, span };
  }

  private call(
    callee: Expression,
    signature: Transfer,
    node: Tree.Call & List,
    context: Context,
    said?: Call["word"],
    object?: Expression,
  ): Expression {
    const { span } = node;
    if (said && signature.word === "PROC")
      return this.mistake(callee.span, `this is a procedure, but ${said} needs a signal`);
    const { parameters, results } = signature;
    const [first, ...others] = parameters.fields;
    if (object && !first)
      return this.doubt(span, "this procedure has no parameter for what stands before the dot");
    const values = object
      ? [
          this.objectArgument(object, first.type),
          ...this.arguments(node, { ...parameters, fields: others }, context),
        ]
      : this.arguments(node, parameters, context);
    const word = signature.word === "SIGNAL" ? (said ?? "SIGNAL") : signature.word;
    const type = results.fields.length === 1 ? results.fields[0].type : recordOf(results);
    return {
      kind: "call",
      word,
      callee,
      signature,
      values,
      handlers: this.handlers(node.handlers, context),
      type,
      span,
    };
  }

  private objectArgument(object: Expression, type: Type): Expression {
    for (const layer of this.layersOf(object)) {
      const value = this.converted(layer, type);
      if (value) return value;
    }
    return this.mismatch(object, type);
  }

  /** `ERROR Failed[code]`, or a statement that is only the name of a procedure. */
  protected invocation(node: Tree.Expression, context: Context, word?: Call["word"]): Expression {
    const list = node.kind === "apply" ? node : { arguments: [], handlers: [], span: node.span };
    const callee = this.denoted(node.kind === "apply" ? node.callee : node, context);
    if (callee.kind === "type")
      return this.doubt(node.span, "this is a type, but a procedure or a signal is wanted here");
    const result = this.applied(callee, list, context, word);
    // `table[i]` may be what is to be called, with no arguments.
    return result.kind === "element"
      ? this.applied(result, { arguments: [], handlers: [], span: node.span }, context, word)
      : result;
  }
}

/** A constant table is assembled once, and so must stay the very same node wherever it is used. */
function isLarge({ kind }: Expression): boolean {
  return kind === "array" || kind === "record";
}
