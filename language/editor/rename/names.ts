// Whether each name would still mean what it does, file by file.
import type { Diagnostic } from "../../source/diagnostics";
import { briefPlaceOf, type Span, textOf } from "../../source/source-file";
import type { Document } from "../document";
import type { Definition, Occurrence } from "../language";
import { isSameDefinition, mentionOf } from "../navigation";
import { newFault, type Renaming, unexplained } from "./renaming";

export function standsFor(span: Span): string {
  return `'${textOf(span)}' stands for it at ${briefPlaceOf(span)}`;
}

/** The first thing that would go wrong. A changed meaning comes first, since it is often the cause of an error. */
export async function harmToNames(renaming: Renaming): Promise<string | undefined> {
  let lesser: string | undefined;
  for (const path of filesConcerned(renaming)) {
    await renaming.pause?.();
    const before = renaming.before.document(path);
    const after = renaming.after.document(path);
    if (!before || !after) continue;
    const clash = clashIn(before, after, renaming);
    if (clash) return clash;
    lesser ??=
      newFault(before.diagnostics, faultsOf(after, before), renaming) ??
      lostMeaning(before, after, renaming) ??
      hiddenByError(before, renaming);
  }
  return lesser;
}

/** The file of the declaration, the others that change, and those that depend on it and hold either name. */
function filesConcerned({ definition, newName, revision, before }: Renaming): Set<string> {
  const { path } = definition.span.file;
  const mentions = [definition.name, newName].map(mentionOf);
  const dependents = before
    .restingOn(path)
    .filter((other) => mentions.some((mention) => mention.test(before.source(other)?.text ?? "")));
  return new Set([path, ...revision.texts().keys(), ...dependents]);
}

function errorsOf({ diagnostics }: Document): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === "error");
}

/** Mending an error may bring warnings to light, so those count only where there was no error. */
function faultsOf(after: Document, before: Document): Diagnostic[] {
  const warnings = after.diagnostics.filter(({ severity }) => severity === "warning");
  return [...errorsOf(after), ...(errorsOf(before).length === 0 ? warnings : [])];
}

/** Two things would have one name, the new name has a meaning of its own, or a pattern would no longer fit. */
function clashIn(before: Document, after: Document, renaming: Renaming): string | undefined {
  const { definition, revision } = renaming;
  const isHome = before.file.path === definition.span.file.path;
  const renamed = isHome ? after.occurrenceAt(revision.startOf(definition.span))?.definition : undefined;
  if (renamed?.whyFixed) return `that name has a meaning of its own, since ${renamed.whyFixed}`;
  for (const changed of changedOccurrences(before, after, renaming)) {
    if (changed.isImplicit && isSameDefinition(changed.definition, definition))
      return standsFor(changed.span);
    const usurper = after.occurrenceAt(revision.startOf(changed.span))?.definition;
    const rival = revision.changes(changed.span) ? usurper : changed.definition;
    if (rival && isRival(rival, renaming)) return taken(rival);
  }
  return undefined;
}

function isRival({ name, span }: Definition, { definition, newName, revision }: Renaming): boolean {
  const isItself =
    span?.file.path === definition.span.file.path && span.start === revision.startOf(definition.span);
  return !isItself && name.toLowerCase() === newName.toLowerCase();
}

function taken({ span }: Definition): string {
  return span ? `that name is taken, at ${briefPlaceOf(span)}` : "that name is built in";
}

function lostMeaning(before: Document, after: Document, renaming: Renaming): string | undefined {
  const lost = changedOccurrences(before, after, renaming).at(0);
  if (!lost) return undefined;
  return `'${textOf(lost.span)}' at ${briefPlaceOf(lost.span)} would no longer mean what it does`;
}

/** A name that meant nothing may gain a meaning: that is how a declaration is made to fit its uses. */
function changedOccurrences(before: Document, after: Document, { revision }: Renaming): Occurrence[] {
  const meaningOf = ({ span, definition }: Occurrence, startOf: (span: Span) => number): string =>
    `${startOf(span)} ${definition.span ? `${definition.span.file.path}:${startOf(definition.span)}` : ""}`;
  const meanings = new Set(after.occurrences.map((one) => meaningOf(one, ({ start }) => start)));
  return before.occurrences.filter((one) => !meanings.has(meaningOf(one, (span) => revision.startOf(span))));
}

/** A parser passes over some text after an error, and a use there would be left behind. */
function hiddenByError(document: Document, { definition, before }: Renaming): string | undefined {
  const error = errorsOf(document).at(0);
  const word = error && unexplained(definition.name, document.file, document.language, before);
  return (
    word && `it may be used at ${briefPlaceOf(word)}; mend the error at ${briefPlaceOf(error.span)} first`
  );
}
