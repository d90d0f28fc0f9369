// The layout of the period tools. Comments and blank lines are kept, but for blank lines at the end.
import { placeOf, type Span, textOf } from "../source/source-file";
import { spellDate, type Timestamp } from "./dates";
import {
  type Entry,
  entriesOf,
  type Imports,
  type Item,
  type Listed,
  type Origin,
  type Package,
  type Section,
  type When,
} from "./tree";

/** A new date for an entry and, where it is known, the version that has it. */
export interface Revision {
  readonly date: Timestamp;
  readonly version?: string;
}

const nameColumns = 45;
const wrapColumn = 90;

/** Undefined if the file has errors, since what was not understood would be lost. */
export function formatPackage(
  df: Package,
  revisions: ReadonlyMap<Entry, Revision> = new Map(),
): string | undefined {
  if (df.diagnostics.some(({ severity }) => severity === "error")) return undefined;
  // From 1987 on, the tools put the `+` after the indent rather than in it.
  const firstRoot = entriesOf(df).find(({ isRoot }) => isRoot);
  const rootMark = firstRoot && indentOf(firstRoot.span).replace("*", "") === "  " ? "  +" : " +";
  const items = df.items.slice(0, df.items.findLastIndex(({ kind }) => kind !== "blank") + 1);
  const layOut = (item: Item): string =>
    item.kind === "entry" ? entryLine(item, rootMark, revisions.get(item)) : linesOf(item).join("\n");
  return items.map((item) => `${indentOf(item.span).includes("*") ? "*" : ""}${layOut(item)}\n`).join("");
}

function indentOf(span: Span): string {
  return span.file.text.slice(span.start - placeOf(span).column + 1, span.start);
}

function entryLine({ name, isRoot, when }: Entry, rootMark: string, revision: Revision | undefined): string {
  const spelled = revision?.version
    ? `${textOf(name.span).split("!")[0]}!${revision.version}`
    : textOf(name.span);
  const date = revision ? spellDate(revision.date) : spellWhen(when);
  return `${isRoot ? rootMark : "  "}${spelled.padEnd(nameColumns - 1)} ${date}`.trimEnd();
}

function linesOf(item: Exclude<Item, Entry>): string[] {
  switch (item.kind) {
    case "blank":
      return [""];
    case "comment":
      return [`--${item.text}`];
    case "section":
      return [[headingOf(item), textOf(item.path.span), ...spellOrigin(item.origin)].join(" ")];
    default: {
      const keyword = item.kind === "include" ? "Include" : item.isPublic ? "Exports Imports" : "Imports";
      const first = `${keyword} ${textOf(item.path.span)} Of ${spellWhen(item.when)}`.trimEnd();
      return [
        first,
        ...spellOrigin(item.origin).map((origin) => `  ${origin}`),
        ...(item.kind === "imports" ? usingLines(item) : []),
      ];
    }
  }
}

export function headingOf({ isPublic, isReadOnly }: Section): string {
  if (isReadOnly) return isPublic ? "Exports ReadOnly" : "ReadOnly";
  return isPublic ? "Exports" : "Directory";
}

export function spellWhen(when: When | undefined): string {
  if (!when) return "";
  return when.kind === "date" ? spellDate(when.date) : when.kind === "newest" ? "~=" : ">";
}

function spellOrigin(origin: Origin | undefined): string[] {
  return origin ? [`${origin.keyword} ${textOf(origin.path.span)}`] : [];
}

function usingLines({ using }: Imports): string[] {
  if (typeof using === "string") return using === "all" ? ["  Using All"] : [];
  const spell = ({ name, isRoot }: Listed): string => `${isRoot ? "+" : ""}${textOf(name.span)}`;
  const lines: string[] = [];
  let line = "  Using [";
  using.names.map(spell).forEach((name, index) => {
    // At the start of a line, a name that looks like a keyword or a comment would end the list.
    const wraps = index > 0 && line.length + name.length + 3 > wrapColumn && /^\+?\w.*\./.test(name);
    if (wraps) lines.push(`${line},`);
    line = wraps ? `    ${name}` : `${line}${index > 0 ? ", " : ""}${name}`;
  });
  return [...lines, `${line}]`];
}
