// The modules of a workspace. Each is read once, and kept until it or a module that it uses changes.
import { builtInPrefix } from "../../source/loader";
import { SourceFile } from "../../source/source-file";
import type { Project } from "../../support/language";
import { basename, extname } from "node:path";
import { libraryModules } from "../compiler/library";
import { MesaModule } from "../names/module";
import { read, type Reading } from "./reading";

export function link({ tree, isWhole }: Reading, project: Project): MesaModule {
  return new MesaModule(tree, (name) => moduleNamed(name, project), isWhole);
}

/** The nearest file of this name, or else the module of our own library. */
export function moduleNamed(name: string, project: Project): MesaModule | undefined {
  const path = project.pathsNamed(`${name}.mesa`).at(0);
  return path === undefined ? libraryModule(name) : moduleAt(path, project);
}

const library = new Map<string, MesaModule>();

/** Xerox had larger interfaces of these names, which the file may mean. So a name that ours lack is no error. */
const partialInterfaces = new Set(["Basics", "Dragon", "Rope"]);
function libraryModule(name: string): MesaModule | undefined {
  const text = libraryModules.get(name);
  if (text !== undefined && !library.has(name)) {
    const { tree } = read(new SourceFile(`${builtInPrefix}${name}.mesa`, text));
    library.set(name, new MesaModule(tree, libraryModule, !partialInterfaces.has(name)));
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

/** The names of the workspace's files with this ending, without it. */
export function stemsOf(ending: string, project: Project): string[] {
  const stems = project.pathsEnding(ending).map((path) => basename(path, extname(path)));
  return [...new Set(stems)].filter(isIdentifier);
}

export function isIdentifier(text: string): boolean {
  return /^[a-z][a-z\d]*$/i.test(text);
}
