/** A run takes every capacitor as grounded, so a signal on one plate never moves the other. */
import { capacitancesOf } from "../parameters/electrical";
import { genericParameters } from "../parameters/generic";
import type { Parameters } from "../parameters/parameters";
import type { Caveat } from "./caveats";
import { Channels } from "../netlist/channels";
import { nodeName } from "../netlist/names";
import { type Netlist, TransistorType } from "../netlist/netlist";
import { tidy } from "../netlist/numbers";

/** A supply that only a script will name, a substrate, or one of Magic's wells. */
const steadyName = /v(dd|cc|pwr|ss|ee|[pn][bw])|gnd|subs?!?$|(^|\/)w_.*#$/i;

/** The capacitors between two signals that outweigh all else on a node which may float, and which works a gate. */
export function* couplingIn(netlist: Netlist, parameters?: Parameters): Iterable<Caveat> {
  const { positive, negative, femtofarads, place } = netlist.capacitors;
  const supplies = new Set(netlist.fixed.map(({ node }) => node));
  let [totals, channels]: [Float64Array?, Channels?] = [];
  for (let row = 0; row < femtofarads.length; row++) {
    const plates = [positive[row], negative[row]];
    if (plates[0] === plates[1] || plates.some((node) => supplies.has(node))) continue;
    totals ??= capacitancesOf(netlist, parameters ?? genericParameters(netlist));
    for (const [side, node] of plates.entries()) {
      if (2 * femtofarads[row] <= totals[node]) continue;
      const [name, other] = [node, plates[1 - side]].map((one) => nodeName(netlist, one));
      if (steadyName.test(name) || steadyName.test(other)) continue;
      channels ??= new Channels(netlist);
      if (channels.gatedBy(node).length === 0 || !mayFloat(node, channels)) continue;
      const share = `${tidy(femtofarads[row], 3)} fF of the ${tidy(totals[node], 3)} on '${name}'`;
      const message = (): string =>
        `this capacitor is ${share}, which will follow '${other}' while it floats; a run takes the capacitor as grounded, so levels may differ from SPICE's`;
      yield { code: "ignored-coupling", place: place[row], message };
    }
  }
}

/** Not an input, a node with a load, or the output of a CMOS gate, whose n and p devices share an input. */
function mayFloat(node: number, channels: Channels): boolean {
  const { generators } = channels.netlist;
  const switches = channels.at(node);
  if (generators.some((generator) => generator.node === node)) return false;
  if (switches.length === 0) return generators.length > 0;
  if (switches.some((one) => channels.isAlwaysOn(one))) return false;
  const gatesOf = (type: TransistorType): (number | undefined)[] =>
    switches.filter((one) => channels.typeOf(one) === type).map((one) => channels.gateOf(one));
  const pullingUp = new Set(gatesOf(TransistorType.p));
  return !gatesOf(TransistorType.n).some((gate) => pullingUp.has(gate));
}
