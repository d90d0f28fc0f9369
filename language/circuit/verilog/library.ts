/** The files and folders that `--library` names. Of two cells with one name, the earlier counts. */
import { join, parse } from "node:path";
import { groupBy } from "../../base/group";
import { Diagnostics } from "../../source/diagnostics";
import type { Loader } from "../../source/loader";
import { hasEnding, netlistEndings, verilogEndings } from "../reader/endings";
import type { NetlistReader, ReadContext } from "../reader/reader";
import { UserError } from "../../base/user-error";
import { cellOf, type LibraryCell } from "./cell";
import { type Definitions, definitionsIn } from "./definitions";

/** A folder of a process holds the Verilog of its cells too, which is of no use here. */
const cellEndings = netlistEndings.filter((ending) => !verilogEndings.includes(ending));
const folderDepthLimit = 4;

/** One that is there, but has an error that has been reported. */
export const faulty = "faulty";

interface LibraryFile {
  readonly definitions: Definitions;
  /** By the name in lower case, since SPICE ignores case. */
  readonly spellings: ReadonlyMap<string, string>;
  /** Its own, since a file in a folder matters only if a cell is taken from it. */
  readonly diagnostics: Diagnostics;
}

export class Library {
  private readonly files = new Map<string, LibraryFile>();
  private readonly cells = new Map<string, LibraryCell | typeof faulty | undefined>();
  /** For each file or folder: the files in which to look for a name. */
  private readonly places: ((name: string) => readonly string[])[];

  constructor(
    readonly paths: readonly string[],
    private readonly context: ReadContext,
    private readonly read: NetlistReader,
  ) {
    this.places = paths.map((path) => {
      if (context.loader.list(path).length > 0) return filesOfFolder(path, context.loader);
      this.report(this.open(path));
      return () => [path];
    });
  }

  find(name: string): LibraryCell | typeof faulty | undefined {
    if (!this.cells.has(name)) this.cells.set(name, this.search(name));
    return this.cells.get(name);
  }

  /** Those that have been met, for a suggestion. */
  names(): string[] {
    return [...this.files.values()].flatMap(({ definitions }) => [...definitions.keys()]);
  }

  private search(name: string): LibraryCell | typeof faulty | undefined {
    for (const path of this.places.flatMap((filesFor) => filesFor(name))) {
      const file = this.open(path);
      const flatten =
        file.definitions.get(name) ?? file.definitions.get(file.spellings.get(name.toLowerCase()) ?? "");
      if (!flatten) continue;
      const definition = flatten();
      this.report(file);
      return definition && !file.diagnostics.hasErrors ? cellOf(name, definition) : faulty;
    }
    return undefined;
  }

  private open(path: string): LibraryFile {
    const known = this.files.get(path);
    if (known) return known;
    const source = this.context.loader.require(path);
    if (!hasEnding(path, cellEndings)) {
      const endings = netlistEndings.join(", ");
      throw new UserError(
        `${path} cannot be a library: name the cells' transistors, in a file that ends in ${endings}`,
      );
    }
    const diagnostics = new Diagnostics();
    const context = {
      ...this.context,
      top: undefined,
      topValues: undefined,
      aliases: undefined,
      diagnostics,
    };
    const definitions = definitionsIn(source, context, this.read);
    const names = hasEnding(path, [".thy"]) ? [] : [...definitions.keys()];
    const file = {
      definitions,
      spellings: new Map(names.map((name) => [name.toLowerCase(), name])),
      diagnostics,
    };
    this.files.set(path, file);
    return file;
  }

  private report({ diagnostics }: LibraryFile): void {
    for (const diagnostic of diagnostics.all) this.context.diagnostics.add(diagnostic);
  }
}

/** A cell is in a file of its own name, in the folder or below it; or else in any file of the folder itself. */
function filesOfFolder(folder: string, loader: Loader): (name: string) => readonly string[] {
  const byName = groupBy(netlistsUnder(folder, folderDepthLimit, loader), (path) =>
    parse(path).name.toLowerCase(),
  );
  const own = netlistsUnder(folder, 0, loader);
  return (name) => [...(byName.get(name.toLowerCase()) ?? []), ...own];
}

/** In the order of the endings, so that a cell's extracted `.spice` comes before its `.cdl`. */
function netlistsUnder(folder: string, depth: number, loader: Loader): string[] {
  const names = loader.list(folder).filter((name) => !name.startsWith("."));
  const own = cellEndings.flatMap((ending) => names.filter((name) => hasEnding(name, [ending])));
  const below =
    depth === 0 ? [] : names.flatMap((name) => netlistsUnder(join(folder, name), depth - 1, loader));
  return [...own.map((name) => join(folder, name)), ...below];
}
