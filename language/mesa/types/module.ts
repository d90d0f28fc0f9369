/**
 * The type checker.
 *
 *     const checked = new TypeChecker(findRope).checked(module);
 *     checked.checkAll();
 *     checked.diagnostics.all;
 *
 * Nothing is checked until it is asked for, so a module costs its clients only as much as they use of it.
 */
import type { Span } from "../../source/source-file";
import type { ModuleView } from "../names/model";
import { MesaModule } from "../names/module";
import type { Resolution } from "../names/resolution";
import { resolveNames } from "../names/resolve";
import type * as Tree from "../syntax/tree";
import { Blocks, entitiesOf, type Declarations } from "./blocks";
import { closerOf, withEnding } from "./bodies";
import type { Context } from "./context";
import { typeText } from "./describe";
import type { Entity, Statement, Type } from "./model";
import { noFields, unknown } from "./predeclared";
import { conforms } from "./relations";
import { sequence, step } from "./statements";

/** Checks modules that use one another. */
export class TypeChecker {
  private readonly modules = new WeakMap<MesaModule, CheckedModule>();

  constructor(
    /** Finds the interface Rope, for the string literals of a module that does not name it. */
    readonly findRope: (client: MesaModule) => MesaModule | undefined,
  ) {}

  checked(module: MesaModule, resolution?: Resolution): CheckedModule {
    const checked =
      this.modules.get(module) ?? new CheckedModule(module, resolution ?? resolveNames(module), this);
    this.modules.set(module, checked);
    return checked;
  }
}

/** A declaration of a program, and the one in an interface that it stands behind. */
export interface Export {
  readonly interfaceName: string;
  readonly promise: Entity;
  readonly entity: Entity;
}

export class CheckedModule extends Blocks {
  readonly name: string;
  readonly span: Span;
  private readonly main: NonNullable<Context["procedure"]> = {
    signature: { kind: "transfer", word: "PROC", parameters: noFields, results: noFields },
    results: [],
  };
  private readonly top: Declarations;
  private knownBody: Statement | undefined;

  constructor(
    module: MesaModule,
    resolution: Resolution,
    private readonly checker: TypeChecker,
  ) {
    super(module, resolution);
    const { names, body, span } = module.tree;
    this.name = names.at(0)?.text ?? "";
    this.span = names.at(0)?.span ?? span;
    this.top = this.declarations(body, { procedure: this.main }, true);
  }

  get entities(): Entity[] {
    return entitiesOf(this.top);
  }

  member(name: string): Entity | undefined {
    const nameNode = this.module.members.get(name)?.nameNode;
    return nameNode && this.top.declared.get(nameNode)?.().entity;
  }

  /** What the module does when it is started. */
  body(): Statement {
    if (this.knownBody) return this.knownBody;
    const { body } = this.module.tree;
    const contents = this.contents(body, this.top, () => []);
    const { end } = this.main;
    return (this.knownBody = sequence([
      withEnding(contents, [step(closerOf(body.span))]),
      ...(end ? [end] : []),
      { kind: "return" },
    ]));
  }

  checkAll(): void {
    const { form, parameters, results } = this.module.tree;
    if (form === "MONITOR") this.leftOut(this.span, "a MONITOR", "processes and monitors");
    for (const { span } of [...parameters, ...results].slice(0, 1))
      this.leftOut(span, "parameters and results of programs");
    this.body();
    this.exports().forEach((exported) => this.checkExport(exported));
    // The list grows as it is worked through.
    for (const work of this.postponed) work();
  }

  exports(): Export[] {
    return this.module.declared.flatMap((definition) =>
      this.module.itemsImplementedBy(definition).flatMap(({ module: home, name }) => {
        const [promise, entity] = [home && this.memberOf(home, name), this.member(name)];
        const interfaceName = home?.tree.names.at(0)?.text;
        return interfaceName && promise && entity ? [{ interfaceName, promise, entity }] : [];
      }),
    );
  }

  private checkExport({ interfaceName, promise, entity }: Export): void {
    const span = entity.span ?? this.span;
    const said = `${interfaceName}.${promise.name}`;
    if ((promise.kind === "type") !== (entity.kind === "type"))
      return void this.mistake(span, `${said} is ${promise.kind === "type" ? "" : "not "}a type`);
    if (promise.kind !== "item") return;
    const type = entity.kind === "constant" ? entity.value.type : entity.type;
    const mayBeAssigned = entity.kind === "variable" && !promise.isReadOnly;
    const fits =
      conforms(type, promise.type, this.reveal) &&
      (!mayBeAssigned || conforms(promise.type, type, this.reveal));
    if (!fits)
      this.mistake(
        span,
        `this has the type ${typeText(type)}, but ${said} has the type ${typeText(promise.type)}`,
      );
    else if (entity.kind !== "variable" && !promise.isReadOnly)
      this.doubt(span, `${said} is a variable, so a constant cannot be exported as it`);
  }

  protected memberOf(module: ModuleView, name: string): Entity | undefined {
    return module instanceof MesaModule ? this.checker.checked(module).member(name) : undefined;
  }

  protected readonly reveal = (type: Type): Type => {
    if (type.kind !== "opaque" || this.module.tree.exports.length === 0) return type;
    const own = this.module.members.get(type.secret.name);
    const isExported =
      own !== undefined &&
      this.module.itemsImplementedBy(own).some(({ module: home, name }) => {
        const promise = home && this.memberOf(home, name);
        return (
          promise?.kind === "type" && promise.type.kind === "opaque" && promise.type.secret === type.secret
        );
      });
    const concrete = isExported ? this.member(type.secret.name) : undefined;
    return concrete?.kind === "type" ? concrete.type : type;
  };

  protected promised(
    { text: name, span }: Tree.Name,
    node: Tree.ValueDeclaration,
    type: Type,
  ): Entity | undefined {
    if (this.module.tree.form !== "DEFINITIONS") return undefined;
    const isFixed = type.kind === "transfer";
    return {
      kind: "item",
      name,
      span,
      type,
      interfaceName: this.name,
      isFixed,
      isReadOnly: node.isReadOnly || isFixed,
    };
  }

  protected ropeType(): Type {
    const rope = this.checker.findRope(this.module);
    const entity = rope && this.memberOf(rope, "ROPE");
    return entity?.kind === "type" ? entity.type : unknown;
  }
}
