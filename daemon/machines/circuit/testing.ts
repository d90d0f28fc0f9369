import { nodeName, placeAt } from "../../../language/netlist/names";
import { isStimulusPath, netlistBeside } from "../../../language/stimulus/read";
import type { Outcome } from "../machine";
import { earlierOf, endOf, type Point } from "../point";
import type { Coverable, Meter, Testing } from "../testing";
import type { CircuitDesign } from "./design";
import { CircuitMachine } from "./machine";
import { H, L } from "./network/signals";

/** A script that calls another may have its checks there. */
const checkingCommand = /^[^\S\n]*(assert\s|until\s|@)/im;

export const circuitTesting: Testing<CircuitDesign> = {
  // A test is named after its stimulus, since a netlist may have many.
  hasChecks({ program, stimulus, loader }) {
    if (!stimulus && !(isStimulusPath(program.path) && netlistBeside(program.path, loader))) return false;
    const { path, text } = stimulus ?? program;
    return /\.oracle$/i.test(path) || checkingCommand.test(text);
  },
  meter: (design) => new ToggleMeter(design),
};

const bothLevels = (1 << L) | (1 << H);

/** A node has toggled once it has settled at 0 and at 1. A glitch does not count, nor does leaving X. */
class ToggleMeter implements Meter {
  readonly machine: CircuitMachine;
  /** For each node, a bit for each level at which it has settled. */
  private readonly seen: Uint8Array;

  constructor(private readonly design: CircuitDesign) {
    this.machine = new CircuitMachine(design, "compiled");
    this.seen = new Uint8Array(this.machine.circuit.levels.length);
  }

  advance(until: Point): Outcome {
    const { machine, seen } = this;
    const isLastMoment = machine.point.moment + 1 >= until.moment;
    const outcome = machine.run({ until: earlierOf(until, endOf(machine.point.moment + 1)) });
    const { levels } = machine.circuit;
    for (let node = 0; node < seen.length; node++) seen[node] |= 1 << levels[node];
    return outcome.reason === "reached" && !isLastMoment ? { reason: "yielded" } : outcome;
  }

  result(): Coverable[] {
    return [...this.lines(), ...this.nodes()];
  }

  /** A script has no branches, so it has run up to where it stands. */
  private lines(): Coverable[] {
    const { sources, lines } = this.design.stimulus;
    const exit = lines.findIndex(({ action }) => action.kind === "exit");
    const done = Math.min(this.machine.driver.cursor.index, exit < 0 ? Infinity : exit + 1);
    return lines.map(({ source, line }, index) => ({
      file: sources[source].file,
      line,
      isCovered: index < done,
    }));
  }

  private nodes(): Coverable[] {
    const { netlist, network } = this.machine.circuit;
    return Array.from(netlist.nodes.place).flatMap((row, node) => {
      const place = placeAt(netlist, row);
      if (!place || network.fixed.has(node)) return [];
      const isCovered = (this.seen[node] & bothLevels) === bothLevels;
      return { file: place.file, line: place.line, node: nodeName(netlist, node), isCovered };
    });
  }
}
