import type * as Tree from "../syntax/tree";
import { fieldsIn, itemsOf } from "./members";
import type { Entity, ModuleView, NameSpace, Shape } from "./model";

/** The names that one construct adds to those around it. */
export class Scope implements NameSpace {
  readonly takesModules = true;

  constructor(
    readonly module: ModuleView,
    private readonly own: NameSpace,
    private readonly outer?: Scope,
    /** The item of OPEN, or the subject of WITH, that exposes these names. */
    private readonly binding?: Tree.Binding,
    /** The USING list of an opened interface, which hides the rest of it. */
    private readonly using?: ReadonlySet<string>,
  ) {}

  inner(names: NameSpace): Scope {
    return new Scope(this.module, names, this);
  }

  /** This scope, and for the names that it lacks, these. */
  backedBy(names: NameSpace): Scope {
    return this.inner({
      find: (name) => (this.findVisible(name) ? undefined : names.find(name)),
      all: () => names.all(),
      isComplete: (name) => names.isComplete(name),
      lacks: (name) => this.lacks(name),
    });
  }

  /** The scope inside `OPEN` of something with this shape. */
  opening(binding: Tree.Binding, shape: Shape): Scope {
    if (shape.kind !== "module") return new Scope(this.module, fieldsIn(shape, this.module), this, binding);
    return new Scope(this.module, itemsOf(shape.module), this, binding, shape.using);
  }

  bindingOf(name: string): Tree.Binding | undefined {
    return this.admits(name) && this.own.find(name) ? this.binding : this.outer?.bindingOf(name);
  }

  find(name: string): Entity | undefined {
    // A name that only a USING list hides is found all the same, so that the list can be blamed.
    return this.findVisible(name) ?? (this.couldHold(name) ? undefined : this.findHidden(name));
  }

  all(): Entity[] {
    return [...this.own.all(), ...(this.outer?.all() ?? [])];
  }

  isComplete(name: string): boolean {
    return !this.couldHold(name);
  }

  lacks(name: string): string {
    return `'${name}' is not declared`;
  }

  private findVisible(name: string): Entity | undefined {
    return (this.admits(name) ? this.own.find(name) : undefined) ?? this.outer?.findVisible(name);
  }

  private findHidden(name: string): Entity | undefined {
    return this.own.find(name) ?? this.outer?.findHidden(name);
  }

  /** Whether the name may come from something that is not at hand. */
  private couldHold(name: string): boolean {
    return (this.admits(name) && !this.own.isComplete(name)) || (this.outer?.couldHold(name) ?? false);
  }

  private admits(name: string): boolean {
    return this.using?.has(name) ?? true;
  }
}
