/**
 * Verilog's switches have no delay and, in most simulators, its nets keep no charge. So each node has a twin that
 * follows it a picosecond later. The twin works the gates, which gives our unit delay, and drives its node back
 * more feebly than any switch does, which gives stored charge.
 *
 * Verilog also has few strengths. Ours count only among devices that can meet, so they are fitted to its ladder one
 * component at a time: supply, strong and pull for the switches, weak and medium for charge.
 */
import { Channels, type Component } from "../netlist/channels";
import { classOf, defaultClassOptions, lowestClass } from "../netlist/classes";
import { type Generator, Level, type Netlist, topInstance, TransistorType } from "../netlist/netlist";
import { tidy } from "../netlist/numbers";
import { drawnCapacitancesOf, type Resistances, resistancesOf } from "../parameters/electrical";
import { genericParameters } from "../parameters/generic";
import type { Parameters } from "../parameters/parameters";
import { identifier, legal } from "./verilog-names";
import { NodeNames, type Warn, warnOfLeftOut, oneLine } from "./writer";

export function writeVerilog(
  netlist: Netlist,
  warn: Warn,
  parameters = genericParameters(netlist),
): Iterable<string> {
  warnOfLeftOut(netlist, netlist.cells, "behavioural cell", warn);
  return new VerilogWriter(netlist, warn, parameters).lines();
}

/** Puts the usual sizes of transistor at the bottom of a class. */
const squareOhms = 12e3;
const fightsNote =
  "Verilog's switches do not weaken in series, so where outputs fight through pass transistors it may give X and a run a level";
const bits = ["1'b0", "1'b1", "1'bx"];

class VerilogWriter {
  private readonly channels: Channels;
  private readonly names: NodeNames;
  private readonly sizes: Float64Array;
  private readonly resistances: Resistances;
  private readonly generated: Set<number>;
  private readonly twins = new Map<number, string>();

  constructor(
    private readonly netlist: Netlist,
    private readonly warn: Warn,
    parameters: Parameters,
  ) {
    this.channels = new Channels(netlist);
    this.names = new NodeNames(netlist, { legal, ignoresCase: false }, warn);
    this.sizes = drawnCapacitancesOf(netlist, parameters).map((femtofarads) =>
      classOf(femtofarads, defaultClassOptions),
    );
    this.resistances = resistancesOf(netlist, parameters);
    this.generated = new Set(netlist.generators.map(({ node }) => node));
  }

  *lines(): Iterable<string> {
    const { netlist, channels } = this;
    const nodes = [...netlist.nodes.instance.keys()];
    const ports = nodes.filter((node) => this.isPort(node));
    yield `// ${oneLine(netlist.title)}, flattened by Tarragon`;
    yield '`begin_keywords "1364-2005"';
    yield "`timescale 1ps / 1fs";
    yield `module ${identifier(legal(netlist.title).replace(/\W/g, "_"))} (`;
    for (const node of ports)
      yield `  ${this.directionOf(node)} ${this.name(node)}${node === ports.at(-1) ? "" : ","}`;
    yield ");";
    for (const node of nodes) yield* this.declare(node);
    for (const generator of netlist.generators) yield* this.generator(generator);
    let hasFights = false;
    for (const component of channels.components()) {
      hasFights ||= component.nodes.filter((node) => this.isCmosOutput(node)).length > 1;
      yield* this.switches(component);
      yield* this.charges(component);
    }
    if (hasFights) this.warn(fightsNote);
    yield "endmodule";
    yield "`end_keywords";
  }

  private isCmosOutput(node: number): boolean {
    const types = this.channels.at(node).map((one) => this.channels.typeOf(one));
    return types.includes(TransistorType.n) && types.includes(TransistorType.p);
  }

  private isPort(node: number): boolean {
    return this.netlist.nodes.instance[node] === topInstance && this.channels.supplyLevel(node) === undefined;
  }

  private directionOf(node: number): string {
    if (this.generated.has(node)) return "output";
    return this.channels.at(node).length > 0 ? "inout" : "input";
  }

  private *declare(node: number): Iterable<string> {
    const level = this.channels.supplyLevel(node);
    if (level === Level.unknown) yield `  wire ${this.name(node)} = 1'bx;`;
    else if (level !== undefined) yield `  supply${level} ${this.name(node)};`;
    else if (!this.isPort(node)) yield `  wire ${this.name(node)};`;
    // A node with no capacitance works no gate, and any other node overwrites its charge.
    const holdsCharge = level === undefined && this.sizes[node] !== lowestClass && !this.generated.has(node);
    if (!holdsCharge || this.channels.at(node).length === 0) return;
    this.twins.set(node, this.helper(node, "held"));
    yield `  wire #1 ${this.twins.get(node)} = ${this.name(node)};`;
  }

  private *generator({ node, on, off, onFs, offFs, periodFs, steps, repeat }: Generator): Iterable<string> {
    const source = this.helper(node, "source");
    const after = (femtoseconds: number, level: Level): string =>
      `#${picoseconds(femtoseconds)} ${source} = ${bits[level]};`;
    yield `  reg ${source} = ${bits[(onFs === 0 ? on : off).level]};`;
    yield `  assign (supply0, supply1) ${this.name(node)} = ${source};`;
    if (steps) {
      const delays = steps.map(({ atFs, level }, index) =>
        after(atFs - (steps[index - 1]?.atFs ?? 0), level),
      );
      const first = repeat ? steps.findIndex(({ atFs }) => atFs >= repeat.fromFs) : -1;
      const again =
        repeat &&
        first >= 0 &&
        after(steps[first].atFs + repeat.periodFs - steps[steps.length - 1].atFs, steps[first].level);
      const loop = again ? `forever begin ${[again, ...delays.slice(first + 1)].join(" ")} end` : "";
      yield `  initial begin ${delays.join(" ")} ${loop} end`;
    }
    if (onFs === undefined) return;
    const fall = offFs === undefined ? "" : after(offFs - onFs, off.level);
    const rest =
      periodFs === undefined
        ? fall
        : `forever begin ${fall} ${after(periodFs + onFs - (offFs ?? 0), on.level)} end`;
    yield `  initial begin ${after(onFs, on.level)} ${rest} end`;
  }

  private *switches({ switches }: Component): Iterable<string> {
    const { channels } = this;
    const isPass = (one: number): boolean =>
      channels.endsOf(one).every((end) => channels.supplyLevel(end) === undefined);
    const strengths = this.strengthsOf(switches);
    const passes = strengths.filter((strength, index) => strength !== lowestClass && isPass(switches[index]));
    const weakestPass = passes.reduce((a, b) => Math.min(a, b), Infinity);
    const strong = aboveWidestGap(strengths.filter((strength) => strength <= weakestPass));
    for (const [index, one] of switches.entries()) {
      const isWeak = strengths[index] < strong || strengths[index] === lowestClass;
      if (isPass(one)) yield this.pass(one, isWeak);
      else yield this.pull(one, isWeak ? "pull" : strengths[index] > weakestPass ? "supply" : "strong");
    }
  }

  /** As classes a factor of 2 wide. The fingers of one device all get the strength of the whole. */
  private strengthsOf(switches: readonly number[]): number[] {
    const { channels } = this;
    const keyOf = (one: number): string =>
      `${channels.typeOf(one)} ${channels.gateOf(one)} ${channels.endsOf(one).sort().join()}`;
    const totals = new Map<string, number>();
    for (const one of switches) totals.set(keyOf(one), (totals.get(keyOf(one)) ?? 0) + 1 / this.ohmsOf(one));
    return switches.map((one) =>
      channels.typeOf(one) === TransistorType.depletion
        ? lowestClass
        : classOf(squareOhms * (totals.get(keyOf(one)) ?? 0), defaultClassOptions),
    );
  }

  /** One on a supply passes that level. Any other counts at its best. */
  private ohmsOf(one: number): number {
    const { high, low } = this.resistances;
    const levels = this.channels.endsOf(one).map((end) => this.channels.supplyLevel(end));
    if (levels.includes(Level.high)) return high[one];
    return levels.includes(Level.low) ? low[one] : Math.min(high[one], low[one]);
  }

  private pass(one: number, isWeak: boolean): string {
    const ends = this.channels.endsOf(one).map((end) => this.name(end));
    const control = this.controlOf(one);
    const kind = control ? `tranif${this.channels.levelThatOpens(one)}` : "tran";
    return `  ${isWeak ? "r" : ""}${kind} (${[...ends, ...(control ? [control] : [])].join(", ")});`;
  }

  /** Nothing flows back into a supply, so a device on one needs to work only one way. */
  private pull(one: number, strength: "supply" | "strong" | "pull"): string {
    const { channels } = this;
    const ends = channels.endsOf(one);
    if (channels.supplyLevel(ends[0]) !== undefined) ends.reverse();
    const terminals = [...ends.map((end) => this.name(end)), this.controlOf(one) ?? bits[1]].join(", ");
    if (strength === "supply")
      return `  bufif${channels.levelThatOpens(one)} (supply0, supply1) (${terminals});`;
    return `  ${strength === "pull" ? "r" : ""}${channels.typeOf(one) === TransistorType.p ? "p" : "n"}mos (${terminals});`;
  }

  private *charges({ nodes }: Component): Iterable<string> {
    const holders = nodes.filter((node) => this.twins.has(node));
    const large = aboveWidestGap(holders.map((node) => this.sizes[node]));
    for (const node of holders) {
      const name = this.name(node);
      const twin = this.twins.get(node);
      if (this.sizes[node] >= large) yield `  assign (weak0, weak1) ${name} = ${twin};`;
      else {
        // No driver can be given the strength `medium`, but a resistive switch makes it out of `weak`.
        const charge = this.helper(node, "charge");
        yield `  wire (weak0, weak1) ${charge} = ${twin};`;
        yield `  rnmos (${name}, ${charge}, 1'b1);`;
      }
    }
  }

  private controlOf(one: number): string | undefined {
    const gate = this.channels.gateOf(one);
    return gate === undefined ? undefined : (this.twins.get(gate) ?? this.name(gate));
  }

  private helper(node: number, role: string): string {
    return identifier(this.names.fresh(`${this.names.of(node)}$${role}`));
  }

  private name(node: number): string {
    return identifier(this.names.of(node));
  }
}

/** The least of the upper group, when classes are parted in two where they lie furthest apart. */
function aboveWidestGap(classes: readonly number[]): number {
  const sorted = [...new Set(classes)].sort((a, b) => a - b);
  let above = sorted[0];
  let widest = 0;
  for (let index = 1; index < sorted.length; index++) {
    const gap = sorted[index] - sorted[index - 1];
    if (gap > widest) [above, widest] = [sorted[index], gap];
  }
  return above;
}

function picoseconds(femtoseconds: number): string {
  return tidy(femtoseconds / 1000, 16);
}
