/** What two outputs may differ in because something was renamed. Each function moves both cursors past it, if it is there. */
import { unlessRefused } from "../../../../language/base/user-error";
import type { Side } from "./side";

/** A place in what one side has printed. */
export interface Cursor {
  readonly side: Side;
  readonly text: string;
  index: number;
}

const isBlank = (character = " "): boolean => /\s/.test(character);

/** A longer name widens a column, or makes a line break sooner. */
export function skipLayout(was: Cursor, is: Cursor): boolean {
  const cursors = [was, is];
  if (!cursors.some(({ text, index }) => isBlank(text[index]))) return false;
  if (!cursors.every(({ text, index }) => isBlank(text[index]) || isBlank(text[index - 1]))) return false;
  for (const cursor of cursors)
    while (cursor.index < cursor.text.length && isBlank(cursor.text[cursor.index])) cursor.index++;
  return true;
}

/** Each is in a word that names a signal, and the two versions do not both have both names. */
export function skipRenamed(was: Cursor, is: Cursor): boolean {
  const old = wordAt(was);
  const fresh = wordAt(is);
  if (!knows(was, old.word) || !knows(is, fresh.word)) return false;
  if (knows(is, old.word) && knows(was, fresh.word)) return false;
  was.index = old.end;
  is.index = fresh.end;
  return true;
}

/** As in `name=1`, `name: 0 -> 1`, or a column's heading. */
function wordAt({ text, index }: Cursor): { word: string; end: number } {
  const isInWord = (at: number): boolean =>
    !isBlank(text[at]) && text[at] !== "=" && !(/[:,]/.test(text[at]) && isBlank(text[at + 1]));
  let start = index;
  let end = index;
  while (isInWord(start - 1)) start--;
  while (isInWord(end)) end++;
  return { word: text.slice(start, end), end };
}

function knows({ side }: Cursor, name: string): boolean {
  return unlessRefused(() => side.playhead.machine.inspector.signal(name)) !== undefined;
}
