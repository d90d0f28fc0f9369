// The word at the cursor is replaced by a name that nothing declares, and the module is resolved again. Wherever that
// name is then looked for holds all that could stand there.
import type { Completion, Project } from "../../editor/language";
import { SourceFile } from "../../source/source-file";
import { isPrivate } from "../names/faults";
import type { Entity } from "../names/model";
import type { MesaModule } from "../names/module";
import type { Resolution } from "../names/resolution";
import { resolveNames } from "../names/resolve";
import { scan } from "../syntax/scan";
import { reservedWords } from "../syntax/tokens";
import { argumentListAt } from "./calls";
import { link, stemsOf } from "./modules";
import { read } from "./reading";

const placeholder = "nameAtTheCursor";

/** The file with a placeholder for the word at `offset`, and where that starts. */
export function withPlaceholder(
  { path, text }: SourceFile,
  offset: number,
): { file: SourceFile; start: number } {
  let start = offset;
  let end = offset;
  while (/[a-z\d]/i.test(text.charAt(start - 1))) start--;
  while (/[a-z\d]/i.test(text.charAt(end))) end++;
  return { file: new SourceFile(path, text.slice(0, start) + placeholder + text.slice(end)), start };
}

export function keywordsOf(words: readonly string[]): Completion[] {
  return words.map((name) => ({ name, kind: "keyword" }));
}

export function completionsAt(original: SourceFile, offset: number, project: Project): Completion[] {
  const { file, start } = withPlaceholder(original, offset);
  const [before, word] = [undefined, ...scan(file, { end: start + placeholder.length })].slice(-3);
  const isInCommentOrString =
    word?.end !== start + placeholder.length || !["name", "atom"].includes(word.kind);
  if (isInCommentOrString || /\d/.test(original.text.slice(start, Math.min(start + 1, offset)))) return [];

  const module = link(read(file), project);
  if (module.tree.directory.some(({ name, moduleName }) => (moduleName ?? name).text === placeholder)) {
    const unlisted = stemsOf(".mesa", project).filter((name) => !module.entryNamed(name));
    return unlisted.map((name) => ({ name, kind: "module" }));
  }
  const resolution = resolveNames(module);
  const space = resolution.unresolved.find(({ name }) => name.text === placeholder)?.space;
  const names = (space?.all() ?? []).filter(
    (entity) => entity.name !== placeholder && isOffered(entity, module),
  );
  const takesKeywords = word.kind === "name" && before?.kind !== "." && (space?.takesModules ?? true);
  const keys = before?.kind === "[" || before?.kind === "," ? keysAt(resolution, start) : [];
  return firstOfEach([
    ...names.map(completionOf),
    ...keys,
    ...(takesKeywords ? keywordsOf(reservedWords) : []),
  ]);
}

/** A scope holds the values of an enumeration only where one is expected. */
function completionOf(entity: Entity): Completion {
  if (entity.kind !== "enumMember") return entity;
  const { name, kind, detail, documentation } = entity;
  return { name, kind, detail, documentation, isLikely: true };
}

function isOffered(entity: Entity, client: MesaModule): boolean {
  const home = entity.module;
  if (!home || home === client || home.members.get(entity.name) !== entity || !isPrivate(entity, home))
    return true;
  const sharers = [...client.tree.shares, ...client.tree.exports.map(({ name }) => name)];
  return sharers.some(({ text }) => text === home.tree.names.at(0)?.text);
}

/** The parameters or fields that the list at the cursor has not named yet. */
function keysAt(resolution: Resolution, offset: number): Completion[] {
  const list = argumentListAt(resolution, offset);
  if (!list?.arguments.some(({ span, key }) => span.start === offset && !key)) return [];
  const open = list.record.fields.filter(
    ({ name }) => name && !list.arguments.some(({ key }) => key?.text === name),
  );
  return open.map(({ name, kind, detail }) => ({
    name: `${name}:`,
    text: `${name}: `,
    kind,
    detail,
    isLikely: true,
  }));
}

function firstOfEach(completions: readonly Completion[]): Completion[] {
  const seen = new Set<string>();
  return completions.filter(({ name }) => !seen.has(name) && seen.add(name));
}
