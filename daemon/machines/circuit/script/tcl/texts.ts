// What several commands do with text.
import { counted } from "../../../../../language/base/counting";
import { elementsOf } from "../../../../../language/circuit/stimulus/tcl/lists";
import { TclError } from "../../../../../language/circuit/stimulus/tcl/tcl-error";

export const textLimitCharacters = 2 ** 24;

/** A loop asks for the elements of the same few lists again and again. */
const recentLists = new Map<string, readonly string[]>();
const recentLimit = 32;

export function splitList(list: string): readonly string[] {
  const elements = recentLists.get(list) ?? elementsOf(list).map(({ text }) => text);
  recentLists.delete(list);
  recentLists.set(list, elements);
  if (recentLists.size > recentLimit) recentLists.delete(recentLists.keys().next().value ?? "");
  return elements;
}

/** To be asked before a text of this length is made. */
export function requireRoom(characters: number): void {
  if (characters > textLimitCharacters)
    throw new TclError(`this text would pass the limit of ${counted(textLimitCharacters, "character")}`);
}

export function joined(texts: readonly string[], separator: string): string {
  requireRoom(texts.reduce((sum, { length }) => sum + length + separator.length, 0));
  return texts.join(separator);
}

/** As `concat` and `eval` join their arguments. */
export function concatenated(texts: readonly string[]): string {
  return joined(texts.map((text) => text.trim()).filter(Boolean), " ");
}

/** Tcl's patterns: `*`, `?`, `[a-z]`, and a backslash before any of these. */
export function matchesGlob(pattern: string, text: string): boolean {
  const items = pattern.match(/\[[^\]]*\]|\\?[^]/g) ?? [];
  let item = 0;
  let offset = 0;
  let star = -1;
  let offsetAtStar = 0;
  while (offset < text.length) {
    if (items[item] === "*") [star, offsetAtStar] = [item++, offset];
    else if (item < items.length && fits(items[item], text[offset])) [item, offset] = [item + 1, offset + 1];
    else if (star >= 0) [item, offset] = [star + 1, ++offsetAtStar];
    else return false;
  }
  return items.slice(item).every((rest) => rest === "*");
}

function fits(item: string, character: string): boolean {
  if (item === "?") return true;
  if (!/^\[[^]*\]$/.test(item)) return item.at(-1) === character;
  const ranges = Array.from(item.slice(1, -1).matchAll(/([^])(?:-([^]))?/g), ([, low, high = low]) =>
    [low, high].sort(),
  );
  return ranges.some(([low, high]) => low <= character && character <= high);
}

/** Throws unless each of a command's options is one of those that are supported. */
export function optionsOf(
  command: string,
  given: readonly string[],
  supported: readonly string[],
): Set<string> {
  const other = given.find((option) => !supported.includes(option));
  if (other !== undefined) throw unsupported(`${command} ${other}`, supported);
  return new Set(given);
}

export function unsupported(what: string, supported: readonly string[]): TclError {
  return new TclError(`Tcl's '${what}' is not supported; there are ${supported.join(", ")}`);
}
