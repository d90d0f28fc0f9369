// Telling English from Mesa by its tokens alone.
import type { Span } from "../../source/source-file";
import { moduleVocabulary, scan } from "../syntax/scan";
import { kinds, type Token } from "../syntax/tokens";

const words = kinds("name", "number");
const beforeType = kinds(":", "=", "~", "[", "REF", "TO", "OF", "READONLY");
const codeEndings = kinds(
  ";",
  ",",
  "[",
  "{",
  "}",
  "←",
  "=>",
  "=",
  "~",
  "BEGIN",
  "END",
  "THEN",
  "ELSE",
  "DO",
  "FROM",
);

export function tokensOf({ file, start, end }: Span): Token[] {
  return scan(file, { start, end }).slice(0, -1);
}

/** In code, names stand side by side only in a type with adjectives: `REF red leaf Node`. */
export function isCertainlyProse(tokens: readonly Token[]): boolean {
  let run = 0;
  return tokens.some(({ kind }, index) => {
    run = words.has(kind) ? run + 1 : 0;
    return run > 3 || (run === 3 && (index < run || !beforeType.has(tokens[index - run].kind)));
  });
}

/** Whether a line is so like code that a mistake in it is more likely than a lost comment mark. */
export function looksLikeCode(tokens: readonly Token[], next: Token | undefined): boolean {
  const hasAdjacentWords = tokens.some(
    ({ kind }, index) => index > 0 && words.has(kind) && words.has(tokens[index - 1].kind),
  );
  if (!tokens.some(({ kind }) => kind === "name")) return true;
  const ending = tokens[tokens.length - 1].kind;
  if (hasAdjacentWords || ending === ".") return false;
  if (ending === ":") return moduleVocabulary.has(next?.text ?? "");
  return codeEndings.has(ending) || tokens.some(({ kind }) => kind === "←");
}
