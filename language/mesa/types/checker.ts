/**
 * The ground that the type checker stands on: its diagnostics, and the meanings of names. Which declaration a name
 * refers to is settled by name resolution. The checker says what the declaration means.
 */
import { Diagnostics } from "../../source/diagnostics";
import type { Span } from "../../source/source-file";
import type { Entity as Definition, ModuleView } from "../names/model";
import type { MesaModule } from "../names/module";
import type { Resolution } from "../names/resolution";
import type * as Tree from "../syntax/tree";
import { meaningIn, type Context, type Meaning } from "./context";
import type { Entity, Expression, Type } from "./model";
import { leftOutNames, predeclared, unknown } from "./predeclared";

/**
 * Only the first is a fault in the text whatever the dialect. An editor shows the others as warnings, and only in a
 * program that seems meant to be run here.
 */
export const codes = {
  typeError: "type-error",
  leftOut: "left-out",
  cannotCompile: "cannot-compile",
  alwaysFaults: "always-faults",
  unusedResult: "unused-result",
  comparesReferences: "compares-references",
} as const;

export abstract class Checker {
  readonly diagnostics = new Diagnostics();
  /** The type that each name turned out to have, or to stand for. */
  readonly typesOfNames = new Map<Tree.Name, Type>();
  /** The value of each name that stands for a number. */
  readonly valuesOfNames = new Map<Tree.Name, number>();
  /** What has been put off, and must be done in the end if all of the module is to be checked. */
  protected readonly postponed: (() => unknown)[] = [];

  constructor(
    readonly module: MesaModule,
    readonly resolution: Resolution,
  ) {}

  /** A top-level declaration of this module or of another. */
  protected abstract memberOf(module: ModuleView, name: string): Entity | undefined;
  /** The concrete type, if this is an opaque one that this module exports. */
  protected abstract readonly reveal: (type: Type) => Type;

  protected mistake(span: Span, message: string): Expression {
    this.diagnostics.error(span, codes.typeError, message);
    return unknownAt(span);
  }

  /** For what some dialect allows, or what depends on something that is not at hand. */
  protected doubt(span: Span, message: string): Expression {
    this.diagnostics.error(span, codes.cannotCompile, message);
    return unknownAt(span);
  }

  protected leftOut(span: Span, construct: string, topic?: string): Expression {
    const message = topic
      ? `${construct} cannot be compiled: the compiler leaves out ${topic}`
      : `the compiler leaves out ${construct}`;
    this.diagnostics.error(span, codes.leftOut, message);
    return unknownAt(span);
  }

  /** Works something out when it is first asked for. If that leads back to itself, `circular` gives the answer. */
  protected lazily<Value>(compute: () => Value, circular: () => Value): () => Value {
    let state: "waiting" | "working" | { value: Value } = "waiting";
    const get = (): Value => {
      if (state === "working") return circular();
      if (state === "waiting") {
        state = "working";
        state = { value: compute() };
      }
      return state.value;
    };
    this.postponed.push(get);
    return get;
  }

  protected lazyType(compute: () => Type): () => Type {
    return this.lazily(compute, () => unknown);
  }

  protected definitionOf(name: Tree.Name): Definition | undefined {
    return this.resolution.entities.get(name);
  }

  protected isModule(node: Tree.Expression): boolean {
    return node.kind === "name" && this.definitionOf(node)?.shape.kind === "module";
  }

  /** The top-level declaration that a name refers to, in whatever module. */
  protected topLevel(name: Tree.Name): Entity | undefined {
    const definition = this.definitionOf(name);
    const home = definition?.module;
    return home?.members.get(name.text) === definition && home ? this.memberOf(home, name.text) : undefined;
  }

  /** Undefined, and reported, if the name means nothing that can be compiled. */
  protected meaningOf(name: Tree.Name, context: Context): Meaning | undefined {
    const definition = this.definitionOf(name);
    const local = definition?.nameNode && meaningIn(context, definition.nameNode);
    if (local) return local;
    const meaning = definition && (definition.node ? this.topLevel(name) : predeclared(name.text, name.span));
    const topic = definition && !definition.node ? leftOutNames.get(name.text) : undefined;
    if (topic) this.leftOut(name.span, name.text, topic);
    else if (!meaning)
      this.doubt(
        name.span,
        definition ? `'${name.text}' cannot be used here` : `'${name.text}' is not declared`,
      );
    return meaning;
  }
}

export function unknownAt(span: Span): Expression {
  return { kind: "unknown", type: unknown, span };
}
