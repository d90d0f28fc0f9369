import type { Diagnostics } from "../source/diagnostics";
import type { Circuit, Part } from "./design";

/** How many instances may stand inside each other. */
export const hierarchyDepthLimit = 1000;

/** What one instance of a circuit flattens to. */
export interface Extent {
  /** Nodes, terminals, instances and devices. */
  readonly elements: number;
  readonly transistors: number;
  readonly depth: number;
}

/**
 * Measures circuits without expanding them, so that a design which doubles at every level is refused at once. An
 * instance that would make the hierarchy endless or too deep is reported, and loses its wiring.
 */
export class Hierarchy {
  private readonly extents = new Map<Circuit, Extent>();
  private readonly open: Circuit[] = [];
  private isTooDeep = false;

  constructor(private readonly diagnostics: Diagnostics) {}

  extentOf(circuit: Circuit): Extent {
    if (circuit.primitive)
      return { elements: 0, transistors: Number(circuit.primitive === "transistor"), depth: 0 };
    const extent = this.extents.get(circuit) ?? this.measure(circuit);
    this.extents.set(circuit, extent);
    return extent;
  }

  private measure(circuit: Circuit): Extent {
    let [elements, transistors, depth] = [circuit.slotCount + circuit.parts.length, 0, 0];
    this.open.push(circuit);
    for (const part of circuit.parts) {
      const inner = part.circuit && this.extentWithin(part, part.circuit);
      if (!inner) continue;
      elements +=
        inner.elements + (part.circuit?.primitive === "cell" ? (part.wiring?.nodes.length ?? 0) : 0);
      transistors += inner.transistors;
      depth = Math.max(depth, inner.depth);
    }
    this.open.pop();
    return { elements, transistors, depth: depth + 1 };
  }

  private extentWithin(part: Part, circuit: Circuit): Extent | undefined {
    const first = this.extents.has(circuit) ? -1 : this.open.indexOf(circuit);
    if (first >= 0) {
      const way = [...this.open.slice(first), circuit].map(({ name }) => name);
      const through = way.length > 2 ? `: ${way.join(" → ")}` : "";
      return this.refuse(part, "recursive-circuit", `'${circuit.name}' instantiates itself${through}`);
    }
    const extent = this.open.length <= hierarchyDepthLimit ? this.extentOf(circuit) : undefined;
    if (extent && extent.depth <= hierarchyDepthLimit) return extent;
    part.wiring = undefined;
    if (this.isTooDeep) return undefined;
    this.isTooDeep = true;
    return this.refuse(part, "limit", `instances are nested deeper than the limit of ${hierarchyDepthLimit}`);
  }

  private refuse(part: Part, code: string, message: string): undefined {
    part.wiring = undefined;
    if (part.syntax.kind === "instance") this.diagnostics.error(part.syntax.circuit.span, code, message);
  }
}
