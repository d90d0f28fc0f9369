/** From files to a design, for any machine. */
import { resolve } from "node:path";
import { endsWithAny } from "../../language/base/endings";
import { wired, type Wiring } from "../machines/circuit/wiring";
import { BuildError } from "../machines/build-error";
import { realFiles } from "../../language/source/real-files";
import { Diagnostics, type Problem, problemOf } from "../../language/source/diagnostics";
import { type FileSystem } from "../../language/source/file-system";
import { Loader } from "../../language/source/loader";
import { closest, didYouMean } from "../../language/source/suggest";
import { fitsType, located } from "../../language/base/setting";
import { UserError } from "../../language/base/user-error";
import type { Blueprint } from "../machines/blueprint";
import type { CircuitDesign } from "../machines/circuit/design";
import { kinds } from "../machines/kinds";
import type { DesignRequest, MachineKind, Settings } from "../machines/machine-kind";

export interface BuildOptions extends Omit<DesignRequest, "program"> {
  /** Where files are read from. The default is the disk. */
  readonly files?: FileSystem;
}

export interface Built {
  /** Absent if one of the problems is an error. */
  readonly blueprint?: Blueprint;
  readonly problems: readonly Problem[];
}

/** Reads and builds any file that Tarragon runs. Throws a `BuildError` if it has errors. */
export function build(program: string, options: BuildOptions = {}): Blueprint {
  const { blueprint, problems } = buildWith(new Loader(options.files ?? realFiles), program, options);
  if (!blueprint) throw new BuildError(problems);
  return blueprint;
}

/** Throws a `BuildError` if a file or the script has errors, and a `UserError` if a cell does not fit. */
export function wireCircuit(path: string, wiring: Wiring = {}): Blueprint<CircuitDesign> {
  return wired(path, wiring.files ?? realFiles, wiring);
}

/** For a caller that wants the warnings too, or to ask `loader` afterwards which files mattered. */
export function buildWith(loader: Loader, path: string, options: Omit<BuildOptions, "files">): Built {
  const { cwd = ".", editorSettings } = options;
  const program = resolve(cwd, path);
  const stimulus = options.stimulus === undefined ? undefined : resolve(cwd, options.stimulus);
  const kind = kindFor(program, loader);
  checkSettings(kind, options.settings ?? {});
  const settings = located(options.settings ?? {}, kind.settings, cwd);
  if (stimulus !== undefined) checkStimulus(kind, stimulus);
  const diagnostics = new Diagnostics();
  const design = kind.build({ program, stimulus, settings, editorSettings, loader, diagnostics });
  const problems = diagnostics.all.map(problemOf);
  if (design === undefined) return { problems };
  return { blueprint: { kind, design, program, stimulus, settings, sources: loader.sources }, problems };
}

function findKind(program: string): MachineKind | undefined {
  return (
    kinds.find(({ programEndings }) => endsWithAny(program, programEndings)) ??
    kinds.find(({ stimulusEndings }) => endsWithAny(program, stimulusEndings))
  );
}

function recognizeKind(program: string, loader: Loader): MachineKind | undefined {
  const file = loader.find(program);
  return file && kinds.find((kind) => kind.recognizes?.(file, loader));
}

/** By its name alone. */
export function isRunnable(path: string): boolean {
  return findKind(path) !== undefined;
}

/** The file is read only if its ending does not tell. */
export function kindFor(program: string, loader = new Loader(realFiles)): MachineKind {
  const kind = findKind(program) ?? recognizeKind(program, loader);
  if (kind) return kind;
  const known = kinds.flatMap(({ programEndings }) => programEndings).join(" ");
  throw new UserError(`cannot run ${program}: its name must end in one of ${known}`);
}

function checkStimulus({ name, stimulusEndings }: MachineKind, stimulus: string): void {
  if (stimulusEndings.length === 0)
    throw new UserError(`the ${name} machine takes no stimulus, such as ${stimulus}`);
}

function checkSettings(kind: MachineKind, settings: Settings): void {
  for (const [name, value] of Object.entries(settings)) {
    const setting = kind.settings.find((candidate) => candidate.name === name);
    if (!setting) {
      const suggestion = closest(
        name,
        kind.settings.map((known) => known.name),
      );
      throw new UserError(`the ${kind.name} machine has no setting '${name}'${didYouMean(suggestion)}`);
    }
    if (!fitsType(setting, value)) throw new UserError(`the setting '${name}' must be a ${setting.type}`);
  }
}
