import { checksumOf, type Snapshot } from "./snapshot";

/** The chunks that name files by their whole paths, also in a board's parts. Notes are in UTF-16. */
const chunkWithPaths = /^((?:[^:]+:)*(?:(failures|warnings)|files))(?:\/\d+)?$/;

/** In JSON, all of a path but its last part. A backslash is doubled there. */
const folders = /("(?:file|path)":")(?:[^"\\]|\\.)*(?:\/|\\\\)/g;

/** Names a state, wherever its design was built: the checksum that it has once its paths have lost their folders. */
export function digestOf(snapshot: Snapshot): string {
  const chunks = new Map(snapshot);
  for (const [name, isNotes] of textsWithPaths(snapshot)) {
    // Where one chunk of a long text ends depends on the lengths of the paths before it.
    const pieces = piecesOf(snapshot, name);
    const encoding = isNotes ? "utf16le" : "latin1";
    const text = Buffer.concat([...pieces.values()]).toString(encoding);
    for (const piece of pieces.keys()) chunks.delete(piece);
    chunks.set(name, Buffer.from(text.replace(folders, "$1"), encoding));
  }
  return checksumOf(chunks);
}

function textsWithPaths(snapshot: Snapshot): Map<string, boolean> {
  const texts = new Map<string, boolean>();
  for (const chunkName of snapshot.keys()) {
    const [, name, notes] = chunkWithPaths.exec(chunkName) ?? [];
    if (name) texts.set(name, notes !== undefined);
  }
  return texts;
}

/** In the order of `AppendOnlyText`: the numbered chunks, then the tail. */
function piecesOf(snapshot: Snapshot, name: string): Map<string, Uint8Array> {
  const pieces = new Map<string, Uint8Array>();
  for (let chunk; (chunk = snapshot.get(`${name}/${pieces.size}`));)
    pieces.set(`${name}/${pieces.size}`, chunk);
  const tail = snapshot.get(name);
  return tail ? pieces.set(name, tail) : pieces;
}
