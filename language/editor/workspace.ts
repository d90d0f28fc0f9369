import { dirname, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { FileSystem } from "../source/file-system";
import { Loader } from "../source/loader";
import { SourceFile } from "../source/source-file";
import { unlessRefused } from "../base/user-error";
import { Dependencies } from "./dependencies";
import { Document } from "./document";
import { endingOf, FileIndex, hasEnding, lastPartOf, nameOf } from "./file-index";
import type { Derivation, Language, Project, Setting } from "./language";
import { languageForEditing } from "./oversized";
import { valueOf, type Settings } from "./settings";

/** A result that is kept. It has no value while it is being computed. */
interface Entry {
  readonly derivation: Derivation<unknown>;
  readonly path: string;
  value?: unknown;
}

/** What a result can rest on. */
type Input = `${"file" | "folder" | "name" | "ending"} ${string}` | "settings";

/** Syntax trees are large, so only this many are kept besides those of open files. */
const closedDocumentLimit = 16;

/** The files that an editor or a check can see, and all that is known about them. It knows no protocol. */
export class Workspace {
  private readonly index = new FileIndex();
  private readonly buffers = new Map<string, { readonly text: string; readonly languageId?: string }>();
  private readonly entries = new Map<Derivation<unknown>, Map<string, Entry>>();
  private readonly dependencies = new Dependencies<Entry | Input>();
  private readonly sources = new Map<string, SourceFile | undefined>();
  private readonly closedDocuments = new Set<string>();
  private settings: Settings = {};

  /** The disk with the editor's buffers laid over it. */
  readonly files: FileSystem = {
    read: (path) => this.buffers.get(path)?.text ?? this.disk.read(path),
    list: (folder) => this.disk.list(folder),
    targetOf: (path) => this.disk.targetOf?.(path),
  };

  constructor(
    readonly languages: readonly Language[],
    readonly disk: FileSystem,
  ) {}

  /** Every file that is in one of the languages. */
  get paths(): string[] {
    return this.index.all.filter((path) => this.languageOf(path));
  }

  /** Every folder that holds a file. */
  get folders(): string[] {
    return [...new Set(this.index.all.map((path) => dirname(path)))];
  }

  /** An editor's choice of language for a buffer counts for more than the file's ending. */
  languageOf(path: string): Language | undefined {
    const chosen = this.buffers.get(path)?.languageId;
    return (
      this.languages.find(({ id }) => id === chosen) ??
      this.languages.find(({ endings }) => endings.some((ending) => hasEnding(path, ending)))
    );
  }

  /** Undefined if the file is missing or cannot be read. */
  source(path: string): SourceFile | undefined {
    if (!this.sources.has(path)) this.sources.set(path, this.load(path));
    return this.sources.get(path);
  }

  /** Undefined if there is no such file in any of the languages. */
  document(path: string): Document | undefined {
    if (!this.buffers.has(path)) this.makeRoomFor(path);
    return this.derive(this.analyze, path);
  }

  /** As `Project.derive`. */
  derive<Value>(derivation: Derivation<Value>, path: string): Value | undefined {
    return this.entry(derivation, path).value as Value | undefined;
  }

  /** Whether `derive` would answer from memory. */
  isCurrent(derivation: Derivation<unknown>, path: string): boolean {
    return this.entries.get(derivation)?.has(path) ?? false;
  }

  /** The files of which something is known that rests on this one. */
  restingOn(path: string): string[] {
    const affected = [...this.dependencies.affectedBy([`file ${path}`])];
    return [...new Set(affected.flatMap((key) => (typeof key === "string" ? [] : key.path)))];
  }

  /** Another workspace, which is as this one would be if some files had other texts. */
  supposing(texts: ReadonlyMap<string, string>): Workspace {
    const other = new Workspace(this.languages, this.disk);
    other.settings = this.settings;
    for (const path of this.index.all) other.index.add(path);
    for (const [path, buffer] of this.buffers) other.buffers.set(path, buffer);
    for (const [path, text] of texts) other.buffers.set(path, { ...this.buffers.get(path), text });
    return other;
  }

  has(path: string): boolean {
    return this.index.has(path);
  }

  isOpen(path: string): boolean {
    return this.buffers.has(path);
  }

  /** The editor has opened or changed a file. */
  setBuffer(path: string, text: string, languageId?: string): void {
    this.buffers.set(path, { text, languageId });
    this.closedDocuments.delete(path);
    this.fileFound(path);
  }

  closeBuffer(path: string): void {
    this.buffers.delete(path);
    this.contentChanged(path);
    if (!this.source(path)) this.forget(path);
  }

  /** A file has been found on the disk, or has changed there. */
  fileFound(path: string): void {
    if (!this.index.has(path)) {
      this.index.add(path);
      this.listingChanged(path);
    }
    this.contentChanged(path);
  }

  /** A file, or a folder and all that was in it, has gone from the disk. */
  removed(path: string): void {
    const inside = this.index.has(path) ? [] : this.index.all.filter((file) => file.startsWith(path + sep));
    for (const file of [path, ...inside]) if (!this.buffers.has(file)) this.forget(file);
  }

  setting<Value>(setting: Setting<Value>): Value {
    return valueOf(setting, this.settings);
  }

  configure(settings: Settings): void {
    if (isDeepStrictEqual(settings, this.settings)) return;
    this.settings = settings;
    this.invalidate("settings");
  }

  /** The derivation behind `document`. */
  readonly analyze = (file: SourceFile, project: Project): Document | undefined => {
    const language = this.languageOf(file.path);
    return language && new Document(file, languageForEditing(language, file), project);
  };

  private load(path: string): SourceFile | undefined {
    const buffer = this.buffers.get(path);
    if (buffer) return new SourceFile(path, buffer.text);
    return unlessRefused(() => new Loader(this.disk).find(path));
  }

  private entry(derivation: Derivation<unknown>, path: string): Entry {
    const byPath = this.entries.get(derivation) ?? new Map<string, Entry>();
    const known = byPath.get(path);
    if (known) return known;
    const entry: Entry = { derivation, path };
    this.entries.set(derivation, byPath.set(path, entry));
    try {
      const project = this.projectFor(entry);
      const file = project.source(path);
      entry.value = file && derivation(file, project);
      return entry;
    } catch (error) {
      this.drop(entry);
      throw error;
    }
  }

  private projectFor(reader: Entry): Project {
    const noting = <Value>(read: Entry | Input, value: Value): Value => {
      // A request may still be using a result that has been dropped, and its reads would keep it alive.
      if (this.isKept(reader)) this.dependencies.note(reader, read);
      return value;
    };
    return {
      files: {
        read: (path) => noting(`file ${path}`, this.files).read(path),
        list: (folder) => noting(`folder ${folder}`, this.files).list(folder),
        targetOf: this.files.targetOf,
      },
      disk: { read: (path) => noting(`file ${path}`, this.disk).read(path) },
      source: (path) => noting(`file ${path}`, this.source(path)),
      pathsNamed: (name) => noting(`name ${name.toLowerCase()}`, this.index.named(name, reader.path)),
      pathsEnding: (ending) => noting(`ending ${lastPartOf(ending)}`, this.index.ending(ending)),
      setting: (setting) => noting("settings", this.setting(setting)),
      derive: <Value>(derivation: Derivation<Value>, path: string) => {
        const entry = this.entry(derivation, path);
        return noting(entry, entry.value as Value | undefined);
      },
    };
  }

  private makeRoomFor(path: string): void {
    this.closedDocuments.delete(path);
    this.closedDocuments.add(path);
    if (this.closedDocuments.size <= closedDocumentLimit) return;
    const [oldest] = this.closedDocuments;
    this.closedDocuments.delete(oldest);
    const entry = this.entries.get(this.analyze)?.get(oldest);
    if (entry) this.drop(entry);
  }

  private forget(path: string): void {
    this.index.delete(path);
    this.listingChanged(path);
    this.contentChanged(path);
  }

  private contentChanged(path: string): void {
    this.sources.delete(path);
    this.invalidate(`file ${path}`);
  }

  private listingChanged(path: string): void {
    this.invalidate(`folder ${dirname(path)}`, `name ${nameOf(path)}`, `ending ${endingOf(path)}`);
  }

  private invalidate(...inputs: Input[]): void {
    for (const key of this.dependencies.affectedBy(inputs)) if (typeof key !== "string") this.drop(key);
  }

  private isKept(entry: Entry): boolean {
    return this.entries.get(entry.derivation)?.get(entry.path) === entry;
  }

  private drop(entry: Entry): void {
    this.entries.get(entry.derivation)?.delete(entry.path);
    this.dependencies.forgetReadsOf(entry);
  }
}
