// What the names of a configuration stand for, and whether its parts fit together.
import { Diagnostics } from "../../source/diagnostics";
import type { SourceFile } from "../../source/source-file";
import { changeTo, closest, didYouMean } from "../../source/suggest";
import type { Definition, Occurrence, Project } from "../../editor/language";
import { moduleNamed } from "../editor/modules";
import { insertInOrder } from "../names/header-edits";
import { fileStemOf } from "../names/module";
import {
  parseConfiguration,
  type Configuration,
  type ConfigurationFile,
  type Part,
} from "../syntax/configuration";
import type { Instance, Name } from "../syntax/tree";

/** A program, an interface or a configuration, as a configuration sees it. */
export interface Unit {
  readonly definition?: Definition;
  readonly isInterface: boolean;
  /** The names of interfaces. */
  readonly imports: readonly string[];
  /** Undefined if they are not known. */
  readonly exports?: readonly string[];
}

export class Binder {
  readonly occurrences: Occurrence[] = [];
  readonly faults = new Diagnostics();
  /** What each program or configuration in a body was found to be. */
  readonly units = new Map<Name, Unit>();

  constructor(
    private readonly file: ConfigurationFile,
    private readonly project: Project,
  ) {
    for (const name of [...file.directory.map((entry) => entry.name), ...file.packed])
      this.use(name, new Map());
    this.occurrences.push({
      span: file.configuration.name.span,
      definition: ownDefinition(file.configuration, true),
    });
    this.configuration(file.configuration, new Map());
  }

  private configuration(configuration: Configuration, outer: ReadonlyMap<string, Unit>): void {
    const locals = new Map([...outer, ...localsOf(configuration)]);
    const useInstance = ({ alias, name }: Instance): Unit | undefined => {
      if (alias) this.use(alias, locals);
      return this.use(name, locals);
    };
    for (const instance of [...configuration.imports, ...configuration.exports]) useInstance(instance);
    for (const name of configuration.control) this.use(name, locals);
    for (const part of configuration.parts) {
      if (part.kind === "configuration") {
        this.use(part.name, locals);
        this.configuration(part, locals);
        continue;
      }
      part.results.forEach(useInstance);
      if (part.kind === "component") useInstance(part.module);
      for (const name of part.kind === "component" ? (part.arguments ?? []) : part.operands)
        this.use(name, locals);
    }
    if (this.file.errors.length === 0) this.check(configuration);
  }

  private use(name: Name, locals: ReadonlyMap<string, Unit>): Unit | undefined {
    const unit = name.text === "" ? undefined : (locals.get(name.text) ?? this.unitInFile(name.text));
    if (unit) this.units.set(name, unit);
    if (unit?.definition) this.occurrences.push({ span: name.span, definition: unit.definition });
    return unit;
  }

  private unitInFile(name: string): Unit | undefined {
    const entry = this.file.directory.find((candidate) => candidate.name.text === name);
    const stem = entry ? fileStemOf(entry) : name;
    const module = moduleNamed(stem, this.file.configuration.name.span.file.path, this.project);
    if (module) {
      const { tree, selves, isWhole } = module;
      const interfaces = (instances: readonly Instance[]): string[] =>
        instances.map(
          (instance) => module.entryNamed(instance.name.text)?.moduleName?.text ?? instance.name.text,
        );
      const exports = isWhole ? [...interfaces(tree.exports), name] : undefined;
      return {
        definition: selves.at(0),
        isInterface: tree.form === "DEFINITIONS",
        imports: interfaces(tree.imports),
        exports,
      };
    }
    const path = this.project.pathsNamed(`${stem}.config`).at(0);
    return path === undefined ? undefined : this.project.derive(unitOfFile, path);
  }

  private check(configuration: Configuration): void {
    const included = configuration.parts.flatMap((part) => (part.kind === "component" ? [part.module] : []));
    const names = configuration.parts.flatMap(namesOf);
    for (const { text, span } of configuration.control.filter((name) => !names.includes(name.text))) {
      if (this.faults.isOverwhelmed) return;
      const suggestion = closest(text, names);
      const message = `CONTROL names '${text}', which is not a part of this configuration${didYouMean(suggestion)}`;
      this.faults.error(span, "undefined-name", message, changeTo(span, suggestion));
    }
    for (const { name } of included.filter((instance) => this.units.get(instance.name)?.isInterface)) {
      this.faults.warning(
        name.span,
        "not-a-program",
        `'${name.text}' is an interface; name the program that exports it`,
      );
    }
    const units = included.map(({ name }) => this.units.get(name));
    if (units.some((unit) => !unit?.exports)) return;
    const supplied = new Set([
      ...units.flatMap((unit) => unit?.exports ?? []),
      ...configuration.parts.flatMap(resultsOf),
    ]);
    for (const { name } of configuration.exports.filter((instance) => !supplied.has(instance.name.text))) {
      this.faults.warning(name.span, "not-exported", `no part of this configuration exports '${name.text}'`);
    }
    for (const { name } of configuration.imports) supplied.add(name.text);
    for (const part of configuration.parts) {
      if (part.kind === "component" && !part.arguments?.length)
        this.checkImports(part.module.name, supplied, configuration);
    }
  }

  private checkImports(
    part: Name,
    supplied: ReadonlySet<string>,
    { imports, afterKeyword }: Configuration,
  ): void {
    for (const name of this.units.get(part)?.imports.filter((wanted) => !supplied.has(wanted)) ?? []) {
      const listed = imports.map(({ name: { text }, span }) => ({ text, span }));
      const edit =
        listed.length > 0
          ? insertInOrder(listed, name, ", ")
          : { span: afterKeyword, text: ` IMPORTS ${name}` };
      const message = `${part.text} imports ${name}, which no part exports and this configuration does not import`;
      this.faults.warning(part.span, "not-imported", message, [
        { title: `Add '${name}' to IMPORTS`, edits: [edit] },
      ]);
    }
  }
}

/** The names by which CONTROL may know a part. */
export function namesOf(part: Part): string[] {
  if (part.kind === "configuration") return [part.name.text, ...part.parts.flatMap(namesOf)];
  return part.kind === "component" ? [(part.module.alias ?? part.module.name).text] : [];
}

function resultsOf(part: Part): string[] {
  return part.kind === "configuration" ? [] : part.results.map(({ name }) => name.text);
}

/** The nested configurations, and the names that are given to instances. */
export function localsOf({ imports, parts }: Configuration): Map<string, Unit> {
  const locals = new Map<string, Unit>();
  const instances = [...imports];
  for (const part of parts) {
    if (part.kind === "configuration") locals.set(part.name.text, unitOf(part, false));
    else instances.push(...part.results, ...(part.kind === "component" ? [part.module] : []));
  }
  for (const { alias, name } of instances) {
    if (!alias || locals.has(alias.text)) continue;
    const definition: Definition = {
      name: alias.text,
      kind: "object",
      span: alias.span,
      detail: `${alias.text}: ${name.text}`,
    };
    locals.set(alias.text, { definition, isInterface: false, imports: [] });
  }
  return locals;
}

function unitOfFile(file: SourceFile): Unit | undefined {
  const { configuration, errors } = parseConfiguration(file);
  if (configuration.name.text === "") return undefined;
  const unit = unitOf(configuration, true);
  return errors.length === 0 ? unit : { ...unit, exports: undefined };
}

function unitOf(configuration: Configuration, isFile: boolean): Unit {
  const interfaces = (instances: readonly Instance[]): string[] => instances.map(({ name }) => name.text);
  return {
    definition: ownDefinition(configuration, isFile),
    isInterface: false,
    imports: interfaces(configuration.imports),
    exports: configuration.exportsAll ? undefined : interfaces(configuration.exports),
  };
}

function ownDefinition({ name }: Configuration, isFile: boolean): Definition {
  const whyFixed = isFile ? "a configuration is found by the name of its file" : undefined;
  return {
    name: name.text,
    kind: "module",
    span: name.span,
    detail: `${name.text}: CONFIGURATION`,
    whyFixed,
  };
}
