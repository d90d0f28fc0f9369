import type { Span } from "../../source/source-file";
import type * as Tree from "../syntax/tree";
import type { Entity, ModuleView, NameSpace, RecordShape } from "./model";

/** What the names of one module stand for. */
export class Resolution {
  /** For a field that is named without its record, the OPEN or WITH that supplies the record. */
  readonly bindings = new Map<Tree.Name, Tree.Binding>();
  /** The other names, each with where it was looked for. */
  readonly unresolved: { readonly name: Tree.Name; readonly space: NameSpace }[] = [];
  /** Names that are declared a second time in one block or list. */
  readonly repeated: Entity[] = [];
  /** Calls and constructors whose parameters or fields are known. */
  readonly argumentLists: ArgumentList[] = [];

  /** Uses of what other modules declare. */
  readonly borrowed: { readonly name: Tree.Name; readonly entity: Entity }[] = [];
  // Diagnostics are wanted on every keystroke and need no map, which would take as long to fill as all the rest.
  private readonly names: Tree.Name[] = [];
  private readonly meanings: Entity[] = [];
  private knownEntities: Map<Tree.Name, Entity> | undefined;

  constructor(private readonly module: ModuleView) {}

  /** Every name that is understood, in declarations too. */
  get entities(): ReadonlyMap<Tree.Name, Entity> {
    if (this.knownEntities) return this.knownEntities;
    const entities = new Map<Tree.Name, Entity>();
    this.names.forEach((name, index) => entities.set(name, this.meanings[index]));
    return (this.knownEntities = entities);
  }

  use(name: Tree.Name, space: NameSpace): Entity | undefined {
    if (name.text === "") return undefined;
    const entity = space.find(name.text);
    if (entity) this.note(name, entity);
    else this.unresolved.push({ name, space });
    const binding = entity?.kind === "field" ? space.bindingOf?.(name.text) : undefined;
    if (binding) this.bindings.set(name, binding);
    return entity;
  }

  /** Notes the entities that are declared side by side, in one block or list. */
  declare(entities: readonly Entity[]): void {
    const named = entities.filter(({ name }) => name !== "");
    for (const entity of named) if (entity.nameNode) this.note(entity.nameNode, entity);
    this.noteRepeats(named);
  }

  noteRepeats(entities: readonly Entity[]): void {
    const seen = new Set<string>();
    for (const entity of entities) {
      if (seen.has(entity.name) && entity.module === this.module) this.repeated.push(entity);
      seen.add(entity.name);
    }
  }

  private note(name: Tree.Name, entity: Entity): void {
    this.names.push(name);
    this.meanings.push(entity);
    if (entity.module && entity.module !== this.module) this.borrowed.push({ name, entity });
  }
}

export interface ArgumentList {
  /** From the opening bracket to the closing one. */
  readonly span: Span;
  readonly arguments: readonly Tree.Argument[];
  readonly record: RecordShape;
  /** What is called or constructed, if it is named. */
  readonly callee?: Tree.Name;
  readonly results?: RecordShape;
}
