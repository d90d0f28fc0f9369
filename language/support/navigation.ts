// Definition, references and rename, for every language, from the occurrences that its analyses give.
import type { TextEdit } from "../source/diagnostics";
import { builtInPrefix } from "../source/loader";
import { placeOf, textOf, touches, type Span } from "../source/source-file";
import { UserError } from "../source/user-error";
import type { Document } from "./document";
import type { Definition, Occurrence } from "./language";
import type { Pause } from "./pause";
import type { Workspace } from "./workspace";

function isSameDefinition(a: Definition, b: Definition): boolean {
  return a.name === b.name && a.span?.start === b.span?.start && a.span?.file.path === b.span?.file.path;
}

export function isDeclaration({ span, definition }: Occurrence): boolean {
  return span.start === definition.span?.start && span.file.path === definition.span.file.path;
}

export function definitionAt(workspace: Workspace, document: Document, offset: number): Span | undefined {
  const occurrence = document.occurrenceAt(offset);
  const declared = occurrence?.target ?? occurrence?.definition.span;
  if (declared) return declared;
  const link = document.analysis.links?.().find(({ span }) => touches(span, offset));
  return link && workspace.source(link.path)?.span(0, 0);
}

export function occurrencesIn(document: Document, wanted: Definition): Occurrence[] {
  return document.occurrences.filter(({ definition }) => isSameDefinition(definition, wanted));
}

export async function referencesTo(
  workspace: Workspace,
  definition: Definition,
  pause?: Pause,
): Promise<Occurrence[]> {
  const mention = mentionOf(definition.name);
  const found: Occurrence[][] = [];
  for (const path of workspace.paths) {
    await pause?.();
    // Searching the text is far cheaper than analysing it.
    const document = mention.test(workspace.source(path)?.text ?? "") && workspace.document(path);
    if (document) found.push(occurrencesIn(document, definition).map((use) => ({ ...use, definition })));
  }
  return found.flat();
}

/** What any text that refers to `name` must hold: its last part, and of a bus's bit only the stem. */
function mentionOf(name: string): RegExp {
  const stem = name.match(/[a-z]+/gi)?.at(-1) ?? "";
  return new RegExp(`(?<![a-z])${stem}(?![a-z])`, "i");
}

/** The name at the cursor. Throws a `UserError` that says why, if it cannot be renamed. */
export function renamableAt(document: Document, offset: number): Occurrence {
  const occurrence = document.occurrenceAt(offset);
  if (!occurrence || !document.language.spell) throw new UserError("There is no name here to rename.");
  const { name, span, whyFixed } = occurrence.definition;
  if (whyFixed) throw new UserError(`'${name}' cannot be renamed: ${whyFixed}.`);
  if (!span || span.file.path.startsWith(builtInPrefix)) {
    throw new UserError(`'${name}' is built in, and cannot be renamed.`);
  }
  requireSpelledOut(occurrence);
  return occurrence;
}

export async function rename(
  workspace: Workspace,
  { definition }: Occurrence,
  newName: string,
  pause?: Pause,
): Promise<TextEdit[]> {
  const references = await referencesTo(workspace, definition, pause);
  const edits = new Map<string, TextEdit>();
  for (const reference of references) {
    requireSpelledOut(reference);
    const { span } = reference;
    const text = workspace.languageOf(span.file.path)?.spell?.(newName);
    if (text === undefined) throw new UserError(`'${newName}' cannot be a name in ${span.file.path}.`);
    edits.set(`${span.file.path}:${span.start}`, { span, text });
  }
  return [...edits.values()];
}

function requireSpelledOut({ span, definition, isImplicit }: Occurrence): void {
  if (!isImplicit) return;
  const { file, line } = placeOf(span);
  throw new UserError(
    `'${definition.name}' cannot be renamed: '${textOf(span)}' stands for it at ${file}:${line}.`,
  );
}
