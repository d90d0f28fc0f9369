import type { Span } from "../../source/source-file";
import type * as Tree from "../syntax/tree";
import type { Entity, NameSpace, RecordShape } from "./model";

/** What the names of one module stand for. */
export class Resolution {
  /** Every name that is understood, in declarations too. */
  readonly entities = new Map<Tree.Name, Entity>();
  /** For a field that is named without its record, the OPEN or WITH that supplies the record. */
  readonly bindings = new Map<Tree.Name, Tree.Binding>();
  /** The other names, each with where it was looked for. */
  readonly unresolved: { readonly name: Tree.Name; readonly space: NameSpace }[] = [];
  /** Names that are declared a second time in one block or list. */
  readonly repeated: Entity[] = [];
  /** Calls and constructors whose parameters or fields are known. */
  readonly argumentLists: ArgumentList[] = [];

  use(name: Tree.Name, space: NameSpace): Entity | undefined {
    if (name.text === "") return undefined;
    const entity = space.find(name.text);
    if (entity) this.entities.set(name, entity);
    else this.unresolved.push({ name, space });
    const binding = entity?.kind === "field" ? space.bindingOf?.(name.text) : undefined;
    if (binding) this.bindings.set(name, binding);
    return entity;
  }

  /** Notes the entities that are declared side by side, in one block or list. */
  declare(entities: readonly Entity[]): void {
    const seen = new Set<string>();
    for (const entity of entities) {
      if (!entity.nameNode || entity.name === "") continue;
      this.entities.set(entity.nameNode, entity);
      if (seen.has(entity.name)) this.repeated.push(entity);
      seen.add(entity.name);
    }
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
