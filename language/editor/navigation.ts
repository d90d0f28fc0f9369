// Definition and references, for every language, from the occurrences that its analyses give.
import { touches, type Span } from "../source/source-file";
import type { Document } from "./document";
import type { Definition, Occurrence } from "./language";
import type { Pause } from "./pause";
import type { Workspace } from "./workspace";

export function isSameDefinition(a: Definition, b: Definition): boolean {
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
export function mentionOf(name: string): RegExp {
  const stem = name.match(/[a-z]+/gi)?.at(-1) ?? "";
  return new RegExp(`(?<![a-z])${stem}(?![a-z])`, "i");
}
