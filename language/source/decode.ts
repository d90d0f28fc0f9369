import { isUtf8 } from "node:buffer";
import { replaceEach } from "../base/replace";
import { readTioga } from "./tioga";
import { proseOf, sourceText } from "./tioga-text";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "latin-1";

/**
 * Text from bytes, whichever way the file was saved. Every reader goes through here. A Tioga file is laid out
 * as a program, unless `path` says that it is a `.tioga` document.
 */
export function decode(bytes: Uint8Array, path = ""): string {
  const document = readTioga(bytes);
  if (document) return /\.tioga$/i.test(path) ? proseOf(document).text : sourceText(document);
  const text = plainText(bytes);
  if (isBravo(text, path)) return text.replace(/\cZ[^\r\n]*/g, "");
  // DOS, and `copy` on Windows to this day, may end a text with Ctrl-Z.
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}

/** The Bravo editor kept a paragraph's looks between a Ctrl-Z and the line end, which on the Alto was a return. */
function isBravo(text: string, path: string): boolean {
  return (
    text.includes("\x1a") &&
    ((!text.includes("\n") && text.includes("\r")) || /\.(mesa|config|bravo)$/i.test(path))
  );
}

function plainText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  if (encoding !== "latin-1") return new TextDecoder(encoding).decode(bytes);
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  // The Xerox character set has its two arrows where Latin-1 has the not sign and the soft hyphen.
  return replaceEach(replaceEach(text, "\u00ac", "←"), "\u00ad", "↑");
}

export function detectEncoding(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? "utf-8" : "latin-1");
}

/** Source text is mostly ASCII, so in UTF-16 most high bytes are zero and no low byte is. */
function unmarkedUtf16(bytes: Uint8Array): Encoding | undefined {
  if (bytes.length % 2 !== 0) return undefined;
  const sample = bytes.subarray(0, 512);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  const most = sample.length / 4;
  if (zeros[0] === 0 && zeros[1] > most) return "utf-16le";
  if (zeros[1] === 0 && zeros[0] > most) return "utf-16be";
  return undefined;
}
