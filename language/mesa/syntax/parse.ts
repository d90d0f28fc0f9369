import type { Diagnostic } from "../../source/diagnostics";
import type { SourceFile } from "../../source/source-file";
import { ModuleParser } from "./module-parser";
import { scan } from "./scan";
import type { Expression, Module } from "./tree";

export interface ParsedModule {
  readonly module: Module;
  readonly diagnostics: readonly Diagnostic[];
}

export function parseModule(file: SourceFile): ParsedModule {
  const parser = new ModuleParser(file, scan(file));
  return { module: parser.module(), diagnostics: parser.errors };
}

/** An expression on its own, such as a debugger's watch. */
export function parseExpression(file: SourceFile): {
  expression: Expression;
  diagnostics: readonly Diagnostic[];
} {
  const parser = new ModuleParser(file, scan(file));
  return { expression: parser.loneExpression(), diagnostics: parser.errors };
}
