import type { Drives } from "../ports";
import type { Layout } from "./layout";
import { alignUp } from "./memory-map";
import { type Plan, tableNodeLimit } from "./plans";
import { verdict, wideRecord } from "./records";

/** With more ports driving it than this, a component is seldom in one state twice. */
const portLimit = 3;
const memosPerComponent = 256;

/**
 * Decides where each component's answers are remembered: in which table, or under which family in the cache.
 *
 * Components of one shape share a memo while no port drives them. A key says nothing of ports, so a component has
 * a memo of its own for each way in which it is driven.
 */
export class Memos {
  private readonly shared = new Map<Plan, number>();
  private readonly own = new Map<number, Map<number, number>>();
  /** By component. */
  private readonly current: Int32Array;
  private nextTable: number;
  private nextFamily = 1;

  constructor(
    private readonly layout: Layout,
    private readonly drives: Drives,
  ) {
    this.nextTable = layout.map.tables;
    this.current = new Int32Array(layout.plans.length);
    layout.plans.forEach((plan, component) => {
      if (!this.shared.has(plan)) this.shared.set(plan, this.allocate(plan));
      this.use(component, this.shared.get(plan));
    });
  }

  noteDrivesChanged(component: number): void {
    const plan = this.layout.plans[component];
    const ports = this.portsOf(component);
    if (ports === undefined) this.use(component, undefined);
    else this.use(component, ports === 0 ? this.shared.get(plan) : this.ownMemo(component, ports));
  }

  /** Names the drives on a component's nodes by one number, or gives up if there are too many. */
  private portsOf(component: number): number | undefined {
    const { starts, items } = this.layout.components.nodes;
    const { strongest } = this.drives;
    let [ports, count] = [0, 0];
    for (let at = starts[component]; at < starts[component + 1]; at++) {
      if (strongest[items[at]] === 0) continue;
      if (++count > portLimit) return undefined;
      ports = (ports * 1024 + at - starts[component]) * 64 + strongest[items[at]];
    }
    return ports;
  }

  private ownMemo(component: number, ports: number): number | undefined {
    let memos = this.own.get(component);
    if (!memos) this.own.set(component, (memos = new Map<number, number>()));
    let memo = memos.get(ports);
    if (memo === undefined && memos.size < memosPerComponent) {
      memos.set(ports, (memo = this.allocate(this.layout.plans[component])));
    }
    return memo;
  }

  /** Tables come from a fixed stretch of memory, since growing it would detach every view of it. */
  private allocate({ kind, tableBytes }: Plan): number {
    if (kind !== "table") return this.nextFamily++;
    // The levels are the lowest bits of a key, and are flipped in place.
    const table = alignUp(
      this.nextTable,
      Math.min(tableBytes & -tableBytes, verdict.bytes * 4 ** tableNodeLimit),
    );
    if (table + tableBytes > this.layout.map.end) return this.layout.map.blankTable;
    this.nextTable = table + tableBytes;
    return table;
  }

  private use(component: number, memo: number | undefined): void {
    const { layout } = this;
    const { kind, keyBytes } = layout.plans[component];
    if (kind === "wide") layout.write(layout.keyOf(component) + keyBytes - wideRecord.familyBytes, memo ?? 0);
    if (kind !== "table") return;
    const table = memo ?? layout.map.blankTable;
    layout.add(layout.keyOf(component), table - this.current[component]);
    this.current[component] = table;
  }
}
