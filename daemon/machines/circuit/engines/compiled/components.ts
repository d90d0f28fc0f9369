import { ChannelComponents } from "../../../../../language/circuit/netlist/components";
import { TransistorType } from "../../../../../language/circuit/netlist/netlist";
import type { Network } from "../../network/network";
import { Conduction, conductionOf } from "../../network/signals";

/** A network's components, with their members in order of number. No vicinity reaches beyond one. */
export class Components extends ChannelComponents {
  /** By node: its fixed level, or −1. */
  readonly fixedLevels: Int8Array;
  /** By node: its place in its component, or `~level` if it is fixed. */
  readonly places: Int32Array;

  constructor(readonly network: Network) {
    const { types, gates } = network.transistors;
    const fixedLevels = new Int8Array(network.nodeCount).fill(-1);
    for (const [node, level] of network.fixed) fixedLevels[node] = level;
    super({
      switchesAt: network.channels,
      across: (one, from) => network.otherEnd(one, from),
      isFixed: (node) => fixedLevels[node] >= 0,
      isLive: (one) =>
        fixedLevels[gates[one]] < 0 || conductionOf(types[one], fixedLevels[gates[one]]) !== Conduction.off,
    });
    this.fixedLevels = fixedLevels;
    this.places = new Int32Array(network.nodeCount);
    for (let component = 0; component < this.count; component++) {
      this.switches.of(component).sort();
      const nodes = this.nodes.of(component).sort();
      nodes.forEach((node, place) => (this.places[node] = place));
    }
    for (const [node, level] of network.fixed) this.places[node] = ~level;
  }

  isFixed(node: number): boolean {
    return this.fixedLevels[node] >= 0;
  }

  /** Whether a transistor's conduction can ever change. */
  isSwitched(transistor: number): boolean {
    const { types, gates } = this.network.transistors;
    return types[transistor] !== TransistorType.depletion && !this.isFixed(gates[transistor]);
  }
}
