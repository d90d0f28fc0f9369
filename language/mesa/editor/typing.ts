// How a type checker adds to the editor's features. Names resolve without one.
import type { Diagnostic } from "../../source/diagnostics";
import type { Completion, Hover } from "../../support/language";
import type { MesaModule } from "../names/module";
import type { Resolution } from "../names/resolution";

/** Called at most once for each version of a file, and only if the file parses without an error. */
export type TypeChecker = (module: MesaModule, resolution: Resolution) => Typing;

export interface Typing {
  diagnostics(): readonly Diagnostic[];
  /** Shown with the declaration of the name at this place. Its `code` replaces that declaration. */
  hover?(offset: number): Hover | undefined;
  /** Offered besides the names that resolution knows. */
  completions?(offset: number): readonly Completion[];
}
