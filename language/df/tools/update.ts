// The half of SModel that rewrites a DF: it takes the dates from the stored files, and stores nothing.
import { statSync } from "node:fs";
import type { Diagnostics } from "../../source/diagnostics";
import { type Timestamp, timestampAt } from "../dates";
import { formatPackage, type Revision } from "../format";
import { entriesOf, type Entry, type Package, partsOf, selfEntryOf } from "../tree";
import type { ServerFolder } from "./server-folder";

export interface Update {
  /** Undefined if the DF has errors. */
  readonly text: string | undefined;
  /** What the DF says of itself, and so the date that its file must be given. */
  readonly ownDate?: Timestamp;
}

const takesDate = ({ section, when }: Entry): boolean =>
  !section.isReadOnly && (when?.kind ?? "date") === "date";
const dateOf = ({ when }: Entry): number | undefined => (when?.kind === "date" ? when.date.ms : undefined);

export function updateDates(df: Package, servers: ServerFolder, diagnostics: Diagnostics): Update {
  const self = selfEntryOf(df);
  const revisions = new Map<Entry, Revision>();
  for (const entry of entriesOf(df).filter((each) => each !== self && takesDate(each))) {
    const stored = servers.find({ parts: partsOf(entry) });
    const date = stored && timestampAt(stored.dateMs);
    if (!date)
      diagnostics.warning(
        entry.name.span,
        "not-stored",
        `${servers.describeAbsence(partsOf(entry))}, so its date stays`,
      );
    else if (date.ms !== dateOf(entry)) revisions.set(entry, { date, version: stored.version });
  }
  const text = formatPackage(df, revisions);
  const isCurrent =
    self && text === df.file.text && dateOf(self) === timestampAt(statSync(df.file.path).mtimeMs).ms;
  if (!self || !takesDate(self) || isCurrent) return { text };
  const ownDate = timestampAt(Date.now());
  return { text: formatPackage(df, revisions.set(self, { date: ownDate })), ownDate };
}
