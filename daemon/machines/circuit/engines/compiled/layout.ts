import { TransistorType } from "../../../../../language/netlist/netlist";
import { pageBytes } from "../../../../wasm";
import { Groups } from "../../network/groups";
import type { Network } from "../../network/network";
import { Conduction, X } from "../../network/signals";
import { Components } from "./components";
import { type CodePlan, planCode } from "./elimination";
import { MemoryMap } from "./memory-map";
import {
  blankTable,
  channelOffset,
  channelRecord,
  event,
  fanOut,
  header,
  levelsOffset,
  nodeOffset,
  nodeRecord,
  record,
} from "./records";
import { type Shape, ShapeCatalogue } from "./shapes";
import { passEntry, passPairOffset, writePassEntries } from "./signal-words";
import { planTable, type TablePlan } from "./tables";

/** How a component is solved while it has no X. Components of one shape share a plan. */
export type Plan = TablePlan | CodePlan | { readonly kind: "plain" };

const plainPlan: Plan = { kind: "plain" };
/** A component with more transistors than this is not worth looking at for its shape. */
const transistorLimit = 1000;
const tableBytesLimit = 64 * 2 ** 20;

/** Plans each component, and writes its records as they stand when every node is X. An X gate counts as L. */
export class Layout {
  readonly components: Components;
  /** By component. */
  readonly plans: readonly Plan[];
  /** Each distinct plan that needs code, and the slot of its function. */
  readonly slots = new Map<CodePlan, number>();
  readonly map: MemoryMap;
  readonly memory: WebAssembly.Memory;
  readonly words: Int32Array;
  /** By node: the address of its record. Fixed nodes have none. */
  readonly nodeRecords: Int32Array;
  /** By transistor: the event for when its gate rises, if it has one. */
  private readonly targets: Int32Array;
  private readonly amounts: Int32Array;
  private tableBytes = 0;

  constructor(readonly network: Network) {
    const { nodeCount, transistorCount } = network;
    this.components = new Components(network);
    this.plans = this.planComponents();
    const recordBytes = this.plans.reduce((sum, _, component) => sum + this.bytesOf(component), 0);
    const tableBytes = Math.min(this.tableBytes, tableBytesLimit);
    this.map = new MemoryMap({ nodeCount, transistorCount, recordBytes, tableBytes });
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(this.map.end / pageBytes) });
    this.words = new Int32Array(this.memory.buffer);
    this.nodeRecords = new Int32Array(nodeCount);
    this.targets = new Int32Array(transistorCount);
    this.amounts = new Int32Array(transistorCount);
    writePassEntries(this.words, this.map.passEntries);
    let address = this.map.records;
    for (let component = 0; component < this.plans.length; component++) {
      this.writeComponent(component, address);
      address += this.bytesOf(component);
    }
    this.writeFanOuts();
  }

  read(address: number, field = 0): number {
    return this.words[(address + field) >> 2];
  }

  write(address: number, field: number, value: number): void {
    this.words[(address + field) >> 2] = value;
  }

  planAt(owner: number): Plan {
    return this.plans[this.read(owner, header.component)];
  }

  indexOfNodeAt(address: number): number {
    return (address - this.read(address, record.owner) - header.bytes) / nodeRecord.bytes;
  }

  private planComponents(): Plan[] {
    const { transistors, count } = this.components;
    const catalogue = new ShapeCatalogue(this.components, (shape) => this.planShape(shape));
    return Array.from({ length: count }, (_, component) =>
      transistors.sizeOf(component) > transistorLimit ? plainPlan : catalogue.entryFor(component),
    );
  }

  private planShape(shape: Shape): Plan {
    const plan = planTable(shape) ?? planCode(shape, this.network.driveRanks) ?? plainPlan;
    // Ports call for more tables of the same shape. Those that are never used are never touched.
    const tablesPerShape = 32;
    if (plan.kind === "table") this.tableBytes += tablesPerShape * 2 ** plan.keyBits;
    if (plan.kind === "code") this.slots.set(plan, this.slots.size + 1);
    return plan;
  }

  private bytesOf(component: number): number {
    const nodeCount = this.components.nodes.sizeOf(component);
    if (this.plans[component].kind === "table") return nodeOffset(nodeCount);
    const lastWord = levelsOffset(nodeCount, this.components.transistors.sizeOf(component), nodeCount);
    return (Math.floor(lastWord / header.bytes) + 1) * header.bytes;
  }

  private writeComponent(component: number, base: number): void {
    const { nodes, transistors } = this.components;
    const plan = this.plans[component];
    this.write(base, record.owner, base);
    this.write(base, header.component, component);
    this.write(base, header.unknowns, nodes.sizeOf(component));
    nodes.forEach(component, (node, index) => {
      const address = (this.nodeRecords[node] = base + nodeOffset(index));
      this.write(address, record.owner, base);
      this.write(address, nodeRecord.node, node);
    });
    transistors.forEach(component, (transistor, index) => {
      if (plan.kind === "table") {
        if (plan.weights[index] > 0) this.setEvent(transistor, base, plan.weights[index]);
        return;
      }
      const address = base + channelOffset(nodes.sizeOf(component), index);
      this.write(address, record.owner, base);
      this.write(address, channelRecord.transistor, transistor);
      this.writeChannelKey(
        address,
        transistor,
        plan.kind === "code" ? this.passPair(plan, index) : blankTable.address,
      );
    });
  }

  private passPair({ shape, rungs }: CodePlan, channel: number): number {
    const { otherEnd, strength } = shape.channels[channel];
    return this.map.passEntries + passPairOffset(otherEnd < 0 ? ~otherEnd : X, rungs.get(strength) ?? 0);
  }

  private writeChannelKey(address: number, transistor: number, pair: number): void {
    const isAlwaysOn = this.components.lastingConduction(transistor) === Conduction.on;
    const isOnWhenLow = isAlwaysOn || this.network.transistors.types[transistor] === TransistorType.p;
    this.write(address, record.key, pair + (isOnWhenLow ? passEntry.bytes : 0));
    if (!isAlwaysOn) this.setEvent(transistor, address, isOnWhenLow ? -passEntry.bytes : passEntry.bytes);
  }

  private setEvent(transistor: number, target: number, amount: number): void {
    const owner = this.read(target, record.owner);
    this.write(owner, header.unknowns, this.read(owner, header.unknowns) + 1);
    this.targets[transistor] = target;
    this.amounts[transistor] = amount;
  }

  /** In the order of the records, so that a component's fan-outs lie together too. */
  private writeFanOuts(): void {
    const { gates } = this.network.transistors;
    const gated = new Groups(this.network.nodeCount, (add) => {
      for (const transistor of this.components.transistors.items) {
        if (this.targets[transistor] !== 0) add(gates[transistor], transistor);
      }
    });
    let address = this.map.fanOuts;
    for (const node of this.components.nodes.items) {
      const eventBytes = gated.sizeOf(node) * event.bytes;
      this.write(this.nodeRecords[node], nodeRecord.fanOut, address);
      this.write(address, fanOut.eventBytes, eventBytes);
      gated.forEach(node, (transistor, index) => {
        const rising = address + fanOut.events + index * event.bytes;
        this.writeEvent(rising, this.targets[transistor], this.amounts[transistor]);
        this.writeEvent(rising + eventBytes, this.targets[transistor], -this.amounts[transistor]);
      });
      address += fanOut.events + 2 * eventBytes;
    }
  }

  writeEvent(address: number, target: number, amount: number): void {
    this.write(address, event.target, target);
    this.write(address, event.amount, amount);
  }
}
