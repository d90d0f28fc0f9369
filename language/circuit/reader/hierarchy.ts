import type { Diagnostics } from "../../source/diagnostics";
import type { Span } from "../../source/source-file";

/** How many instances may stand inside each other. */
const depthLimit = 500;

/** What one instance of a circuit flattens to. */
export interface Extent {
  /** Nodes, terminals, instances and devices. */
  readonly elements: number;
  readonly transistors: number;
}

export interface Instantiation<Circuit, Part> {
  readonly part: Part;
  readonly circuit: Circuit;
  /** Where the part names the circuit. */
  readonly span: Span;
}

/** How the definitions of one format are made. */
export interface Anatomy<Circuit, Part> {
  nameOf(circuit: Circuit): string;
  /** Without what is inside its instances. */
  ownExtentOf(circuit: Circuit): Extent;
  instancesIn(circuit: Circuit): Iterable<Instantiation<Circuit, Part>>;
}

type Measure = Extent & { readonly depth: number };

/**
 * Measures circuits without expanding them, so that a design which doubles at every level is refused at once. An
 * instance that would make the hierarchy endless or too deep is reported, and must not be expanded.
 */
export class Hierarchy<Circuit, Part> {
  private readonly measures = new Map<Circuit, Measure>();
  private readonly open: Circuit[] = [];
  private readonly refused = new Set<Part>();
  private isTooDeep = false;

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly anatomy: Anatomy<Circuit, Part>,
  ) {}

  extentOf(circuit: Circuit): Extent {
    return this.measure(circuit);
  }

  /** It is known for the parts of those circuits that have been measured. */
  isRefused(part: Part): boolean {
    return this.refused.has(part);
  }

  private measure(circuit: Circuit): Measure {
    const known = this.measures.get(circuit);
    if (known) return known;
    let { elements, transistors } = this.anatomy.ownExtentOf(circuit);
    let depth = 0;
    this.open.push(circuit);
    for (const instantiation of this.anatomy.instancesIn(circuit)) {
      const inner = this.measureWithin(instantiation);
      if (!inner) this.refused.add(instantiation.part);
      elements += inner?.elements ?? 0;
      transistors += inner?.transistors ?? 0;
      depth = Math.max(depth, inner?.depth ?? 0);
    }
    this.open.pop();
    const measure = { elements, transistors, depth: depth + 1 };
    this.measures.set(circuit, measure);
    return measure;
  }

  private measureWithin({ circuit, span }: Instantiation<Circuit, Part>): Measure | undefined {
    const first = this.measures.has(circuit) ? -1 : this.open.indexOf(circuit);
    if (first >= 0) {
      const way = [...this.open.slice(first), circuit].map((one) => this.anatomy.nameOf(one));
      const through = way.length > 2 ? `: ${way.join(" → ")}` : "";
      return void this.diagnostics.error(
        span,
        "recursive-circuit",
        `'${way[0]}' instantiates itself${through}`,
      );
    }
    const measure = this.open.length <= depthLimit ? this.measure(circuit) : undefined;
    if (measure && measure.depth <= depthLimit) return measure;
    if (!this.isTooDeep)
      this.diagnostics.error(span, "limit", `instances are nested deeper than the limit of ${depthLimit}`);
    this.isTooDeep = true;
    return undefined;
  }
}
