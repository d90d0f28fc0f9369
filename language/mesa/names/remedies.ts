// What someone may have meant by a name that is not declared.
import type { Fix } from "../../source/diagnostics";
import type { Span } from "../../source/source-file";
import { changeTo, closest, didYouMean } from "../../source/suggest";
import { moduleVocabulary } from "../syntax/scan";
import type * as Tree from "../syntax/tree";
import { addToDirectory } from "./header-edits";
import type { NameSpace } from "./model";
import type { MesaModule } from "./module";

export interface Remedy {
  /** Words to append to the message. */
  readonly advice: string;
  readonly fixes: Fix[];
}

/** Whether a name that is not declared could be added to the DIRECTORY. */
export type IsModuleName = (name: string) => boolean;

/** By the capitals of what other languages call them. */
const foreignNames = new Map([
  ["BREAK", "EXIT"],
  ["CONTINUE", "LOOP"],
  ["NULL", "NIL"],
  ["ROPE", "Rope.ROPE"],
  ["STRING", "Rope.ROPE"],
]);

export function remedyFor(
  name: Tree.Name,
  space: NameSpace,
  module: MesaModule,
  isModuleName: IsModuleName,
): Remedy {
  const { text, span } = name;
  if (!space.takesModules)
    return respelling(
      span,
      closest(
        text,
        space.all().map((entity) => entity.name),
      ),
    );
  if (isModuleName(text))
    return { advice: "; add it to the DIRECTORY", fixes: [addToDirectory(module.tree, text)] };
  if (span.file.text.endsWith("FOR ", span.start))
    return { advice: `; a loop declares its own variable by FOR ${text}: INT`, fixes: [] };
  return respelling(span, likelyMeaning(text, space, module));
}

function likelyMeaning(text: string, scope: NameSpace, module: MesaModule): string | undefined {
  const capitals = text.toUpperCase();
  // The language's own names are so short that many a word is near one of them by chance.
  const names = scope
    .all()
    .filter(({ name, node }) => node || name === capitals || (text === capitals && name[0] === text[0]));
  const nearest = closest(
    text,
    names.map(({ name }) => name),
  );
  if (nearest !== capitals && nearest?.toUpperCase() === capitals) return nearest;
  const home = module.tree.directory.find((entry) => module.moduleOf(entry)?.members.has(text));
  if (home) return `${home.name.text}.${text}`;
  return foreignNames.get(capitals) ?? (moduleVocabulary.has(capitals) ? capitals : nearest);
}

function respelling(span: Span, suggestion: string | undefined): Remedy {
  return { advice: didYouMean(suggestion), fixes: changeTo(span, suggestion) };
}
