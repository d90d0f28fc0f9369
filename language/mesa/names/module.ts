import type * as Tree from "../syntax/tree";
import {
  Entity,
  type ModuleShape,
  type ModuleView,
  type NameSpace,
  type Shape,
  type TransferShape,
  unknown,
} from "./model";
import { predeclared } from "./predeclared";
import { Scope } from "./scope";
import { bindingScope, byName, declared, entitiesOf, recordOf, shapeOfPath, transferOf } from "./shapes";

/** Finds the module in the file `name`.mesa. It is asked only when needed, and once for each DIRECTORY entry. */
export type FindModule = (name: string) => MesaModule | undefined;

/** The scopes of a module, from the outside in. Each holds the one before. */
interface Scopes {
  readonly entries: ReadonlyMap<string, Entity>;
  /** Predeclared names, the module's own, DIRECTORY and IMPORTS. */
  readonly directory: Scope;
  readonly signature: TransferShape;
  /** Its parameters, and the name of `LOCKS ... USING`. */
  readonly parameters: Scope;
  /** Its OPEN items and declarations. */
  readonly body: Scope;
}

/** A module as others see it. Making one reads no other module. */
export class MesaModule implements ModuleView {
  readonly members: ReadonlyMap<string, Entity>;
  /** Its top-level declarations in order, with any that repeat a name. */
  readonly declared: readonly Entity[];
  /** What its own names stand for. */
  readonly selves: readonly Entity[];
  readonly shapes = new Map<Tree.Type, Shape>();
  private readonly found = new Map<Tree.DirectoryEntry, MesaModule | undefined>();
  private knownScopes: Scopes | undefined;

  constructor(
    readonly tree: Tree.Module,
    private readonly find: FindModule,
    readonly isWhole = true,
  ) {
    this.declared = entitiesOf(tree.body.declarations, this, () => this.scopes.body);
    this.members = byName(this.declared);
    const shape: Shape = { kind: "module", module: this };
    this.selves = tree.names.map((name) => new Entity(name, "module", () => shape, tree, this));
  }

  get scopes(): Scopes {
    return (this.knownScopes ??= this.makeScopes());
  }

  /** The module that an entry of the DIRECTORY names, if it is at hand. */
  moduleOf(entry: Tree.DirectoryEntry): MesaModule | undefined {
    if (!this.found.has(entry)) this.found.set(entry, this.find(fileStemOf(entry)));
    return this.found.get(entry);
  }

  entryNamed(name: string): Tree.DirectoryEntry | undefined {
    return this.tree.directory.find((entry) => entry.name.text === name);
  }

  /** The interfaces that it exports, as far as they are at hand. */
  get exported(): MesaModule[] {
    const entries = this.tree.exports.flatMap(({ name }) => this.entryNamed(name.text) ?? []);
    return entries.flatMap((entry) => this.moduleOf(entry) ?? []);
  }

  /** The items of exported interfaces that one of this module's declarations implements. */
  itemsImplementedBy({ name, node }: Entity): Entity[] {
    const isDeclaration = node?.kind === "valueDeclaration" || node?.kind === "typeDeclaration";
    if (!isDeclaration || this.members.get(name)?.node !== node) return [];
    if ((node.access ?? this.tree.access) !== "PUBLIC") return [];
    return this.exported.flatMap(({ members }) => members.get(name) ?? []).filter(needsImplementing);
  }

  concreteType(opaque: Entity): Entity | undefined {
    const own = this.members.get(opaque.name);
    return own && this.itemsImplementedBy(own).includes(opaque) ? own : undefined;
  }

  private makeScopes(): Scopes {
    const { tree } = this;
    const entries = byName(tree.directory.map((entry) => this.entryEntity(entry)));
    const aliases = [...tree.imports, ...tree.exports].flatMap((node) => {
      const shape = (): Shape => entries.get(node.name.text)?.shape ?? unknown;
      return node.alias ? [new Entity(node.alias, "module", shape, node, this)] : [];
    });
    const directory = new Scope(this, declared(predeclared))
      .inner(declared(this.selves))
      .inner(declared(entries))
      .inner(declared(aliases));

    // The types in the header may use what the body declares.
    const inBody = new Scope(
      this,
      deferred(() => this.scopes.body),
    );
    const signature = transferOf(tree, inBody);
    const lock = recordOf(tree.locks?.parameter ? [tree.locks.parameter] : [], "parameter", inBody);
    const parameters = directory.inner(
      declared([...signature.parameters.fields, ...signature.results.fields, ...lock.fields]),
    );

    // Finding what is opened may lead back here, through a cycle of modules. That finds the scopes without it.
    this.knownScopes = {
      entries,
      directory,
      signature,
      parameters,
      body: parameters.inner(declared(this.members, false)),
    };
    const opened = tree.body.opens.reduce(
      (scope, binding) => bindingScope(binding, shapeOfPath(binding.value, scope), scope),
      parameters,
    );
    return { entries, directory, signature, parameters, body: opened.inner(declared(this.members)) };
  }

  private entryEntity(entry: Tree.DirectoryEntry): Entity {
    const shape = (): ModuleShape => ({
      kind: "module",
      module: this.moduleOf(entry),
      using: entry.using && new Set(entry.using.names.map(({ text }) => text)),
    });
    return new Entity(entry.name, "module", shape, entry, this);
  }
}

function deferred(scope: () => Scope): NameSpace {
  return {
    find: (name) => scope().find(name),
    all: () => scope().all(),
    isComplete: (name) => scope().isComplete(name),
    lacks: (name) => scope().lacks(name),
  };
}

/** Whether an item of an interface is left for a program to supply: a procedure, signal, variable or opaque type. */
export function needsImplementing({ node }: Entity): boolean {
  return node?.kind === "typeDeclaration"
    ? !node.type
    : node?.kind === "valueDeclaration" && !node.isConstant;
}

/** The name of the file that an entry stands for, without a folder or an ending. */
export function fileStemOf({ name, moduleName, fileName }: Tree.DirectoryEntry): string {
  return fileName?.replace(/^.*[/>\]\\]|\.(mesa|bcd|mob|config)(!\w+)?$/gi, "") ?? (moduleName ?? name).text;
}
