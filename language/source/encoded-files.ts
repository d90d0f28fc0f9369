// Files that an editor cannot show by itself: binary Tioga, and text with the Xerox arrows.
import { realFiles } from "./real-files";
import { detectEncoding } from "./decode";
import { isTioga } from "./tioga";
import { unlessRefused } from "../base/user-error";

/** The read-only view of such a file has the file's path, under this URI scheme. */
export const decodedScheme = "tarragon-decoded";

const xeroxArrows = [0xac, 0xad];

/** Such a file is never edited through us: places in its decoded text are not places in its bytes. */
export function isEncoded(path: string): boolean {
  const bytes = bytesOf(path);
  if (!bytes) return false;
  if (isTioga(bytes)) return true;
  return detectEncoding(bytes) === "latin-1" && xeroxArrows.some((arrow) => bytes.includes(arrow));
}

function bytesOf(path: string): Uint8Array | undefined {
  const content = unlessRefused(() => realFiles.read(path));
  return typeof content === "string" ? undefined : content;
}
