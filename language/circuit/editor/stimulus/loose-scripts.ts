// Scripts that may be run with a netlist, though the editor does not read them against it.
import { basename, dirname, extname, join, relative } from "node:path";
import { unlessRefused } from "../../../base/user-error";
import type { Surroundings } from "../../../editor/language";
import { Diagnostics } from "../../../source/diagnostics";
import { foreignLanguageOf } from "../../../source/foreign";
import { Loader } from "../../../source/loader";
import type { SourceFile } from "../../../source/source-file";
import { hasEnding, netlistEndings } from "../../reader/endings";
import { resolveCircuit } from "../../resolve/resolve";
import { oracleEndings, stimulusEndings } from "../../stimulus/read";
import { isScript, readsAsScript } from "../../stimulus/recognize";

/** What else people call their scripts. The other files beside a netlist, such as layouts, may be huge. */
const otherEndings = ["", ".txt", ".tcl", ".do", ".in", ".scr", ".script", ".src", ".stim", ".test", ".tst"];

/** Those near the netlist that have no netlist of their own, or have this one and an ending that is not ours. */
export function looseScriptsNear(
  netlist: string,
  folders: readonly string[],
  editor: Surroundings,
): SourceFile[] {
  const reading = { loader: new Loader(editor.files), diagnostics: new Diagnostics() };
  const isLoose = ({ path }: SourceFile): boolean => {
    const own = unlessRefused(() => resolveCircuit({ program: path, editor }, reading))?.netlist;
    return own === undefined || (own === netlist && !hasEnding(path, stimulusEndings));
  };
  return foldersNear(dirname(netlist), folders, editor)
    .flatMap((folder) => editor.files.list(folder).map((name) => join(folder, name)))
    .filter((path) => [...stimulusEndings, ...otherEndings].includes(extname(path).toLowerCase()))
    .sort()
    .flatMap((path) => unlessRefused(() => reading.loader.find(path)) ?? [])
    .filter((file) => isStimulus(file) && isLoose(file));
}

/** What the user can do so that the editor reads the script against its netlist. */
export function howToPair({ path }: SourceFile, netlist: string): string {
  const mark = hasEnding(path, oracleEndings) ? "--" : "|";
  const ending = hasEnding(path, stimulusEndings) ? "" : "the ending .cmd and ";
  const line = `${mark} tarragon: ${relative(dirname(path), netlist)}`;
  return `give ${basename(path)} ${ending}a line that names its netlist, such as '${line}'`;
}

/** The netlist's own folder; and those above, below and beside it, unless they hold netlists of their own. */
function foldersNear(home: string, folders: readonly string[], { files }: Surroundings): string[] {
  const isNear = (folder: string): boolean =>
    folder === dirname(home) || dirname(folder) === dirname(home) || !relative(home, folder).startsWith("..");
  const holdsNetlist = (folder: string): boolean =>
    files.list(folder).some((name) => hasEnding(name, netlistEndings));
  return [home, ...folders.filter((folder) => folder !== home && isNear(folder) && !holdsNetlist(folder))];
}

function isStimulus(file: SourceFile): boolean {
  if (!hasEnding(file.path, stimulusEndings)) return readsAsScript(file.text);
  return foreignLanguageOf(file) === undefined && isScript(file);
}
