// The values of number, character and string tokens.
import type { Span } from "../../source/source-file";
import { xeroxCodeOf } from "../../source/tioga-characters";
import type { Literal } from "./tree";

export type Complain = (message: string) => void;

/** In the order in which they are tried. Digits after a suffix count zeros to append. */
const integerForms = [
  { pattern: /^(\d+)(?:d(\d{0,2}))?$/i, prefix: "" },
  { pattern: /^([0-7]+)b(\d{0,2})$/i, prefix: "0o" },
  { pattern: /^([\da-f]+)h(\d{0,2})$/i, prefix: "0x" },
  { pattern: /^(?!\d+[bc]$)([\da-f]+)()$/i, prefix: "0x" },
];

export function numberLiteral(text: string, span: Span, complain: Complain): Literal {
  if (/^[0-7]+c$/i.test(text)) return { kind: "character", code: parseInt(text, 8), span };
  if (/\.|^\d+e[+-]?\d+$/i.test(text)) return { kind: "real", value: Number(text), span };
  for (const { pattern, prefix } of integerForms) {
    const parts = pattern.exec(text);
    if (!parts) continue;
    const zeros = "0".repeat(Number(parts[2] ?? 0));
    return { kind: "integer", value: BigInt(prefix + parts[1] + zeros), span };
  }
  complain(
    /^\d+[bc]$/i.test(text) ? "an octal number has only the digits 0 to 7" : `'${text}' is not a number`,
  );
  return { kind: "integer", value: 0n, span };
}

export function characterLiteral(text: string, span: Span, complain: Complain): Literal {
  const isEscape = text.startsWith("'\\") && text.length > 2;
  const character = isEscape ? unescape(text.slice(1), complain) : text.slice(1);
  const code = (isEscape ? undefined : xeroxCodeOf(character)) ?? character.codePointAt(0) ?? 0;
  return { kind: "character", code, span };
}

export function stringLiteral(text: string, span: Span, complain: Complain): Literal {
  const value = text
    .slice(1, text.lastIndexOf('"'))
    .replace(/""|\\(?:[0-7]{3}|[^])/g, (mark) => (mark === '""' ? '"' : unescape(mark, complain)));
  return { kind: "string", value, span };
}

// prettier-ignore
const escapes: Readonly<Record<string, string>> = {
  n: "\n", l: "\n", r: "\r", t: "\t", b: "\b", f: "\f", "'": "'", '"': '"', "\\": "\\",
};

function unescape(escape: string, complain: Complain): string {
  const body = escape.slice(1);
  if (body.length === 3) return String.fromCharCode(parseInt(body, 8));
  const character = escapes[body.toLowerCase()];
  if (character !== undefined) return character;
  complain(`'${escape.trimEnd()}' is not an escape; write '\\\\' for a backslash`);
  return body;
}
