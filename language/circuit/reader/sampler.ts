import type { Cell, Element } from "../netlist/netlist";

/** How many parts are expanded before sampling begins. */
const partBudget = 20_000;
const variantLimit = 64;

/**
 * Keeps the editor quick in a large design. Once the budget is spent, a definition is expanded only the first time
 * that it is met with certain parameters, so the work follows the size of the source and not that of the circuit.
 */
export class Sampler {
  private readonly variants = new Map<object, Set<string>>();
  private spent = 0;

  /** `values` tells this instance from the definition's others. */
  admits(definition: object, values: string, partCount: number): boolean {
    const known = this.variants.get(definition) ?? new Set<string>();
    if (this.spent >= partBudget && (known.has(values) || known.size >= variantLimit)) return false;
    this.variants.set(definition, known.add(values));
    this.spent += partCount + 1;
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
