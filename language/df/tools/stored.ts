// What only a store that should hold everything can show: files that are missing, or are not of their date.
import type { Diagnostics } from "../../source/diagnostics";
import { spellDate, timestampAt } from "../dates";
import { depthLimit } from "../limits";
import { isDerived, keyOf, shortNameOf } from "../paths";
import { type Filter, select, type Selection } from "../select";
import { entriesOf, type Entry, type Package, partsOf, type Reference, referencesOf } from "../tree";
import { verify } from "../verify";
import type { ServerFolder, StoredFile } from "./server-folder";

/** The stored file that an entry means, if there is one. Whatever is amiss is reported. */
export function storedFileOf(
  entry: Entry,
  servers: ServerFolder,
  diagnostics: Diagnostics,
): StoredFile | undefined {
  const { name, when, section } = entry;
  // Under a heading that has an error, a file found by its name alone could be any other.
  if (section.path.parts.length === 0 || diagnostics.isOverwhelmed) return undefined;
  const stored = servers.find({ ...name, parts: partsOf(entry) }, when);
  if (!stored) diagnostics.error(name.span, "not-stored", servers.describeAbsence(partsOf(entry)));
  else if (when?.kind === "date" && timestampAt(stored.dateMs).ms !== when.date.ms) {
    const date = spellDate({ ...timestampAt(stored.dateMs), zone: when.date.zone });
    diagnostics.warning(
      when.span,
      "wrong-date",
      `no version of ${shortNameOf(name)} has this date; using that of ${date}`,
    );
  }
  return stored;
}

function reportBroken(
  { path }: Reference,
  why: "missing" | "too-deep",
  servers: ServerFolder,
  diagnostics: Diagnostics,
): void {
  if (why === "missing") diagnostics.error(path.span, "not-stored", servers.describeAbsence(path.parts));
  else
    diagnostics.error(
      path.span,
      "too-deep",
      `DF files may include and import one another only ${depthLimit} deep`,
    );
}

/** Selects, and reports the faults of every DF on the way. */
export function selectStored(
  df: Package,
  filter: Filter,
  servers: ServerFolder,
  diagnostics: Diagnostics,
): Selection {
  const selection = select(df, filter, servers);
  const { packages, broken, entries, wanted } = selection;
  for (const { diagnostics: ofSyntax } of packages)
    for (const diagnostic of ofSyntax) diagnostics.add(diagnostic);
  for (const [reference, why] of broken) reportBroken(reference, why, servers, diagnostics);
  const found = new Set(Array.from(entries, ({ name }) => keyOf(name)));
  for (const { name } of wanted) {
    if (!found.has(keyOf(name)))
      diagnostics.error(
        name.span,
        "not-in-import",
        `${shortNameOf(name)} was not found in the DF that it is imported from`,
      );
  }
  return selection;
}

/** VerifyDF, of a package and what it includes. Gives the number of files that they list. */
export function verifyStored(df: Package, servers: ServerFolder, diagnostics: Diagnostics): number {
  const { packages } = selectStored(df, { reference: "defining" }, servers, diagnostics);
  const entries = [...packages].flatMap(entriesOf);
  // Nothing here can compile, so a derived file need not be stored.
  for (const entry of entries) if (!isDerived(keyOf(entry.name))) storedFileOf(entry, servers, diagnostics);
  for (const reference of [...packages].flatMap(referencesOf)) {
    if (!servers.find(reference.path, reference.when))
      reportBroken(reference, "missing", servers, diagnostics);
  }
  for (const diagnostic of verify(df, servers)) diagnostics.add(diagnostic);
  return entries.length;
}
