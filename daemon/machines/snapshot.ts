import { createHash } from "node:crypto";
import * as v from "valibot";
import { remembering } from "../../language/base/remember";
import { UserError } from "../../language/base/user-error";

/**
 * A machine's whole state, as named chunks of bytes in a form that no engine owns: equal states give equal chunks.
 *
 * Nobody changes a chunk once it is in a snapshot. A machine hands out the very same array again for a part of
 * its state that has not changed, and so snapshots share their memory, a checkpoint holds only the chunks that
 * differ, and a digest hashes only those. A few kilobytes is a good size for a chunk.
 */
export type Snapshot = ReadonlyMap<string, Uint8Array>;

/** A whole number from 0, as stored states, designs and events are full of. */
export const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

const hashOf = remembering((chunk: Uint8Array) => createHash("sha256").update(chunk).digest("hex"));

/** What a stream checks a state by: the first 128 bits of a SHA-256 over each chunk's name and SHA-256, in order of name. */
export function checksumOf(snapshot: Snapshot): string {
  const lines = [...snapshot].map(([name, chunk]) => `${name} ${hashOf(chunk)}\n`);
  return createHash("sha256").update(lines.sort().join("")).digest("hex").slice(0, 32);
}

export function sameBytes(first: Uint8Array, second: Uint8Array): boolean {
  return first === second || Buffer.compare(first, second) === 0;
}

/** A chunk that must be there. Snapshots come from files, so a machine checks whatever it restores. */
export function requireChunk(snapshot: Snapshot, name: string, length?: number): Uint8Array {
  const chunk = snapshot.get(name);
  if (!chunk || (length !== undefined && chunk.length !== length)) throw misfit(name);
  return chunk;
}

/** Adds the snapshot of one part of a machine, with each name as `OWNER:NAME`. */
export function saveChunks(chunks: Map<string, Uint8Array>, owner: string | number, part: Snapshot): void {
  for (const [name, chunk] of part) chunks.set(`${owner}:${name}`, chunk);
}

/** The snapshot that `saveChunks` added. */
export function chunksOf(snapshot: Snapshot, owner: string | number): Snapshot {
  const prefix = `${owner}:`;
  const own = new Map<string, Uint8Array>();
  for (const [name, chunk] of snapshot)
    if (name.startsWith(prefix)) own.set(name.slice(prefix.length), chunk);
  return own;
}

/** A chunk for small, irregular state. Equal states must list their keys in the same order. */
export function jsonChunk(value: unknown): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(value));
}

export function readJsonChunk<Value>(
  snapshot: Snapshot,
  name: string,
  schema: v.GenericSchema<unknown, Value>,
  reviver?: (key: string, value: unknown) => unknown,
): Value {
  try {
    return v.parse(schema, JSON.parse(new TextDecoder().decode(requireChunk(snapshot, name)), reviver));
  } catch {
    throw misfit(name);
  }
}

export function misfit(name: string): UserError {
  return new UserError(
    `the recorded state does not fit this design: its part '${name}' is missing or malformed`,
  );
}
