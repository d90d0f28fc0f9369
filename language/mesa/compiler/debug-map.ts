/** Turns what the assembler knows of the compiler's output into what a debugger should know of its input. */
import type { Assembly } from "../../dragon/assembler";
import type { Image, ImageSymbol, SourceRow } from "../../dragon/image";
import { isBuiltIn } from "../../source/loader";
import { placeOf, type Span } from "../../source/source-file";
import type { Constant, Entity, Variable } from "../types/model";
import type { CheckedModule } from "../types/module";
import { recordOf, referenceTo } from "../types/predeclared";
import type { DebugRoutine, DebugTable, DebugVariable } from "./debug-table";
import { DebugTypes } from "./debug-types";
import type { ListedRoutine, Listing } from "./emit/listing";
import type { Address, Statics } from "./statics";
import type { Scope } from "./words";

export interface Compiled {
  readonly listing: Listing;
  readonly assembly: Assembly;
  readonly modules: readonly CheckedModule[];
  readonly interfaces: readonly CheckedModule[];
  readonly globals: ReadonlyMap<Variable, Address>;
  readonly statics: Statics;
  /** The END of the module that is started last. */
  readonly end?: Span;
}

type Extent = Pick<DebugVariable, "from" | "to">;

export class DebugMap {
  readonly image: Image;
  readonly table: DebugTable;
  private readonly types = new DebugTypes();
  private readonly files: string[];
  /** The rows of the listing, by its lines. */
  private readonly rows = new Map<number, SourceRow>();
  private readonly faults: DebugTable["faults"] = [];
  private readonly symbols: ImageSymbol[] = [];

  /** `supportPath` is that of a source which has the support routines alone. */
  constructor(
    private readonly compiled: Compiled,
    supportPath: string,
  ) {
    const { assembly, listing, modules, statics } = compiled;
    const { image } = assembly;
    this.files = [supportPath, ...image.files.slice(1)];
    const isSupport = ({ line }: SourceRow | ImageSymbol): boolean =>
      line >= listing.support.first && line <= listing.support.last;
    const inSupport = <Item extends SourceRow | ImageSymbol>(item: Item): Item => ({
      ...item,
      line: item.line - listing.support.first + 1,
    });
    for (const row of image.rows) if (row.file === 0) this.rows.set(row.line, row);
    const indexes = new Map(listing.routines.map(({ routine }, index) => [routine, index]));
    const reset = image.symbols.find(({ name }) => name === "Startup");
    const haltAddress = reset && reset.value + reset.size - 1;
    const rows = image.rows.flatMap((row) => {
      if (row.file !== 0) return [this.libraryRow(row, haltAddress)];
      return isSupport(row) ? [{ ...inSupport(row), isStatement: false }] : [];
    });
    const routines = listing.routines.map((listed) => this.routine(listed, indexes, rows));
    const kept = image.symbols.flatMap((symbol) =>
      symbol.file !== 0 ? [symbol] : isSupport(symbol) ? [inSupport(symbol)] : [],
    );
    this.image = {
      ...image,
      files: this.files,
      rows: rows.sort((first, second) => first.address - second.address),
      symbols: [...kept, ...this.symbols],
    };
    const table = {
      modules: modules.map((module) => ({
        name: module.name,
        file: module.span.file.path,
        variables: module.entities.flatMap((entity) => this.global(entity)),
      })),
      routines,
      faults: this.faults,
      signals: [...statics.signals].map(([{ name, type }, { value }]) => ({
        address: value,
        name,
        parameters: this.types.indexOf(recordOf(type.parameters)),
      })),
      objectTypes: statics.objectTypes.map((type) =>
        this.types.indexOf(referenceTo(type, isListNode(type) ? "LIST" : "REF")),
      ),
      declarations: [...modules, ...compiled.interfaces].flatMap((module) => this.declarationsOf(module)),
    };
    this.table = { ...table, types: this.types.all() };
  }

  /** The run-time library's HALT is where a run ends, and a debugger should show the program's own END there. */
  private libraryRow(row: SourceRow, haltAddress: number | undefined): SourceRow {
    const { end } = this.compiled;
    return end && row.address === haltAddress ? { ...row, ...this.placed(end), isStatement: false } : row;
  }

  private placed(span: Span): { file: number; line: number; column: number } {
    const { file, line, column } = placeOf(span);
    const known = this.files.indexOf(file);
    return { file: known < 0 ? this.files.push(file) - 1 : known, line, column };
  }

  /** Adds the routine's rows to `rows`. */
  private routine(
    { routine, allocation, lines }: ListedRoutine,
    indexes: ReadonlyMap<unknown, number>,
    rows: SourceRow[],
  ): DebugRoutine {
    const extents = new Map<Scope, Extent>();
    const start = lines.flatMap(({ line, number }) =>
      line.kind === "instruction" ? (this.rows.get(number)?.address ?? []) : [],
    )[0];
    const firstRow = rows.length;
    let here = start;
    let body = start;
    for (const { line, number } of lines) {
      const row = line.kind === "instruction" ? this.rows.get(number) : undefined;
      if (line.kind === "body") body = here;
      if (line.kind === "enter") extents.set(line.scope, { from: here });
      if (line.kind === "leave") extents.set(line.scope, { ...extents.get(line.scope), to: here });
      if (line.kind !== "instruction" || !row) continue;
      const isStatement = line.isStatement && !isBuiltIn(line.span.file);
      rows.push({ ...row, ...this.placed(line.span), isStatement });
      if (line.fault) this.faults.push({ address: row.address, fault: line.fault });
      here = row.address + row.size;
    }
    const { file, line } = this.placed(routine.span);
    this.symbols.push({
      name: routine.name,
      kind: "procedure",
      value: start,
      size: here - start,
      file,
      line,
    });
    // A breakpoint on a procedure goes by the last symbol of its name, and should stop where the variables can be seen.
    const value = rows.slice(firstRow).find(({ isStatement }) => isStatement)?.address;
    const names = value === undefined ? [] : new Set([routine.name, routine.name.replace(/^.*\./, "")]);
    for (const name of names)
      this.symbols.push({ name, kind: "label", value: value ?? start, size: 0, file, line });
    const extentOf = (scope: Scope | undefined): Extent =>
      scope ? (extents.get(scope) ?? extentOf(scope.parent)) : {};
    const variables = [...allocation.homes].flatMap(([slot, home]) => {
      const { name, type, scope } = slot;
      if (!name || !type) return [];
      return [{ name, type: this.types.indexOf(type), line: lineOf(slot), ...home, ...extentOf(scope) }];
    });
    const constants = [...extents].flatMap(([scope, extent]) =>
      scope.constants.flatMap((entity) => this.constant(entity, extent)),
    );
    const { frame, link } = allocation;
    const module = Math.max(
      this.compiled.modules.findIndex(({ span }) => span.file === routine.span.file),
      0,
    );
    return {
      ...{ name: routine.name, module, start, body, end: here },
      ...(routine.resultType && { result: this.types.indexOf(routine.resultType) }),
      ...(frame && { frame: frame.register }),
      ...(link && { parent: { routine: indexes.get(routine.parent) ?? 0, ...link } }),
      variables: [...variables, ...constants],
    };
  }

  private global(entity: Entity): DebugVariable[] {
    if (entity.kind === "constant") return this.constant(entity, {});
    const address = entity.kind === "variable" ? this.compiled.globals.get(entity) : undefined;
    if (entity.kind !== "variable" || !address) return [];
    const type = this.types.indexOf(entity.type);
    return [{ name: entity.name, type, line: lineOf(entity), home: "global", at: address.value }];
  }

  private declarationsOf(module: CheckedModule): NonNullable<DebugTable["declarations"]> {
    const isInterface = !this.compiled.modules.includes(module);
    return module.entities.flatMap((entity) => {
      const named = { module: module.name, name: entity.name };
      if (entity.kind === "type" && entity.type.kind === "ordinal")
        return [{ ...named, type: this.types.indexOf(entity.type) }];
      const constants = isInterface && entity.kind === "constant" ? this.constant(entity, {}) : [];
      return constants.map(({ type, at }) => ({ ...named, type, value: at }));
    });
  }

  private constant(entity: Constant, extent: Extent): DebugVariable[] {
    const { name, value } = entity;
    if (value.kind !== "number") return [];
    const type = this.types.indexOf(value.type);
    return [{ name, type, line: lineOf(entity), home: "constant", at: value.value, ...extent }];
  }
}

function lineOf({ span }: { readonly span?: Span }): number {
  return span ? placeOf(span).line : 0;
}

function isListNode(type: Statics["objectTypes"][number]): boolean {
  return (
    type.kind === "record" && type.shape.isAnonymous === true && type.shape.fields.at(1)?.name === "rest"
  );
}
