// Several of our endings are other tools' too. This tells their files by a glance, before anything of ours is loaded.
import { basename, extname } from "node:path";

const sampleCharacters = 20_000;

const dockerfileName = /^(Docker|Container)file[._-]/i;
const readmeName = /^README\.(mesa|alpine|oracle|dragon)$/;
const dockerfile = /^FROM\s+(--\S+\s+)?[\w$][^\s]*(\s+AS\s+\S+)?\s*$/m;
const isabelle =
  /^[ \t]*(theory\s+\S+\s+(imports|keywords|begin)\b|(section|chapter|text) *(\\<open>|‹|\{\*))/m;
const sourcePawn = /^[ \t]*(#include\s*<|#pragma\s|public\s+\w+[\s:]\s*\w+\s*[(=])/m;
const storedProcedure =
  /^[ \t]*create\s+(or\s+replace\s+)?(proc|procedure|package|function)\s+\S+\s*(\(|as\b|is\b|$)/im;
const batchMark = /^[ \t]*(@echo|@rem|@?setlocal|rem |goto |::|echo |call |set +"?\w+=)|%~\w|%\*(?!\w)/im;
const batchCommand =
  /^[ \t]*((pause|cd|pushd|start|del|x?copy|mkdir|npm|npx|node|java|python|dotnet|powershell)\b|"?[a-z]:\\|\S+\.(exe|bat)\b)/im;
const scriptCommand =
  /^[ \t]*([|#@]|(\w|assert|set|setvector|vector|stepsize|clock|ana|until|print|proc|source|for|foreach|puts)(\s|$))/m;
const mesaConfiguration = /^\s*(--|<<|DIRECTORY\b)|\w\s*:\s*CONFIG(URATION)?\b|\bEND\.\s*$/;

/** A script that has only been begun may have no command of IRSIM's yet. */
function isBatchFile(text: string): boolean {
  const isLong = text.trim().split(/\s*\n/).length > 3;
  return batchMark.test(text) || (!scriptCommand.test(text) && (isLong || batchCommand.test(text)));
}

/** By ending: the language that a text is in, under VS Code's name for it, if it is not ours. */
const tests: Partial<Record<string, (text: string) => string | false>> = {
  ".thy": (text) => isabelle.test(text) && "isabelle",
  ".alpine": (text) => dockerfile.test(text) && "dockerfile",
  ".oracle": (text) => (dockerfile.test(text) ? "dockerfile" : storedProcedure.test(text) && "sql"),
  ".sp": (text) => (sourcePawn.test(text) ? "sourcepawn" : storedProcedure.test(text) && "sql"),
  ".spc": (text) => storedProcedure.test(text) && "sql",
  ".cdl": (text) => /^netcdf\s/.test(text) && "plaintext",
  ".cmd": (text) => isBatchFile(text) && "bat",
  ".config": (text) =>
    !mesaConfiguration.test(text) && (text.trimStart().startsWith("<") ? "xml" : "properties"),
};

/** The language of a file that has one of our endings, and is plainly another tool's. */
export function foreignLanguageOf({ path, text }: { path: string; text: string }): string | undefined {
  if (dockerfileName.test(basename(path))) return "dockerfile";
  if (readmeName.test(basename(path))) return "plaintext";
  return tests[extname(path).toLowerCase()]?.(text.slice(0, sampleCharacters)) || undefined;
}
