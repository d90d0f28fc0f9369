import { basename } from "node:path";
import { readContextFor } from "../project";
import type { ReadContext } from "../../reader/reader";
import type { Derivation, Project } from "../../../editor/language";
import { bind, type BoundDesign } from "../../thyme/bind";
import { parseThyme } from "../../thyme/parse";
import type { ParsedFile, Statement } from "../../thyme/syntax";

/** A file, and the design in which its names have their meaning. */
export interface Binding {
  readonly parsed: ParsedFile;
  /** The file itself, or one that includes it. */
  readonly main: ParsedFile;
  readonly context: ReadContext;
  readonly design?: BoundDesign;
}

/** An included file may use names that its includer declares. If it has such names, it is read as that one reads it. */
export function bindForEditor(parsed: ParsedFile, project: Project): Binding {
  const bindIn = (main: ParsedFile): Binding => {
    const context = readContextFor(main.file, project);
    return { parsed, main, context, design: bind(main, context) };
  };
  const { path } = parsed.file;
  const unknownIn = ({ design }: Binding): number =>
    design?.sources.has(path)
      ? design.unknownNames.filter(({ span }) => span.file.path === path).length
      : Infinity;
  let best = bindIn(parsed);
  if (!best.design || best.design.root) return best;
  const candidates = new Set([path]);
  for (const candidate of candidates) {
    const file = candidate === path ? undefined : project.source(candidate);
    const binding = file ? bindIn(parseThyme(file)) : best;
    if (unknownIn(binding) < unknownIn(best)) best = binding;
    if (unknownIn(best) === 0) break;
    for (const includer of includersOf(candidate, project)) candidates.add(includer);
  }
  return best;
}

function includersOf(path: string, project: Project): string[] {
  return project
    .pathsEnding(".thy")
    .filter((other) => project.derive(includedStems, other)?.includes(stemOf(basename(path))));
}

const includedStems: Derivation<string[]> = (file) => stemsIn(parseThyme(file).statements);

function stemsIn(statements: readonly Statement[]): string[] {
  return statements.flatMap((statement) => {
    if (statement.kind === "definition") return stemsIn(statement.statements);
    return statement.kind === "include" ? statement.files.map(({ text }) => stemOf(text)) : [];
  });
}

function stemOf(name: string): string {
  return name.toLowerCase().replace(/^.*[>\]/\\]|(\.thy)?(!\w*)?$/g, "");
}
