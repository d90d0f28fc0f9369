import { Conduction, conductionOf, X } from "../../network/signals";
import type { Change } from "../engine";
import { NodeSet } from "../node-set";
import type { Drives } from "../ports";
import { Solver } from "../solver";
import type { Layout } from "./layout";
import { OpenChannels } from "./open-channels";
import { blankTable, channelRecord, header, nodeRecord, record, verdict } from "./records";

/** Gives the plain solver what neither a table nor generated code could settle, and fills the tables from it. */
export class Fallback {
  private readonly bytes: Uint8Array;
  private readonly openChannels: OpenChannels;
  private readonly solver: Solver;
  private readonly solved: NodeSet;
  private changes: Change[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly levels: Uint8Array,
    private readonly drives: Drives,
  ) {
    this.bytes = new Uint8Array(layout.memory.buffer);
    this.openChannels = new OpenChannels(layout.network);
    this.solver = new Solver(layout.network, levels, drives, this.openChannels);
    this.solved = new NodeSet(layout.network.nodeCount);
  }

  /** What must change because of the records that the kernel has listed. No level is stored yet. */
  solveDoubts(doubtsEnd: number): Change[] {
    const { layout } = this;
    this.changes = [];
    this.solved.clear();
    for (let at = layout.map.doubts; at < doubtsEnd; at += 4) this.trackChannel(layout.read(at));
    for (let at = layout.map.doubts; at < doubtsEnd; at += 4) this.solveRecord(layout.read(at));
    return this.changes;
  }

  /** Only a component that is always solved here has all its events seen here. The others' channels stay open. */
  private trackChannel(address: number): void {
    const { layout } = this;
    if (layout.planAt(layout.read(address, record.owner)).kind !== "plain" || !this.isChannel(address))
      return;
    const { types, gates } = layout.network.transistors;
    const transistor = layout.read(address, channelRecord.transistor);
    const conduction = conductionOf(types[transistor], this.levels[gates[transistor]]);
    this.openChannels.set(transistor, conduction !== Conduction.off);
  }

  private isChannel(address: number): boolean {
    const { layout } = this;
    const component = layout.read(layout.read(address, record.owner), header.component);
    return layout.indexOfNodeAt(address) >= layout.components.nodes.sizeOf(component);
  }

  private solveRecord(address: number): void {
    const { layout } = this;
    if (layout.read(address, record.owner) === address) this.solveComponent(address);
    else if (this.isChannel(address)) this.solveEnds(layout.read(address, channelRecord.transistor));
    else this.solveNode(layout.read(address, nodeRecord.node));
  }

  private solveComponent(owner: number): void {
    const { starts, items } = this.layout.components.nodes;
    const component = this.layout.read(owner, header.component);
    if (this.solved.has(items[starts[component]])) return;
    const firstChange = this.changes.length;
    for (let at = starts[component]; at < starts[component + 1]; at++) this.solveVicinityOf(items[at]);
    if (this.layout.read(owner, header.table) === blankTable.address) return;
    this.fillTable(this.layout.read(owner, record.key), this.changes.slice(firstChange));
  }

  private fillTable(key: number, changes: readonly Change[]): void {
    if (changes.some(({ to }) => to === X)) return;
    let flips = 0;
    for (const { node } of changes) flips |= 1 << this.layout.indexOfNodeAt(this.layout.nodeRecords[node]);
    this.bytes[key] = verdict.known | flips;
    // The new levels are steady, and the kernel counts on knowing it when it takes its second look.
    this.bytes[key ^ flips] = verdict.known;
  }

  private solveNode(node: number): void {
    this.solveVicinityOf(node);
    // An ideal source is a vicinity by itself, so solving it has not reached the nodes that it drives.
    if (this.drives.ranks[node] !== this.layout.network.infinite) return;
    const { starts, ends, items } = this.openChannels;
    for (let at = starts[node]; at < ends[node]; at++) this.solveEnds(items[at]);
  }

  private solveEnds(transistor: number): void {
    this.solveVicinityOf(this.layout.network.transistors.sources[transistor]);
    this.solveVicinityOf(this.layout.network.transistors.drains[transistor]);
  }

  private solveVicinityOf(node: number): void {
    if (!this.layout.components.isFixed(node)) this.solver.findChanges(node, this.solved, this.changes);
  }
}
