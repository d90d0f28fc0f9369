// Whether each design that reads the renamed file would still come to the same thing.
import { isDeepStrictEqual } from "node:util";
import { remembering } from "../../base/remember";
import { briefPlaceOf, textOf } from "../../source/source-file";
import { isRecognizedBy } from "../document";
import type { Build, Derivation, Language } from "../language";
import type { Workspace } from "../workspace";
import { newFault, type Renaming, unexplained } from "./renaming";

export async function harmToDesigns(renaming: Renaming): Promise<string | undefined> {
  for (const path of await designsConcerned(renaming)) {
    await renaming.pause?.();
    const language = renaming.before.languageOf(path);
    const before = buildIn(renaming.before, path);
    const after = before && buildIn(renaming.after, path);
    if (!language || !before || !after) continue;
    const harm = harmTo(before, after, language, renaming) ?? harmToLoose(before, after, language, renaming);
    if (harm) return harm;
  }
  return undefined;
}

function harmTo(before: Build, after: Build, language: Language, renaming: Renaming): string | undefined {
  return (
    newFault(before.faults, after.faults, renaming) ??
    changeIn(before, after) ??
    doubtIn(before, language, renaming)
  );
}

/** Such a file may as well be for another design, so it is not changed on a guess. */
function harmToLoose(
  before: Build,
  after: Build,
  language: Language,
  renaming: Renaming,
): string | undefined {
  const { folders } = renaming.before;
  const later = new Map(after.loose?.(folders).map((build) => [build.path, build]));
  for (const build of before.loose?.(folders) ?? []) {
    const harm = harmTo(build, later.get(build.path) ?? build, language, renaming);
    if (harm) return `${harm}; ${build.remedy}`;
  }
  return undefined;
}

/** Only building a design shows which files it reads. The workspace notes those, and nothing else is kept. */
const readsOf = remembering((language: Language): Derivation<void> => (file, project) => {
  if (isRecognizedBy(language, file, project.files)) language.build?.(file, project);
});

async function designsConcerned({ before, revision, pause }: Renaming): Promise<string[]> {
  const designs = new Set<string>();
  for (const path of before.paths) {
    const language = before.languageOf(path);
    if (!language?.build) continue;
    await pause?.();
    before.derive(readsOf(language), path);
    designs.add(path);
  }
  const dependents = [...revision.texts().keys()].flatMap((path) => before.restingOn(path));
  return [...new Set(dependents)].filter((path) => designs.has(path));
}

function buildIn(workspace: Workspace, path: string): Build | undefined {
  const document = workspace.document(path);
  return document?.isRecognized ? document.language.build?.(document.file, workspace) : undefined;
}

/** A design with faults may gain what it lacked, since a rename can mend it. */
function changeIn(before: Build, after: Build): string | undefined {
  const compared = [...before.aspects.keys(), ...(before.faults.length === 0 ? after.aspects.keys() : [])];
  const changed = compared.find((key) => !isDeepStrictEqual(before.aspects.get(key), after.aspects.get(key)));
  return changed && `${changed} would change`;
}

function doubtIn({ unbound }: Build, language: Language, renaming: Renaming): string | undefined {
  const { definition, newName, before } = renaming;
  for (const file of unbound?.files ?? []) {
    const ownLanguage = before.languageOf(file.path) ?? language;
    const word =
      unexplained(definition.name, file, ownLanguage, before) ??
      ownLanguage.lookalikes?.(file, newName).find((span) => textOf(span).includes("*"));
    if (word) return `'${textOf(word)}' at ${briefPlaceOf(word)} may stand for it, and ${unbound?.why}`;
  }
  return undefined;
}
