import type { Cell, Element } from "./netlist";

/** A design with more elements than this is sampled for the editor, and not flattened whole. */
export const wholeDesignLimit = 100_000;
const variantLimit = 16;

/**
 * Keeps the editor quick in a large design. Each instance in the text is expanded only the first time that it is
 * met with certain parameters, so the work follows the size of the source and not that of the circuit.
 */
export class Sampler {
  private readonly variants = new Map<object, Set<string>>();

  /** `values` tells this instance from the others that the same statement makes. */
  admits(statement: object, values: string): boolean {
    const known = this.variants.get(statement) ?? new Set<string>();
    if (known.has(values) || known.size >= variantLimit) return false;
    this.variants.set(statement, known.add(values));
    return true;
  }
}

/** Stands for an instance that was passed over. It may do anything to its nodes, so no rule judges those. */
export function blackBox(element: Element, nodes: readonly number[]): Cell {
  return { ...element, behaviour: "", pins: [{ name: "", nodes }], parameters: {}, attributes: {} };
}

export function isBlackBox({ behaviour }: Cell): boolean {
  return behaviour === "";
}
