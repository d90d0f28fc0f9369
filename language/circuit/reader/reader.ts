import { counted } from "../../base/counting";
import type { Diagnostics } from "../../source/diagnostics";
import type { Loader } from "../../source/loader";
import type { SourceFile, Span } from "../../source/source-file";
import type { Parameters } from "../parameters/parameters";
import type { Netlist } from "../netlist/netlist";

export interface ReadOptions {
  /** The definition to take as the top circuit. */
  readonly top?: string;
  /** Values for parameters of the top circuit, by name, each as the netlist's format writes a number. */
  readonly topValues?: ReadonlyMap<string, string>;
  /** The netlists, and folders of them, that define the cells of a Verilog netlist. */
  readonly library?: readonly string[];
  /** Instances that belong to this cut set become behavioural cells. */
  readonly cutSet?: string;
  /** Folders in which to look for an include that is not beside the file that names it. */
  readonly searchPath?: readonly string[];
  /** What models are, as `nch=n,pch*=p,load=depletion`, where their names and `.model` cards do not tell. */
  readonly models?: string;
  /** Alias files (`.al`) of a `.sim` netlist. One of the netlist's own name beside it is read without being named. */
  readonly aliases?: readonly string[];
  /** The most nodes, terminals, instances and devices, taken together, that flattening may make. */
  readonly elementLimit?: number;
  /** The process: its lambda, the models of its devices, and the capacitances of its layers. */
  readonly parameters?: Parameters;
}

const defaultElementLimit = 20_000_000;

export interface Reading {
  readonly loader: Loader;
  readonly diagnostics: Diagnostics;
}

export interface ReadContext extends ReadOptions, Reading {}

/** Reads one format. After an error it gives what it could make of the rest, or nothing. */
export type NetlistReader = (file: SourceFile, context: ReadContext) => Netlist | undefined;

/** Reports it if so many elements are too many. */
export function fitsElementLimit(count: number, span: Span, context: ReadContext): boolean {
  const limit = context.elementLimit ?? defaultElementLimit;
  if (count <= limit) return true;
  context.diagnostics.error(
    span,
    "limit",
    `flattened, this circuit passes the limit of ${counted(limit, "element")}`,
  );
  return false;
}
