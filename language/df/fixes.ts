// Quick fixes for what VerifyDF finds.
import type { Fix } from "../source/diagnostics";
import { isDerived, keyOf, moduleOf, shortNameOf } from "./paths";
import { select } from "./select";
import { packageOf, type Store } from "./store";
import { type Entry, type Listed, listOf, type Package, referencesOf } from "./tree";

/** Takes a module from a DF that is already imported, or lists its source beside the entry that needs it. */
export function fixesForMissing(module: string, needer: Entry, df: Package, store: Store): Fix[] {
  const imported = referencesOf(df).flatMap((reference) => {
    const list = listOf(reference);
    const from = list && packageOf(store, reference);
    const file = from && fileFor(module, from, store);
    if (!list || !file) return [];
    const end = list.names.at(-1)?.span.end ?? list.inside.start;
    const edits = [{ span: df.file.span(end, end), text: list.names.length > 0 ? `, ${file}` : file }];
    return { title: `Add ${file} to the Using list of ${shortNameOf(reference.path)}`, edits };
  });
  if (imported.length > 0) return imported;
  const sources = [`${module}.mesa`, `${module}.config`].filter((name) =>
    store.find({ parts: [...needer.section.path.parts, name] }),
  );
  const { file, end } = needer.span;
  return sources.map((name) => ({
    title: `List ${name}`,
    edits: [{ span: file.span(end, end), text: `\n  ${name}` }],
  }));
}

/** The compiled file if there is one, as Using lists name those. */
function fileFor(module: string, df: Package, store: Store): string | undefined {
  const { entries } = select(df, { reference: "defining" }, store);
  const names = [...entries]
    .filter(({ name }) => moduleOf(keyOf(name)) === module.toLowerCase())
    .map(({ name }) => shortNameOf(name));
  return names.find(isDerived) ?? names.at(0);
}

/** Removes one name from a Using list, with its comma. */
export function removalFrom(names: readonly Listed[], index: number): Fix {
  const { span, name } = names[index];
  const next = names.at(index + 1);
  const removed = next
    ? span.file.span(span.start, next.span.start)
    : span.file.span(names[index - 1]?.span.end ?? span.start, span.end);
  return { title: `Remove ${shortNameOf(name)}`, edits: [{ span: removed, text: "" }] };
}
