import { Drive, H, L, type Level, X } from "../../network/signals";
import type { Drives } from "../ports";
import type { CodePlan } from "./elimination";
import type { Layout } from "./layout";
import { register } from "./memory-map";
import { blankTable, event, fanOut, header, levelsOffset, nodeRecord, record } from "./records";
import { highHalf, lowHalf, rungLimit } from "./signal-words";
import { type TablePlan, TableSpace } from "./tables";

/**
 * Keeps the records true to the levels and drives that the host changes. The kernel only ever flips nodes between
 * L and H, so every X comes and goes here: while a component has one, it has neither table nor code.
 */
export class Keys {
  readonly levels: Uint8Array;
  private readonly tables: TableSpace;

  constructor(
    private readonly layout: Layout,
    private readonly drives: Drives,
  ) {
    const { map, memory, network } = layout;
    this.levels = new Uint8Array(memory.buffer, map.levels, network.nodeCount).fill(X);
    this.tables = new TableSpace(map.tables, map.end);
    for (const [node, level] of network.fixed) this.levels[node] = level;
    layout.write(register.eventsEnd, 0, map.events);
  }

  /** Sets a level, and adds the events for the channels that the node gates. */
  setLevel(node: number, to: Level): void {
    const address = this.layout.nodeRecords[node];
    const from = this.levels[node];
    const unknowns = Number(to === X) - Number(from === X);
    const flips = (from === H) !== (to === H);
    this.levels[node] = to;
    if (flips) this.flipLevelBit(address);
    this.refreshSource(node);
    if (unknowns !== 0) this.addUnknowns(address, unknowns);

    const list = this.layout.read(address, nodeRecord.fanOut);
    const eventBytes = this.layout.read(list, fanOut.eventBytes);
    const start = list + fanOut.events + (from === H ? eventBytes : 0);
    for (let at = start; at < start + eventBytes; at += event.bytes) {
      const target = this.layout.read(at, event.target);
      if (unknowns !== 0) this.addUnknowns(target, unknowns);
      this.addEvent(target, flips ? this.layout.read(at, event.amount) : 0);
    }
  }

  noteDriveChanged(node: number): void {
    this.refreshSource(node);
    this.chooseMethod(this.layout.read(this.layout.nodeRecords[node], record.owner));
  }

  /** Has the node solved in the next wave. */
  perturb(node: number): void {
    const { layout } = this;
    const owner = layout.read(layout.nodeRecords[node], record.owner);
    this.addEvent(layout.planAt(owner).kind === "table" ? owner : layout.nodeRecords[node], 0);
    if (layout.read(register.eventsEnd) > layout.map.eventsLimit) this.mergeEvents();
  }

  private addEvent(target: number, amount: number): void {
    const end = this.layout.read(register.eventsEnd);
    this.layout.writeEvent(end, target, amount);
    this.layout.write(register.eventsEnd, 0, end + event.bytes);
  }

  /** Levels may be set any number of times between two waves, but one event for each record will do. */
  private mergeEvents(): void {
    const { layout } = this;
    const amounts = new Map<number, number>();
    for (let at = layout.map.events; at < layout.read(register.eventsEnd); at += event.bytes) {
      const target = layout.read(at, event.target);
      amounts.set(target, (amounts.get(target) ?? 0) + layout.read(at, event.amount));
    }
    layout.write(register.eventsEnd, 0, layout.map.events);
    for (const [target, amount] of amounts) this.addEvent(target, amount);
  }

  private flipLevelBit(address: number): void {
    const { layout } = this;
    const { nodes, transistors } = layout.components;
    const owner = layout.read(address, record.owner);
    const component = layout.read(owner, header.component);
    const index = layout.indexOfNodeAt(address);
    const field =
      layout.plans[component].kind === "table"
        ? record.key
        : levelsOffset(nodes.sizeOf(component), transistors.sizeOf(component), index);
    layout.write(owner, field, layout.read(owner, field) ^ (1 << index));
  }

  private addUnknowns(address: number, change: number): void {
    const owner = this.layout.read(address, record.owner);
    const before = this.layout.read(owner, header.unknowns);
    this.layout.write(owner, header.unknowns, before + change);
    if (before === 0 || before + change === 0) this.chooseMethod(owner);
  }

  private chooseMethod(owner: number): void {
    const { layout } = this;
    const plan = layout.planAt(owner);
    const isKnown = layout.read(owner, header.unknowns) === 0;
    if (plan.kind === "code") layout.write(owner, header.solver, (isKnown && layout.slots.get(plan)) || 0);
    if (plan.kind !== "table") return;
    const table = isKnown ? this.tableFor(plan, layout.read(owner, header.component)) : blankTable.address;
    layout.write(
      owner,
      record.key,
      layout.read(owner, record.key) + table - layout.read(owner, header.table),
    );
    layout.write(owner, header.table, table);
  }

  private tableFor(plan: TablePlan, component: number): number {
    const { starts, items } = this.layout.components.nodes;
    const { driveRanks } = this.layout.network;
    let ports = 0;
    for (let at = starts[component]; at < starts[component + 1]; at++) {
      const drive = driveRanks.indexOf(this.drives.ranks[items[at]]);
      // A shape knows only the order of its sizes, so it cannot tell how a port as weak as a charge would fare.
      if (drive > Drive.none && drive < Drive.force) return blankTable.address;
      ports = 64 * ports + 4 * drive + this.drives.levels[items[at]];
    }
    return this.tables.tableFor(plan, ports);
  }

  private refreshSource(node: number): void {
    const address = this.layout.nodeRecords[node];
    const plan = this.layout.planAt(this.layout.read(address, record.owner));
    if (plan.kind === "code") this.writeSource(plan, node, address);
  }

  private writeSource({ shape, rungs }: CodePlan, node: number, address: number): void {
    const size = shape.sizes[this.layout.indexOfNodeAt(address)] + 1;
    const rank = this.drives.ranks[node];
    const rung = rank === 0 ? 0 : rungs.get(rank);
    // A port as weak as a charge has no rung. The strongest X stands for it, to bring about a tie.
    const offered = rung === undefined ? X : this.drives.levels[node];
    [lowHalf, highHalf].forEach((half, index) => {
      const port = half(offered, rung ?? rungLimit);
      const sourceWhen = (level: number): number => port | half(level, size);
      this.layout.write(address, nodeRecord.source + 4 * index, sourceWhen(this.levels[node]));
      this.layout.write(address, nodeRecord.sourceFlip + 4 * index, sourceWhen(L) ^ sourceWhen(H));
    });
  }
}
