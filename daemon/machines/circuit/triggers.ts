// What each kind of trigger means on a circuit.
import { countOf, type Elements, type Netlist } from "../../../language/circuit/netlist/netlist";
import { linesInFile } from "../../../language/circuit/stimulus/queries";
import type { EventKind } from "../inspector";
import type { Outcome } from "../machine";
import type { Trigger } from "../trigger";
import { isWord, type Word } from "./names";
import { X } from "./network/signals";
import type { CircuitContext } from "./context";
import { digitOf } from "./values";

export const eventKinds: readonly EventKind[] = [
  { id: "assertion", label: "Circuit: failed assertion", stopsByDefault: true },
  { id: "oscillation", label: "Circuit: oscillation", stopsByDefault: true },
  { id: "race", label: "Circuit: race", stopsByDefault: false },
  { id: "contest", label: "Circuit: close contest", stopsByDefault: false },
  { id: "unknown", label: "Circuit: a node becomes X", stopsByDefault: false },
  { id: "cell", label: "Circuit: a behavioural cell asks to stop", stopsByDefault: true },
];

/** These two end steps, and are not offered as breakpoints. */
export const lineBegins: Trigger = { kind: "event", event: "lineBegins" };
export const commandsDone: Trigger = { kind: "event", event: "commandsDone" };

/** Something other than a change of level that a sub-step brought about. */
export type CircuitEvent =
  | {
      readonly kind: "assertion" | "oscillation" | "race" | "contest" | "cell" | "commandsDone";
      readonly name: string;
      readonly message: string;
    }
  | { readonly kind: "write"; readonly name: string; readonly from: string; readonly to: string };

/** False if a trigger does not fire; if it does, it may have something to say. */
type Test = (happenings: readonly CircuitEvent[]) => boolean | string;

/** Triggers made ready for a run: what the simulator must watch for, and a test for each. */
export class CircuitTriggers {
  readonly nodes = new Set<number>();
  readonly words: Word[] = [];
  watchesUnknown = false;
  watchesEveryWave = false;
  /** The node that the latest firing was about. */
  focus: number | undefined;
  private readonly tests: readonly Test[];

  constructor(
    readonly triggers: readonly Trigger[],
    private readonly context: CircuitContext,
  ) {
    this.tests = triggers.map((trigger) => this.testFor(trigger));
  }

  check(happenings: readonly CircuitEvent[]): Outcome | undefined {
    let fired: number[] | undefined;
    let detail: string | undefined;
    this.focus = undefined;
    for (let index = 0; index < this.tests.length; index++) {
      const result = this.tests[index](happenings);
      if (result === false) continue;
      (fired ??= []).push(index);
      if (result !== true) detail ??= result;
    }
    return fired && { reason: "triggered", fired, ...(detail !== undefined && { detail }) };
  }

  private testFor(trigger: Trigger): Test {
    const { context } = this;
    switch (trigger.kind) {
      case "subStep":
        this.watchesEveryWave = true;
        return () => true;
      case "statement":
        return () =>
          context.atRest &&
          !hasOnlyReadCommand(context) &&
          context.driver.depth < (trigger.maxDepth ?? Infinity);
      case "line":
        return this.lineTest(trigger.file, trigger.line);
      case "change":
      case "write": {
        const holder = context.names.holder(trigger.name);
        return isWord(holder) ? this.wordTest(holder, trigger.kind) : this.nodesTest(holder.nodes);
      }
      case "event":
        return this.eventTest(trigger.event);
      case "function":
      case "address":
        return () => false;
    }
  }

  private lineTest(file: string, line: number): Test {
    const { context } = this;
    const { driver } = context;
    if (!linesInFile(driver.stimulus, file).includes(line))
      return this.nodesTest(nodesOnLines(context, file, (candidate) => candidate === line).nodes);
    return () => {
      const place = context.atRest && driver.beginsLine ? driver.place : undefined;
      return place?.line === line && place.file === file;
    };
  }

  private nodesTest(nodes: readonly number[]): Test {
    const { context } = this;
    const wanted = new Set(nodes);
    for (const node of nodes) this.nodes.add(node);
    return () => {
      const change = context.changes().find(({ node }) => wanted.has(node));
      if (!change) return false;
      this.focus ??= change.node;
      return `${context.circuit.nameOf(change.node)} went from ${digitOf(change.from)} to ${digitOf(change.to)}`;
    };
  }

  private wordTest(word: Word, kind: "change" | "write"): Test {
    this.words.push(word);
    return (happenings) =>
      happenings.some(
        (it) => it.kind === "write" && it.name === word.name && (kind === "write" || it.from !== it.to),
      );
  }

  private eventTest(event: string): Test {
    const { context } = this;
    if (event === "unknown") return this.unknownTest();
    if (event === "lineBegins") return () => context.atRest && context.driver.beginsCommand;
    return (happenings) => {
      const happening = happenings.find(({ kind }) => kind === event);
      return happening !== undefined && happening.kind !== "write" && (happening.message || true);
    };
  }

  private unknownTest(): Test {
    const { context } = this;
    this.watchesUnknown = true;
    return () => {
      const lost = context.changes().filter(({ to }) => to === X);
      if (lost.length === 0) return false;
      this.focus ??= lost[0].node;
      return `${context.circuit.listOf(lost.map(({ node }) => node))} became X`;
    };
  }
}

/** Tcl has read a command such as `s`, and nothing has come of it yet. To stop here would be to stop twice. */
function hasOnlyReadCommand({ driver }: CircuitContext): boolean {
  return driver.isAtStart && !driver.beginsCommand;
}

/**
 * A netlist's line is "reached" when what it describes switches: the gate of a transistor, else the terminals of an
 * instance, else a node that it declares. This finds them for the first line that `isWanted` and has any.
 */
export function nodesOnLines(
  { circuit }: CircuitContext,
  file: string,
  isWanted: (line: number) => boolean,
): { line: number; nodes: number[] } {
  const { netlist, names, network } = circuit;
  const lineAt = linesIn(netlist, file, isWanted);
  let found = { line: Infinity, nodes: new Array<number>() };
  const search = (table: Elements, nodesAt: (row: number) => Iterable<number>): void => {
    const earlier = found;
    for (let row = 0; row < countOf(table); row++) {
      const line = lineAt(table.place[row]);
      if (line > found.line || line === earlier.line) continue;
      const nodes = [...nodesAt(row)].filter((node) => !network.fixed.has(node));
      if (nodes.length > 0 && line < found.line) found = { line, nodes: [] };
      for (const node of nodes) found.nodes.push(node);
    }
  };
  search(netlist.transistors, (row) => [netlist.transistors.gate[row]]);
  search(netlist.instances, (row) =>
    names.rowsIn("aliases", row).map((alias) => netlist.aliases.node[alias]),
  );
  search(netlist.nodes, (row) => [row]);
  return found;
}

/** The line of a place, or infinity if it is not wanted. */
function linesIn(
  { places, texts }: Netlist,
  file: string,
  isWanted: (line: number) => boolean,
): (place: number) => number {
  const text = texts.indexOf(file);
  return (place) =>
    places.file[place] === text && places.line[place] > 0 && isWanted(places.line[place])
      ? places.line[place]
      : Infinity;
}
