/** Whether a file is one of IRSIM's scripts, where its ending does not tell. */
import { extname } from "node:path";
import { foreignLanguageOf } from "../../source/foreign";
import { beginsLike, resemblesOurs } from "../../source/resemblance";
import type { SourceFile } from "../../source/source-file";
import { commands, isIrsimCommand } from "./commands";
import { tclCommands } from "./tcl/commands";

const sampleCharacters = 4000;

/** Windows batch files and some linkers' scripts end in `.cmd` too. A few lines that are half typed are ours. */
export function isScript({ path, text }: SourceFile): boolean {
  if (extname(path).toLowerCase() !== ".cmd") return true;
  const sample = text.slice(0, sampleCharacters);
  const firstWords = firstWordsOf(sample);
  return (
    foreignLanguageOf({ path, text }) === undefined &&
    (firstWords.length <= 3 || 3 * firstWords.filter(isIrsimCommand).length >= firstWords.length)
  );
}

/** Whether anything in it reads as a script, which `isScript` does not ask of a short file. */
export function resemblesScript({ path, text }: SourceFile): boolean {
  const keywords = [...Object.keys(commands), ...tclCommands.keys()];
  const isOurs = (line: string): boolean =>
    /^[|@]|^#\s*tarragon:/.test(line) ||
    (/^\w/.test(line) && isIrsimCommand(line.split(/[\s;]/)[0])) ||
    beginsLike(line, keywords);
  return extname(path).toLowerCase() !== ".cmd" || resemblesOurs(text, isOurs);
}

/** For a file whose ending says nothing, and which may as well be a script's log. */
export function readsAsScript(text: string): boolean {
  const firstWords = firstWordsOf(text.slice(0, sampleCharacters));
  return 2 * firstWords.filter(isIrsimCommand).length > firstWords.length;
}

/** Tcl's own words tell neither way, and nor do the procedures that it defines. */
function firstWordsOf(sample: string): string[] {
  const procedures = new Set(Array.from(sample.matchAll(/^\s*proc\s+(\S+)/gm), ([, name]) => name));
  return Array.from(sample.matchAll(/(?<!\\\s*\n)^[ \t]*([^\s|#}][^\s;]*)/gm), ([, word]) => word).filter(
    (word) =>
      isIrsimCommand(word) || !(tclCommands.has(word) || procedures.has(word) || /^\{?[01]+\b/.test(word)),
  );
}
