import { hasEnding, verilogEndings } from "../../../language/circuit/reader/endings";
import { nodeName, placeAt } from "../../../language/circuit/netlist/names";
import { editorWith } from "../../../language/circuit/resolve/editor-settings";
import { roleOf } from "../../../language/circuit/resolve/files";
import { resolveCircuit } from "../../../language/circuit/resolve/resolve";
import { looksStructural } from "../../../language/circuit/verilog/parse";
import { Diagnostics } from "../../../language/source/diagnostics";
import { placeOf } from "../../../language/source/source-file";
import type { Outcome } from "../machine";
import type { Point } from "../point";
import { type Candidate, type Coverable, type Meter, runByMoments, type Testing } from "../testing";
import type { CircuitDesign } from "./design";
import { CircuitMachine } from "./machine";
import { H, L } from "./network/signals";

/** A script that calls another may have its checks there. */
const checkingCommand = /^(?:[^|#\n]*[;{])?[^\S\n]*(assert\s|assertWhen\s|until\s|error\s|source\s|@)/im;

export const circuitTesting: Testing<CircuitDesign> = {
  // A test is named after its stimulus, since a netlist may have many.
  hasChecks({ program, stimulus, ...rest }) {
    if (!stimulus && !isScriptWithNetlist({ program, ...rest })) return false;
    const { path, text } = stimulus ?? program;
    return /\.oracle$/i.test(path) || checkingCommand.test(text);
  },
  meter: (design) => new CircuitMeter(design),
};

/** One whose comment is faulty counts, so that a suite shows it as broken and does not pass without it. */
function isScriptWithNetlist({ program: { path }, editorSettings, loader }: Candidate): boolean {
  if (roleOf(path) !== "script") return false;
  const given = { program: path, editor: editorWith(editorSettings) };
  const { netlist, statedAt } = resolveCircuit(given, { loader, diagnostics: new Diagnostics() });
  if (statedAt || netlist === undefined) return statedAt !== undefined;
  // Verilog of the same name is as likely the source from which the script's netlist was made.
  return !hasEnding(netlist, verilogEndings) || looksStructural(loader.require(netlist));
}

const bothLevels = (1 << L) | (1 << H);

/** A node has toggled once it has settled at 0 and at 1. A glitch does not count, nor does leaving X. */
export class ToggleTally {
  /** For each node, a bit for each level at which it has settled. */
  private readonly seen: Uint8Array;
  private notedMoment = -1;

  constructor(private readonly machine: CircuitMachine) {
    this.seen = new Uint8Array(machine.circuit.levels.length);
  }

  /** To be called at rest, after each moment. */
  note(): void {
    const { seen, machine } = this;
    if (machine.point.moment === this.notedMoment) return;
    this.notedMoment = machine.point.moment;
    const { levels } = machine.circuit;
    for (let node = 0; node < seen.length; node++) seen[node] |= 1 << levels[node];
  }

  result(): Coverable[] {
    const { netlist, network } = this.machine.circuit;
    return Array.from(netlist.nodes.place).flatMap((row, node) => {
      const place = placeAt(netlist, row);
      if (!place || network.fixed.has(node)) return [];
      const isCovered = (this.seen[node] & bothLevels) === bothLevels;
      return { file: place.file, line: place.line, node: nodeName(netlist, node), isCovered };
    });
  }
}

class CircuitMeter implements Meter {
  readonly machine: CircuitMachine;
  private readonly toggles: ToggleTally;

  constructor(private readonly design: CircuitDesign) {
    this.machine = new CircuitMachine(design, "compiled");
    if (this.machine.driver.tcl) this.machine.driver.tcl.visited = new Set();
    this.toggles = new ToggleTally(this.machine);
  }

  advance(until: Point): Outcome {
    return runByMoments(this.machine, 10, until, () => this.toggles.note());
  }

  result(): Coverable[] {
    return [...this.lines(), ...this.tclLines(), ...this.toggles.result()];
  }

  private tclLines(): Coverable[] {
    const { sources, program } = this.design.stimulus;
    const places = Array.from(this.machine.driver.tcl?.visited ?? [], placeOf);
    const visited = new Set(places.map(({ file, line }) => `${file}:${line}`));
    return (program?.files ?? []).flatMap(({ lines }, source) => {
      const { file } = sources[source];
      return lines.map((line) => ({ file, line, isCovered: visited.has(`${file}:${line}`) }));
    });
  }

  /** A plain script has no branches, so it has run up to where it stands. */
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
}
