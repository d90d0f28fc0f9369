// The names inside a shape: what may follow a dot, key an argument, or stand alone where the shape is expected.
import { remembering } from "../../base/remember";
import { isBuiltIn } from "../../source/loader";
import {
  Entity,
  type ModuleView,
  type NameSpace,
  plain,
  type RecordShape,
  type Shape,
  type UnionShape,
  unknown,
} from "./model";

/** `T: TYPE = REF T` has layers without end. */
const layerLimit = 8;

/**
 * A shape, then each that Mesa converts it to implicitly: a pointer is followed, a record of one field stands for that
 * field, a procedure is called, and an opaque type is opened in the module that exports it.
 */
export function layersOf(outermost: Shape, client: ModuleView): Shape[] {
  const layers: Shape[] = [];
  for (let shape: Shape | undefined = outermost; shape && layers.length < layerLimit;) {
    layers.push(shape);
    shape = layerInside(shape, client);
  }
  return layers;
}

function layerInside(shape: Shape, client: ModuleView): Shape | undefined {
  switch (shape.kind) {
    case "reference":
      return shape.target();
    case "record":
      return shape.fields.length === 1 && !shape.parent ? shape.fields[0].shape : undefined;
    case "transfer":
      return shape.results;
    case "opaque": {
      const concrete = client.concreteType(shape.entity);
      return concrete && denotedBy(concrete.shape);
    }
    default:
      return undefined;
  }
}

export function layerOf<Kind extends Shape["kind"]>(
  shape: Shape,
  kind: Kind,
  client: ModuleView,
): Extract<Shape, { kind: Kind }> | undefined {
  return layersOf(shape, client).find(
    (layer): layer is Extract<Shape, { kind: Kind }> => layer.kind === kind,
  );
}

export function denotedBy(shape: Shape): Shape {
  return shape.kind === "type" ? shape.denoted : unknown;
}

export function unionOf(shape: Shape, client: ModuleView): UnionShape | undefined {
  for (const layer of layersOf(shape, client)) {
    const tail = layer.kind === "record" ? layer.tail?.shape : layer;
    if (tail?.kind === "union") return tail;
  }
  return undefined;
}

export function outermostRecord(record: RecordShape): RecordShape {
  return record.parent ? outermostRecord(record.parent) : record;
}

/** Its own fields, those of the records of which it is a variant, and those of variants that it overlays. */
function fieldsOf(record: RecordShape): readonly Entity[] {
  if (!record.tail && !record.parent && !record.lock) return record.fields;
  const inherited = (shape: RecordShape | undefined): Entity[] =>
    shape ? [...shape.fields, ...[shape.tag ?? [], shape.lock ?? []].flat(), ...inherited(shape.parent)] : [];
  return [...inherited(record), ...overlaidFields(record)];
}

function overlaidFields({ tail }: RecordShape): Entity[] {
  const type = tail?.node?.kind === "field" ? tail.node.type : undefined;
  if (type?.kind !== "variantPart" || type.tag.storage !== "OVERLAID" || tail?.shape.kind !== "union")
    return [];
  return [...new Set(tail.shape.variants.values())].flatMap((variant) => [
    ...variant.fields,
    ...overlaidFields(variant),
  ]);
}

type Group = ReadonlyMap<string, Entity> | readonly Entity[];

/** Groups of entities, of which an earlier one hides a later. */
export class Members implements NameSpace {
  constructor(
    private readonly groups: readonly Group[],
    private readonly isKnown: boolean,
    readonly lacks: (name: string) => string,
    readonly takesModules = false,
  ) {}

  find(name: string): Entity | undefined {
    for (const group of this.groups) {
      const found = "get" in group ? group.get(name) : group.find((entity) => entity.name === name);
      if (found) return found;
    }
    return undefined;
  }

  all(): Entity[] {
    return this.groups.flatMap((group) => [...group.values()]).filter(({ name }) => name !== "");
  }

  isComplete(): boolean {
    return this.isKnown;
  }
}

const isKnown = (layers: readonly Shape[]): boolean => layers.every(({ kind }) => kind !== "unknown");
const noField = (name: string): string => `there is no field '${name}' here`;

/** What OPEN exposes of a record, or of a pointer to one. */
export function fieldsIn(shape: Shape, client: ModuleView): NameSpace {
  const layers = layersOf(shape, client);
  const groups = layers.filter((layer) => layer.kind === "record").map(fieldsOf);
  return new Members(groups, isKnown(layers), noField);
}

export function itemsOf(module: ModuleView | undefined): NameSpace {
  const whose = module && !module.isWhole && isBuiltIn(module.tree.span.file) ? "the built-in " : "";
  const lacks = (name: string): string =>
    `${whose}${module?.tree.names.at(0)?.text} does not declare '${name}'`;
  return Object.assign(new Members(module ? [module.members] : [], module?.isWhole ?? false, lacks), {
    owner: module,
  });
}

/** What may follow a dot. */
export function membersOf(shape: Shape, client: ModuleView): NameSpace {
  if (shape.kind === "module") return itemsOf(shape.module);
  if (shape.kind === "type") return valuesOf(shape.denoted, client);
  const layers = layersOf(shape, client);
  const groups: Group[] = [];
  for (const layer of layers) if (layer.kind === "record") groups.push(fieldsOf(layer));
  const homes = layers.map(homeOf).filter((home) => home !== undefined);
  for (const home of homes) groups.push(proceduresOf(home));
  const innermost = layers[layers.length - 1];
  if (innermost.kind === "module" && innermost.module) groups.push(innermost.module.members);
  const isWhole = homes.every((home) => home.isWhole) && innermost.kind !== "module";
  return new Members(groups, isKnown(layers) && isWhole, noField);
}

function homeOf(shape: Shape): ModuleView | undefined {
  const home = shape.kind === "opaque" ? shape.entity.module : "home" in shape ? shape.home : undefined;
  return home?.tree.form === "PROGRAM" || home?.tree.form === "MONITOR" ? undefined : home;
}

const proceduresOf = remembering((home: ModuleView): Group => {
  const mayBeProcedure = ({ kind }: Entity): boolean => kind !== "type";
  return new Map([...home.members].filter(([, item]) => mayBeProcedure(item)));
});

/** The values of an enumeration, or the tags of a record's variants. */
export function valuesOf(shape: Shape, client: ModuleView): NameSpace {
  const union = unionOf(shape, client);
  const layers = layersOf(union ? union.tag() : shape, client);
  const groups = layers.filter((layer) => layer.kind === "enumeration").map(({ values }) => values);
  return new Members(groups, isKnown(layers), (name) => `this type has no value or variant '${name}'`);
}

/** The shape of `base.name`, where the name has been found to be `member`. */
export function selected(base: Shape, member: Entity | undefined, client: ModuleView): Shape {
  if (!member) return unknown;
  if (base.kind === "type") return boundVariant(base.denoted, member.name, client) ?? member.shape;
  const { shape } = member;
  const isObjectNotation = shape.kind === "transfer" && member.node?.kind === "valueDeclaration";
  if (!isObjectNotation || layerOf(base, "module", client)) return shape;
  return { ...shape, parameters: { kind: "record", fields: shape.parameters.fields.slice(1) } };
}

/** The type `Node.leaf`, if `record` has variants. */
export function boundVariant(record: Shape, name: string, client: ModuleView): Shape | undefined {
  const union = unionOf(record, client);
  return union && { kind: "type", denoted: union.variants.get(name) ?? unknown };
}

export function builtInField(name: string, shape: () => Shape = () => plain): Entity {
  return new Entity(name, "field", shape);
}

/** A list is a reference to a cell. */
export function listOf(element: () => Shape, home?: ModuleView): Shape {
  const list: Shape = { kind: "reference", target: () => cell };
  const cell: Shape = {
    kind: "record",
    fields: [builtInField("first", element), builtInField("rest", () => list)],
    home,
  };
  return list;
}
