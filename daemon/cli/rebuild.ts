import { resolve } from "node:path";
import { realFiles } from "../../language/source/real-files";
import { hasEnding, namesakeOf } from "../../language/circuit/reader/endings";
import { roleOf } from "../../language/circuit/resolve/files";
import { type FileSystem } from "../../language/source/file-system";
import { Loader } from "../../language/source/loader";
import type { Blueprint } from "../machines/blueprint";
import { type Built, buildWith, kindFor } from "../disk/build";
import { editorSettingsNear } from "./design-files";

/**
 * Builds `program` as `recorded` was built: with its settings and, unless one is named or is found as that one was
 * found, with the stream's copy of its stimulus.
 */
export function rebuild(recorded: Blueprint, program: string, stimulus?: string): Built {
  const { kind, settings = {} } = recorded;
  const loader = new Loader(realFiles);
  const editorSettings = editorSettingsNear(program);
  if (kindFor(program) !== kind) return buildWith(loader, program, { stimulus, editorSettings });
  if (stimulus !== undefined) {
    const others = Object.fromEntries(Object.entries(settings).filter(([name]) => name !== "scripts"));
    return buildWith(loader, program, { stimulus, settings: others, editorSettings });
  }
  const hasOwn =
    kind.stimulusEndings.length === 0 ||
    roleOf(program) === "script" ||
    (!recorded.stimulus && namesakeOf(resolve(program), kind.stimulusEndings, loader));
  if (hasOwn) return buildWith(loader, program, { settings, editorSettings });
  const { script, files } = recordedScripts(recorded);
  return buildWith(new Loader(files), program, { stimulus: script, settings, editorSettings });
}

/** The first script of a recorded circuit, and the disk with the stream's copies of its scripts laid over it. */
function recordedScripts(recorded: Blueprint): { script?: string; files: FileSystem } {
  const { kind, program = "", stimulus, settings = {}, sources = [] } = recorded;
  const named = [stimulus, roleOf(program) === "script" && program, settings.scripts].flat();
  const isScript = (path: string): boolean => hasEnding(path, kind.stimulusEndings) || named.includes(path);
  const copyOf = (path: string): string | undefined => sources.find((source) => source.path === path)?.text;
  return {
    script:
      stimulus ?? (named.includes(program) ? program : sources.find(({ path }) => isScript(path))?.path),
    files: { ...realFiles, read: (path) => (isScript(path) ? copyOf(path) : realFiles.read(path)) },
  };
}
