import { extname } from "node:path";
import type { Loader } from "../../source/loader";
import type { SourceFile } from "../../source/source-file";

export const spiceEndings = [".spice", ".sp", ".cir", ".cdl", ".spi", ".spc"];
export const verilogEndings = [".v"];

/** In lower case. A file's own ending may be in any. */
export const netlistEndings: readonly string[] = [".thy", ".sim", ...spiceEndings, ...verilogEndings];

/** Visual 6502's netlists go by a whole name, since other JavaScript is none of ours. */
export const visual6502Ending = "transdefs.js";

/** Whether its format has no definitions, and so no top circuit to choose and no parameters to set. */
export function isFlat(path: string): boolean {
  return !hasEnding(path, [".thy", ...spiceEndings, ...verilogEndings]);
}

export function isVisual6502(path: string): boolean {
  return path.toLowerCase().endsWith(visual6502Ending);
}

export function hasEnding(path: string, endings: readonly string[]): boolean {
  return endings.includes(extname(path).toLowerCase());
}

export function stemOf(path: string): string {
  return path.slice(0, path.length - extname(path).length);
}

/** The file of the same name beside `path`, with the first of `endings` that there is. */
export function namesakeOf(path: string, endings: readonly string[], loader: Loader): SourceFile | undefined {
  return loader.findInAnyCase(...endings.map((ending) => stemOf(path) + ending));
}
