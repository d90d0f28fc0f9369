import {
  type Code,
  emit,
  type I32,
  instruction,
  type Operand,
  type ResultType,
  type Statement,
  typeCodes,
  type ValueType,
} from "./code";
import { globalVariable, localVariable, type Variable } from "./variable";
import { Writer } from "./writer";

export const pageBytes = 0x10000;

type Types = readonly ValueType[];
type Operands<Params extends Types> = { [Index in keyof Params]: Operand<Params[Index]> };
type Variables<Params extends Types> = { [Index in keyof Params]: Variable<Params[Index]> };

export interface Signature<Params extends Types = Types, Result extends ResultType = ResultType> {
  readonly params: Params;
  readonly result: Result;
}

export interface Declaration<Params extends Types, Result extends ResultType> extends Signature<
  Params,
  Result
> {
  /** For profiles and stack traces, and the name of the export if there is one. */
  readonly name: string;
  readonly exported?: boolean;
}

/** Makes a new local, which starts at 0. */
export type Locals = <Type extends ValueType>(type: Type) => Variable<Type>;

/** Gives a function's statements. Its result is the last item, or is given by `ret`. */
export type Body<Params extends Types, Result extends ResultType> = (
  params: Variables<Params>,
  local: Locals,
) => readonly (Statement | Code<Result>)[];

export interface Func<Params extends Types = Types, Result extends ResultType = ResultType> {
  readonly index: number;
  call(...operands: Operands<Params>): Code<Result>;
}

export interface Table {
  call<const Params extends Types, Result extends ResultType>(
    signature: Signature<Params, Result>,
    slot: I32,
    ...operands: Operands<Params>
  ): Code<Result>;
  /** Puts functions in consecutive slots when the module is instantiated. */
  fill(firstSlot: number, functions: readonly { readonly index: number }[]): void;
}

const sectionIds = { custom: 0, type: 1, import: 2, function: 3, global: 6, export: 7, element: 9, code: 10 };
const kinds = { function: 0, table: 1, memory: 2 };
const magicAndVersion = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const functionType = 0x60;
const functionReference = 0x70;
const end = 0x0b;

type Entry = (out: Writer) => void;

/** Builds one module. Imports are given as values, and imported functions must come before the module's own. */
export class ModuleBuilder {
  private readonly typeIndexes = new Map<string, number>();
  private readonly types: Entry[] = [];
  private readonly imports: Entry[] = [];
  private readonly importedValues: WebAssembly.ModuleImports = {};
  private readonly functions: Entry[] = [];
  private readonly globals: Entry[] = [];
  private readonly exports: Entry[] = [];
  private readonly elements: Entry[] = [];
  private readonly bodies: Entry[] = [];
  private readonly functionNames: string[] = [];
  private tableCount = 0;

  importMemory(memory: WebAssembly.Memory): void {
    this.addImport(memory, (out) => out.byte(kinds.memory).byte(0).unsigned(0));
  }

  importTable(table: WebAssembly.Table): Table {
    const index = this.tableCount++;
    this.addImport(table, (out) => out.byte(kinds.table).byte(functionReference).byte(0).unsigned(0));
    return {
      call: (signature, slot, ...operands) => {
        const type = this.typeIndex(signature);
        return instruction(signature.result, [operands, slot], 0x11, (out) =>
          out.unsigned(type).unsigned(index),
        );
      },
      fill: (firstSlot, functions) => this.addElements(index, firstSlot, functions),
    };
  }

  /** An i32 arrives as a signed number, and an i64 as a bigint. */
  importFunction<const Params extends Types, Result extends ResultType>(
    declaration: Declaration<Params, Result>,
    host: (...values: never[]) => unknown,
  ): Func<Params, Result> {
    if (this.functions.length > 0) throw new Error(`'${declaration.name}' is imported after a definition`);
    const type = this.typeIndex(declaration);
    this.addImport(host, (out) => out.byte(kinds.function).unsigned(type));
    return this.addFunction(declaration);
  }

  global<Type extends "i32" | "i64">(type: Type): Variable<Type> {
    const mutable = 1;
    this.globals.push((out) => {
      emit(out.byte(typeCodes[type]).byte(mutable), type === "i32" ? 0 : 0n);
      out.byte(end);
    });
    return globalVariable(type, this.globals.length - 1);
  }

  /** `body` is not called until the module is encoded, so it may call functions that are defined after it. */
  define<const Params extends Types, Result extends ResultType>(
    declaration: Declaration<Params, Result>,
    body: Body<Params, Result>,
  ): Func<Params, Result> {
    const type = this.typeIndex(declaration);
    this.functions.push((out) => out.unsigned(type));
    this.bodies.push((out) => out.sized((inner) => writeBody(inner, declaration.params, body)));
    return this.addFunction(declaration);
  }

  encode(): Uint8Array<ArrayBuffer> {
    // The bodies go first, since writing them may add types, globals and more functions.
    const code = new Writer();
    for (const body of this.bodies) body(code);
    const out = new Writer().bytes(magicAndVersion);
    writeSection(out, sectionIds.type, this.types);
    writeSection(out, sectionIds.import, this.imports);
    writeSection(out, sectionIds.function, this.functions);
    writeSection(out, sectionIds.global, this.globals);
    writeSection(out, sectionIds.export, this.exports);
    writeSection(out, sectionIds.element, this.elements);
    out.byte(sectionIds.code).sized((inner) => inner.unsigned(this.bodies.length).bytes(code.written));
    writeNames(out, this.functionNames);
    return out.written;
  }

  instantiate<Exports>(): Exports {
    const compiled = new WebAssembly.Module(this.encode());
    return new WebAssembly.Instance(compiled, { host: this.importedValues }).exports as Exports;
  }

  private addImport(value: WebAssembly.ImportValue, describe: Entry): void {
    const name = String(this.imports.length);
    this.importedValues[name] = value;
    this.imports.push((out) => describe(out.name("host").name(name)));
  }

  private addFunction<Params extends Types, Result extends ResultType>(
    declaration: Declaration<Params, Result>,
  ): Func<Params, Result> {
    const { name, result, exported } = declaration;
    const index = this.functionNames.push(name) - 1;
    if (exported) this.exports.push((out) => out.name(name).byte(kinds.function).unsigned(index));
    return {
      index,
      call: (...operands) => instruction(result, operands, 0x10, (out) => out.unsigned(index)),
    };
  }

  private addElements(table: number, firstSlot: number, functions: readonly { index: number }[]): void {
    const activeInGivenTable = 2;
    this.elements.push((out) => {
      emit(out.byte(activeInGivenTable).unsigned(table), firstSlot);
      out.byte(end).byte(kinds.function);
      out.vector(functions, ({ index }) => out.unsigned(index));
    });
  }

  private typeIndex({ params, result }: Signature): number {
    const key = `${params.join()} ${result}`;
    const known = this.typeIndexes.get(key);
    if (known !== undefined) return known;
    this.typeIndexes.set(key, this.types.length);
    this.types.push((out) => {
      out.byte(functionType).vector(params, (type) => out.byte(typeCodes[type]));
      out.vector(result === "void" ? [] : [result], (type) => out.byte(typeCodes[type]));
    });
    return this.types.length - 1;
  }
}

function writeBody<Params extends Types>(out: Writer, params: Params, body: Body<Params, ResultType>): void {
  const locals: ValueType[] = [];
  const local: Locals = (type) => localVariable(type, params.length + locals.push(type) - 1);
  const statements = body(params.map(localVariable) as Variables<Params>, local);
  out.vector(locals, (type) => out.unsigned(1).byte(typeCodes[type]));
  emit(out, statements);
  out.byte(end);
}

function writeSection(out: Writer, id: number, entries: readonly Entry[]): void {
  out.byte(id).sized((inner) => inner.vector(entries, (write) => write(inner)));
}

function writeNames(out: Writer, names: readonly string[]): void {
  const functionNames = 1;
  const entries = names.map(
    (name, index): Entry =>
      (inner) =>
        inner.unsigned(index).name(name),
  );
  out.byte(sectionIds.custom).sized((inner) => writeSection(inner.name("name"), functionNames, entries));
}
