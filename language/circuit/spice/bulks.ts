/** A run ignores bulks, but one on the wrong rail makes a diode of its transistor. */
import type { Caveat } from "../reader/caveats";
import { nodeName } from "../netlist/names";
import { Level, type Netlist } from "../netlist/netlist";

export class Bulks {
  /** By bulk node, the place of the first transistor on it. */
  private readonly places = { n: new Map<number, number>(), p: new Map<number, number>() };

  /** A device with both ends on one node is a capacitor, which may lie either way up. */
  note(type: "n" | "p", [drain, , source, bulk]: readonly number[], place: number): void {
    if (bulk !== undefined && drain !== source && !this.places[type].has(bulk))
      this.places[type].set(bulk, place);
  }

  *onWrongRail(netlist: Netlist): Iterable<Caveat> {
    // Above a negative supply, ground is the right place for a p device's bulk.
    const hasNegative = netlist.fixed.some(({ volts }) => volts < 0);
    const levels = new Map(netlist.fixed.map(({ node, level }) => [node, level]));
    for (const type of hasNegative ? (["n"] as const) : (["n", "p"] as const)) {
      const [wrong, right] = type === "n" ? [Level.high, "ground"] : [Level.low, "the supply"];
      for (const [bulk, place] of this.places[type]) {
        const message = (): string =>
          `this ${type} device has its bulk on '${nodeName(netlist, bulk)}', not on ${right}, so its junctions conduct; ` +
          `a run ignores bulks, so levels may differ from SPICE's`;
        if (levels.get(bulk) === wrong) yield { code: "wrong-bulk", place, message };
      }
    }
  }
}
