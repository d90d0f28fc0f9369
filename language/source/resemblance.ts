// Whether a text is in one of our languages of one statement a line, however badly, or in some other language.
import { closest } from "./suggest";

const sampleCharacters = 4000;

/** One line in this many must read as ours. A file of ours is seldom so broken, and another tool's seldom so alike. */
const linesPerSign = 10;

/** A word alone may be half typed, and comments are written in many ways by mistake. */
const tellsNothing = /^(\w*$|[#;<>]|\/[/*])/;
const plainWords = /^[\w\s./-]+$/;

/** `isOurs` is given a line without its indentation. */
export function resemblesOurs(text: string, isOurs: (line: string) => boolean): boolean {
  const lines = text
    .slice(0, sampleCharacters)
    .split(/[\r\n]+/)
    .map((line) => line.trim());
  const signs = lines.filter(isOurs).length;
  const strange = lines.filter((line) => !isOurs(line) && !tellsNothing.test(line));
  const isFirstAttempt = strange.length === 1 && plainWords.test(strange[0]);
  return isFirstAttempt || signs * linesPerSign >= signs + strange.length;
}

/** Whether a line begins with one of the keywords, in any case, or with a slip for one. */
export function beginsLike(line: string, keywords: readonly string[]): boolean {
  const word = /^\w+(?=[\s;]|$)/.exec(line)?.[0];
  return word !== undefined && (keywords.includes(word) || closest(word, keywords) !== undefined);
}
