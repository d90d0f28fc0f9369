/** For each keyword, how it is used and what it means. */
export const keywords: Readonly<Record<string, readonly [usage: string, meaning: string]>> = {
  Directory: ["Directory PATH", "The files below are stored there, and are private to this package."],
  Exports: [
    "Exports PATH",
    "The files below are stored there, and are public. Before Imports, it makes what is imported public.",
  ],
  ReadOnly: ["ReadOnly PATH", "The files below are stored there, but count as imported."],
  Imports: [
    "Imports DF Of DATE",
    "Takes files from another package: its public ones, unless Using says otherwise.",
  ],
  Include: ["Include DF Of DATE", "Makes another DF part of this package."],
  Of: [
    "Of DATE",
    "Which version: that of a date, the newest (~=), or the newest if it is later than the local one (>).",
  ],
  Using: ["Using [FILE, ...]", "Takes exactly these files, private ones too. Using All takes every file."],
  ReleaseAs: ["ReleaseAs PATH", "Where a release will copy these files."],
  CameFrom: ["CameFrom PATH", "Where these files were released from. It plays no part in finding them."],
};

/** The table's spelling of a keyword, which may be written in any case. */
export function keywordNamed(word: string): string | undefined {
  return Object.keys(keywords).find(
    (keyword) => keyword.toLowerCase() === word.toLowerCase().replace("includes", "include"),
  );
}
