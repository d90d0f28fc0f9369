// The work of `tarragon df`.
import { readFileSync, statSync, utimesSync } from "node:fs";
import { formatPackage, spellWhen } from "../../language/df/format";
import { isDerived, keyOf, shortNameOf, spellPath } from "../../language/df/paths";
import type { Filter } from "../../language/df/select";
import { bringOver as transfer, isCopy } from "../../language/df/tools/bring-over";
import { ServerFolder } from "../../language/df/tools/server-folder";
import { selectStored, verifyStored } from "../../language/df/tools/stored";
import { type Update, updateDates } from "../../language/df/tools/update";
import { type Entry, type Package, partsOf } from "../../language/df/tree";
import { counted } from "../../language/base/counting";
import { decode, detectEncoding, type Encoding } from "../../language/source/decode";
import { Diagnostics, type Problem, problemOf } from "../../language/source/diagnostics";
import { folded } from "../../language/source/file-system";
import { readTioga } from "../../language/source/tioga";
import { UserError } from "../../language/base/user-error";
import { replaceFile, trying } from "../store/durable";
import { describeProblem, fail, print, printData, printJson, shown, tell, tellProblems } from "./kit";

interface Options {
  readonly root?: string;
  readonly json?: boolean;
}

type Switch = "source" | "derived" | "public" | "private" | "defining" | "imported";
type FilterOptions = Options & Partial<Record<Switch, boolean>> & { readonly only?: string };

export async function verify(file: string, options: Options): Promise<void> {
  const { df, servers } = ServerFolder.open(file, options.root);
  const diagnostics = new Diagnostics();
  const files = verifyStored(df, servers, diagnostics);
  await conclude(diagnostics, options, { files }, `Verified ${counted(files, "file")}`);
}

export async function list(file: string, options: FilterOptions): Promise<void> {
  const { entries, diagnostics } = selectFrom(file, options);
  const files = entries.map((entry) => ({
    name: shortNameOf(entry.name),
    path: `${spellPath(partsOf(entry))}${entry.name.version ? `!${entry.name.version}` : ""}`,
    date: spellWhen(entry.when),
    public: entry.section.isPublic,
    derived: isDerived(keyOf(entry.name)),
    listedIn: entry.span.file.path,
  }));
  const width = files.reduce((widest, { path }) => Math.max(widest, path.length), 0);
  if (!options.json)
    await print(files.map(({ path, date }) => `${`${path.padEnd(width)}  ${date}`.trimEnd()}\n`).join(""));
  await conclude(diagnostics, options, { files }, `Listed ${counted(files.length, "file")}`);
}

export async function bringOver(
  file: string,
  options: FilterOptions & { to: string; force?: boolean; dryRun?: boolean },
): Promise<void> {
  const { entries, servers, diagnostics } = selectFrom(file, options);
  const files = transfer(entries, servers, { ...options, target: options.to }, diagnostics);
  const copied = files.filter(({ action }) => isCopy(action));
  const lines = copied.map(
    ({ name, from, backup }) =>
      `${name} <- ${shown(from)}${backup ? ` (replacing it, and keeping it as ${backup})` : ""}\n`,
  );
  if (!options.json) await print(lines.join(""));
  const wanted = new Set(entries.map(({ name }) => keyOf(name)));
  await conclude(
    diagnostics,
    options,
    { files },
    `${options.dryRun ? "Would copy" : "Copied"} ${copied.length} of ${counted(wanted.size, "file")}`,
  );
}

function selectFrom(
  file: string,
  options: FilterOptions,
): { entries: Entry[]; servers: ServerFolder; diagnostics: Diagnostics } {
  const { df, servers } = ServerFolder.open(file, options.root);
  const diagnostics = new Diagnostics();
  const chosen = <Name extends Switch>(...names: Name[]): Name | undefined =>
    names.find((name) => options[name]);
  const only = options.only?.split(/[\s,]+/).filter((name) => name !== "");
  const filter: Filter = {
    origin: chosen("source", "derived"),
    access: chosen("public", "private"),
    reference: chosen("defining", "imported"),
    list: only && new Set(only.map(folded)),
  };
  const entries = [...selectStored(df, filter, servers, diagnostics).entries];
  for (const name of only ?? []) {
    if (entries.some((entry) => keyOf(entry.name) === folded(name))) continue;
    diagnostics.error(
      df.file.span(0, 0),
      "not-listed",
      `${name} is not among the files of this package that pass the filters`,
    );
  }
  return { entries, servers, diagnostics };
}

async function conclude(
  found: Diagnostics,
  { json }: Options,
  result: object,
  summary: string,
): Promise<void> {
  const diagnostics = found.all.map(problemOf);
  const countOf = (wanted: Problem["severity"]): number =>
    diagnostics.filter(({ severity }) => severity === wanted).length;
  const errors = countOf("error");
  const warnings = countOf("warning");
  if (errors > 0) fail();
  if (json) return printJson({ ...result, errors, warnings, diagnostics });
  for (const problem of diagnostics) tell(describeProblem(problem));
  tell(`${summary}: ${counted(errors, "error")}, ${counted(warnings, "warning")}.`);
}

export async function format(
  files: string[],
  options: Options & { write?: boolean; update?: boolean; check?: boolean },
): Promise<void> {
  for (const file of files) {
    const { df, servers } = ServerFolder.open(file, options.root);
    const diagnostics = new Diagnostics();
    const update: Update = options.update
      ? updateDates(df, servers, diagnostics)
      : { text: formatPackage(df) };
    tellProblems([...df.diagnostics, ...diagnostics.all].map(problemOf));
    if (update.text === undefined) continue;
    if (!options.check && !options.write && !options.update) await printData(update.text);
    else if (!options.check) rewrite(df, update.text, update.ownDate?.ms);
    else if (update.text !== df.file.text) {
      tell(`${shown(df.file.path)} would change`);
      if (!process.exitCode) fail();
    }
  }
}

function rewrite({ file: { path, text: old } }: Package, text: string, dateMs: number | undefined): void {
  trying("write", path, () => {
    if (text !== old) replaceFile(path, savedLike(path, text), statSync(path).mode);
    if (dateMs !== undefined) utimesSync(path, new Date(), new Date(dateMs));
  });
}

/** With the file's line ends, encoding and byte-order mark. An 8-bit file keeps its bytes: its code page is a guess. */
function savedLike(path: string, text: string): Uint8Array {
  const bytes = readFileSync(path);
  if (readTioga(bytes))
    throw new UserError(
      `cannot rewrite ${shown(path)}: it is a Tioga file, and would lose its looks; save it as plain text first`,
    );
  const lines = text.replaceAll("\n", /\r\n?|\n/.exec(decode(bytes))?.[0] ?? "\n");
  const encoding = detectEncoding(bytes);
  const mark = encoded("\ufeff", encoding);
  const hasMark = encoding !== "latin-1" && mark.equals(bytes.subarray(0, mark.length));
  return encoded(hasMark ? `\ufeff${lines}` : lines, encoding);
}

function encoded(text: string, encoding: Encoding): Buffer {
  switch (encoding) {
    case "utf-8":
      return Buffer.from(text);
    case "utf-16le":
      return Buffer.from(text, "utf16le");
    case "utf-16be":
      return Buffer.from(text, "utf16le").swap16();
    case "latin-1":
      return Buffer.from(text.replaceAll("←", "\u00ac").replaceAll("↑", "\u00ad"), "latin1");
  }
}
