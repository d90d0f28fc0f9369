// What is wrong with the names of a module, and how to mend it.
import { diagnosticLimit, Diagnostics, type Diagnostic, type Fix } from "../../source/diagnostics";
import { changeTo, closest, didYouMean } from "../../source/suggest";
import type * as Tree from "../syntax/tree";
import { addToDirectory, addToImports, addToUsing } from "./header-edits";
import type { Entity, ModuleView } from "./model";
import { needsImplementing, type MesaModule } from "./module";
import type { Resolution } from "./resolution";

/** Looking for a likely spelling is slow, and helps little in a file with more unknown names than this. */
const suggestionLimit = 50;

/** `isModuleName` says whether a name that is not declared could be added to the DIRECTORY. */
export function faultsOfNames(
  module: MesaModule,
  resolution: Resolution,
  isModuleName: (name: string) => boolean = () => false,
): readonly Diagnostic[] {
  const faults = new Diagnostics();
  const undefinedNames = resolution.unresolved.filter(({ name, space }) => space.isComplete(name.text));
  // A file from the archive was written against the interfaces of its day, and nothing says that those at hand are
  // the same. So there only a bare name that the module would have to declare itself is certainly a mistake.
  const isDated = hasDatedBanner(module.tree);
  undefinedNames.slice(0, diagnosticLimit + 1).forEach(({ name, space }, index) => {
    const known = space.all();
    const suggestion =
      index < suggestionLimit
        ? closest(
            name.text,
            known.map((entity) => entity.name),
          )
        : undefined;
    const fixes = changeTo(name.span, suggestion);
    if (space.takesModules && isModuleName(name.text)) fixes.unshift(addToDirectory(module.tree, name.text));
    const severity =
      isDated && (!space.takesModules || mayComeFromElsewhere(name, known, module)) ? "warning" : "error";
    const message = space.lacks(name.text) + didYouMean(suggestion);
    faults.add({ span: name.span, severity, code: "undefined-name", message, fixes });
  });
  for (const { name, span } of resolution.repeated) {
    if (span) faults.error(span, "duplicate-name", `'${name}' is already declared here`);
  }
  checkBorrowedNames(module, resolution, faults);
  return faults.all;
}

/** Whether the opening comments date the file to the years of Mesa and Cedar: "May 6, 1985" or "16-Mar-82". */
export function hasDatedBanner({ span }: Tree.Module): boolean {
  return /\b19[789]\d\b|\b\d\d?-[A-Z][a-z]{2}-[789]\d\b/.test(span.file.text.slice(0, span.start));
}

/** Whether a bare name was sought in another module too, or seems to stand for one. */
function mayComeFromElsewhere(
  { text, span }: Tree.Name,
  known: readonly Entity[],
  module: MesaModule,
): boolean {
  const isQualifier = /^[A-Z]/.test(text) && span.file.text[span.end] === ".";
  return isQualifier || known.some((entity) => entity.module !== undefined && entity.module !== module);
}

/** Checks each item that is taken from another module against USING, IMPORTS and SHARES, where it is first used. */
function checkBorrowedNames(module: MesaModule, { borrowed }: Resolution, faults: Diagnostics): void {
  const { tree } = module;
  const bodyStart = tree.names.at(0)?.span.start ?? tree.body.span.start;
  const seen = new Set<Entity>();
  for (const { name, entity } of borrowed) {
    const home = entity.module;
    if (!home || name.span.start < bodyStart || home.members.get(name.text) !== entity) continue;
    if (seen.has(entity)) continue;
    seen.add(entity);
    const entries = tree.directory.filter((entry) => module.moduleOf(entry) === home);
    const fault = entries.length > 0 ? borrowingFault(tree, entries, entity, home) : undefined;
    if (fault) faults.add({ span: name.span, ...fault });
  }
}

function borrowingFault(
  tree: Tree.Module,
  entries: readonly Tree.DirectoryEntry[],
  item: Entity,
  home: ModuleView,
): Omit<Diagnostic, "span"> | undefined {
  const [{ name: homeName, using }] = entries;
  const isAmong = (names: readonly Tree.Name[]): boolean =>
    names.some(({ text }) => entries.some(({ name }) => name.text === text));
  const isListed = entries.some((entry) => entry.using?.names.some(({ text }) => text === item.name) ?? true);
  if (using && !isListed) {
    const message = `'${item.name}' is not in the USING list of ${homeName.text}`;
    return {
      severity: "error",
      code: "not-in-using",
      message,
      fixes: [addToUsing(homeName.text, using, item.name)],
    };
  }
  if (tree.form === "fragment" || home.tree.form !== "DEFINITIONS") return undefined;
  const isShared = isAmong(tree.shares) || isAmong(tree.exports.map(({ name }) => name));
  if (isPrivate(item, home) && !isShared) {
    const message = `'${item.name}' is private to ${homeName.text}; only a module that exports or SHARES it may use it`;
    return { severity: "warning", code: "private-name", message };
  }
  if (item.kind === "type" || !needsImplementing(item) || isAmong(tree.imports.map(({ name }) => name)))
    return undefined;
  const fixes: Fix[] = [addToImports(tree, homeName.text)];
  const message = `${homeName.text} must be in IMPORTS for '${item.name}' to be used`;
  return { severity: "warning", code: "not-imported", message, fixes };
}

export function isPrivate({ node }: Entity, home: ModuleView): boolean {
  return ((node && "access" in node ? node.access : undefined) ?? home.tree.access) === "PRIVATE";
}
