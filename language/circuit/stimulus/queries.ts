// What can be told of a stimulus without running it.
import type { Place } from "../../source/source-file";
import type { Action, Line, Stimulus, Vector } from "./stimulus";

export function placeOfLine({ sources }: Stimulus, { source, line }: Line): Place {
  return { file: sources[source].file, line, column: 1 };
}

/** Of a script in Tcl, only those that are spelled out. */
export function actionsOf({ lines, program }: Stimulus): readonly Action[] {
  return program?.actions ?? lines.map(({ action }) => action);
}

/** The numbers of the lines of a file that do something. */
export function linesInFile({ lines, sources, program }: Stimulus, file: string): readonly number[] {
  if (program) return program.files[sources.findIndex((source) => source.file === file)]?.lines ?? [];
  return lines.filter(({ source }) => sources[source].file === file).map(({ line }) => line);
}

/** The lines that called the script in which a line stands, the innermost first. */
export function callersOf({ lines, sources }: Stimulus, index: number): Line[] {
  const callers: Line[] = [];
  for (let line = lines.at(index), caller; line && (caller = sources[line.source].caller) !== undefined;) {
    callers.push((line = lines[caller]));
  }
  return callers;
}

export function definedVectors(stimulus: Stimulus): Vector[] {
  const vectors: Vector[] = [];
  for (const action of actionsOf(stimulus)) {
    if (action.kind === "vector") vectors.push(action.vector);
    else if (action.kind === "alias") vectors.push(...action.vectors);
  }
  return vectors;
}

/** Every time and duration that it spells out. */
export function timesFsIn({ lines }: Stimulus): number[] {
  const timesFs: number[] = [];
  for (const { action } of lines) {
    if (action.kind === "run") timesFs.push(action.startFs, action.endFs);
    else if ("stepFs" in action && action.stepFs !== undefined) timesFs.push(action.stepFs);
  }
  return timesFs;
}

/** Those that an action defines, checks, watches or clocks. */
export function vectorsOf(action: Action): readonly Vector[] {
  switch (action.kind) {
    case "vector":
    case "assert":
    case "assertWhen":
    case "until":
      return [action.vector];
    case "watch":
    case "trace":
      return action.add;
    case "clock":
    case "sequence":
      return action.sequence ? [action.sequence.vector] : [];
    case "test":
      return action.checks.map(({ vector }) => vector);
    default:
      return [];
  }
}

export function nodesDrivenBy(action: Action): readonly number[] {
  if (action.kind === "drive" || action.kind === "toggle") return action.nodes;
  if (action.kind === "test")
    return action.clock === undefined ? action.nodes : [action.clock, ...action.nodes];
  return action.kind === "clock" || action.kind === "sequence" ? (action.sequence?.vector.nodes ?? []) : [];
}

/** Every node that it names. */
export function nodesOf(action: Action): readonly number[] {
  const vectors = "vectors" in action ? action.vectors : "remove" in action ? action.remove : [];
  const nodes = "nodes" in action ? action.nodes : "trigger" in action ? [action.trigger] : [];
  return [...nodes, ...[...vectors, ...vectorsOf(action)].flatMap((vector) => vector.nodes)];
}
