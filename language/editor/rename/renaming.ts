// A rename that is being tried, and the two searches that every check of it needs.
import type { Diagnostic } from "../../source/diagnostics";
import { briefPlaceOf, placeOf, type SourceFile, type Span } from "../../source/source-file";
import type { Definition, Language } from "../language";
import type { Pause } from "../pause";
import type { Revision } from "../revision";
import type { Workspace } from "../workspace";

export type Declared = Definition & { readonly span: Span };

export interface Renaming {
  readonly definition: Declared;
  readonly newName: string;
  readonly revision: Revision;
  readonly before: Workspace;
  readonly after: Workspace;
  readonly pause?: Pause;
}

/** A message may quote the name, so a fault is known again by its line and code. A rename adds no line. */
export function newFault(
  before: readonly Diagnostic[],
  after: readonly Diagnostic[],
  { definition, revision }: Renaming,
): string | undefined {
  const keyOf = ({ span, code }: Diagnostic): string => `${span.file.path}:${placeOf(span).line} ${code}`;
  const known = countsOf(before.map(keyOf));
  const found = countsOf(after.map(keyOf));
  const added = after.filter((one) => (found.get(keyOf(one)) ?? 0) > (known.get(keyOf(one)) ?? 0));
  const quotesName = ({ message }: Diagnostic): boolean =>
    ["'", "/"].some((start) => message.includes(`${start}${definition.name}'`));
  const fault = added.find(quotesName) ?? added.at(0);
  if (!fault) return undefined;
  const { span, severity, message } = fault;
  const isMissedUse = !revision.changesFile(span.file) && quotesName(fault);
  return isMissedUse
    ? `it is used at ${briefPlaceOf(span)}, which a rename does not reach`
    : `there would be ${severity === "error" ? "an error" : "a warning"} at ${briefPlaceOf(span)}: ${message.replace(/[.?]$/, "")}`;
}

function countsOf(keys: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

/** The first text in a file that looks as if it could mean `name`, and is not known to mean anything. */
export function unexplained(
  name: string,
  file: SourceFile,
  language: Language,
  workspace: Workspace,
): Span | undefined {
  const occurrences = workspace.document(file.path)?.occurrences ?? [];
  const explained = new Set(
    occurrences.filter(({ isImplicit }) => !isImplicit).map(({ span }) => span.start),
  );
  return (language.lookalikes ?? sameWords)(file, name).find(({ start }) => !explained.has(start));
}

/** In most of our languages, two dashes begin a comment. */
function sameWords(file: SourceFile, name: string): Span[] {
  return Array.from(file.text.matchAll(/--.*|\w+/g))
    .filter(([word]) => word === name)
    .map(({ index }) => file.span(index, index + name.length));
}
