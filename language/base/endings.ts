/** `endings` are in lower case, and may have several dots, as `.board.json` has. */
export function endsWithAny(path: string, endings: readonly string[]): boolean {
  return endings.some((ending) => path.toLowerCase().endsWith(ending));
}
