import { nodeName } from "../netlist/names";
import { countOf, Level, type Netlist, topInstance, TransistorType } from "../netlist/netlist";
import { tidy } from "../netlist/numbers";
import { supplyNamed } from "../netlist/supplies";
import { NodeNames, type Warn, warnOfLeftOut } from "./writer";

/** In the MIT dialect, with lengths in micrometres. */
export function* writeSim(netlist: Netlist, warn: Warn): Iterable<string> {
  const { transistors, resistors, capacitors } = netlist;
  const given = supplyNames(netlist, warn);
  const reserved = ["Vdd", "Gnd", "Vss"].flatMap((name) => [name, `${name}!`]);
  const names = new NodeNames(netlist, { legal, ignoresCase: true, given, reserved }, warn);
  warnOfLeftOut(netlist, netlist.generators, "generator", warn);
  warnOfLeftOut(netlist, netlist.cells, "behavioural cell", warn);
  const isMentioned = new Uint8Array(countOf(netlist.nodes));
  const mention = (...nodes: number[]): string => {
    for (const node of nodes) isMentioned[node] = 1;
    return nodes.map((node) => names.of(node)).join(" ");
  };

  const isNmos =
    transistors.type.includes(TransistorType.depletion) && !transistors.type.includes(TransistorType.p);
  yield `| units: 100 tech: ${isNmos ? "nmos" : "scmos"} format: MIT`;
  yield "| flattened by Tarragon";
  const letters = isNmos ? "epd" : "npd";
  const { type, gate, source, drain, length, width, x, y } = transistors;
  for (let row = 0; row < type.length; row++) {
    const position = Number.isFinite(x[row] + y[row]) ? ` ${tidy(x[row], 7)} ${tidy(y[row], 7)}` : "";
    const nodes = mention(gate[row], source[row], drain[row]);
    yield `${letters[type[row]]} ${nodes} ${tidy(length[row])} ${tidy(width[row])}${position}`;
  }
  for (const [row, ohms] of resistors.ohms.entries()) {
    yield `r ${mention(resistors.positive[row], resistors.negative[row])} ${tidy(ohms)}`;
  }
  for (const [row, femtofarads] of capacitors.femtofarads.entries()) {
    yield `C ${mention(capacitors.positive[row], capacitors.negative[row])} ${tidy(femtofarads)}`;
  }
  // A node exists only by being mentioned, and a script may want even one that nothing touches.
  for (const [node, is] of isMentioned.entries())
    if (!is && !given.has(node)) yield `C ${names.of(node)} Gnd 0`;
  for (const [name, node] of otherNames(netlist, given.keys())) {
    const supply = supplyNamed(name);
    const isFree = supply
      ? supply === supplyNamed(names.of(node)) && !/^(vdd|gnd)$/i.test(name)
      : legal(name) === name && names.claim(name);
    if (isFree) yield `= ${names.of(node)} ${name}`;
  }
}

/** A lone bar would begin a comment, and `g=` a label. */
function legal(name: string): string {
  return name.replace(/[\s\p{C}]|^\||(?<=^[gsd])=/gu, "_");
}

/** The format knows its supplies by their names alone. */
function supplyNames(netlist: Netlist, warn: Warn): Map<number, string> {
  const names = new Map<number, string>();
  for (const { node, level, volts } of netlist.fixed) {
    if (level !== Level.unknown) names.set(node, level === Level.high ? "Vdd" : "Gnd");
    else
      warn(`this format has no supply of ${tidy(volts)} V, so nothing drives '${nodeName(netlist, node)}'`);
  }
  return names;
}

function* otherNames(netlist: Netlist, supplies: Iterable<number>): Iterable<[string, number]> {
  const { aliases, texts } = netlist;
  for (const node of supplies) yield [nodeName(netlist, node), node];
  for (const [row, instance] of aliases.instance.entries()) {
    if (instance === topInstance) yield [texts[aliases.name[row]], aliases.node[row]];
  }
}
