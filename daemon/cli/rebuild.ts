import { extname, resolve } from "node:path";
import { type FileSystem, realFiles } from "../../language/source/file-system";
import { Loader } from "../../language/source/loader";
import type { Blueprint } from "../machines/blueprint";
import { type Built, buildWith, kindFor } from "../machines/build";

/**
 * Builds `program` as `recorded` was built: with its settings and, unless one is named or is found as that one was
 * found, with the stream's copy of its stimulus.
 */
export function rebuild(recorded: Blueprint, program: string, stimulus?: string): Built {
  const { kind, settings, sources = [] } = recorded;
  const isStimulus = (path: string): boolean => kind.stimulusEndings.includes(extname(path).toLowerCase());
  const stem = resolve(program).slice(0, -extname(program).length);
  const hasOwn =
    !recorded.stimulus &&
    new Loader(realFiles).findInAnyCase(...kind.stimulusEndings.map((ending) => stem + ending));
  if (kindFor(program) !== kind) return buildWith(new Loader(realFiles), program, { stimulus });
  if (stimulus !== undefined || hasOwn)
    return buildWith(new Loader(realFiles), program, { stimulus, settings });
  const copyOf = (path: string): string | undefined => sources.find((source) => source.path === path)?.text;
  const files: FileSystem = {
    ...realFiles,
    read: (path) => (isStimulus(path) || path === recorded.stimulus ? copyOf(path) : realFiles.read(path)),
  };
  const script = recorded.stimulus ?? sources.find(({ path }) => isStimulus(path))?.path;
  return buildWith(new Loader(files), program, { stimulus: script, settings });
}
