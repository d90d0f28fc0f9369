import { fileCompletions } from "../file-names";
import type { Completion, Project } from "../../../editor/language";
import type { BoundDesign } from "../../thyme/bind";
import { type Circuit, type Entity, lookUp, visibleIn } from "../../thyme/design";
import { functions } from "../../thyme/evaluate";
import { keywordOf, type Token } from "../../thyme/lexer";
import { cellNames } from "../../thyme/library";
import { labelOf, spell } from "../../thyme/names";
import { branchKinds, controlKeywords } from "../../thyme/syntax";
import { type Bracket, type Cursor, nameIn } from "./cursor";
import { definitionOf } from "./definitions";

/** A wider bus is offered as a whole only. */
const listedWidthLimit = 64;

export function completionsAt(
  cursor: Cursor,
  offset: number,
  design: BoundDesign,
  project: Project,
): Completion[] {
  const { word, scope, bracket } = cursor;
  if (word?.kind === "include") {
    const start = word.start + (/^!\s*"?/.exec(word.text)?.[0].length ?? 0);
    return fileCompletions(word.file.span(Math.min(start, offset), offset), [".thy"], project);
  }
  if (word && word.kind !== "name") return [];
  if (bracket) return inBracket(bracket, cursor, design);
  const previous = cursor.before.at(0)?.kind;
  if (previous === ":")
    return [...offer(visibleIn(scope), "circuit"), ...keywords("node", "circuit", ...branchKinds, "model")];
  if (previous === "]") return keywords("asserts");
  if (previous === undefined || [";", "{", "}", "include"].includes(previous)) {
    return scope.syntax ? keywords("library") : keywords("circuit", "library", ...controlKeywords);
  }
  return previous === "," || previous === "name" ? [] : values(scope);
}

function inBracket(bracket: Bracket, { scope, before }: Cursor, design: BoundDesign): Completion[] {
  const { head, hasLabel, section, items } = bracket;
  const item = items[items.length - 1];
  const keyword = keywordOf(head) ?? "";
  const isValue = item.some(({ kind }) => kind === "←" || kind === ":");
  if (keyword === "circuit" || keyword === "library") return [];
  if (!hasLabel) {
    const top = design.top ?? scope;
    if (keyword === "run") return isValue ? values(top) : assignable("tMax", "tMin");
    if (!["ic", "plot", "print"].includes(keyword)) return values(scope);
    return isValue ? values(top) : alongPath(before, top);
  }
  if (section === "nodes") return offer(visibleIn(scope), "node");
  if (section === "attributes") return attributeCompletions(item);
  if (item.length > 0) return values(scope);
  const circuit = lookUp(scope, nameIn(head));
  const given = items.flatMap((tokens) => tokens.slice(0, 1).map(nameIn));
  const open =
    circuit?.kind === "circuit" ? circuit.parameters.filter(({ name }) => !given.includes(name)) : [];
  return offer(open, "parameter").map((completion) => ({
    ...completion,
    text: `${spell(completion.name)} ${arrowIn(head)} `,
  }));
}

function attributeCompletions(item: readonly Token[]): Completion[] {
  if (item.length === 0)
    return ["behaviour", "cutSet", "contents"].map((name) => ({ name, kind: "field", text: `${name}: ` }));
  return /^behaviou?r$/.test(item[0].text) ? cellNames.map((name) => ({ name, kind: "class" })) : [];
}

/** After `a/b/`, what is in the instance `b`. */
function alongPath(before: readonly Token[], top: Circuit): Completion[] {
  const path: string[] = [];
  for (let index = 0; before.at(index)?.kind === "/" && before.at(index + 1)?.kind === "name"; index += 2) {
    path.unshift(nameIn(before[index + 1]));
  }
  let entities = visibleIn(top);
  for (const step of path) {
    const part = entities.find(({ name }) => name === step);
    entities = part?.kind === "part" ? [...(part.circuit?.entities.values() ?? [])] : [];
  }
  return [
    ...offer(entities, "node"),
    ...offer(
      entities.filter((one) => one.kind === "part" && one.circuit),
      "part",
    ),
  ];
}

function values(scope: Circuit): Completion[] {
  const calls = [...functions.keys()].map((name): Completion => ({ name, kind: "function" }));
  return [...offer(visibleIn(scope), "parameter"), ...calls];
}

function offer(entities: readonly Entity[], wanted: Entity["kind"]): Completion[] {
  const offered = new Map<string, Completion>();
  for (const entity of entities.filter(({ kind }) => kind === wanted)) {
    const declaration = entity.kind === "circuit" ? undefined : entity.declaration;
    const add = (name: string, text: string): void => {
      if (offered.has(name)) return;
      const { kind, detail, documentation } = definitionOf(entity);
      offered.set(name, { name, text, kind, detail, documentation });
    };
    if (declaration?.range) add(labelOf(declaration), labelOf(declaration));
    if ((declaration?.range?.width ?? 1) <= listedWidthLimit) add(entity.name, spell(entity.name));
  }
  return [...offered.values()];
}

function keywords(...names: string[]): Completion[] {
  return names.map((name) => ({ name, kind: "keyword" }));
}

function assignable(...names: string[]): Completion[] {
  return names.map((name) => ({ name, kind: "parameter" }));
}

/** The spelling that the file uses already. */
function arrowIn({ file }: Token): string {
  return !file.text.includes("←") && file.text.includes(" _ ") ? "_" : "←";
}
