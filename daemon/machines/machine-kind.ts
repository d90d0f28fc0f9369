import type { Setting, Settings } from "../../language/base/setting";
import type { Diagnostics } from "../../language/source/diagnostics";
import type { Loader } from "../../language/source/loader";
import type { SourceFile } from "../../language/source/source-file";
import type { DesignRequest, EditorSettings } from "./design-request";
import type { EventKind } from "./inspector";
import type { Machine } from "./machine";
import type { Testing } from "./testing";

export const engines = ["compiled", "reference"] as const;
export type Engine = (typeof engines)[number];

export type { DesignRequest, EditorSettings, Setting, Settings };

export interface BuildRequest {
  /** An absolute path, as `stimulus` is. */
  readonly program: string;
  readonly stimulus?: string;
  /** Only names that the kind declares, each of its declared type. Their paths are absolute. */
  readonly settings: Settings;
  readonly editorSettings?: EditorSettings;
  readonly loader: Loader;
  readonly diagnostics: Diagnostics;
}

export interface StartOptions {
  readonly engine: Engine;
}

/** How the views should show a machine, where the usual way does not suit it. */
export interface Presentation {
  /** The moment at which its own time is zero. The default is 0. */
  readonly timeOrigin?: number;
  /** For a signal whose radix the user has not chosen. The default is hexadecimal. */
  readonly radix?: "hexadecimal" | "unsigned";
  /** Its console matters more than its waveforms, so those do not open until they are asked for. */
  readonly prefersConsole?: boolean;
  /** Its picture is the same whatever the focus. */
  readonly hasFixedPicture?: boolean;
}

/**
 * A family of machines: how to build a design from sources, and how to start a machine from a design.
 *
 * A design is plain data (objects, arrays, strings, numbers, booleans and typed arrays) and is all that a machine
 * needs. It is stored in streams, so every later release must be able to start it.
 */
export interface MachineKind<Design = unknown> {
  /** The `machine` of `--json`. */
  readonly name: string;
  /** Raised whenever the same design and inputs may give another state than before. */
  readonly modelVersion: number;
  /** Endings of the files that it runs, in lower case: ".thy". */
  readonly programEndings: readonly string[];
  readonly stimulusEndings: readonly string[];
  readonly settings: readonly Setting[];
  /** All that its inspectors may have. A debugger must offer them before it knows what will be run. */
  readonly eventKinds?: readonly EventKind[];
  /** Whether it takes typed characters, as the input `{ kind: "type", text }`. See also `keyboardEvents`. */
  readonly hasKeyboard?: boolean;
  /** The numeric setting that seeds its choices, for `tarragon search` to vary. */
  readonly seedSetting?: string;
  readonly presentation?: Presentation;
  /** Without it, a design is run as a test only if it is named. */
  readonly testing?: Testing<Design>;

  /** Whether it runs a file whose ending no machine knows, as the text tells. */
  recognizes?(file: SourceFile, loader: Loader): boolean;
  /** Undefined if an error was reported. */
  build(request: BuildRequest): Design | undefined;
  /** A smaller form of a large design, for streams; undefined to store it as it is. `parseDesign` takes both. */
  compactDesign?(design: Design): unknown;
  /** Checks a design from a stream, which a stranger may have written. Throws if it is corrupt. */
  parseDesign(data: unknown): Design;
  start(design: Design, options: StartOptions): Machine;
}
