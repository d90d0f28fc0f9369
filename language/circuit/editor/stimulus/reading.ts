// A stimulus as an editor reads it: against its netlist, with a note of what each word came to mean.
import { isShownInDetail } from "../detail";
import { namesOf } from "../names";
import { designOf } from "../project";
import type { NetlistNames } from "../../netlist/names";
import { type Diagnostic, Diagnostics } from "../../../source/diagnostics";
import { Loader } from "../../../source/loader";
import type { Word } from "../../../source/scanner";
import type { SourceFile } from "../../../source/source-file";
import type { Derivation, Link, Project } from "../../../editor/language";
import type { Listener, StimulusContext } from "../../stimulus/binder";
import { readScript } from "../../stimulus/script";
import type { Stimulus, Vector } from "../../stimulus/stimulus";
import { callersOf } from "./callers";

export interface Use {
  readonly word: Word;
  readonly vectors: readonly Vector[];
}

export interface Reading {
  /** Absent if there is no netlist, or it has errors. */
  readonly names: NetlistNames | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** These three are of every file that was read. */
  readonly uses: readonly Use[];
  readonly definitions: ReadonlyMap<Vector, Word>;
  readonly links: readonly Link[];
}

type Reader = (file: SourceFile, context: StimulusContext) => Stimulus;

/** A script with no netlist of its own is read as a part of one that calls it, if there is one. */
export function readingOf(file: SourceFile, project: Project, read: Reader): Reading {
  if (read !== readScript || netlistPathOf(file, project) !== undefined)
    return readAlone(file, project, read);
  for (const caller of callersOf(file.path, project)) {
    const whole = project.derive(callerReading, caller);
    if (!whole?.links.some(({ path }) => path === file.path)) continue;
    return { ...whole, diagnostics: whole.diagnostics.filter(({ span }) => span.file.path === file.path) };
  }
  return readAlone(file, project, read);
}

const callerReading: Derivation<Reading | undefined> = (file, project) =>
  netlistPathOf(file, project) === undefined ? undefined : readAlone(file, project, readScript);

function readAlone(file: SourceFile, project: Project, read: Reader): Reading {
  const loader = new Loader(project.files);
  const diagnostics = new Diagnostics();
  const design = designOf(file, project, diagnostics);
  const names = namesOf(design, project, diagnostics);
  const uses = new Array<Use>();
  const definitions = new Map<Vector, Word>();
  const links = new Array<Link>();
  const listener: Listener = {
    used: (word, vectors) => uses.push({ word, vectors }),
    defined: (word, vector) => definitions.set(vector, word),
    linked: ({ span }, path) => links.push({ span, path }),
  };
  // The loader's own copy, so that a script which calls itself is seen to.
  read(loader.find(file.path) ?? file, {
    names,
    loader,
    diagnostics,
    keepGoing: design.settings.keepGoing,
    listener: isShownInDetail(file) ? listener : undefined,
  });
  return { names, diagnostics: diagnostics.all, uses, definitions, links };
}

function netlistPathOf(file: SourceFile, project: Project): string | undefined {
  return designOf(file, project).netlist;
}
