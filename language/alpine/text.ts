// Quoted text, and the pages that it fills.
import { pageBytes } from "./limits";

const escapes: Readonly<Record<string, string>> = { '"': '"', "\\": "\\", n: "\n", t: "\t" };

export function quote(text: string): string {
  const escaped = text.replace(/["\\\p{Cc}]/gu, (character) => {
    const letter = Object.keys(escapes).find((key) => escapes[key] === character);
    return `\\${letter ?? `x${character.charCodeAt(0).toString(16).padStart(2, "0")}`}`;
  });
  return `"${escaped}"`;
}

/** A backslash that begins no escape stands for itself. */
export function unquote(quoted: string): string {
  return quoted
    .slice(1, -1)
    .replace(/\\(?:x([0-9a-fA-F]{2})|(["\\nt]))/g, (_, code?: string, letter: string = "") =>
      code ? String.fromCharCode(parseInt(code, 16)) : escapes[letter],
    );
}

export function pageHolding(text: string): Uint8Array {
  const page = new Uint8Array(pageBytes);
  page.set(Buffer.from(text));
  return page;
}

/** Without the zeros that pad it. */
export function textOnPage(page: Uint8Array): string {
  let end = page.length;
  while (end > 0 && page[end - 1] === 0) end--;
  return Buffer.from(page.buffer, page.byteOffset, end).toString();
}

/** Text as it reads back from a page. */
export function unpadded(text: string): string {
  return textOnPage(Buffer.from(text));
}
