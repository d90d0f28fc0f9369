// The modules of a workspace. Each is read once, and kept until it or a module that it uses changes.
import { basename, dirname, extname } from "node:path";
import type { Diagnostic } from "../../source/diagnostics";
import { builtInPrefix } from "../../source/loader";
import { remembering } from "../../base/remember";
import { SourceFile } from "../../source/source-file";
import { changeTo, closest, didYouMean } from "../../source/suggest";
import type { Project } from "../../editor/language";
import { libraryModules } from "../compiler/library";
import { MesaModule } from "../names/module";
import { isBuiltInPlace } from "./folders";
import { read, type Reading } from "./reading";

const suggestionLimit = 50;

export function link({ tree, isWhole }: Reading, project: Project): MesaModule {
  return new MesaModule(tree, (name) => moduleNamed(name, tree.span.file.path, project), isWhole);
}

/** The nearest file of this name, unless there is none or the compiler would take our library's module instead. */
export function moduleNamed(name: string, client: string, project: Project): MesaModule | undefined {
  const path = project.pathsNamed(`${name}.mesa`).at(0);
  const isOverruled = (file: string): boolean =>
    libraryModules.has(name) && dirname(file) !== dirname(client) && isBuiltInPlace(client, project);
  return path === undefined || isOverruled(path)
    ? libraryModule(name, client, project)
    : moduleAt(path, project);
}

/** Xerox had larger interfaces of these names, which the file may mean. So a name that ours lack is no error. */
const partialInterfaces = new Set(["Basics", "Dragon", "Rope"]);

/** Console must take the ropes that its clients have, so there is a library for each Rope that a workspace supplies. */
const libraryFor = remembering(() => new Map<string, MesaModule>());

function libraryModule(name: string, client: string, project: Project): MesaModule | undefined {
  const text = libraryModules.get(name);
  if (text === undefined) return undefined;
  const isPartial = partialInterfaces.has(name);
  const rope = isPartial ? undefined : moduleNamed("Rope", client, project);
  const library = libraryFor(rope ?? libraryModules);
  if (!library.has(name)) {
    const { tree } = read(new SourceFile(`${builtInPrefix}${name}.mesa`, text));
    const basics = name === "Rope" ? libraryModule("Basics", client, project) : undefined;
    library.set(name, new MesaModule(tree, (used) => (used === "Rope" ? rope : basics), !isPartial));
  }
  return library.get(name);
}

export function moduleAt(path: string, project: Project): MesaModule | undefined {
  return project.derive(linked, path);
}

/** The reading is derived apart, so that a change to an interface does not make its clients be parsed again. */
function linked(file: SourceFile, project: Project): MesaModule | undefined {
  const reading = project.derive(read, file.path);
  return reading && link(reading, project);
}

/** A module that is not at hand is no fault in itself, as people read parts of larger systems. But it may be misspelled. */
export function misspelledModules(module: MesaModule, project: Project): Diagnostic[] {
  const absent = module.tree.directory.filter((entry) => !entry.fileName && !module.moduleOf(entry));
  if (absent.length === 0) return [];
  const known = [...libraryModules.keys(), ...stemsOf(".mesa", project)].filter(
    (name) => !module.entryNamed(name) && !module.selves.some((self) => self.name === name),
  );
  return absent.slice(0, suggestionLimit).flatMap((entry): Diagnostic[] => {
    const { text, span } = entry.moduleName ?? entry.name;
    const suggestion = closest(text, known);
    const message = `there is no ${text}.mesa in the workspace${didYouMean(suggestion)}`;
    return suggestion
      ? [{ span, severity: "warning", code: "missing-module", message, fixes: changeTo(span, suggestion) }]
      : [];
  });
}

/** The names of the workspace's files with this ending, without it. */
export function stemsOf(ending: string, project: Project): string[] {
  const stems = project.pathsEnding(ending).map((path) => basename(path, extname(path)));
  return [...new Set(stems)].filter(isIdentifier);
}

export function isIdentifier(text: string): boolean {
  return /^[a-z][a-z\d]*$/i.test(text);
}
