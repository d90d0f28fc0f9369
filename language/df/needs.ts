// What a file is built from. VerifyDF read that from compiled files; we read DIRECTORY clauses and configurations.
import { type Configuration, parseConfiguration } from "../mesa/syntax/configuration";
import { parseModule } from "../mesa/syntax/parse";
import type { DirectoryEntry } from "../mesa/syntax/tree";
import type { SourceFile } from "../source/source-file";
import { moduleOf, splitVersion } from "./paths";

export interface Need {
  /** The name of its file, without an ending. */
  readonly module: string;
  /** A configuration names it, but perhaps only as an interface, for which the binder needs no file. */
  readonly isOptional: boolean;
}

export function needsOf(file: SourceFile): Need[] {
  const isConfiguration = /\.config$/i.test(splitVersion(file.path).name);
  const needs = isConfiguration
    ? needsOfConfiguration(file)
    : parseModule(file).module.directory.map((entry) => required(fileOf(entry)));
  return needs.filter(({ module }) => module !== "");
}

const required = (module: string): Need => ({ module, isOptional: false });

function fileOf({ name, moduleName = name, fileName = moduleName.text }: DirectoryEntry): string {
  const shortName = fileName.split(/[>/]/).at(-1) ?? fileName;
  return moduleOf(shortName) ?? shortName;
}

function needsOfConfiguration(file: SourceFile): Need[] {
  const { directory, configuration } = parseConfiguration(file);
  const files = new Map(directory.map((entry) => [entry.name.text, fileOf(entry)]));
  return needsOfBody(configuration, new Set()).map((need) => ({
    ...need,
    module: files.get(need.module) ?? need.module,
  }));
}

function needsOfBody({ imports, exports, parts }: Configuration, outer: ReadonlySet<string>): Need[] {
  const nested = new Set([
    ...outer,
    ...parts.flatMap((part) => (part.kind === "configuration" ? part.name.text : [])),
  ]);
  const optional = (module: string): Need => ({ module, isOptional: true });
  const ofParts = parts.flatMap((part) => {
    if (part.kind === "configuration") return needsOfBody(part, nested);
    return part.kind === "component"
      ? required(part.module.name.text)
      : part.operands.map(({ text }) => optional(text));
  });
  return [
    ...ofParts.filter(({ module }) => !nested.has(module)),
    ...[...imports, ...exports].map(({ name }) => optional(name.text)),
  ];
}
