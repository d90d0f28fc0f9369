// Files that an editor cannot show by itself: binary Tioga, and text with the Xerox arrows.
import { detectEncoding } from "../source/decode";
import { realFiles } from "../source/file-system";
import { isTioga } from "../source/tioga";
import { UserError } from "../source/user-error";

const xeroxArrows = [0xac, 0xad];

/** Such a file is never edited through us: places in its decoded text are not places in its bytes. */
export function isEncoded(path: string): boolean {
  const bytes = bytesOf(path);
  if (!bytes) return false;
  if (isTioga(bytes)) return true;
  return detectEncoding(bytes) === "latin-1" && xeroxArrows.some((arrow) => bytes.includes(arrow));
}

/** Whether `text` is what an editor has made of an encoded file without our help. */
export function isUndecoded(path: string, text: string): boolean {
  return /[\0\u00ac\u00ad\ufffd]/.test(text) && isEncoded(path);
}

/** As much of such text as can be parsed, each character in its place. A Tioga file's code ends at a zero byte. */
export function legiblePartOf(text: string): string {
  return text
    .replace(/\0[^]*/, "")
    .replace(/[\u00ac\ufffd]/g, "←")
    .replaceAll("\u00ad", "↑");
}

function bytesOf(path: string): Uint8Array | undefined {
  try {
    const content = realFiles.read(path);
    return typeof content === "string" ? undefined : content;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
