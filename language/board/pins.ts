import { NetlistNames } from "../circuit/netlist/names";
import type { Netlist } from "../circuit/netlist/netlist";
import type { Word } from "../source/scanner";
import { textOf } from "../source/source-file";
import { changeTo } from "../source/suggest";
import { UserError } from "../base/user-error";
import type { Vector } from "../circuit/stimulus/stimulus";
import { counted } from "../base/counting";
import { UnknownName, VectorNames } from "../circuit/stimulus/vector-names";
import type { BoardDocument, Path } from "./document";

/** For an editor, which wants to know which words name the nodes of which netlist. */
export type PinListener = (names: NetlistNames, words: readonly Word[]) => void;

/** Finds the pins of one circuit that a board names, and reports those that are wrong. */
export class Pins {
  readonly names: VectorNames;
  /** For each node that the board drives, the line that does. */
  private readonly drivers = new Map<number, number>();
  private readonly setByReset = new Set<number>();
  private readonly supplies: ReadonlySet<number>;

  constructor(
    readonly netlist: Netlist,
    private readonly document: BoardDocument,
    private readonly listener?: PinListener,
  ) {
    this.names = new VectorNames(new NetlistNames(netlist));
    this.supplies = new Set(netlist.fixed.map(({ node }) => node));
  }

  isEverDriven(node: number): boolean {
    return this.drivers.has(node) || this.setByReset.has(node);
  }

  /** A reset may set what a clock or a register drives later, so it makes no claim. */
  noteReset({ nodes }: Vector): void {
    for (const node of nodes) this.setByReset.add(node);
  }

  /** `text` stands at `path`, as its value or as its key. */
  find(text: string, path: Path, part: "value" | "key" = "value"): Vector | undefined {
    const { diagnostics, file } = this.document;
    try {
      const vector = this.names.list(text);
      this.listener?.(this.names.netlistNames, this.wordsOf(text, path, part));
      return vector;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const span = this.document.spanOf(path, part);
      const offset =
        error instanceof UnknownName ? file.text.slice(span.start, span.end).lastIndexOf(error.missing) : -1;
      if (!(error instanceof UnknownName) || offset < 0)
        return void diagnostics.error(span, "unknown-pin", error.message);
      const exact = file.span(span.start + offset, span.start + offset + error.missing.length);
      return void diagnostics.error(exact, "unknown-pin", error.message, changeTo(exact, error.suggestion));
    }
  }

  /** The text may be only the end of its string, after a `!` or the name of a part. */
  private wordsOf(text: string, path: Path, part: "value" | "key"): Word[] {
    const span = this.document.spanOf(path, part);
    const offset = textOf(span).lastIndexOf(text);
    return Array.from(offset < 0 ? [] : text.matchAll(/\S+/g), ({ 0: word, index }) => {
      const start = span.start + offset + index;
      return { text: word, span: span.file.span(start, start + word.length) };
    });
  }

  /** `what` says whose width it must have: "an interrupt". */
  ofWidth(
    text: string,
    path: Path,
    [least, most]: readonly [number, number],
    what: string,
  ): Vector | undefined {
    const vector = this.find(text, path);
    const width = vector?.nodes.length ?? least;
    if (width >= least && width <= most) return vector;
    const wanted = `${least < most ? "at most " : ""}${counted(most, "bit")}`;
    return this.document.error(
      path,
      "widths-differ",
      `'${text}' has ${counted(width, "bit")}, but ${what} has ${wanted}`,
    );
  }

  /** Notes that what stands at `path` drives these pins, which nothing else may. */
  claim<Found extends Vector | undefined>(vector: Found, path: Path): Found {
    if (!vector) return vector;
    const line = vector.nodes.map((node) => this.drivers.get(node)).find((found) => found !== undefined);
    if (line !== undefined)
      this.document.error(path, "driven-twice", `line ${line} drives '${vector.name}' too`);
    this.checkDistinct(vector, path);
    if (vector.nodes.some((node) => this.supplies.has(node)))
      this.document.warning(path, "no-effect", `'${vector.name}' names a supply, which nothing can drive`);
    const ownLine = this.document.lineOf(path);
    for (const node of vector.nodes) this.drivers.set(node, ownLine);
    return vector;
  }

  /** For pins that are driven together. Those that are only read may repeat, as in sign extension. */
  checkDistinct({ name, nodes }: Vector, path: Path): void {
    if (new Set(nodes).size < nodes.length)
      this.document.warning(path, "pin-twice", `'${name}' names one pin twice, and it cannot take both bits`);
  }
}
