// One table of the language's lines feeds the parser, the editor's help and the spelling of statements.
import { quote } from "./text";
import type { Safeguard, Statement } from "./workload";

/** The words of a form that stand for a value, and the field that each one fills. */
export const slotFields = {
  T: "transaction",
  FILE: "file",
  PAGE: "page",
  PAGES: "pages",
  MODE: "mode",
  '"text"': "text",
  "[SEED]": "seed",
  SAFEGUARD: "safeguard",
} as const;

export type Slot = keyof typeof slotFields;

/** A line that holds for the whole workload, wherever it stands. */
export type Directive =
  | { readonly kind: "logPages" | "cachePages"; readonly pages: number }
  | { readonly kind: "disable"; readonly safeguard: Safeguard };

export interface Form {
  readonly kind: Statement["kind"] | Directive["kind"];
  /** Keywords and slots. */
  readonly words: readonly string[];
  readonly meaning: string;
}

const table: Record<Form["kind"], readonly [pattern: string, meaning: string]> = {
  begin: ["begin T", "Begins a transaction."],
  create: ["create T FILE PAGES", "Creates a file of zeros, which others see once T commits."],
  resize: ["resize T FILE PAGES", "Grows a file at once, or shrinks it when T commits."],
  delete: ["delete T FILE", "Deletes a file when T commits."],
  write: [
    'write T FILE PAGE "text"',
    "Fills a page from its start, padded with zeros. Takes an update lock.",
  ],
  read: ["read T FILE PAGE", "Prints a page as T sees it. Takes a read lock."],
  leader: ['leader T FILE "text"', "Sets the stringName property on the file's leader page."],
  lock: ["lock T FILE MODE", "Locks a whole file until T ends."],
  prepare: ["prepare T", "A remote coordinator's call: T stays ready, across crashes too, until it is told."],
  commit: ["commit T", "Waits for the readers of what T wrote, then forces its commit record."],
  abort: ["abort T", "Forgets T's changes, and undoes its creating and growing."],
  checkpoint: ["checkpoint", "Brings the files up to date, so that the log before this point can be reused."],
  crash: [
    "crash [SEED]",
    "Cuts the power. The seed keeps, loses or tears each unforced write; 0 or none loses all.",
  ],
  recover: ["recover", "Restarts the server from its disk."],
  expectPage: ['expect FILE PAGE "text"', "Fails the run unless the committed page holds this text."],
  expectSize: ["expect FILE size PAGES", "Fails the run unless the file's committed size is this."],
  expectLeader: [
    'expect FILE leader "text"',
    "Fails the run unless the committed leader page has this text.",
  ],
  expectAbsent: ["expect FILE absent", "Fails the run if a committed file has this name."],
  logPages: ["set log PAGES", "The size of the circular log."],
  cachePages: ["set cache PAGES", "The size of the page cache."],
  disable: ["disable SAFEGUARD", "Switches off a safeguard, to show what it is for."],
};

export const forms: readonly Form[] = Object.entries(table).map(([kind, [pattern, meaning]]) => ({
  kind: kind as Form["kind"],
  words: pattern.split(" "),
  meaning,
}));

export const safeguardMeanings: Record<Safeguard, string> = {
  force: "Without the force at commit, a crash can lose a commit that was acknowledged.",
  checksums: "Without the log's checksums, recovery believes a torn page.",
  undo: "Without the undo of create, the file of an aborted transaction stays.",
};

export function isSlot(word: string): word is Slot {
  return Object.hasOwn(slotFields, word);
}

export function usageOf({ words }: Form): string {
  return `the form is: ${words.join(" ")}`;
}

/** A statement as it would be written. */
export function spellStatement(statement: Statement): string {
  const fields: Readonly<Record<string, string | number | undefined>> = statement;
  const spellWord = (word: string): string | number | undefined => {
    if (!isSlot(word)) return word;
    return word === '"text"' ? quote(String(fields.text)) : fields[slotFields[word]];
  };
  return table[statement.kind][0].split(" ").map(spellWord).join(" ").trimEnd();
}
