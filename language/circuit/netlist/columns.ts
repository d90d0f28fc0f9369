import type { Netlist } from "./netlist";
import type { Layout } from "./table";

const elements = { name: Uint32Array, instance: Uint32Array, place: Uint32Array };
const branches = { ...elements, positive: Uint32Array, negative: Uint32Array };
const attributes = { owner: Uint32Array, name: Uint32Array, value: Uint32Array };

/** The columns of each table of a netlist, for the builder that makes them and the validator that checks them. */
export const layouts = {
  places: { file: Uint32Array, line: Uint32Array, column: Uint32Array, length: Uint32Array },
  instances: { ...elements, circuit: Uint32Array },
  nodes: elements,
  aliases: { ...elements, node: Uint32Array },
  buses: { ...elements, firstMember: Uint32Array, width: Uint32Array },
  busMembers: { node: Uint32Array },
  transistors: {
    ...elements,
    type: Uint8Array,
    model: Uint32Array,
    gate: Uint32Array,
    source: Uint32Array,
    drain: Uint32Array,
    length: Float64Array,
    width: Float64Array,
    x: Float32Array,
    y: Float32Array,
  },
  resistors: { ...branches, ohms: Float64Array },
  capacitors: { ...branches, femtofarads: Float64Array },
  nodeAttributes: attributes,
  transistorAttributes: attributes,
} satisfies { [Name in keyof Netlist]?: Layout<Netlist[Name]> };

export type TableName = keyof typeof layouts;
