/** What the names in a Thyme file stand for, in the terms that every language gives the editor. */
import { commentAbove } from "../comments";
import { builtInPrefix } from "../../../source/loader";
import { type Span, textOf } from "../../../source/source-file";
import type { Definition, NameKind, Occurrence } from "../../../editor/language";
import type { BoundDesign } from "../../thyme/bind";
import { declarationOf, type Entity, type Use } from "../../thyme/design";
import { labelOf, type Name, spell } from "../../thyme/names";
import type { Assignment, DefinitionSyntax } from "../../thyme/syntax";

export const commentMarker = /^\s*--+/;

const kinds: Record<Entity["kind"], NameKind> = {
  circuit: "class",
  node: "variable",
  parameter: "parameter",
  part: "object",
  model: "function",
};

/** All the names of a range share one definition, which goes by their stem. Renaming that renames the bus. */
export function definitionOf(entity: Entity): Definition {
  const declaration = declarationOf(entity);
  const isInFile = declaration && !declaration.span.file.path.startsWith(builtInPrefix);
  return {
    name: declaration?.text ?? entity.name,
    kind: kinds[entity.kind],
    span: isInFile ? stemOf(declaration) : undefined,
    whyFixed: whyFixed(entity),
    get detail() {
      return detailOf(entity);
    },
    get documentation() {
      const isHeader = entity.kind === "parameter" || (entity.kind === "node" && entity.isTerminal);
      return declaration && !isHeader ? commentAbove(declaration.span, commentMarker) : undefined;
    },
  };
}

function whyFixed(entity: Entity): string | undefined {
  if (entity.kind === "circuit") return entity.primitive && "a built-in circuit is known by its name";
  const isSupply = entity.kind === "node" && !entity.isTerminal && ["Vdd", "Gnd"].includes(entity.name);
  return isSupply ? "a supply is known by its name" : undefined;
}

/** The declarations and uses that stand in one file. */
export function namesIn({ circuits, uses }: BoundDesign, path: string): Use[] {
  const declared = new Map<Name, Use & { entities: Entity[] }>();
  for (const scope of circuits) {
    for (const entity of scope.entities.values()) {
      const name = declarationOf(entity);
      if (name?.span.file.path !== path) continue;
      if (!declared.get(name)?.entities.push(entity)) declared.set(name, { name, entities: [entity], scope });
    }
  }
  return [...declared.values(), ...uses.filter(({ name }) => name.span.file.path === path)];
}

export function occurrencesOf({ name, entities }: Use): Occurrence[] {
  const distinct = new Map(entities.map((entity) => [declarationOf(entity), entity]));
  return [...distinct].flatMap(([declaration, entity]): Occurrence[] => {
    const definition = definitionOf(entity);
    const { span } = name;
    if (!declaration?.range) return [{ span, definition, isImplicit: name.range !== undefined }];
    const stem = spell(declaration.text);
    if (distinct.size > 1 || !textOf(span).startsWith(stem)) return [{ span, definition, isImplicit: true }];
    const ofBus = { span: span.file.span(span.start, span.start + stem.length), definition };
    if (name.range) return [ofBus];
    // The digits of `q3` stand for that one name, which has no text of its own to rename.
    const bit = {
      name: entity.name,
      kind: definition.kind,
      span: definition.span,
      detail: definition.detail,
    };
    return [ofBus, { span: span.file.span(ofBus.span.end, span.end), definition: bit, isImplicit: true }];
  });
}

function stemOf({ span, range }: Name): Span {
  return range ? span.file.span(span.start, span.start + textOf(span).lastIndexOf("{")) : span;
}

function detailOf(entity: Entity): string {
  switch (entity.kind) {
    case "circuit":
      return `${spell(entity.name)}: circuit${entity.syntax ? headerOf(entity.syntax) : ""}`;
    case "node":
      return `${labelOf(entity.declaration)}: node${entity.isTerminal ? ` -- a terminal of ${spell(entity.owner.name)}` : ""}`;
    case "parameter": {
      const formal = entity.owner.syntax?.parameters.find(({ name }) => name === entity.declaration);
      return formal ? formalOf(formal) : spell(entity.name);
    }
    default:
      return inOneLine(entity.syntax.span);
  }
}

/** `[in, out | W ← 4]` */
export function headerOf({ terminals, parameters }: DefinitionSyntax): string {
  const lists = [
    terminals.map(labelOf).join(", "),
    parameters.length > 0 ? `| ${parameters.map(formalOf).join(", ")}` : "",
  ];
  return `[${lists.join(" ").trim()}]`;
}

export function formalOf({ name, value }: Assignment): string {
  return spell(name.text) + (value ? ` ← ${inOneLine(value.span)}` : "");
}

function inOneLine(span: Span): string {
  return textOf(span).replace(/\s+/g, " ");
}
