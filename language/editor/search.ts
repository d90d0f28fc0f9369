// An editor's own search reads bytes, and passes over a raw Tioga file as binary. This one reads the decoded text.
import type { Span } from "../source/source-file";
import type { Pause } from "./pause";
import type { Workspace } from "./workspace";

/** The first match on each line, by file. Case counts only if `wanted` has a capital. */
export async function search(
  workspace: Workspace,
  wanted: string,
  limit: number,
  pause?: Pause,
): Promise<Span[]> {
  if (wanted === "") return [];
  const literal = wanted.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const pattern = new RegExp(`${literal}.*`, wanted === wanted.toLowerCase() ? "gi" : "g");
  const found: Span[] = [];
  for (const path of workspace.paths.sort()) {
    await pause?.();
    const file = workspace.source(path);
    if (!file) continue;
    for (const { index } of file.text.matchAll(pattern))
      if (found.push(file.span(index, index + wanted.length)) >= limit) return found;
  }
  return found;
}
