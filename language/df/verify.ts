// VerifyDF: is all that the `+` files are built from in the package, or in one of its Using lists?
import { getOrMake } from "../base/remember";
import { type Diagnostic, Diagnostics } from "../source/diagnostics";
import { folded } from "../source/file-system";
import { placeOf } from "../source/source-file";
import { changeTo, closest, didYouMean } from "../source/suggest";
import { fixesForMissing, removalFrom } from "./fixes";
import { isModuleSource, keyOf, moduleOf, shortNameOf } from "./paths";
import { select } from "./select";
import { packageOf, type Store } from "./store";
import {
  entriesOf,
  type Entry,
  type Imports,
  type Listed,
  listOf,
  type Package,
  partsOf,
  referencesOf,
} from "./tree";

/** Looking for a fix may read every imported DF, so only this many findings get one. */
const fixLimit = 50;

/** What cannot be found in the store is passed over: a workspace seldom holds everything. */
export function verify(df: Package, store: Store): readonly Diagnostic[] {
  const diagnostics = new Diagnostics();
  checkRepeats(df, diagnostics);
  for (const reference of referencesOf(df))
    if (reference.kind === "imports") checkImports(reference, store, diagnostics);
  new Closure(df, store, diagnostics).check();
  return diagnostics.all;
}

function checkRepeats(df: Package, diagnostics: Diagnostics): void {
  const seen = new Map<string, Entry>();
  for (const entry of entriesOf(df)) {
    const key = folded(entry.name.parts.join(">"));
    const first = getOrMake(seen, key, () => entry);
    if (first === entry) continue;
    diagnostics.warning(
      entry.name.span,
      "listed-twice",
      `${shortNameOf(entry.name)} is already listed at line ${placeOf(first.span).line}`,
    );
  }
}

function checkImports(imports: Imports, store: Store, diagnostics: Diagnostics): void {
  const list = listOf(imports);
  const from = shortNameOf(imports.path);
  // `Exports Imports` has a use without one: it passes the package on.
  if (!list && imports.isPublic) return;
  if (!list)
    return diagnostics.warning(
      imports.path.span,
      "no-using-list",
      `without a Using list, ${from} supplies nothing to VerifyDF`,
    );
  const imported = packageOf(store, imports);
  if (!imported) return;
  const { entries, broken } = select(
    imported,
    { list: new Set(list.names.map(({ name }) => keyOf(name))) },
    store,
  );
  if (broken.size > 0) return;
  const found = new Set(Array.from(entries, ({ name }) => keyOf(name)));
  const severity = store.find(imports.path, imports.when)?.isGuess ? "warning" : "error";
  for (const { name } of list.names.filter(({ name }) => !found.has(keyOf(name)))) {
    const candidates =
      diagnostics.all.length < fixLimit ? entriesOf(imported).map((entry) => shortNameOf(entry.name)) : [];
    const suggestion = closest(shortNameOf(name), candidates);
    diagnostics[severity](
      name.span,
      "not-in-import",
      `${from} has no ${shortNameOf(name)}${didYouMean(suggestion)}`,
      changeTo(name.span, suggestion),
    );
  }
}

const moduleKeyOf = ({ name }: Listed): string | undefined => moduleOf(keyOf(name));

/** The modules that a package's roots reach. */
class Closure {
  /** For each module, the entries that define it. */
  private readonly defined = new Map<string, Entry[]>();
  private readonly imported = new Set<string>();
  private readonly reached = new Set<string>();
  /** An Include that was not found might supply anything. */
  private readonly knowsSupplies: boolean;
  /** A source that was not found might need anything. */
  private knowsNeeds: boolean;

  constructor(
    private readonly df: Package,
    private readonly store: Store,
    private readonly diagnostics: Diagnostics,
  ) {
    const { packages, broken } = select(df, { reference: "defining" }, store);
    this.knowsNeeds = this.knowsSupplies = broken.size === 0;
    for (const part of packages) {
      for (const entry of entriesOf(part)) this.note(entry, entry.section.isReadOnly ? undefined : entry);
      for (const reference of referencesOf(part))
        for (const listed of listOf(reference)?.names ?? []) this.note(listed);
    }
  }

  check(): void {
    // A Set's iterator visits what is added on the way.
    for (const module of this.reached)
      if (this.defined.has(module)) this.follow(this.defined.get(module) ?? []);
    const hasRoot = [...this.reached].some((module) => this.defined.has(module));
    if (hasRoot && this.knowsNeeds) this.reportUnneeded();
  }

  private note(listed: Listed, definition?: Entry): void {
    const module = moduleKeyOf(listed);
    if (module === undefined) return;
    if (listed.isRoot) this.reached.add(module);
    if (!definition) this.imported.add(module);
    else if (!this.defined.get(module)?.push(definition)) this.defined.set(module, [definition]);
  }

  private follow(entries: readonly Entry[]): void {
    const sources = entries.filter(({ name }) => isModuleSource(keyOf(name)));
    for (const source of sources) this.followSource(source);
    if (sources.length > 0) return;
    this.knowsNeeds = false;
    if (!this.knowsSupplies) return;
    const [compiled] = entries;
    const module = moduleOf(shortNameOf(compiled.name)) ?? "";
    const message = `${shortNameOf(compiled.name)} is built from ${module}.mesa or ${module}.config, and neither is listed`;
    this.diagnostics.error(compiled.name.span, "missing-source", message);
  }

  private followSource(source: Entry): void {
    const { store, diagnostics } = this;
    const found = store.find({ ...source.name, parts: partsOf(source) }, source.when);
    const needs = found && store.needsAt(found.path);
    if (!needs || found.isGuess) this.knowsNeeds = false;
    for (const { module, isOptional } of needs ?? []) {
      const key = module.toLowerCase();
      if (this.defined.has(key) || this.imported.has(key)) this.reached.add(key);
      else if (!isOptional && this.knowsSupplies) {
        const message = `${shortNameOf(source.name)} needs ${module}, which is neither in this package nor in a Using list`;
        const fixes =
          diagnostics.all.length < fixLimit ? fixesForMissing(module, source, this.df, store) : [];
        diagnostics[found?.isGuess ? "warning" : "error"](
          source.name.span,
          "missing-dependency",
          message,
          fixes,
        );
      }
    }
  }

  /** What is public is there for others, so it needs no root. */
  private reportUnneeded(): void {
    const { df, diagnostics } = this;
    const isUnneeded = (listed: Listed): boolean => {
      const module = moduleKeyOf(listed);
      return module !== undefined && !this.reached.has(module);
    };
    const messageFor = ({ name }: Listed): string => `no file marked with '+' needs ${shortNameOf(name)}`;
    const isExported = (entry: Entry): boolean =>
      this.defined.get(moduleKeyOf(entry) ?? "")?.some(({ section }) => section.isPublic) ??
      entry.section.isPublic;
    for (const entry of entriesOf(df).filter((each) => isUnneeded(each) && !isExported(each))) {
      const edits = [{ span: df.file.span(entry.span.start, entry.span.start), text: "+" }];
      diagnostics.warning(entry.name.span, "not-needed", messageFor(entry), [
        { title: "Mark it with '+'", edits },
      ]);
    }
    for (const reference of referencesOf(df)) {
      const names =
        reference.kind === "imports" && !reference.isPublic ? (listOf(reference)?.names ?? []) : [];
      names.forEach((listed, index) => {
        if (isUnneeded(listed))
          diagnostics.warning(listed.name.span, "not-needed", messageFor(listed), [
            removalFrom(names, index),
          ]);
      });
    }
  }
}
