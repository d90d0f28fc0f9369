import { pageBytes } from "../../../../wasm";
import type { Model } from "../../models/model";
import type { Network } from "../../network/network";
import { X } from "../../network/signals";
import { Components } from "./components";
import { type Extent, MemoryMap, staggered, transistorLimit } from "./memory-map";
import { hugePlan, type Plan, planTable, planWide } from "./plans";
import { event, flip, nodeRecord, wideRecord } from "./records";
import { ShapeCatalogue } from "./shapes";

/** Address space, of which little is ever touched: for the tables of shapes, and for those of components with ports. */
const sharedTableBytesLimit = 256 * 2 ** 20;
const ownTableBytesLimit = 8 * 2 ** 20;

/** Plans each component, and writes its records as they stand when every node is X. */
export class Layout {
  readonly network: Network;
  readonly components: Components;
  /** By component. Those of one shape have the very same plan. */
  readonly plans: readonly Plan[];
  readonly map: MemoryMap;
  readonly memory: WebAssembly.Memory;
  readonly words: Int32Array;
  readonly bytes: Uint8Array;
  private sharedTableBytes = 0;

  constructor(model: Model) {
    this.network = model.network;
    this.components = new Components(model.network);
    this.plans = this.planComponents(model);
    this.map = new MemoryMap(this.extent());
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(this.map.end / pageBytes) });
    this.words = new Int32Array(this.memory.buffer);
    this.bytes = new Uint8Array(this.memory.buffer);
    this.writeNodes();
    this.writeComponents();
    this.writeFanOuts();
  }

  read(address: number): number {
    return this.words[address >> 2];
  }

  write(address: number, value: number): void {
    this.words[address >> 2] = value;
  }

  add(address: number, amount: number): void {
    this.words[address >> 2] += amount;
  }

  recordOf(node: number): number {
    const { componentOf, places, nodes } = this.components;
    return this.map.nodeRecords + (nodes.starts[componentOf[node]] + places[node]) * nodeRecord.bytes;
  }

  /** The address of the first word of a component's key. */
  keyOf(component: number): number {
    const address = this.map.keys + 4 * component;
    return this.plans[component].kind === "wide" ? this.read(address) : address;
  }

  /** XORs bits into a node's level in its component's key. */
  flipInKey(node: number, bits: number): void {
    const component = this.components.componentOf[node];
    const { kind } = this.plans[component];
    const bit = 2 * this.components.places[node] + (kind === "table" ? 1 : 0);
    if (kind !== "huge") this.words[(this.keyOf(component) >> 2) + (bit >> 5)] ^= bits << bit;
  }

  private planComponents(model: Model): Plan[] {
    const { switches: transistors, count } = this.components;
    const catalogue = new ShapeCatalogue(this.components, model, (shape) => {
      const plan = (this.sharedTableBytes < sharedTableBytesLimit && planTable(shape)) || planWide(shape);
      this.sharedTableBytes += staggered * plan.tableBytes + plan.alignment;
      return plan;
    });
    return Array.from({ length: count }, (_, component) =>
      transistors.sizeOf(component) > transistorLimit ? hugePlan : catalogue.entryFor(component),
    );
  }

  private extent(): Extent {
    let wideBytes = 0;
    let eventCount = 0;
    let ownTableBytes = 0;
    let largestTableBytes = 1;
    this.plans.forEach(({ kind, inputs, tableBytes, keyBytes }) => {
      if (kind === "wide") wideBytes += wideRecord.key + keyBytes;
      eventCount += inputs.length;
      ownTableBytes += 8 * tableBytes;
      while (largestTableBytes < tableBytes) largestTableBytes *= 2;
    });
    const tableBytes = this.sharedTableBytes + Math.min(ownTableBytes, ownTableBytesLimit);
    const { nodeCount } = this.network;
    const componentCount = this.plans.length;
    return { nodeCount, componentCount, wideBytes, eventCount, largestTableBytes, tableBytes };
  }

  private writeNodes(): void {
    const { map, network } = this;
    this.bytes.fill(X, map.levels, map.levels + network.nodeCount);
    for (const [node, level] of network.fixed) this.bytes[map.levels + node] = level;
    this.components.nodes.items.forEach((node, at) => {
      this.write(map.nodeRecords + at * nodeRecord.bytes + nodeRecord.node, node);
    });
  }

  private writeComponents(): void {
    const { map } = this;
    const { nodes, count } = this.components;
    let nextWide = map.wideRecords;
    for (let component = 0; component <= count; component++) {
      this.write(
        map.firstNodes + 4 * component,
        map.nodeRecords + nodes.starts[component] * nodeRecord.bytes,
      );
      if (this.plans[component]?.kind === "wide") nextWide = this.writeWideRecord(component, nextWide);
    }
    nodes.items.forEach((node) => this.flipInKey(node, X));
  }

  private writeWideRecord(component: number, record: number): number {
    const { map } = this;
    const { keyBytes } = this.plans[component];
    const key = record + wideRecord.key;
    const maskCount = Math.ceil(this.components.nodes.sizeOf(component) / flip.nodesPerMask);
    this.write(map.keys + 4 * component, key);
    this.write(record + wideRecord.component, 4 * component);
    this.write(record + wideRecord.firstNode, this.read(map.firstNodes + 4 * component));
    this.write(record + wideRecord.keyBytes, keyBytes);
    this.write(record + wideRecord.maskBytes, 8 * maskCount);
    for (let at = key; at < key + keyBytes; at += 4)
      this.write(at + map.wideOwners - map.wideRecords, record);
    return key + keyBytes;
  }

  /** Counts each node's events, leaves room for them, and then fills that room from the back. */
  private writeFanOuts(): void {
    const { map } = this;
    this.forEachInput((record, component) => {
      const isWide = this.plans[component].kind === "wide";
      this.add(record + (isWide ? nodeRecord.wideEventBytes : nodeRecord.tableEventBytes), event.bytes);
    });
    const recordsEnd = this.read(map.firstNodes + 4 * this.plans.length);
    for (let record = map.nodeRecords, offset = 0; record < recordsEnd; record += nodeRecord.bytes) {
      offset +=
        this.read(record + nodeRecord.tableEventBytes) + this.read(record + nodeRecord.wideEventBytes);
      this.write(record + nodeRecord.fanOut, offset);
    }
    for (const kind of ["wide", "table"]) {
      this.forEachInput((record, component, { offset, weights }) => {
        const key = this.keyOf(component) + offset;
        this.add(key, weights[X]);
        this.add(record + nodeRecord.fanOut, -event.bytes);
        this.writeEvents(this.read(record + nodeRecord.fanOut), key, weights);
      }, kind);
    }
  }

  private writeEvents(offset: number, target: number, weights: readonly number[]): void {
    for (let from = 0; from <= X; from++) {
      for (let to = 0; to <= X; to++) {
        if (from === to) continue;
        const address = this.map.plane(from, to) + offset;
        this.write(address + event.target, target);
        this.write(address + event.amount, weights[to] - weights[from]);
      }
    }
  }

  private forEachInput(
    visit: (gateRecord: number, component: number, input: Plan["inputs"][number]) => void,
    onlyKind?: string,
  ): void {
    const { starts, items } = this.components.switches;
    const { gates } = this.network.transistors;
    this.plans.forEach(({ kind, inputs }, component) => {
      if (onlyKind && kind !== onlyKind) return;
      for (const input of inputs)
        visit(this.recordOf(gates[items[starts[component] + input.channel]]), component, input);
    });
  }
}
