import { isRelation } from "../syntax/comparisons";
import type * as Tree from "../syntax/tree";
import { boundVariant, denotedBy, layerOf, layersOf, listOf, Members, membersOf } from "./members";
import { outermostRecord, selected, unionOf, valuesOf } from "./members";
import { plain, unknown, type ModuleView, type NameSpace, type RecordShape, type Shape } from "./model";
import { Resolution } from "./resolution";
import type { Scope } from "./scope";

/**
 * Resolves the names in expressions. Each method is given the shape that is expected there, since enumeration
 * values and keys are looked up in that, and returns the shape that it finds.
 */
export abstract class ExpressionResolver {
  readonly resolution: Resolution;

  constructor(protected readonly module: ModuleView) {
    this.resolution = new Resolution(module);
  }

  /** `within` is the type whose values the bounds of a bare interval are. */
  protected abstract type(type: Tree.Type, scope: Scope, within?: Shape): Shape;
  protected abstract initializer(value: Tree.Initializer, scope: Scope, expected: Shape): void;
  protected abstract handlers(handlers: readonly Tree.Handler[], scope: Scope): void;
  protected abstract select<Branch>(
    select: Tree.Select<string, Branch>,
    scope: Scope,
    branch: (branch: Branch, scope: Scope) => void,
  ): void;

  protected expression(node: Tree.Expression | undefined, scope: Scope, expected: Shape = plain): Shape {
    switch (node?.kind) {
      case "name":
        return this.resolution.use(node, this.withValues(expected, scope))?.shape ?? unknown;
      case "atom":
        return this.atom(node, expected);
      case "member": {
        const base = this.expression(node.base, scope);
        return selected(base, this.resolution.use(node.name, membersOf(base, this.module)), this.module);
      }
      case "apply":
        this.handlers(node.handlers, scope);
        return this.apply(node, scope, expected);
      case "constructor":
        return this.construct(node, scope, expected);
      case "unary":
        return this.unary(node, scope);
      case "binary":
        return this.binary(node, scope);
      case "inRange":
        this.type(node.range, scope, this.expression(node.value, scope));
        return plain;
      case "assignment":
        return this.assignment(node, scope);
      case "ifExpression":
      case "selectExpression":
        return this.choice(node, scope, expected);
      case "builtIn":
        this.expression(node.zone, scope);
        this.handlers(node.handlers, scope);
        return this.builtIn(node, scope, expected);
      case "typeOperation": {
        const shape = this.type(node.type, scope);
        this.expression(node.count, scope);
        return ["FIRST", "LAST", "NIL"].includes(node.operator) ? shape : plain;
      }
      case "cast":
        return this.cast(node, scope, expected);
      case "new":
        return this.allocation(node, scope);
      case "transfer": {
        const shape = this.expression(node.operand, scope);
        return node.word === "SIGNAL" || node.word === "JOIN" ? shape : unknown;
      }
      case "integer":
      case "real":
      case "character":
        return plain;
      default:
        return unknown;
    }
  }

  /** The values of an expected enumeration or variant part come before the scope; a record's tags come after. */
  private withValues(expected: Shape, scope: Scope): NameSpace {
    if (expected === plain) return scope;
    const values = valuesOf(expected, this.module);
    const comeFirst = expected.kind === "union" || layerOf(expected, "enumeration", this.module);
    return comeFirst ? scope.inner(values) : scope.backedBy(values);
  }

  private binary({ operator, left, right }: Tree.Binary, scope: Scope): Shape {
    const [first, second] = isRelation(operator) && needsContext(left, scope) ? [right, left] : [left, right];
    const shape = this.expression(first, scope);
    this.expression(second, scope, isRelation(operator) ? shape : plain);
    return operator === "+" || operator === "-" ? shape : plain;
  }

  /** `$red` is a value of the expected enumeration, or else an atom, which needs no declaration. */
  private atom({ name }: Tree.Atom, expected: Shape): Shape {
    const enumeration = layerOf(expected, "enumeration", this.module);
    if (enumeration) this.resolution.use(name, valuesOf(enumeration, this.module));
    return enumeration ?? plain;
  }

  private unary({ operator, operand }: Tree.Unary, scope: Scope): Shape {
    const shape = this.expression(operand, scope);
    if (operator === "@") return { kind: "reference", target: () => shape };
    return operator === "↑" ? (layerOf(shape, "reference", this.module)?.target() ?? unknown) : plain;
  }

  private assignment({ target, value }: Tree.Assignment, scope: Scope): Shape {
    const isExtraction = target.kind === "constructor";
    const shape = this.expression(isExtraction ? value : target, scope);
    this.expression(isExtraction ? target : value, scope, shape);
    return shape;
  }

  /** With nothing expected, the first branch that has a shape says what the others should be. */
  private choice(
    node: Tree.Expression & { kind: "ifExpression" | "selectExpression" },
    scope: Scope,
    expected: Shape,
  ): Shape {
    let found = unknown;
    const branch = (value: Tree.Expression | undefined, inner: Scope): void => {
      const shape = this.expression(value, inner, expected === plain && found !== unknown ? found : expected);
      if (found === unknown) found = shape;
    };
    const waiting: Parameters<typeof branch>[] = [];
    const inTurn: typeof branch = (value, inner) =>
      expected === plain && needsContext(value, inner)
        ? void waiting.push([value, inner])
        : branch(value, inner);
    if (node.kind === "selectExpression") this.select(node, scope, inTurn);
    else {
      this.expression(node.condition, scope);
      inTurn(node.consequent, scope);
      inTurn(node.otherwise, scope);
    }
    for (const [value, inner] of waiting) branch(value, inner);
    return found;
  }

  private apply(node: Tree.Apply, scope: Scope, expected: Shape): Shape {
    const { callee } = node;
    const union =
      expected === plain || expected.kind === "reference"
        ? undefined
        : layerOf(expected, "union", this.module);
    const variant = callee.kind === "name" ? union?.variants.get(callee.text) : undefined;
    const shape = this.expression(callee, scope, union ?? (expected === unknown ? unknown : plain));
    if (variant) return this.fill(node, scope, variant);
    if (shape.kind === "type") return this.applyType(node, scope, shape.denoted);
    for (const layer of layersOf(shape, this.module)) {
      if (layer.kind === "transfer") {
        this.fill(node, scope, layer.parameters, layer.results);
        return layer.results;
      }
      const indexed = layer.kind === "record" ? layer.tail?.shape : layer;
      if (indexed?.kind === "array") {
        this.operands(node.arguments, scope, indexed.index());
        return indexed.element();
      }
    }
    // What is left is `base[relativePointer]`, a program's start, or not known.
    const operand = this.operands(node.arguments, scope, unknown);
    return shape.kind === "reference" && operand.kind === "reference" ? operand.target() : unknown;
  }

  /** `Point[1, 2]`, `Node[leaf]`, `Text[10]`, `Color[red]` or `INT[n]`. */
  private applyType(node: Tree.Apply, scope: Scope, type: Shape): Shape {
    const only = node.arguments.length === 1 && !node.arguments[0].key ? node.arguments[0].value : undefined;
    if (only?.kind === "name" && unionOf(type, this.module)?.variants.has(only.text)) {
      this.resolution.use(only, valuesOf(type, this.module));
      return boundVariant(type, only.text, this.module) ?? unknown;
    }
    if (type.kind === "record" || type.kind === "array") return this.construct(node, scope, type);
    this.operands(node.arguments, scope, type);
    return type;
  }

  private construct(node: Tree.Apply | Tree.Constructor, scope: Scope, expected: Shape): Shape {
    const layers = layersOf(expected, this.module);
    const keys = node.arguments.flatMap(({ key }) => key?.text ?? []);
    const hasKeys = (layer: Shape): boolean =>
      layer.kind === "record" &&
      keys.length > 0 &&
      keys.every((key) => layer.fields.some(({ name }) => name === key));
    // A procedure's one result may itself be the record that an extractor takes apart.
    const shape = layers.find(hasKeys) ?? layers.find(({ kind }) => kind === "record" || kind === "array");
    if (shape?.kind === "record") this.fill(node, scope, outermostRecord(shape));
    else this.operands(node.arguments, scope, shape?.kind === "array" ? shape.element() : unknown);
    return expected;
  }

  /** Matches arguments with parameters or fields, by key or by position. */
  private fill(
    node: Tree.Apply | Tree.Constructor,
    scope: Scope,
    record: RecordShape,
    results?: RecordShape,
  ): Shape {
    const what = record.home ? "field" : "parameter or result";
    const keys = new Members(
      [record.fields],
      record.fields.at(0)?.module?.isWhole ?? true,
      (name) => `there is no ${what} '${name}' here`,
    );
    node.arguments.forEach(({ key, value }, index) => {
      const field = key ? this.resolution.use(key, keys) : record.fields.at(index);
      this.expression(value, scope, field?.shape ?? unknown);
    });
    const callee = node.kind === "apply" ? node.callee : undefined;
    this.resolution.argumentLists.push({
      span: callee ? node.span.file.span(callee.span.end, node.span.end) : node.span,
      arguments: node.arguments,
      record,
      callee: callee?.kind === "member" ? callee.name : callee?.kind === "name" ? callee : undefined,
      results,
    });
    return record;
  }

  /** Arguments that are all expected to be alike. Returns the shape of the first. */
  protected operands(list: readonly Tree.Argument[], scope: Scope, expected: Shape): Shape {
    const shapes = list.map(({ key, value }) => {
      if (key) this.resolution.use(key, valuesOf(unknown, this.module));
      return this.expression(value, scope, expected);
    });
    return shapes.at(0) ?? unknown;
  }

  private builtIn(node: Tree.BuiltIn, scope: Scope, expected: Shape): Shape {
    const [first, ...others] = node.arguments;
    switch (node.operator) {
      case "CONS":
      case "LIST": {
        const cell = layerOf(expected, "reference", this.module)?.target();
        const element = cell?.kind === "record" ? (cell.fields.at(0)?.shape ?? unknown) : unknown;
        const found = this.expression(first?.value, scope, element);
        this.operands(others, scope, node.operator === "LIST" ? element : expected);
        return element === unknown ? listOf(() => found) : expected;
      }
      case "ALL":
        this.operands(node.arguments, scope, layerOf(expected, "array", this.module)?.element() ?? unknown);
        return expected;
      case "MIN":
      case "MAX":
      case "PRED":
      case "SUCC":
      case "LONG": {
        const shape = this.expression(first?.value, scope, expected);
        this.operands(others, scope, shape);
        return shape;
      }
      default:
        this.operands(node.arguments, scope, node.operator === "APPLY" ? unknown : plain);
        if (node.elementType) this.type(node.elementType, scope);
        return ["ABS", "LENGTH", "ORD"].includes(node.operator) ? plain : unknown;
    }
  }

  private cast(node: Tree.Cast, scope: Scope, expected: Shape): Shape {
    this.expression(node.value, scope);
    this.handlers(node.handlers, scope);
    const shape = node.type ? this.type(node.type, scope) : expected === plain ? unknown : expected;
    return node.operator === "ISTYPE" ? plain : shape;
  }

  private allocation(node: Tree.New, scope: Scope): Shape {
    this.expression(node.zone, scope);
    const shape = this.type(node.type, scope);
    if (node.value) this.initializer(node.value, scope, shape);
    this.handlers(node.handlers, scope);
    return { kind: "reference", target: () => shape };
  }

  /** The path of a named type, in which brackets hold a variant or a size and never make a value. */
  protected typePath(path: Tree.Expression, scope: Scope): Shape {
    if (path.kind === "member") {
      const base = this.typePath(path.base, scope);
      return selected(base, this.resolution.use(path.name, membersOf(base, this.module)), this.module);
    }
    if (path.kind !== "apply") return this.expression(path, scope);
    const base = this.typePath(path.callee, scope);
    const operand = path.arguments.at(0)?.value;
    this.expression(operand, scope, unionOf(denotedBy(base), this.module) ?? denotedBy(base));
    return (operand?.kind === "name" && boundVariant(denotedBy(base), operand.text, this.module)) || base;
  }
}

/** Whether this can only be a value of an enumeration, which what stands beside it must name. */
function needsContext(node: Tree.Expression | undefined, scope: Scope): boolean {
  return node?.kind === "name" && !scope.find(node.text);
}
