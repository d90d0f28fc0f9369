/** Finds, parses and checks the modules of one build, each once. */
import { basename, dirname, join } from "node:path";
import { decode } from "../../source/decode";
import type { Diagnostics } from "../../source/diagnostics";
import { isBuiltIn, type Loader } from "../../source/loader";
import { SourceFile } from "../../source/source-file";
import { closest, didYouMean } from "../../source/suggest";
import { faultsOfNames } from "../names/faults";
import { fileStemOf, MesaModule } from "../names/module";
import { parseModule, type ParsedModule } from "../syntax/parse";
import { TypeChecker, type CheckedModule } from "../types/module";
import { libraryModules } from "./library";

export class Modules {
  /** Every module that has a part in the program. */
  readonly used = new Set<CheckedModule>();
  private readonly parsed = new Map<SourceFile, ParsedModule & { readonly named: MesaModule }>();
  private readonly exports = new Map<string, string[]>();
  private readonly checker = new TypeChecker((client) => this.named("Rope", client.tree.span.file));

  constructor(
    private readonly loader: Loader,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** A file beside `client`, whatever the case of its name, or else a part of the library. */
  find(name: string, ending: ".mesa" | ".config", client: SourceFile): SourceFile | undefined {
    const folder = dirname(client.path);
    const wanted = name + ending;
    const own = isBuiltIn(client)
      ? undefined
      : (this.loader.find(join(folder, wanted)) ??
        this.besides(client, (file) => file.toLowerCase() === wanted.toLowerCase()).at(0));
    return own ?? (ending === ".mesa" ? this.builtIn(name) : undefined);
  }

  builtIn(name: string): SourceFile | undefined {
    const text = libraryModules.get(name);
    return text === undefined ? undefined : this.loader.builtIn(`${name}.mesa`, text);
  }

  /** The programs beside `client` that export an interface. Other files are looked into, but are no part of the build. */
  exportersOf(interfaceName: string, client: SourceFile): SourceFile[] {
    if (isBuiltIn(client)) return [];
    const folder = dirname(client.path);
    const paths = this.loader
      .list(folder)
      .filter((name) => /\.mesa$/i.test(name))
      .map((name) => join(folder, name));
    return paths
      .filter((path) => this.exportsAt(path).includes(interfaceName))
      .map((path) => this.loader.require(path));
  }

  private exportsAt(path: string): string[] {
    const known = this.exports.get(path);
    const bytes = known ? undefined : this.loader.findBytes(path);
    const names = known ?? (bytes ? exportedBy(new SourceFile(path, decode(bytes))) : []);
    this.exports.set(path, names);
    return names;
  }

  /** Reports what is wrong with the text and names of a module, and of those in its DIRECTORY. */
  use(file: SourceFile): CheckedModule {
    const { named, diagnostics } = this.parse(file);
    const checked = this.checker.checked(named);
    if (this.used.has(checked)) return checked;
    this.used.add(checked);
    for (const diagnostic of diagnostics) this.diagnostics.add(diagnostic);
    for (const entry of named.tree.directory) {
      const stem = fileStemOf(entry);
      const found = this.find(stem, ".mesa", file);
      const hint = (): string => didYouMean(closest(stem, libraryModules.keys()));
      if (found) this.use(found);
      else
        this.diagnostics.error(
          entry.span,
          "missing-module",
          `there is no ${stem}.mesa beside ${basename(file.path)}, and the library has only ${libraryInterfaces()}${hint()}`,
        );
    }
    // After a syntax error, a declaration may have been lost or have slipped into another block.
    if (!named.isWhole) return checked;
    const isModuleName = (name: string): boolean => libraryModules.has(name);
    for (const diagnostic of faultsOfNames(named, checked.resolution, isModuleName))
      this.diagnostics.add(diagnostic);
    return checked;
  }

  private besides(client: SourceFile, isWanted: (name: string) => boolean): SourceFile[] {
    const folder = dirname(client.path);
    return this.loader
      .list(folder)
      .filter(isWanted)
      .flatMap((name) => this.loader.find(join(folder, name)) ?? []);
  }

  private named(name: string, client: SourceFile): MesaModule | undefined {
    const file = this.find(name, ".mesa", client);
    return file && this.parse(file).named;
  }

  private parse(file: SourceFile): ParsedModule & { readonly named: MesaModule } {
    const known = this.parsed.get(file);
    if (known) return known;
    const parsed = parseModule(file);
    const isWhole = parsed.diagnostics.length === 0;
    const result = {
      ...parsed,
      named: new MesaModule(parsed.module, (name) => this.named(name, file), isWhole),
    };
    this.parsed.set(file, result);
    return result;
  }
}

function libraryInterfaces(): string {
  return [...libraryModules.keys()].filter((name) => !name.endsWith("Impl")).join(", ");
}

function exportedBy(file: SourceFile): string[] {
  if (!file.text.includes("EXPORTS")) return [];
  const { exports, directory } = parseModule(file).module;
  return exports.map(
    ({ name }) => directory.find((entry) => entry.name.text === name.text)?.moduleName?.text ?? name.text,
  );
}
