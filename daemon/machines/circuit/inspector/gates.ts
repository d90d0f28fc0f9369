/**
 * "Why?" in terms of gates. Whoever follows a value across a board wants the line that wired a gate, and not the
 * transistors of the library that it came from.
 */
import { remembering } from "../../../../language/base/remember";
import { pathOf, placeAt } from "../../../../language/circuit/netlist/names";
import { countOf, type Netlist, topInstance } from "../../../../language/circuit/netlist/netlist";
import type { Cause } from "../../inspector";
import type { CircuitContext } from "../context";
import { elementOf } from "../devices";
import { isWord } from "../names";

/** The largest flip-flops of cell libraries have about this many. A larger instance is a part of the design. */
const gateTransistorLimit = 48;

/** By instance, with those of the instances inside it. */
const transistorCountsOf = remembering(({ instances, transistors }: Netlist) => {
  const counts = new Uint32Array(countOf(instances));
  for (const own of transistors.instance)
    for (let instance = own; instance !== topInstance; instance = instances.instance[instance])
      counts[instance]++;
  return counts;
});

/** `cause` is that of a node which `device` has pulled, unopposed. The nodes inside its gate, if it is in one, become incidental. */
export function foldedIntoGate(
  { circuit: { netlist }, names }: CircuitContext,
  cause: Cause,
  device: number,
): Cause | undefined {
  const gate = gateOf(netlist, device);
  if (gate === undefined) return undefined;
  const isInside = (name: string): boolean => {
    const holder = names.holder(name);
    return (
      !isWord(holder) && holder.nodes.every((node) => isWithin(netlist, netlist.nodes.instance[node], gate))
    );
  };
  const { instances, texts } = netlist;
  const title = `the ${texts[instances.circuit[gate]]} ${pathOf(netlist, gate).replace(/\/$/, "")}`;
  const place = placeAt(netlist, instances.place[gate]);
  const causes = cause.causes?.map((inner) => ({
    ...inner,
    storage: inner.name,
    ...(isInside(inner.name) ? { isIncidental: true } : { how: `read by ${title}`, place }),
  }));
  const how = `driven ${cause.value === "1" ? "high" : "low"} by ${title}`;
  return { ...cause, how, place, causes, ...(isInside(cause.name) && { isIncidental: true }) };
}

/** The innermost instance round a device that is wired in another file than the device is, if that is small. */
function gateOf(netlist: Netlist, device: number): number | undefined {
  const { instances, places } = netlist;
  const element = elementOf(netlist, device);
  for (let instance = element.instance; instance !== topInstance; instance = instances.instance[instance]) {
    if (places.file[instances.place[instance]] === places.file[element.place]) continue;
    return transistorCountsOf(netlist)[instance] <= gateTransistorLimit ? instance : undefined;
  }
  return undefined;
}

function isWithin({ instances }: Netlist, inner: number, outer: number): boolean {
  let instance = inner;
  while (instance !== outer && instance !== topInstance) instance = instances.instance[instance];
  return instance === outer;
}
