// Netlists, as the library shows them. docs/netlists.md is the manual.
export { NetlistNames, nodeName } from "./names";
export type { Netlist } from "./netlist";
export { readNetlist } from "./read";
export type { ReadContext } from "./reader";
export { type NetlistFormat, netlistWriters } from "./write/formats";
