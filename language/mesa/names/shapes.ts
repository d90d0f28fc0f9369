// From types and declarations as they are written to shapes and entities. Nothing is reported here.
import { getOrMake } from "../../base/remember";
import type { NameKind } from "../../editor/language";
import type * as Tree from "../syntax/tree";
import { boundVariant, builtInField, denotedBy, listOf, Members, membersOf, selected } from "./members";
import {
  Entity,
  type NameSpace,
  plain,
  type RecordShape,
  type Shape,
  type TransferShape,
  type UnionShape,
  unknown,
} from "./model";
import type { Scope } from "./scope";

/** How long a chain of types, each defined by the next, is followed. */
const chainLimit = 300;
let chainLength = 0;

function following(link: () => Shape): Shape {
  if (chainLength >= chainLimit) return unknown;
  chainLength++;
  try {
    return link();
  } finally {
    chainLength--;
  }
}

export function shapeOfType(type: Tree.Type, scope: Scope): Shape {
  const { shapes } = scope.module;
  return getOrMake(shapes, type, () => following(() => newShape(type, scope)));
}

function newShape(type: Tree.Type, scope: Scope): Shape {
  const later = (inner?: Tree.Type) => (): Shape => (inner ? shapeOfType(inner, scope) : plain);
  switch (type.kind) {
    case "namedType":
      return type.adjectives.reduceRight(
        (record, { text }) => denotedBy(boundVariant(record, text, scope.module) ?? unknown),
        denotedBy(shapeOfPath(type.reference, scope)),
      );
    case "subrangeType":
      return later(type.base)();
    case "enumerationType":
      return enumerationOf(
        type.elements.flatMap((node) => (node.name ? [[node.name, node] as const] : [])),
        scope,
      );
    case "recordType": {
      const record = recordOf(type.fields, "field", scope);
      return type.isMonitored ? Object.assign(record, { lock: builtInField("LOCK") }) : record;
    }
    case "variantPart":
      return unionOf(type, scope);
    case "sequenceType":
      return { kind: "array", index: later(type.tag.type), element: later(type.element) };
    case "arrayType":
      return { kind: "array", index: later(type.index), element: later(type.element) };
    case "referenceType":
      return type.word === "LIST"
        ? listOf(later(type.target), scope.module)
        : { kind: "reference", target: later(type.target) };
    case "transferType":
      return transferOf(type, scope);
    case "modifiedType":
    case "relativeType":
      return shapeOfType(type.type, scope);
    case "frameType":
      return shapeOfPath(type.program, scope);
    case "zoneType":
      return plain;
    case "missing":
      return unknown;
  }
}

/** The shape of `a.b[c]`, in a type or in a module's OPEN. */
export function shapeOfPath(path: Tree.Expression, scope: Scope): Shape {
  if (path.kind === "name") return scope.find(path.text)?.shape ?? unknown;
  if (path.kind === "member") {
    const base = following(() => shapeOfPath(path.base, scope));
    return selected(base, membersOf(base, scope.module).find(path.name.text), scope.module);
  }
  if (path.kind === "unary") return following(() => shapeOfPath(path.operand, scope));
  if (path.kind !== "apply") return unknown;
  const base = following(() => shapeOfPath(path.callee, scope));
  if (base.kind !== "type") return unknown;
  const operand = path.arguments.at(0)?.value;
  return (operand?.kind === "name" && boundVariant(base.denoted, operand.text, scope.module)) || base;
}

function enumerationOf(
  names: readonly (readonly [Tree.Name, Tree.Element | Tree.Variant])[],
  scope: Scope,
): Shape {
  const entities = names.map(
    ([name, node]) => new Entity(name, "enumMember", () => shape, node, scope.module),
  );
  const shape: Shape = {
    kind: "enumeration",
    values: byName(entities),
    declared: entities,
    home: scope.module,
  };
  return shape;
}

export function transferOf(
  signature: Pick<Tree.TransferType, "parameters" | "results">,
  scope: Scope,
): TransferShape {
  const parameters = recordOf(signature.parameters, "parameter", scope);
  return { kind: "transfer", parameters, results: recordOf(signature.results, "parameter", scope) };
}

export function recordOf(
  nodes: readonly Tree.Field[],
  kind: NameKind,
  scope: Scope,
  parent?: RecordShape,
): RecordShape {
  const { module } = scope;
  const fields = nodes.flatMap((node) => {
    const { type } = node;
    const shape = (): Shape =>
      type.kind === "variantPart" ? unionOf(type, scope, record) : shapeOfType(type, scope);
    return (node.names.length > 0 ? node.names : [""]).map(
      (name) => new Entity(name, kind, shape, node, module),
    );
  });
  const last = nodes.at(-1)?.type;
  const hasTail = last?.kind === "variantPart" || last?.kind === "sequenceType";
  const tail = hasTail ? fields.at(-1) : undefined;
  const tagShape = (): Shape => (tail?.shape.kind === "union" ? tail.shape.tag() : plain);
  const tagName = hasTail ? last.tag.names.at(0) : undefined;
  const tag = hasTail && tagName ? new Entity(tagName, "field", tagShape, last.tag, module) : undefined;
  const record: RecordShape = {
    kind: "record",
    fields,
    tag,
    tail,
    parent,
    home: kind === "field" ? module : undefined,
  };
  return record;
}

function unionOf({ tag, variants: nodes }: Tree.VariantPart, scope: Scope, parent?: RecordShape): UnionShape {
  const variants = new Map<string, RecordShape>();
  for (const node of nodes) {
    const variant = recordOf(node.fields, "field", scope, parent);
    for (const { text } of node.names) variants.set(text, variant);
  }
  const { type } = tag;
  if (type) return { kind: "union", variants, tag: () => shapeOfType(type, scope) };
  const values = enumerationOf(
    nodes.flatMap((node) => node.names.map((name) => [name, node] as const)),
    scope,
  );
  return { kind: "union", variants, tag: () => values };
}

/** The entities of a block's declarations. `scope` gives the block's scope, which is made of them. */
export function entitiesOf(
  declarations: readonly Tree.Declaration[],
  module: Scope["module"],
  scope: () => Scope,
): Entity[] {
  return declarations.flatMap((node) =>
    node.names.map((name) => {
      const entity: Entity = new Entity(
        name,
        kindOf(node),
        () => declaredShape(entity, node, scope()),
        node,
        module,
      );
      return entity;
    }),
  );
}

function declaredShape(entity: Entity, node: Tree.Declaration, scope: Scope): Shape {
  if (node.kind === "valueDeclaration") return shapeOfType(node.type, scope);
  return { kind: "type", denoted: node.type ? shapeOfType(node.type, scope) : { kind: "opaque", entity } };
}

export function kindOf(node: Tree.Declaration): NameKind {
  if (node.kind === "typeDeclaration") return "type";
  const word = node.type.kind === "transferType" ? node.type.word : undefined;
  if (word === "SIGNAL" || word === "ERROR") return "event";
  if (word === "PROC" || node.value?.kind === "body") return "function";
  return node.isConstant ? "constant" : "variable";
}

/** Of two with the same name, the first. */
export function byName(entities: readonly Entity[]): Map<string, Entity> {
  const named = new Map<string, Entity>();
  for (const entity of entities) if (!named.has(entity.name)) named.set(entity.name, entity);
  return named;
}

/** Names for a scope. If they are not all known, no name inside it is called undeclared. */
export function declared(
  entities: readonly Entity[] | ReadonlyMap<string, Entity>,
  areAllKnown = true,
): NameSpace {
  return new Members([entities], areAllKnown, (name) => `'${name}' is not declared`);
}

/** The scope inside an item of OPEN, or an arm of WITH, whose value has this shape. */
export function bindingScope(binding: Tree.Binding, shape: Shape, scope: Scope): Scope {
  if (!binding.name) return scope.opening(binding, shape);
  const kind = shape.kind === "module" ? "module" : "variable";
  return scope.inner(declared([new Entity(binding.name, kind, () => shape, binding, scope.module)]));
}
