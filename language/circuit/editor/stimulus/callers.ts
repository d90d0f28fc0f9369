import { dirname, parse } from "node:path";
import type { Derivation, Project } from "../../../editor/language";
import { scriptEndings } from "../../stimulus/read";

/** The scripts that seem to call this one, directly or through others. Those in its own folder come first. */
export function callersOf(path: string, project: Project): string[] {
  const scripts = scriptEndings.flatMap((ending) => project.pathsEnding(ending)).sort();
  const reached = new Set([path]);
  for (const callee of reached) {
    const stem = stemOf(callee);
    for (const script of scripts) if (project.derive(calledStems, script)?.has(stem)) reached.add(script);
  }
  const distance = (script: string): number => Number(dirname(script) !== dirname(path));
  return [...reached].slice(1).sort((a, b) => distance(a) - distance(b));
}

/** A script is called with `@` or `source`, or by its name alone on a line. */
const call = /(?:@|\bsource\s)[^\S\n]*["{]?([^\s;"}]+)|^[^\S\n]*(\S+)[^\S\n]*$/gm;

const calledStems: Derivation<Set<string>> = ({ text }) =>
  new Set(Array.from(text.matchAll(call), ([, named, alone]) => stemOf(named ?? alone)));

function stemOf(path: string): string {
  return parse(path).name.toLowerCase();
}
