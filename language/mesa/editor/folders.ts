// A workspace may hold both programs that are run here and Xerox's release, which has a larger Rope and Basics.
import { dirname, join } from "node:path";
import type { Derivation, Project } from "../../editor/language";
import { SourceFile } from "../../source/source-file";
import { isTioga } from "../../source/tioga";
import { libraryModules } from "../compiler/library";
import { hasDatedBanner } from "../names/faults";
import { fileStemOf } from "../names/module";
import { parseModule } from "../syntax/parse";
import type { Module } from "../syntax/tree";

/** No banner and DIRECTORY are longer than this many characters. */
const headerLength = 8000;

/**
 * Whether a file's modules are to be found as the compiler finds them: beside it, and then in our library. They are,
 * unless its folder is all Xerox's or needs other folders. A folder goes as one, since its modules pass ropes about.
 */
export function isBuiltInPlace(path: string, project: Project): boolean {
  const folder = dirname(path);
  const names = project.files.list(folder).filter((name) => /\.mesa$/i.test(name));
  const all = [...new Set([path, ...names.map((name) => join(folder, name))])];
  const own = all.filter((file) => project.derive(isXerox, file) === false);
  const atHand = new Set(names.map((name) => name.toLowerCase()));
  const isAtHand = (stem: string): boolean =>
    libraryModules.has(stem) || atHand.has(`${stem.toLowerCase()}.mesa`);
  const concerned = own.includes(path) ? own : all;
  return (
    own.length > 0 && concerned.every((file) => project.derive(neededStems, file)?.every(isAtHand) ?? true)
  );
}

const isXerox: Derivation<boolean> = (file, project) => {
  const saved = project.disk.read(file.path);
  return (saved instanceof Uint8Array && isTioga(saved)) || hasDatedBanner(headerOf(file));
};

const neededStems: Derivation<string[]> = (file) => headerOf(file).directory.map(fileStemOf);

function headerOf({ path, text }: SourceFile): Module {
  return parseModule(new SourceFile(path, text.slice(0, headerLength))).module;
}
