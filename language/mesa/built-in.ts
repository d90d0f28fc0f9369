import { builtInPrefix } from "../source/loader";
import type { SourceFile } from "../source/source-file";

/** Whether a file is a module of the compiler's library. */
export function isBuiltIn({ path }: SourceFile): boolean {
  return path.startsWith(builtInPrefix);
}
