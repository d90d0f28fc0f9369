import { Conduction, conductionOf } from "../../network/signals";
import type { Change } from "../engine";
import { NodeSet } from "../node-set";
import type { Drives } from "../ports";
import { Solver } from "../solver";
import type { Layout } from "./layout";
import { OpenChannels } from "./open-channels";
import { alarm } from "./records";

/** Solves the perturbed vicinities of huge components, such as a memory's columns, as the reference engine would. */
export class HugeComponents {
  private readonly openChannels: OpenChannels;
  private readonly solver: Solver;
  private readonly perturbed: NodeSet;
  private readonly solved: NodeSet;
  /** By transistor: 1 if it is one of theirs. */
  private readonly owned: Uint8Array;

  constructor(
    private readonly layout: Layout,
    private readonly levels: Uint8Array,
    private readonly drives: Drives,
  ) {
    const { network, components } = layout;
    this.openChannels = new OpenChannels(network);
    this.solver = new Solver(network, levels, drives, this.openChannels);
    this.perturbed = new NodeSet(network.nodeCount);
    this.solved = new NodeSet(network.nodeCount);
    this.owned = new Uint8Array(network.transistorCount);
    layout.plans.forEach(({ kind }, component) => {
      if (kind !== "huge") return;
      components.nodes.of(component).forEach((node) => this.perturbed.add(node));
      components.transistors.of(component).forEach((transistor) => {
        this.owned[transistor] = 1;
        layout.bytes[layout.map.alarms + network.transistors.gates[transistor]] |= alarm.gatesHuge;
      });
    });
  }

  noteStored(node: number): void {
    const { plans, components } = this.layout;
    if (plans[components.componentOf[node]].kind === "huge") this.perturb(node);
    this.noteLevelChanged(node);
  }

  noteDriveChanged(node: number): void {
    this.perturb(node);
    // An ideal source is a vicinity by itself, so solving it would not reach the nodes that it drives.
    if (this.drives.ranks[node] !== this.layout.network.infinite) return;
    const { starts, ends, items } = this.openChannels;
    for (let at = starts[node]; at < ends[node]; at++) if (this.owned[items[at]]) this.perturbEnds(items[at]);
  }

  noteLevelChanged(node: number): void {
    const { layout } = this;
    if ((layout.bytes[layout.map.alarms + node] & alarm.gatesHuge) === 0) return;
    const { starts, items } = layout.network.gated;
    const { types } = layout.network.transistors;
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      const transistor = items[at];
      if (this.owned[transistor] === 0) continue;
      this.openChannels.set(
        transistor,
        conductionOf(types[transistor], this.levels[node]) !== Conduction.off,
      );
      this.perturbEnds(transistor);
    }
  }

  /** What the next wave must change. No level is stored yet. */
  findChanges(): Change[] {
    const changes: Change[] = [];
    this.solved.clear();
    while (this.perturbed.size > 0) this.solver.findChanges(this.perturbed.pop(), this.solved, changes);
    return changes;
  }

  private perturb(node: number): void {
    if (!this.layout.components.isFixed(node)) this.perturbed.add(node);
  }

  private perturbEnds(transistor: number): void {
    this.perturb(this.layout.network.transistors.sources[transistor]);
    this.perturb(this.layout.network.transistors.drains[transistor]);
  }
}
