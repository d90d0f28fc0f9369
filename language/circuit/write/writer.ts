import { counted } from "../../base/counting";
import { flatName, nodeName } from "../netlist/names";
import { countOf, type Element, type Netlist } from "../netlist/netlist";
import type { Parameters } from "../parameters/parameters";

/** Told what a format could not hold as it was. */
export type Warn = (message: string) => void;

/** Yields the lines of a file, without their ends, so that a large one is never held whole. */
export type NetlistWriter = (netlist: Netlist, warn: Warn, parameters?: Parameters) => Iterable<string>;

export interface Spelling {
  /** The nearest thing to a name that the format allows. */
  readonly legal: (name: string) => string;
  readonly ignoresCase: boolean;
  /** Nodes that must have a certain name. */
  readonly given?: ReadonlyMap<number, string>;
  /** Names that mean something of their own in the format. */
  readonly reserved?: readonly string[];
}

const renamingsShown = 10;

/** Gives each node a name of its own in another format, and says which had to change. */
export class NodeNames {
  private readonly names: string[] = [];
  private readonly taken = new Set<string>();
  private readonly clashes = new Map<string, number>();

  constructor(
    netlist: Netlist,
    private readonly spelling: Spelling,
    warn: Warn,
  ) {
    const { given, reserved = [], legal } = spelling;
    for (const name of [...reserved, ...(given?.values() ?? [])]) this.claim(name);
    const awkward: [node: number, name: string][] = [];
    // Those that can keep their names come first, so that no new name takes one of theirs.
    for (let node = 0; node < countOf(netlist.nodes); node++) {
      const name = given?.get(node) ?? nodeName(netlist, node);
      if (!given?.has(node) && !(legal(name) === name && this.claim(name))) awkward.push([node, name]);
      this.names.push(name);
    }
    for (const [node, name] of awkward) this.names[node] = this.fresh(name);
    for (const [node, name] of awkward.slice(0, renamingsShown)) {
      warn(`the node '${name}' is written as '${this.names[node]}'`);
    }
    if (awkward.length > renamingsShown) warn(`${counted(awkward.length, "node")} in all had to be renamed`);
  }

  of(node: number): string {
    return this.names[node];
  }

  /** A legal name like this one that nothing has yet. */
  fresh(wanted: string): string {
    const stem = this.spelling.legal(wanted);
    let name = stem;
    let count = this.clashes.get(stem) ?? 1;
    while (!this.claim(name)) name = `${stem}_${++count}`;
    if (count > 1) this.clashes.set(stem, count);
    return name;
  }

  /** Tells whether the name was free. */
  claim(name: string): boolean {
    const { size } = this.taken;
    return this.taken.add(this.spelling.ignoresCase ? name.toLowerCase() : name).size > size;
  }
}

export function warnOfLeftOut(
  netlist: Netlist,
  elements: readonly Element[],
  noun: string,
  warn: Warn,
): void {
  if (elements.length === 0) return;
  const first = `'${flatName(netlist, elements[0])}'${elements.length > 1 ? " and others" : ""}`;
  warn(`this format has no ${noun}s, so it lacks ${counted(elements.length, noun)} (${first})`);
}

/** Text from a user's file, made fit for a comment of one line. */
export function oneLine(text: string): string {
  return text.replace(/[\p{C}\p{Z}]+/gu, " ");
}
