// The editor's diagnostics without an editor.
import { dirname, resolve } from "node:path";
import { realFiles } from "../source/real-files";
import { problemOf, type Problem } from "../source/diagnostics";
import { Loader } from "../source/loader";
import { UserError } from "../base/user-error";
import { isRecognizedBy } from "./document";
import { filesUnder, kindOfPath } from "./find-files";
import type { Language } from "./language";
import type { Progress } from "./pause";
import { settingsNear, type Settings } from "./settings";
import { summarizer } from "./summary";
import { Workspace } from "./workspace";

export interface CheckReport {
  readonly files: number;
  /** By file, then by place. */
  readonly diagnostics: readonly Problem[];
}

/** Checks files, and the files under folders. Throws a `UserError` for a file that is named and cannot be read. */
export function checkPaths(
  languages: readonly Language[],
  paths: readonly string[],
  onProgress?: Progress,
): CheckReport {
  const workspace = new Workspace(
    languages.map((language) => takingNamed(language, paths)),
    realFiles,
  );
  const unreadable: Problem[] = [];
  const settingsByFile = new Map<string, Settings>();
  for (const path of paths) {
    for (const file of admit(workspace, path, unreadable))
      settingsByFile.set(file, settingsNear(dirname(file), realFiles));
  }
  const files = [...settingsByFile];
  const summarize = summarizer(workspace);
  const problems = files.flatMap(([path, settings], index) => {
    onProgress?.(index, files.length);
    workspace.configure(settings);
    return (workspace.derive(summarize, path)?.diagnostics ?? []).map(problemOf);
  });
  return { files: files.length, diagnostics: withoutRepeats([...unreadable, ...problems]).sort(byPlace) };
}

/** A file may be so broken that it hardly looks like ours. Whoever names it still wants to know what is wrong with it. */
function takingNamed(language: Language, paths: readonly string[]): Language {
  const { recognizes, isCheckedIfNamed } = language;
  if (!recognizes || !isCheckedIfNamed) return language;
  const named = new Set(paths.map((path) => resolve(path)));
  return { ...language, recognizes: (file, files) => named.has(file.path) || recognizes(file, files) };
}

/** Makes known what `path` names and what lies beside it, and returns the files to check. */
function admit(workspace: Workspace, path: string, unreadable: Problem[]): string[] {
  const absolute = resolve(path);
  const isFolder = kindOfPath(absolute) === "folder";
  const found = [...(isFolder ? filesUnder(absolute) : filesUnder(dirname(absolute), 0))];
  for (const file of found) if (!workspace.has(file)) workspace.fileFound(file);
  if (isFolder) return found.filter((file) => isOursAndReadable(workspace, file, unreadable));
  if (isOurs(workspace, absolute)) return [absolute];
  throw new UserError(`cannot check ${path}: ${whyNotOurs(workspace, path)}`);
}

/** One bad file in a folder must not keep the rest from being checked. */
function isOursAndReadable(workspace: Workspace, file: string, unreadable: Problem[]): boolean {
  try {
    return isOurs(workspace, file);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    unreadable.push({
      file,
      line: 1,
      column: 1,
      severity: "error",
      code: "unreadable",
      message: error.message,
    });
    return false;
  }
}

function isOurs(workspace: Workspace, path: string): boolean {
  const language = workspace.languageOf(path);
  if (!language) return false;
  // The workspace passes over a file that it cannot read. The loader says why.
  const file = workspace.source(path) ?? new Loader(realFiles).require(path);
  return isRecognizedBy(language, file, workspace.files);
}

function whyNotOurs(workspace: Workspace, path: string): string {
  if (!kindOfPath(path)) return "no such file or folder";
  const language = workspace.languageOf(path);
  if (language) return language.whenOurs ?? "its text is that of another tool's files with this ending";
  return `its name does not end in ${workspace.languages.flatMap(({ endings }) => endings).join(", ")}`;
}

/** A fault in an included file is found again by each file that includes it. */
function withoutRepeats(problems: readonly Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
}

function byPlace(a: Problem, b: Problem): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line - b.line || a.column - b.column;
}
