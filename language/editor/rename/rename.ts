// Rename, for every language. No language says which names are free: the rename is tried on a copy of the workspace,
// and is refused if a name there has come to mean something else, an error has appeared, or a design has changed.
import { basename } from "node:path";
import { UserError } from "../../base/user-error";
import type { TextEdit } from "../../source/diagnostics";
import { isBuiltIn } from "../../source/loader";
import { briefPlaceOf } from "../../source/source-file";
import type { Document } from "../document";
import type { Occurrence } from "../language";
import { isDeclaration, referencesTo } from "../navigation";
import type { Pause } from "../pause";
import { Revision } from "../revision";
import type { Workspace } from "../workspace";
import { harmToDesigns } from "./designs";
import { harmToNames, standsFor } from "./names";
import type { Declared, Renaming } from "./renaming";

export interface Renamable extends Occurrence {
  readonly definition: Declared;
}

/** The name at the cursor. Throws a `UserError` that says why, if it cannot be renamed. */
export function renamableAt(document: Document, offset: number): Renamable {
  const occurrence = document.occurrenceAt(offset);
  if (!occurrence || !document.language.spell) throw new UserError("There is no name here to rename.");
  const { name, kind, span, whyFixed } = occurrence.definition;
  if (whyFixed) throw refusal(name, whyFixed);
  if (!span || isBuiltIn(span.file)) throw new UserError(`'${name}' is built in, and cannot be renamed.`);
  if (occurrence.isImplicit) throw refusal(name, standsFor(occurrence.span));
  return { span: occurrence.span, definition: { name, kind, span } };
}

export async function rename(
  workspace: Workspace,
  { definition }: Renamable,
  newName: string,
  pause?: Pause,
): Promise<TextEdit[]> {
  const { name, span } = definition;
  // A script knows a node only by its place. Whether it may be renamed is for the netlist's own language to say.
  const whyFixed = workspace.document(span.file.path)?.occurrenceAt(span.start)?.definition.whyFixed;
  if (whyFixed) throw refusal(name, whyFixed);
  const references = await referencesTo(workspace, definition, pause);
  if (!references.some(isDeclaration))
    throw refusal(name, `it is declared at ${briefPlaceOf(span)}, which a rename does not reach`);

  const edits = editsFor(workspace, references, newName);
  const revision = new Revision(edits);
  const after = workspace.supposing(revision.texts());
  const renaming: Renaming = { definition, newName, revision, before: workspace, after, pause };
  const harm = (await harmToNames(renaming)) ?? (await harmToDesigns(renaming));
  if (harm) throw new UserError(`'${name}' cannot become '${newName}': ${harm}.`);
  return edits;
}

/** A wildcard or a range is left as it is. The renaming shows whether it still stands for the same. */
function editsFor(workspace: Workspace, references: readonly Occurrence[], newName: string): TextEdit[] {
  const edits = new Map<string, TextEdit>();
  for (const { span } of references.filter(({ isImplicit }) => !isImplicit)) {
    const text = workspace.languageOf(span.file.path)?.spell?.(newName);
    if (text === undefined)
      throw new UserError(`'${newName}' cannot be a name in ${basename(span.file.path)}.`);
    edits.set(`${span.file.path}:${span.start}`, { span, text });
  }
  return [...edits.values()];
}

function refusal(name: string, why: string): UserError {
  return new UserError(`'${name}' cannot be renamed: ${why}.`);
}
