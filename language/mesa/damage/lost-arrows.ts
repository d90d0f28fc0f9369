// Web copies dropped the arrow between two words in capitals (`BOOLTRUE`), or fused it with a digit.
import type { TextEdit } from "../../source/diagnostics";
import type { SourceFile } from "../../source/source-file";
import { predeclared } from "../names/predeclared";
import { moduleVocabulary } from "../syntax/scan";
import { kinds, type Token } from "../syntax/tokens";

const beforeType = kinds(":", ".", "REF", "TO", "OF", "LONG", "PUBLIC", "PRIVATE", "READONLY", "[");
const typeNames = [...predeclared.values()].filter(({ kind }) => kind === "type").map(({ name }) => name);
const knownType = [...typeNames, "ROPE", "STREAM", "REF", "ANY", "POINTER", "PROC"]
  .sort((a, b) => b.length - a.length)
  .join("|");
const valueWord = "TRUE|FALSE|NIL|NULL|LOOPHOLE|NARROW|NEW|LAST|FIRST|ALL|IF|LIST";

const beforeValueWord = new RegExp(`^([A-Z][A-Z\\d]+?)(${valueWord})$`);
const afterKnownType = new RegExp(`^(${knownType})([A-Z]{2,})$`);

/** `&#x2190` followed by a digit was read as one character, five hex digits long. */
const firstFusedArrow = 0x21900;

export interface WithArrows {
  readonly tokens: Token[];
  readonly edits: TextEdit[];
}

export function restoreArrows(file: SourceFile, scanned: readonly Token[]): WithArrows {
  const declared = new Set(
    scanned.filter((_, index) => scanned.at(index + 1)?.kind === ":").map(({ text }) => text),
  );
  const edits: TextEdit[] = [];
  const tokens = scanned.flatMap((token, index) => {
    const isInType = token.kind === "name" && index > 0 && beforeType.has(scanned[index - 1].kind);
    const parts =
      isInType && !declared.has(token.text) ? splitWord(token, scanned[index + 1]) : splitFused(token);
    if (!parts) return [token];
    const text = parts.map((part) => part.text).join(" ");
    edits.push({ span: file.span(token.start, token.end), text: parts[0].kind === "←" ? ` ${text}` : text });
    return parts;
  });
  return { tokens, edits };
}

function splitWord(token: Token, next: Token): Token[] | undefined {
  // Only a dot or a bracket shows that what follows a type's name is a value: `ROPEIO.PutFR[...]`.
  const isValueNext = next.kind === "." || next.kind === "[";
  const parts =
    beforeValueWord.exec(token.text) ?? (next.kind === "." ? afterKnownType.exec(token.text) : null);
  if (!parts || predeclared.has(token.text)) return undefined;
  const [, type, value] = parts;
  if (!/^(TRUE|FALSE|NIL|NULL|IF)$/.test(value) && !isValueNext) return undefined;
  const cut = token.start + type.length;
  const rest = { ...token, start: cut, startsLine: false };
  return [
    { ...token, kind: moduleVocabulary.get(type) ?? "name", text: type, end: cut },
    { ...rest, kind: "←", text: "←", end: cut },
    { ...rest, kind: moduleVocabulary.get(value) ?? "name", text: value },
  ];
}

function splitFused(token: Token): Token[] | undefined {
  const digit = token.kind === "strayCharacter" ? (token.text.codePointAt(0) ?? 0) - firstFusedArrow : -1;
  if (digit < 0 || digit > 15) return undefined;
  return [
    { ...token, kind: "←", text: "←", end: token.start },
    {
      ...token,
      kind: digit < 10 ? "number" : "name",
      text: digit.toString(16).toUpperCase(),
      startsLine: false,
    },
  ];
}
