import { counted } from "../../base/counting";
import { Channels } from "../netlist/channels";
import { flatName, nodeName } from "../netlist/names";
import { Level, type Netlist, TransistorType } from "../netlist/netlist";
import { tidy } from "../netlist/numbers";
import { isBlackBox } from "../reader/sampler";
import { drawnCapacitancesOf } from "../parameters/electrical";
import { genericParameters } from "../parameters/generic";

const namesShown = 4;

/** What a hover says of a node: its capacitance, what drives it, and what it drives. */
export class NodeFacts {
  private readonly channels: Channels;
  private readonly femtofarads: Float64Array;

  constructor(
    readonly netlist: Netlist,
    parameters = genericParameters(netlist),
  ) {
    this.channels = new Channels(netlist);
    this.femtofarads = drawnCapacitancesOf(netlist, parameters);
  }

  about(node: number): string[] {
    const { netlist } = this;
    const supply = netlist.fixed.find((fixed) => fixed.node === node);
    if (supply)
      return [`A supply: fixed at ${tidy(supply.volts)} V, which is ${["low", "high", "X"][supply.level]}.`];
    const isPartial = netlist.cells.some((cell) => isBlackBox(cell) && cell.pins[0].nodes.includes(node));
    const drivers = this.driversOf(node);
    return [
      this.loadOf(node),
      ...(drivers.length > 0 || isPartial ? drivers : ["Nothing in the circuit drives it."]),
      ...(isPartial ? ["This design is large, so instances that repeat others are not counted here."] : []),
    ];
  }

  private loadOf(node: number): string {
    const femtofarads = this.femtofarads[node];
    if (femtofarads === 0) return "No capacitance, so any other node's charge overwrites its own.";
    const gates = this.channels.gatedBy(node).length;
    const size = `${tidy(femtofarads, 4)} fF`;
    return gates === 0 ? `${size}.` : `${size}; the gate of ${counted(gates, "transistor")}.`;
  }

  private driversOf(node: number): string[] {
    const { netlist, channels } = this;
    const switches = channels.at(node);
    const towards = (level?: Level): number[] =>
      switches.filter((one) => channels.supplyLevel(channels.across(one, node)) === level);
    const cells = netlist.cells.filter(
      (cell) => !isBlackBox(cell) && cell.pins.some(({ nodes }) => nodes.includes(node)),
    );
    return [
      sentence(
        "Driven by the generator",
        netlist.generators.filter((one) => one.node === node),
        (one) => flatName(netlist, one),
      ),
      sentence("On a pin of", cells, (cell) => `${flatName(netlist, cell)} (${cell.behaviour})`),
      sentence("Pulled up by", towards(Level.high), (one) => this.describe(one)),
      sentence("Pulled down by", towards(Level.low), (one) => this.describe(one)),
      sentence(
        "Joined",
        towards(undefined),
        (one) => `to ${nodeName(netlist, channels.across(one, node))} by ${this.describe(one)}`,
      ),
    ].flat();
  }

  private describe(one: number): string {
    const { netlist, channels } = this;
    const element = channels.elementOf(one);
    const gate = channels.gateOf(one);
    const name =
      element.name === "" ? `line ${netlist.places.line[element.place]}` : flatName(netlist, element);
    if (gate !== undefined) {
      return `${name} when ${nodeName(netlist, gate)} is ${channels.levelThatOpens(one) === Level.high ? "high" : "low"}`;
    }
    return `${name} (${channels.typeOf(one) === TransistorType.depletion ? "a depletion load" : "a resistor"})`;
  }
}

function sentence<Item>(opening: string, items: readonly Item[], words: (item: Item) => string): string[] {
  const rest = items.length > namesShown ? `; and ${items.length - namesShown} more` : "";
  return items.length === 0 ? [] : [`${opening} ${items.slice(0, namesShown).map(words).join("; ")}${rest}.`];
}
