/**
 * The Mesa compiler.
 *
 *     const compiled = compile(loader.require("Queens.mesa"), loader, diagnostics);
 *
 * Modules are bound and checked (binder, ../types), lowered to operations on words (lower/), given registers and
 * instructions (emit/), and written as assembly. That very text is assembled, so the listing is what runs.
 */
import { basename } from "node:path";
import { assemble } from "../../dragon/assembler";
import type { Image } from "../../dragon/image";
import { Diagnostics } from "../../source/diagnostics";
import type { Loader } from "../../source/loader";
import { SourceFile } from "../../source/source-file";
import { closerOf } from "../types/bodies";
import { codes } from "../types/checker";
import { Binder } from "./binder";
import { DebugMap } from "./debug-map";
import type { DebugTable } from "./debug-table";
import { listingOf } from "./emit/listing";
import { support } from "./library/support";
import { lowerProgram } from "./lower/program";
import { Modules } from "./modules";
import { Statics } from "./statics";

export interface CompiledProgram {
  /** Assembly, interleaved with the source. */
  readonly text: string;
  /** Its rows and procedures are those of the Mesa source. */
  readonly image: Image;
  readonly debugTable: DebugTable;
}

export const mesaEndings: readonly string[] = [".mesa", ".config"];

/** `main` is a program or a configuration. Undefined if an error was reported. */
export function compile(
  main: SourceFile,
  loader: Loader,
  diagnostics: Diagnostics,
): CompiledProgram | undefined {
  try {
    return compileOrOverflow(main, loader, diagnostics);
  } catch (error) {
    if (!(error instanceof RangeError && /call stack/.test(error.message))) throw error;
    const message = "declarations depend on one another, or are nested, too deeply to be compiled";
    diagnostics.error(main.span(0, 0), codes.cannotCompile, message);
    return undefined;
  }
}

function compileOrOverflow(
  main: SourceFile,
  loader: Loader,
  diagnostics: Diagnostics,
): CompiledProgram | undefined {
  const modules = new Modules(loader, diagnostics);
  const hasNoErrors = (): boolean => {
    for (const module of modules.used)
      for (const diagnostic of module.diagnostics.all) diagnostics.add(diagnostic);
    return !diagnostics.hasErrors;
  };
  const binder = new Binder(modules, diagnostics, main);
  if (diagnostics.hasErrors) return undefined;
  const program = binder.bound();
  if (!hasNoErrors()) return undefined;
  const statics = new Statics();
  const { routines, starts, globals } = lowerProgram(program, statics, diagnostics);
  // Parts of interfaces are checked only when they are compiled.
  if (!hasNoErrors()) return undefined;
  const listing = listingOf(basename(main.path), routines, starts, statics);
  const supportPath = loader.builtIn("mesa-support.dragon", support).path;
  const assemblyDiagnostics = new Diagnostics();
  const assembly = assemble(new SourceFile(supportPath, listing.text), loader, assemblyDiagnostics);
  const assemblyError = assemblyDiagnostics.all.find(({ severity }) => severity === "error");
  if (assemblyError) {
    const message = `the compiled code does not assemble: ${assemblyError.message}`;
    diagnostics.error(main.span(0, 0), codes.cannotCompile, message);
    return undefined;
  }
  const last = program.started.at(-1);
  const end = last && closerOf(last.module.tree.body.span);
  const interfaces = [...modules.used].filter(({ module }) => module.tree.form === "DEFINITIONS");
  const compiled = { listing, assembly, modules: program.modules, interfaces, globals, statics, end };
  const { image, table } = new DebugMap(compiled, supportPath);
  return { text: listing.text, image, debugTable: table };
}
