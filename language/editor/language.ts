// What a language fills in to get editor support. It says what is in a file; the features that follow from that
// (definition, references, rename, outline, semantic tokens and so on) are written once, beside this file.
import type { GenericSchema } from "valibot";
import type { Diagnostic, Fix, TextEdit } from "../source/diagnostics";
import type { FileSystem } from "../source/file-system";
import type { SourceFile, Span } from "../source/source-file";

export interface Language {
  /** The editor's name for it: `thyme`. */
  readonly id: string;
  /** Endings of its files, in lower case: ".thy". */
  readonly endings: readonly string[];
  /** Whether a file is ours, where a glance (source/foreign.ts) cannot tell. If not, it gets no diagnostics. */
  recognizes?(file: SourceFile, files: FileSystem): boolean;
  /** Whether `check` takes a file that is named to it, even if `recognizes` doubts it. */
  readonly isCheckedIfNamed?: boolean;
  /** Which files it recognizes, if that is not simply those in its own language. */
  readonly whenOurs?: string;
  /** Never throws on bad text. It should only parse, and leave other files to the methods of the analysis. */
  analyze(file: SourceFile, project: Project): Analysis;
  /** How to write a name in this language, quoted if need be; undefined if it cannot be. Rename needs it. */
  spell?(name: string): string | undefined;
  /** What running this file would run, if anything. A rename is refused if it would change that. */
  build?(file: SourceFile, surroundings: Surroundings): Build | undefined;
  /** The text that could stand for a name, by its looks alone. By default, the same word outside a `--` comment. */
  lookalikes?(file: SourceFile, name: string): readonly Span[];
  /** The whole text, laid out; undefined if it is too broken to lay out safely. */
  format?(file: SourceFile): string | undefined;
  /** Where several files make one design: the one that it goes by, whichever of them is asked about. */
  programOf?(path: string, surroundings: Surroundings): string;
  /** The definitions of which the user must choose one before it can run. None, if there is no need. */
  topChoices?(launch: Launch, surroundings: Surroundings): readonly TopChoice[];
}

export type Surroundings = Pick<Project, "files" | "setting">;

/** A design as it would be run, with its names left out. */
export interface Build {
  /** Its errors, and the warnings that a run may turn into errors. */
  readonly faults: readonly Diagnostic[];
  /** Plain data, each under the words that tell a user of it: "the top circuit". None, if it cannot be built. */
  readonly aspects: ReadonlyMap<string, unknown>;
  /** Files in which not every name could be looked up, and why not. */
  readonly unbound?: { readonly files: readonly SourceFile[]; readonly why: string };
  /** The design with each file that may be run with it, though nothing says so. `folders` are the workspace's. */
  loose?(folders: readonly string[]): readonly LooseBuild[];
}

export interface LooseBuild extends Build {
  readonly path: string;
  /** How the user can say which design the file is for. */
  readonly remedy: string;
}

export interface Launch {
  readonly program: string;
  readonly stimulus?: string;
}

export interface TopChoice {
  readonly name: string;
  readonly terminals: readonly string[];
  /** In words: "4 transistors". */
  readonly size: string;
}

/** One version of one file. The methods that take no argument are called at most once, and only on demand. */
export interface Analysis {
  /** Those in other files (an include) are shown there. */
  diagnostics(): readonly Diagnostic[];
  /** The outline. It is asked of every file in the workspace, so it should read no other file. */
  symbols(): readonly OutlineSymbol[];
  /** Every name in this file that is understood, declarations included, in any order. */
  occurrences(): readonly Occurrence[];

  /** All that could stand here: the editor filters by what has been typed. */
  completions?(offset: number): readonly Completion[];
  signature?(offset: number): Signature | undefined;
  /** Shown below the `detail` and `documentation` of the name at this place, if there is one. */
  hover?(offset: number): Hover | undefined;
  inlayHints?(): readonly InlayHint[];
  /** Folds besides the outline's, which come free. */
  folds?(): readonly Fold[];
  links?(): readonly Link[];
  /** From an interface, or an item of one, to what implements it; and back. */
  implementations?(offset: number): readonly Span[];
  /** Actions besides the fixes that diagnostics carry. */
  fixes?(span: Span): readonly Fix[];
  /** What the `_` or `-` just typed, which ends at `offset`, should turn into: an arrow. */
  typed?(offset: number): TextEdit | undefined;
}

/**
 * The world outside a file. Whatever is read through it, now or later, is noted, and the analysis or derived value
 * that it was handed to is thrown away when any of that changes. Paths are absolute.
 */
export interface Project {
  /** The disk with the editor's buffers laid over it, for `new Loader(project.files)`. */
  readonly files: FileSystem;
  /** The disk alone, for what decoding a file has lost. */
  readonly disk: Pick<FileSystem, "read">;
  /** Undefined if the file is missing or cannot be read. */
  source(path: string): SourceFile | undefined;
  /** The workspace's files of this name ("Rope.mesa"), ignoring case, the nearest first. */
  pathsNamed(name: string): readonly string[];
  /** The workspace's files with this ending (".mesa"). */
  pathsEnding(ending: string): readonly string[];
  setting<Value>(setting: Setting<Value>): Value;
  /**
   * What `derivation` makes of a file, computed once and kept until something that it read changes. The function
   * is the key, so declare it at the top level. Undefined if there is no such file, or if this very value is being
   * computed (a cycle). Analyses of closed files are soon dropped but these stay: derive only what others import.
   */
  derive<Value>(derivation: Derivation<Value>, path: string): Value | undefined;
}

export type Derivation<Value> = (file: SourceFile, project: Project) => Value;

export interface Setting<Value> {
  /** Its name in the editor's settings, after "tarragon.": `thyme.includePath`. */
  readonly name: string;
  readonly schema: GenericSchema<unknown, Value>;
  /** Stands in for a value that is absent or does not fit the schema. */
  readonly fallback: Value;
}

/** Decides a name's icon and colour. A circuit is a `class`, an instance an `object`, a node a `variable`. */
export type NameKind =
  | "module"
  | "class"
  | "type"
  | "function"
  | "macro"
  | "object"
  | "variable"
  | "parameter"
  | "field"
  | "constant"
  | "enumMember"
  | "event"
  | "label"
  | "keyword"
  | "file";

/** A named thing. Two are the same thing if their names and the paths and starts of their spans are equal. */
export interface Definition {
  readonly name: string;
  readonly kind: NameKind;
  /** The name in its declaration, in whichever file. What the language itself provides has none. */
  readonly span?: Span;
  /** Its declaration in brief, shown as code. Like `documentation` it is seldom read, so it may be a getter. */
  readonly detail?: string;
  /** Plain text. */
  readonly documentation?: string;
  /** Why it cannot be renamed, if it cannot. */
  readonly whyFixed?: string;
}

export interface Occurrence {
  readonly span: Span;
  readonly definition: Definition;
  /** Where Go to Definition leads, if not to the definition's span. */
  readonly target?: Span;
  /** The text stands for the name without spelling it, as `a{7:0}` does for `a3`. A rename leaves it as it is. */
  readonly isImplicit?: boolean;
}

export interface OutlineSymbol {
  readonly name: string;
  readonly kind: NameKind;
  readonly detail?: string;
  /** The whole declaration. */
  readonly span: Span;
  readonly nameSpan: Span;
  readonly children?: readonly OutlineSymbol[];
}

/** A `Definition` will do as one. */
export interface Completion {
  readonly name: string;
  readonly kind: NameKind;
  readonly detail?: string;
  readonly documentation?: string;
  /** Whether it is what the place calls for, such as a field in a constructor. These come first, and keywords last. */
  readonly isLikely?: boolean;
  /** What to insert, if not the name. */
  readonly text?: string;
  /** What it replaces, on the cursor's line, if not the word that ends at the cursor. */
  readonly replaces?: Span;
}

export interface Signature {
  /** `Inverter[in, out | W]` */
  readonly label: string;
  /** The parameters as the label spells them, in order. */
  readonly parameters: readonly string[];
  /** The index of the parameter at the cursor. */
  readonly active: number;
  readonly documentation?: string;
}

export interface Hover {
  readonly span: Span;
  readonly code?: string;
  /** Plain text, never Markdown: names from users' files are safe in it. */
  readonly paragraphs?: readonly string[];
}

export interface InlayHint {
  /** The hint stands before the character at this offset. */
  readonly offset: number;
  readonly label: string;
}

export interface Fold {
  readonly span: Span;
  readonly kind?: "comment" | "imports";
}

/** Text that names another file. Go to Definition follows it too. */
export interface Link {
  readonly span: Span;
  readonly path: string;
}
