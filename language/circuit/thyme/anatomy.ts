import type { Anatomy } from "../reader/hierarchy";
import type { Circuit, Part } from "./design";

/** The body of a primitive is never expanded, so it counts for nothing. */
export const anatomy: Anatomy<Circuit, Part> = {
  nameOf: ({ name }) => name,

  ownExtentOf({ primitive, slotCount, parts }) {
    if (primitive) return { elements: 0, transistors: Number(primitive === "transistor") };
    const cells = parts.filter(({ circuit }) => circuit?.primitive === "cell");
    const pins = cells.reduce((sum, { wiring }) => sum + (wiring?.nodes.length ?? 0), 0);
    return { elements: slotCount + parts.length + pins, transistors: 0 };
  },

  *instancesIn({ primitive, parts }) {
    for (const part of primitive ? [] : parts) {
      const { circuit, syntax } = part;
      if (circuit && syntax.kind === "instance") yield { part, circuit, span: syntax.circuit.span };
    }
  },
};
