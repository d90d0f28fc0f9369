/** The types and constants that an expression may name: `INT`, `Kind`, `Stock.Kind`, `Stock.limit`. */
import type { DebugTable, DebugType } from "../../../../../language/mesa/compiler/debug-table";
import type * as Tree from "../../../../../language/mesa/syntax/tree";
import { predeclared } from "../../../../../language/mesa/types/predeclared";

/** `index` is into the table's types. A predeclared type that the program never uses has none. */
export interface NamedType {
  readonly index?: number;
  readonly type: DebugType;
}

/** What a module declares under this name, or else what any module does. */
export function declarationOf(
  node: Tree.Expression,
  { declarations = [] }: DebugTable,
  presentModule?: string,
): NonNullable<DebugTable["declarations"]>[number] | undefined {
  const [qualifier, name] = namesIn(node);
  const found = declarations.filter((each) => each.name === name);
  const own = found.find(({ module }) => module === (qualifier ?? presentModule));
  return qualifier === undefined ? (own ?? found.at(0)) : own;
}

export function typeNamed(
  node: Tree.Expression,
  table: DebugTable,
  presentModule?: string,
): NamedType | undefined {
  const declared = declarationOf(node, table, presentModule);
  if (declared)
    return declared.value === undefined
      ? { index: declared.type, type: table.types[declared.type] }
      : undefined;
  // Records, a procedure's own types, and all those of an older stream are known only by the names that they bear.
  const [qualifier, name] = namesIn(node);
  const index = table.types.findIndex((type) => type.name === name);
  if (index >= 0) return { index, type: table.types[index] };
  const entity = qualifier === undefined && name ? predeclared(name, node.span) : undefined;
  if (entity?.kind !== "type" || entity.type.kind !== "ordinal") return undefined;
  const { family, low, high } = entity.type;
  const range = { name: entity.name, size: 1, low, high };
  const type: DebugType =
    typeof family === "string"
      ? { ...range, kind: family }
      : { ...range, kind: "enumeration", values: [...family.values] };
  return { type };
}

function namesIn(node: Tree.Expression): [qualifier?: string, name?: string] {
  if (node.kind === "name") return [undefined, node.text];
  return node.kind === "member" && node.base.kind === "name" ? [node.base.text, node.name.text] : [];
}
