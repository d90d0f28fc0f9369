// A DF file as a list of items, in the order of its lines.
import { basename } from "node:path";
import type { Diagnostic } from "../source/diagnostics";
import { folded } from "../source/file-system";
import type { SourceFile, Span } from "../source/source-file";
import type { Timestamp } from "./dates";
import { keyOf, type Path, splitVersion } from "./paths";

export interface Package {
  readonly file: SourceFile;
  readonly items: readonly Item[];
  /** Of syntax alone. */
  readonly diagnostics: readonly Diagnostic[];
}

export type Item = Remark | Section | Entry | Imports | Include;

/** An item that names another DF. */
export type Reference = Imports | Include;

/** `text` is what follows the mark of a comment. */
export type Remark = { readonly span: Span } & (
  { readonly kind: "blank" } | { readonly kind: "comment"; readonly text: string }
);

/** Which version is meant: that of a date, the newest (`~=`), or the newest if it is later (`>`). */
export type When = { readonly span: Span } & (
  { readonly kind: "date"; readonly date: Timestamp } | { readonly kind: "newest" | "later" }
);

export interface Origin {
  readonly keyword: "CameFrom" | "ReleaseAs";
  readonly path: Path;
}

/** Its span is its heading's. */
export interface Section {
  readonly kind: "section";
  readonly span: Span;
  readonly isPublic: boolean;
  readonly isReadOnly: boolean;
  readonly path: Path;
  readonly origin?: Origin;
}

export interface Listed {
  readonly name: Path;
  /** Marked with `+`: VerifyDF starts from it. */
  readonly isRoot: boolean;
  readonly span: Span;
}

export interface Entry extends Listed {
  readonly kind: "entry";
  readonly section: Section;
  readonly when?: When;
}

export interface Include {
  readonly kind: "include";
  readonly span: Span;
  readonly path: Path;
  readonly when?: When;
  readonly origin?: Origin;
}

export interface Imports extends Omit<Include, "kind"> {
  readonly kind: "imports";
  readonly isPublic: boolean;
  readonly using: "exports" | "all" | UsingList;
}

export interface UsingList {
  readonly names: readonly Listed[];
  /** From just inside its opening bracket to just before its closing one. */
  readonly inside: Span;
}

export function entriesOf({ items }: Package): Entry[] {
  return items.filter((item) => item.kind === "entry");
}

export function referencesOf({ items }: Package): Reference[] {
  return items.filter((item) => item.kind === "imports" || item.kind === "include");
}

export function listOf(reference: Reference): UsingList | undefined {
  return reference.kind === "imports" && typeof reference.using === "object" ? reference.using : undefined;
}

/** The section's directories, and then the entry's name. */
export function partsOf({ section, name }: Entry): string[] {
  return [...section.path.parts, ...name.parts];
}

/** The entry by which a DF lists itself. */
export function selfEntryOf(df: Package): Entry | undefined {
  const own = folded(splitVersion(basename(df.file.path)).name);
  return entriesOf(df).find(({ name }) => keyOf(name) === own);
}
