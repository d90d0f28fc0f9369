import type * as Tree from "../syntax/tree";
import { itemsOf, layerOf, Members, unionOf, valuesOf } from "./members";
import { Entity, plain, unknown, type NameSpace, type Shape, type TransferShape } from "./model";
import type { MesaModule } from "./module";
import type { Resolution } from "./resolution";
import type { Scope } from "./scope";
import { bindingScope, byName, declared, entitiesOf, recordOf } from "./shapes";
import { TypeResolver } from "./type-resolver";

/** Finds what every name in a module stands for. It reports nothing: see `faultsOfNames`. */
export function resolveNames(module: MesaModule): Resolution {
  const resolver = new Resolver(module);
  resolver.wholeModule(module);
  return resolver.resolution;
}

/** Where a statement can go from here. */
interface Targets {
  readonly results: Shape;
  /** What RESUME gives to the signal that is being handled. */
  readonly resumption: Shape;
  /** The labels of the blocks around, innermost first. */
  readonly labels: readonly (readonly Entity[])[];
}

/** Resolves the names in a module's header, its declarations and its statements. */
class Resolver extends TypeResolver {
  private targets: Targets = { results: unknown, resumption: unknown, labels: [] };

  wholeModule(module: MesaModule): void {
    const { tree, scopes } = module;
    this.resolution.declare(module.selves);
    for (const entry of tree.directory) this.directoryEntry(entry, module);
    const listed = new Members([scopes.entries], true, (name) => `'${name}' is not in the DIRECTORY`, true);
    for (const { alias, name } of [...tree.imports, ...tree.exports]) {
      if (alias) this.resolution.use(alias, scopes.directory);
      this.resolution.use(name, listed);
    }
    for (const name of tree.shares) this.resolution.use(name, listed);
    this.signature(tree, scopes.signature, scopes.body);
    if (tree.locks) this.expression(tree.locks.lock, this.variable(tree.locks.parameter, scopes.body));

    this.opens(tree.body.opens, scopes.parameters);
    this.resolution.declare(module.declared);
    this.blockContents(tree.body, scopes.body, scopes.body);
  }

  private directoryEntry(entry: Tree.DirectoryEntry, module: MesaModule): void {
    const found = module.moduleOf(entry);
    this.resolution.use(entry.name, declared(module.scopes.entries));
    if (entry.moduleName) this.resolution.use(entry.moduleName, declared(found?.selves ?? [], false));
    for (const name of entry.using?.names ?? []) this.resolution.use(name, itemsOf(found));
  }

  /** The scope that has the variable of a WITH arm, or of LOCKS. */
  private variable(field: Tree.Field | undefined, scope: Scope): Scope {
    if (!field) return scope;
    const record = recordOf([field], "variable", scope);
    this.fields([field], record, scope);
    return scope.inner(declared(record.fields));
  }

  private opens(bindings: readonly Tree.Binding[], outer: Scope): Scope {
    return bindings.reduce(
      (scope, binding) => this.bind(binding, this.expression(binding.value, scope), scope),
      outer,
    );
  }

  private bind(binding: Tree.Binding, shape: Shape, outer: Scope): Scope {
    const scope = bindingScope(binding, shape, outer);
    if (binding.name) this.resolution.use(binding.name, scope);
    return scope;
  }

  private block(block: Tree.Block, outer: Scope): void {
    const opened = this.opens(block.opens, outer);
    if (block.declarations.length === 0) return this.blockContents(block, opened, opened);
    const entities = entitiesOf(block.declarations, this.module, () => scope);
    const own = declared(byName(entities));
    const scope: Scope = opened.inner(own);
    this.resolution.declare(entities);
    this.blockContents(block, opened.backedBy(own), scope);
  }

  /** ENABLE and EXITS have the scope `opened`, in which the block's own declarations hide no others. */
  private blockContents(block: Tree.Block, opened: Scope, scope: Scope): void {
    const labels = block.exits.flatMap((exit) =>
      exit.labels.map((name) => new Entity(name, "label", () => plain, exit, this.module)),
    );
    if (labels.length > 0) this.resolution.declare(labels);
    this.within(labels.length > 0 ? { labels: [labels, ...this.targets.labels] } : {}, () => {
      this.handlers(block.handlers, opened);
      for (const declaration of block.declarations) this.declaration(declaration, scope);
      for (const statement of block.statements) this.statement(statement, scope);
    });
    for (const { body } of block.exits) this.statement(body, opened);
  }

  private within(changes: Partial<Targets>, resolve: () => void): void {
    const outer = this.targets;
    this.targets = { ...outer, ...changes };
    resolve();
    this.targets = outer;
  }

  private declaration(node: Tree.Declaration, scope: Scope): void {
    const shape = node.type ? this.type(node.type, scope) : unknown;
    if (node.kind === "valueDeclaration") return node.value && this.initializer(node.value, scope, shape);
    this.expression(node.opaqueSize, scope);
    this.expression(node.defaultValue, scope, shape);
  }

  protected initializer(value: Tree.Initializer, scope: Scope, expected: Shape): void {
    if (value.kind === "body") {
      const procedure = layerOf(expected, "transfer", this.module);
      if (procedure) this.resolution.noteRepeats(parametersOf(procedure).all());
      const inner = scope.inner(parametersOf(procedure));
      this.within({ results: procedure?.results ?? unknown, labels: [] }, () =>
        this.block(value.block, inner),
      );
    } else if (value.kind === "machineCode") {
      for (const code of value.values) this.expression(code, scope, unknown);
    } else if (value.kind !== "signalCode") this.expression(value, scope, expected);
  }

  protected handlers(handlers: readonly Tree.Handler[], scope: Scope): void {
    for (const { signals, body } of handlers) {
      const shapes = signals
        .map((signal) => this.expression(signal, scope))
        .filter((shape) => shape !== plain);
      const [signal, ...others] = shapes.map((shape) => layerOf(shape, "transfer", this.module));
      // The arguments can be had only if every signal of the arm has the same ones.
      const hasArguments =
        shapes.length > 0 &&
        shapes.length === signals.length &&
        others.every((other) => mayBeAlike(signal, other));
      const inner = hasArguments ? scope.inner(parametersOf(signal)) : scope;
      this.within({ resumption: signal?.results ?? unknown }, () => this.statement(body, inner));
    }
  }

  private statement(node: Tree.Statement | undefined, scope: Scope): void {
    switch (node?.kind) {
      case "expressionStatement":
        return void this.expression(node.expression, scope);
      case "block":
        return this.block(node, scope);
      case "ifStatement":
        this.expression(node.condition, scope);
        this.statement(node.consequent, scope);
        return this.statement(node.otherwise, scope);
      case "selectStatement":
        return this.select(node, scope, (branch, inner) => this.statement(branch, inner));
      case "loop": {
        const inner = node.iterator ? this.iterator(node.iterator, scope) : scope;
        this.expression(node.test?.condition, inner);
        return this.block(node.body, inner);
      }
      case "goto": {
        const lacks = (name: string): string => `no EXITS or REPEAT around this has the label '${name}'`;
        return void this.resolution.use(node.label, new Members(this.targets.labels, true, lacks));
      }
      case "return":
        return void this.expression(
          node.value,
          scope,
          this.targets[node.word === "RETURN" ? "results" : "resumption"],
        );
      case "free":
        this.expression(node.zone, scope);
        this.operands(node.arguments, scope, plain);
        return this.handlers(node.handlers, scope);
    }
  }

  private iterator(node: Tree.RangeIterator | Tree.StepIterator, outer: Scope): Scope {
    const { variable, type } = node;
    const shape = type ? this.type(type, outer) : variable ? this.expression(variable, outer) : plain;
    const entities =
      variable && type ? [new Entity(variable, "variable", () => shape, node, this.module)] : [];
    this.resolution.declare(entities);
    const scope = outer.inner(declared(entities));
    if (node.kind === "rangeIterator") this.type(node.range, outer, shape);
    else {
      this.expression(node.first, scope, shape);
      this.expression(node.next, scope, shape);
    }
    return scope;
  }

  protected select<Branch>(
    { binding, subject, arms, otherwise }: Tree.Select<string, Branch>,
    scope: Scope,
    branch: (branch: Branch, scope: Scope) => void,
  ): void {
    const shape = this.expression(binding ? binding.value : subject, scope);
    const hasVariants = binding && (binding.name || arms.every((arm) => !arm.variable));
    const undiscriminated = hasVariants ? this.bind(binding, shape, scope) : scope;
    if (binding) this.expression(subject, undiscriminated, unionOf(shape, this.module)?.tag() ?? unknown);
    for (const { variable, tests, body } of arms) {
      if (hasVariants && !variable) {
        branch(body, bindingScope(binding, this.variantOf(tests, shape, scope), scope));
        continue;
      }
      for (const test of tests) this.test(test, scope, shape);
      branch(body, this.variable(variable, undiscriminated));
    }
    if (otherwise) branch(otherwise, undiscriminated);
  }

  private test(test: Tree.Test, scope: Scope, subject: Shape): void {
    if (test.kind === "valueTest") this.expression(test.value, scope, subject);
    else this.type(test.range, scope, subject);
  }

  /** What a record is known to be in the arm of WITH that has these tags. */
  private variantOf(tests: readonly Tree.Test[], record: Shape, scope: Scope): Shape {
    const union = unionOf(record, this.module);
    const variants = tests.map((test) => {
      if (test.kind !== "valueTest" || test.value.kind !== "name")
        return void this.test(test, scope, unknown);
      this.resolution.use(test.value, valuesOf(union ?? unknown, this.module));
      return union?.variants.get(test.value.text);
    });
    const [first] = variants;
    if (!union || !first) return unknown;
    return variants.every((variant) => variant === first) ? first : record;
  }
}

function mayBeAlike(first: TransferShape | undefined, second: TransferShape | undefined): boolean {
  return !first || !second || first.parameters.fields.length === second.parameters.fields.length;
}

function parametersOf(procedure: TransferShape | undefined): NameSpace {
  return procedure
    ? declared([...procedure.parameters.fields, ...procedure.results.fields])
    : declared([], false);
}
