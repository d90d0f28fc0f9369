import { getOrMake } from "../../base/remember";
import type { Place } from "../../source/source-file";
import { Groups } from "../../base/groups";
import { countOf, type Element, type Elements, type Netlist, topInstance } from "./netlist";

/** What stands before the name of everything in an instance: `a/b/`, or nothing at the top. */
export function pathOf({ instances, texts }: Netlist, instance: number): string {
  let path = "";
  for (let inner = instance; inner !== topInstance; inner = instances.instance[inner]) {
    path = `${texts[instances.name[inner]]}/${path}`;
  }
  return path;
}

/** A row of a table, in the form that cells and generators have. */
export function elementAt(netlist: Netlist, table: Elements, row: number): Element {
  return { name: netlist.texts[table.name[row]], instance: table.instance[row], place: table.place[row] };
}

export function flatName(netlist: Netlist, { name, instance }: Element): string {
  return pathOf(netlist, instance) + name;
}

export function nodeName(netlist: Netlist, node: number): string {
  return flatName(netlist, elementAt(netlist, netlist.nodes, node));
}

export function placeAt({ places, texts }: Netlist, place: number): Place | undefined {
  if (places.line[place] === 0) return undefined;
  return { file: texts[places.file[place]], line: places.line[place], column: places.column[place] };
}

/** The nodes of a bus, the leftmost first. */
export function busNodes({ buses, busMembers }: Netlist, bus: number): number[] {
  const first = buses.firstMember[bus];
  return [...busMembers.node.subarray(first, first + buses.width[bus])];
}

/** Thyme's `$` signs are no part of a name. */
export function unquoted(name: string): string {
  return /^\$[^$]+\$$/.test(name) ? name.slice(1, -1) : name;
}

type NamedTable = "instances" | "nodes" | "aliases" | "buses" | "transistors";

/** Finds things by their flat names. It indexes an instance only once it is asked about that one. */
export class NetlistNames {
  private readonly groups = new Map<NamedTable, Groups>();
  private readonly indexes = new Map<string, Map<string, number>>();

  constructor(readonly netlist: Netlist) {}

  /** A node by its name, an alias, or a terminal that it is bound to. The name is relative to `from`. */
  findNode(name: string, from = topInstance): number | undefined {
    const node = this.descend(name, from, (instance, local) => {
      const alias = this.findLocal("aliases", instance, local);
      return alias === undefined
        ? this.findLocal("nodes", instance, local)
        : this.netlist.aliases.node[alias];
    });
    // A global is labelled `Vdd!` in a layout, and Magic may drop the mark as it writes the netlist.
    return node ?? (/[^!]!$/.test(name) ? this.findNode(name.slice(0, -1), from) : undefined);
  }

  /** The nodes of a declared range, by `a{7:0}` or just `a`. */
  findBus(name: string, from = topInstance): number[] | undefined {
    const bus = this.descend(name, from, (instance, local) => this.findLocal("buses", instance, local));
    return bus === undefined ? undefined : busNodes(this.netlist, bus);
  }

  findInstance(name: string, from = topInstance): number | undefined {
    return this.descend(name, from, (instance, local) => this.findLocal("instances", instance, local));
  }

  /** The rows of a table that stand directly in an instance. */
  rowsIn(table: NamedTable, instance: number): Uint32Array {
    const groups =
      this.groups.get(table) ?? Groups.ofRows(countOf(this.netlist.instances), this.netlist[table].instance);
    this.groups.set(table, groups);
    const { buffer, byteOffset, length } = groups.of(instance);
    const rows = new Uint32Array(buffer, byteOffset, length);
    return table === "instances" && instance === topInstance ? rows.subarray(1) : rows;
  }

  /** Every name that `findNode` knows, with its node: the nodes' own names first. */
  *all(): Iterable<[name: string, node: number]> {
    const { netlist } = this;
    for (let node = 0; node < countOf(netlist.nodes); node++) yield [nodeName(netlist, node), node];
    for (const [alias, node] of netlist.aliases.node.entries()) {
      yield [flatName(netlist, elementAt(netlist, netlist.aliases, alias)), node];
    }
  }

  /** A name may itself hold slashes, so at each level the whole rest is tried before any part of it. */
  private descend(
    name: string,
    from: number,
    find: (instance: number, local: string) => number | undefined,
  ): number | undefined {
    let instance = from;
    let start = 0;
    let found = find(instance, name);
    for (const { index: slash } of name.matchAll(/\//g)) {
      if (found !== undefined) break;
      const child = this.findLocal("instances", instance, name.slice(start, slash));
      if (child === undefined) continue;
      [instance, start] = [child, slash + 1];
      found = find(instance, name.slice(start));
    }
    return found;
  }

  private findLocal(table: NamedTable, instance: number, name: string): number | undefined {
    const key = `${table} ${instance}`;
    const index = getOrMake(this.indexes, key, () => this.index(table, instance));
    return index.get(this.keyOf(name));
  }

  private index(table: NamedTable, instance: number): Map<string, number> {
    const index = new Map<string, number>();
    for (const row of this.rowsIn(table, instance)) {
      const key = this.keyOf(this.netlist.texts[this.netlist[table].name[row]]);
      index.set(key, row);
      if (table !== "buses") continue;
      const stem = this.keyOf(key.replace(/\{[^{]*$/, ""));
      if (!index.has(stem)) index.set(stem, row);
    }
    return index;
  }

  /** The same for every spelling of a name. */
  keyOf(name: string): string {
    return this.netlist.ignoresCase ? unquoted(name).toLowerCase() : unquoted(name);
  }
}
