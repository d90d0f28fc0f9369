/** Decides which programs make up a run, in what order they start, and what each imported name stands for. */
import { SourceError } from "../../source/source-error";
import { basename } from "node:path";
import type { Diagnostics } from "../../source/diagnostics";
import { isBuiltIn } from "../../source/loader";
import type { SourceFile, Span } from "../../source/source-file";
import { fileStemOf } from "../names/module";
import { parseConfiguration, type Configuration, type ConfigurationFile } from "../syntax/configuration";
import type * as Tree from "../syntax/tree";
import { codes } from "../types/checker";
import type { Entity, Expression, Item, Procedure, Signal, Variable } from "../types/model";
import type { CheckedModule } from "../types/module";
import type { Modules } from "./modules";

export interface BoundProgram {
  /** The programs, without the interfaces. */
  readonly modules: readonly CheckedModule[];
  /** Each comes after those that it imports from, unless they import from it too. */
  readonly started: readonly CheckedModule[];
  readonly bind: (item: Item, use: Span) => Variable | Procedure | Signal | Expression;
}

const fileOf = (module: CheckedModule): SourceFile => module.span.file;
const isProgram = ({ module }: CheckedModule): boolean =>
  module.tree.form === "PROGRAM" || module.tree.form === "MONITOR";

export class Binder {
  private readonly programs = new Set<CheckedModule>();
  private readonly configurations = new Set<SourceFile | Configuration>();
  /** The programs that each one needs. */
  private readonly suppliers = new Map<CheckedModule, CheckedModule[]>();
  private readonly controls: CheckedModule[] = [];

  constructor(
    private readonly modules: Modules,
    private readonly diagnostics: Diagnostics,
    private readonly main: SourceFile,
  ) {
    const isConfiguration = /\.config$/i.test(main.path);
    this.controls.push(...(isConfiguration ? this.configurationFile(main) : this.program(main)));
    // The set grows as exporters are found.
    for (const program of this.programs)
      this.suppliers.set(program, this.suppliersOf(program, !isConfiguration));
  }

  /** To be called once the text and the names have no errors. */
  bound(): BoundProgram {
    const exported = new Map<string, Entity>();
    for (const program of this.programs) {
      program.checkAll();
      for (const { interfaceName, declared, entity } of program.exports()) {
        const key = `${interfaceName}.${declared.name}`;
        const otherExporter = exported.get(key)?.span?.file;
        if (otherExporter)
          this.diagnostics.error(
            entity.span ?? program.span,
            "exported-twice",
            `${key} is also exported by ${basename(otherExporter.path)}; a .config can say which is meant`,
          );
        exported.set(key, entity);
        if (declared.kind === "type" && declared.type.kind === "opaque" && entity.kind === "type")
          declared.type.identity.exported = entity.type;
      }
    }
    const bind: BoundProgram["bind"] = ({ interfaceName, name }, use) => {
      const entity = exported.get(`${interfaceName}.${name}`);
      if (entity?.kind === "constant") return entity.value;
      if (entity && entity.kind !== "type" && entity.kind !== "item") return entity;
      const where =
        this.configurations.size > 0
          ? `in ${basename(this.main.path)}`
          : `beside ${basename(this.main.path)}`;
      throw new SourceError(
        use,
        codes.cannotCompile,
        `no program ${where} EXPORTS ${interfaceName} with a PUBLIC '${name}'`,
      );
    };
    return { modules: [...this.programs], started: this.startingOrder(), bind };
  }

  private startingOrder(): CheckedModule[] {
    const seen = new Set<CheckedModule>();
    const order = [] as CheckedModule[];
    const visit = (program: CheckedModule): void => {
      if (seen.has(program)) return;
      seen.add(program);
      this.suppliers.get(program)?.forEach(visit);
      order.push(program);
    };
    this.controls.forEach(visit);
    return order;
  }

  private program(file: SourceFile, mention?: Span): CheckedModule[] {
    const module = this.modules.use(file);
    if (mention && this.programs.has(module)) this.leftOut(mention, "a second instance of a module");
    if (isProgram(module)) return this.programs.add(module) && [module];
    // A header that is missing has been reported as a fault of syntax.
    if (module.module.tree.form === "fragment") return [];
    this.diagnostics.error(
      mention ?? module.span,
      "not-a-program",
      `${module.name} is an interface; only a PROGRAM or a configuration can run`,
    );
    return [];
  }

  /** Those of every interface that it can reach: one that has inline procedures may import in its turn. */
  private suppliersOf(program: CheckedModule, looksBeside: boolean): CheckedModule[] {
    const reached = new Set([program]);
    for (const module of reached) {
      if (module !== program && isProgram(module)) continue;
      for (const entry of module.module.tree.directory) {
        const file = this.modules.find(fileStemOf(entry), ".mesa", fileOf(module));
        if (file) reached.add(this.modules.use(file));
      }
    }
    reached.delete(program);
    const suppliers = [...reached].flatMap((module) =>
      isProgram(module) ? [module] : this.exportersOf(module, looksBeside),
    );
    for (const supplier of suppliers) this.programs.add(supplier);
    return suppliers;
  }

  private exportersOf(wanted: CheckedModule, looksBeside: boolean): CheckedModule[] {
    const exports = ({ module }: CheckedModule): boolean =>
      module.exported.some(({ tree }) => tree.names.at(0)?.text === wanted.name);
    const beside =
      looksBeside && !isBuiltIn(fileOf(wanted)) ? this.modules.exportersOf(wanted.name, this.main) : [];
    const found = new Set([
      ...[...this.programs].filter(exports),
      ...beside.map((file) => this.modules.use(file)),
    ]);
    const library = found.size === 0 ? this.modules.builtIn(`${wanted.name}Impl`) : undefined;
    return library ? [this.modules.use(library)] : [...found];
  }

  private configurationFile(file: SourceFile): CheckedModule[] {
    this.configurations.add(file);
    const parsed = parseConfiguration(file);
    for (const error of parsed.errors) this.diagnostics.add(error);
    return parsed.errors.length > 0 ? [] : this.configuration(parsed.configuration, parsed, new Map());
  }

  /** Takes its programs in, and gives those that it starts: all of them, unless it has a CONTROL list. */
  private configuration(
    node: Configuration,
    file: ConfigurationFile,
    outer: ReadonlyMap<string, Configuration>,
  ): CheckedModule[] {
    const nested = node.parts.filter((part) => part.kind === "configuration");
    const visible = new Map([...outer, ...nested.map((part) => [part.name.text, part] as const)]);
    visible.delete(node.name.text);
    const parts = new Map<string, CheckedModule[]>();
    for (const part of node.parts) {
      if (part.kind !== "component" || this.diagnostics.isOverwhelmed) continue;
      const { name, alias } = part.module;
      const inner = visible.get(name.text);
      const started = inner ? this.nested(inner, name.span, file, visible) : this.component(name, file);
      parts.set((alias ?? name).text, started);
    }
    if (node.control.length === 0) return [...parts.values()].flat();
    return node.control.flatMap(({ text, span }) => {
      const started = parts.get(text);
      if (!started)
        this.diagnostics.error(
          span,
          "missing-module",
          `CONTROL names '${text}', which is no part of ${node.name.text}`,
        );
      return started ?? [];
    });
  }

  private nested(
    node: Configuration,
    mention: Span,
    file: ConfigurationFile,
    visible: ReadonlyMap<string, Configuration>,
  ): CheckedModule[] {
    if (this.configurations.has(node)) {
      this.leftOut(mention, "a second instance of a configuration");
      return [];
    }
    this.configurations.add(node);
    return this.configuration(node, file, visible);
  }

  private component({ text, span }: Tree.Name, { directory }: ConfigurationFile): CheckedModule[] {
    const entry = directory.find(({ name }) => name.text === text);
    const stem = entry ? fileStemOf(entry) : text;
    const program = this.modules.find(stem, ".mesa", span.file);
    if (program) return this.program(program, span);
    const configuration = this.modules.find(stem, ".config", span.file);
    if (!configuration)
      this.diagnostics.error(
        span,
        "missing-module",
        `there is no ${stem}.mesa or ${stem}.config beside ${basename(span.file.path)}`,
      );
    else if (this.configurations.has(configuration))
      this.leftOut(span, "a second instance of a configuration");
    else return this.configurationFile(configuration);
    return [];
  }

  private leftOut(span: Span, construct: string): void {
    this.diagnostics.error(span, codes.leftOut, `the compiler leaves out ${construct}`);
  }
}
