import { basename, dirname, join, resolve } from "node:path";
import { getOrMake } from "../base/remember";
import { decode } from "./decode";
import { type FileSystem, folded } from "./file-system";
import { groupBy } from "../base/group";
import { SourceFile } from "./source-file";
import { closest, didYouMean } from "./suggest";
import { UserError } from "../base/user-error";

/**
 * Reads the files of one build, each once, and remembers them: a stream keeps what was read, and a watcher
 * needs every path that was tried, since a missing include may appear.
 */
export class Loader {
  private readonly texts = new Map<string, SourceFile>();
  private readonly contents = new Map<string, Uint8Array | string | undefined>();
  private readonly listings = new Map<string, Map<string, string[]>>();

  constructor(private readonly files: FileSystem) {}

  /** Every text that was read. */
  get sources(): SourceFile[] {
    return [...this.texts.values()];
  }

  /** Every path that was asked for, whether or not it was there. */
  get dependencies(): string[] {
    return [...this.contents.keys()];
  }

  /** A text file, or undefined if there is none. Throws a `UserError` if it cannot be read. */
  find(path: string): SourceFile | undefined {
    const absolute = resolve(path);
    const known = this.texts.get(absolute);
    if (known) return known;
    const content = this.contentOf(absolute);
    if (content === undefined) return undefined;
    const source = new SourceFile(
      absolute,
      typeof content === "string" ? content : decode(content, absolute),
    );
    if (isLargeBinary(source)) throw new UserError(`cannot read ${absolute}: it is not a text file`);
    this.texts.set(absolute, source);
    return source;
  }

  /**
   * The first of `paths` that exists, or else that does under a name in another case. So a project that was made on
   * Windows or macOS, or has come through a tool that writes capitals, means the same everywhere.
   */
  findInAnyCase(...paths: string[]): SourceFile | undefined {
    // Where the disk itself ignores case it would answer to the wrong name, and one file would be known by two.
    const exact = paths.filter((path) => !this.isOnlyInAnotherCase(path));
    return this.first(exact) ?? this.first(paths.flatMap((path) => this.spellingsOf(path)));
  }

  /** Likewise for one file, which may be binary: its path as the disk has it, or as given if there is no such file. */
  pathInAnyCase(path: string): string {
    return this.isOnlyInAnotherCase(path) ? this.spellingsOf(path)[0] : path;
  }

  /** Where to look for a file that `file` names: beside it and then, if it is a link, beside its target. */
  foldersOf({ path }: SourceFile): string[] {
    const target = this.files.targetOf?.(path);
    return target === undefined ? [dirname(path)] : [dirname(path), dirname(target)];
  }

  /** The path of a file that `file` names, in any case, in the first of those folders that has it. */
  pathFrom(file: SourceFile, name: string): string {
    const paths = this.foldersOf(file).map((folder) => resolve(folder, name));
    return this.pathInAnyCase(paths.find((path) => this.spellingsOf(path).length > 0) ?? paths[0]);
  }

  /** A text file that the user named, and so must exist. */
  require(path: string): SourceFile {
    const source = this.find(path);
    if (source) return source;
    if (this.list(path).length > 0) throw new UserError(`cannot read ${path}: it is a folder`);
    const suggestion = closest(basename(path), this.list(dirname(path)));
    throw new UserError(`cannot read ${path}: no such file${didYouMean(suggestion)}`);
  }

  /** A binary file, or undefined if there is none. */
  findBytes(path: string): Uint8Array | undefined {
    const content = this.contentOf(resolve(path));
    return typeof content === "string" ? new TextEncoder().encode(content) : content;
  }

  /** Text that is part of Tarragon, such as a built-in library. It is recorded like a file, under `name`. */
  builtIn(name: string, text: string): SourceFile {
    const path = `${builtInPrefix}${name}`;
    return getOrMake(this.texts, path, () => new SourceFile(path, text));
  }

  list(folder: string): string[] {
    return this.files.list(resolve(folder));
  }

  private first(paths: readonly string[]): SourceFile | undefined {
    for (const path of paths) {
      const file = this.find(path);
      if (file) return file;
    }
    return undefined;
  }

  private isOnlyInAnotherCase(path: string): boolean {
    const names = this.spellingsOf(path).map((spelling) => basename(spelling));
    return names.length > 0 && !names.includes(basename(path));
  }

  private spellingsOf(path: string): string[] {
    const folder = dirname(path);
    const listing = getOrMake(this.listings, folder, () => groupBy(this.list(folder), folded));
    return (listing.get(folded(basename(path))) ?? []).map((name) => join(folder, name));
  }

  private contentOf(path: string): Uint8Array | string | undefined {
    if (!this.contents.has(path)) {
      // Noted first, so that a file which cannot be read is still a dependency.
      this.contents.set(path, undefined);
      this.contents.set(path, this.files.read(path));
    }
    return this.contents.get(path);
  }
}

/** A parser would take minutes to object to each byte. A small file may be damaged text, and gets its diagnostics. */
function isLargeBinary({ text }: SourceFile): boolean {
  return text.length > 2 ** 20 && text.slice(0, 1024).includes("\0");
}

/** Begins the path of every built-in source. */
export const builtInPrefix = "tarragon:";

export function isBuiltIn({ path }: { readonly path: string }): boolean {
  return path.startsWith(builtInPrefix);
}
