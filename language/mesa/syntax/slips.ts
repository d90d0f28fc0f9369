// What people write who are used to other languages. It is looked for only where the parser has met an error.

import type { Fix } from "../../source/diagnostics";
import type { SourceFile, Span } from "../../source/source-file";
import { changeTo } from "../../source/suggest";
import type { Token } from "./tokens";

export interface Slip {
  readonly span: Span;
  readonly message: string;
  readonly fixes: Fix[];
}

/** Each is a spelling, what it stands for, and how Mesa spells that. */
const foreignSymbols = [
  ["==", "equality", "="],
  ["!=", "inequality", "#"],
  ["<>", "inequality", "#"],
  ["&&", "conjunction", "AND"],
  ["||", "disjunction", "OR"],
  ["%", "the remainder", "MOD"],
  ["//", "the mark of a comment", "--"],
];

/** The keywords that shape a statement. Others, such as `first` and `size`, are too common as names. */
const lowerCaseKeyword =
  /^(if|then|else|begin|for|while|until|do|endloop|select|endcase|return|and|or|not|mod)$/i;

/** `token` is the one that does not fit, and `isAfterStatement` says that a statement could have ended before it. */
export function slipAt(
  file: SourceFile,
  previous: Token | undefined,
  token: Token,
  isAfterStatement: boolean,
): Slip | undefined {
  const near = previous && !token.startsLine ? [previous, token] : [token];
  for (const { start } of near) {
    const slip = foreignSymbolAt(file, start);
    if (slip) return slip;
  }
  if (file.text.startsWith("<-", token.start))
    return respelled(
      file.span(token.start, token.start + 2),
      "the assignment arrow is '←' or '_', not '<-'",
      "←",
    );
  const keyword = near.findLast(({ kind, text }) => kind === "name" && lowerCaseKeyword.test(text));
  if (keyword) {
    const capitals = keyword.text.toUpperCase();
    return respelled(
      file.span(keyword.start, keyword.end),
      `a keyword is written in capitals: ${capitals}, not '${keyword.text}'`,
      capitals,
    );
  }
  return previous && !token.startsLine ? slipBetween(file, previous, token, isAfterStatement) : undefined;
}

function foreignSymbolAt(file: SourceFile, start: number): Slip | undefined {
  const found = foreignSymbols.find(([foreign]) => file.text.startsWith(foreign, start));
  if (!found) return undefined;
  const [foreign, meaning, own] = found;
  return respelled(file.span(start, start + foreign.length), `${meaning} is '${own}', not '${foreign}'`, own);
}

function slipBetween(
  file: SourceFile,
  previous: Token,
  token: Token,
  isAfterStatement: boolean,
): Slip | undefined {
  const span = file.span(token.start, token.end);
  const explained = (message: string): Slip => ({ span, message, fixes: [] });
  const isAdjacent = previous.end === token.start;
  if (isAdjacent && previous.kind === "character" && token.kind === "character")
    return explained(`a character has no closing quote: write ${previous.text}`);
  if (isAdjacent && previous.text === "0" && /^x[\da-f]+$/i.test(token.text))
    return explained(`a hexadecimal number is written 0${token.text.slice(1, 20).toUpperCase()}H`);
  if (previous.kind !== "name") return undefined;
  if (isAdjacent && token.kind === "(") return explained("arguments and parameters go in square brackets");
  if (token.kind === ":" && /[a-z\d]_$/i.test(file.text.slice(previous.start - 2, previous.start)))
    return explained("a name has only letters and digits: '_' is the assignment arrow");
  if (isAfterStatement && token.kind === "=")
    return respelled(span, "the assignment arrow is '←' or '_', not '='", "←");
  return undefined;
}

function respelled(span: Span, message: string, text: string): Slip {
  return { span, message, fixes: changeTo(span, text) };
}
