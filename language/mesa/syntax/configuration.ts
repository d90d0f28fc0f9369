// C/Mesa, the language of configurations, which say how programs are bound together.
import type { Diagnostic } from "../../source/diagnostics";
import type { SourceFile, Span } from "../../source/source-file";
import { configurationVocabulary, faultsOfSize, noTokens, scan } from "./scan";
import { TokenParser } from "./token-parser";
import type { DirectoryEntry, Instance, Name } from "./tree";

export interface ConfigurationFile {
  readonly directory: readonly DirectoryEntry[];
  /** The modules that PACK names. */
  readonly packed: readonly Name[];
  readonly configuration: Configuration;
  readonly errors: readonly Diagnostic[];
}

export interface Configuration {
  readonly kind: "configuration";
  readonly name: Name;
  /** Where IMPORTS is, or would be. */
  readonly afterKeyword: Span;
  readonly imports: readonly Instance[];
  readonly exports: readonly Instance[];
  readonly exportsAll: boolean;
  /** The parts to start, in order. */
  readonly control: readonly Name[];
  readonly parts: readonly Part[];
  readonly span: Span;
}

export type Part = Configuration | Component | Combination;

/** `Impl`, `name: Impl`, `Impl[a, b]` or `[x, y] ← Impl[a, b]`: a program or configuration to include. */
export interface Component {
  readonly kind: "component";
  /** Names for the interfaces that it exports. */
  readonly results: readonly Instance[];
  readonly module: Instance;
  /** The interfaces that it is to import, if they are not left to be matched by name. */
  readonly arguments?: readonly Name[];
  readonly span: Span;
}

/** `x ← a`, `x ← a PLUS b` or `x ← a THEN b`: an interface made of others. */
export interface Combination {
  readonly kind: "combination";
  readonly results: readonly Instance[];
  readonly operands: readonly Name[];
  /** The operator before each operand but the first. */
  readonly operators: readonly ("PLUS" | "THEN")[];
  readonly span: Span;
}

const tokenLimit = 50_000;

export function parseConfiguration(file: SourceFile): ConfigurationFile {
  const errors = faultsOfSize(file, tokenLimit);
  if (errors.length > 0)
    return { ...new ConfigurationParser(file, noTokens(file)).configurationFile(), errors };
  return new ConfigurationParser(
    file,
    scan(file, { vocabulary: configurationVocabulary }),
  ).configurationFile();
}

class ConfigurationParser extends TokenParser {
  configurationFile(): ConfigurationFile {
    const directory = this.accept("DIRECTORY") ? this.closedList(() => this.directoryEntry()) : [];
    const packed: Name[][] = [];
    while (this.accept("PACK")) packed.push(this.closedList(() => this.name()));
    this.skipToHeader();
    const configuration = this.configuration();
    if (!this.accept("..")) this.expect(".");
    return { directory, packed: packed.flat(), configuration, errors: this.errors };
  }

  private closedList<Item>(item: () => Item): Item[] {
    const items = this.commaList(item);
    this.expect(";");
    return items;
  }

  // Impl: FROM "file"
  private directoryEntry(): DirectoryEntry {
    const name = this.name();
    const fileName = this.accept(":") && this.expect("FROM") ? this.fileName() : undefined;
    return { kind: "directoryEntry", name, fileName, span: this.spanFrom(name.span.start) };
  }

  private skipToHeader(): void {
    const header = this.tokens.findIndex(({ kind }) => kind === "CONFIGURATION" || kind === "CONFIG") - 2;
    if (this.index < header) this.expected("a header such as 'Name: CONFIGURATION'");
    while (this.index < header) this.skip();
  }

  private configuration(): Configuration {
    const depth = this.enter();
    const name = this.name("the name of the configuration");
    this.expect(":");
    if (!this.accept("CONFIG")) this.expect("CONFIGURATION");
    this.links();
    const afterKeyword = this.spanFrom(this.previousEnd);
    const imports = this.accept("IMPORTS") ? this.headerList(() => this.instance()) : [];
    const exported = this.accept("EXPORTS")
      ? this.headerList(() => this.acceptOneOf("ALL") ?? this.instance())
      : [];
    while (this.acceptOneOf("STATIC", "DYNAMIC") && this.expect("REQUESTS"))
      this.commaList(() => this.fileName());
    const control = this.accept("CONTROL") ? this.headerList(() => this.name()) : [];
    if (!this.accept("~")) this.expect("=");
    const parts = this.parts();
    const exports = exported.filter((item) => item !== "ALL");
    const exportsAll = exported.includes("ALL");
    const span = this.spanFrom(name.span.start);
    return this.leave(depth, {
      kind: "configuration",
      name,
      afterKeyword,
      imports,
      exports,
      exportsAll,
      control,
      parts,
      span,
    });
  }

  private headerList<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(",") || (this.at("name") && !this.expect(","))) items.push(item());
    return items;
  }

  private parts(): Part[] {
    const closer = this.accept("{") ? "}" : "END";
    if (closer === "END") this.expect("BEGIN");
    const parts: Part[] = [];
    this.awaiting(closer, () => this.semicolonList(() => this.at(";") || parts.push(this.part())));
    this.expect(closer);
    return parts;
  }

  private part(): Part {
    const { start } = this.token;
    const third = this.peek(2).kind;
    if (this.peek(1).kind === ":" && (third === "CONFIGURATION" || third === "CONFIG"))
      return this.configuration();
    if (this.at("[")) {
      const results = this.bracketed(() => this.instance());
      this.expect("←");
      return this.rightSide(start, results);
    }
    const first = this.instance();
    return this.accept("←") ? this.rightSide(start, [first]) : this.component(start, [], first);
  }

  private rightSide(start: number, results: Instance[]): Part {
    const first = this.instance();
    if (this.at("[") || first.alias) return this.component(start, results, first);
    const operands = [first.name];
    const operators: ("PLUS" | "THEN")[] = [];
    for (let word = this.acceptOneOf("PLUS", "THEN"); word; word = this.acceptOneOf("PLUS", "THEN")) {
      operators.push(word);
      operands.push(this.name());
    }
    return { kind: "combination", results, operands, operators, span: this.spanFrom(start) };
  }

  private component(start: number, results: Instance[], module: Instance): Component {
    const names = this.at("[") ? this.bracketed(() => this.name()) : undefined;
    this.links();
    return { kind: "component", results, module, arguments: names, span: this.spanFrom(start) };
  }

  // LINKS: FRAME
  private links(): void {
    if (!this.accept("LINKS")) return;
    this.expect(":");
    if (!this.accept("CODE")) this.expect("FRAME");
  }
}
