import type { Model } from "../../models/model";
import { Conduction, conductionOf, type Drives, isIdeal } from "../../network/signals";
import { ChangeFinder } from "../change-finder";
import type { Change, ContestListener } from "../engine";
import type { Layout } from "./layout";
import { OpenChannels } from "./open-channels";
import { alarm } from "./records";

/** Solves the perturbed vicinities of huge components, such as a memory's columns, as the reference engine would. */
export class HugeComponents {
  private readonly openChannels: OpenChannels;
  private readonly finder: ChangeFinder;
  /** By transistor: 1 if it is one of theirs. */
  private readonly owned: Uint8Array;

  constructor(
    model: Model,
    private readonly layout: Layout,
    private readonly levels: Uint8Array,
    private readonly drives: Drives,
    private readonly listener: ContestListener,
  ) {
    const { network, components } = layout;
    this.openChannels = new OpenChannels(network);
    this.finder = new ChangeFinder(model.newSolver(levels, drives, this.openChannels), levels);
    this.owned = new Uint8Array(network.transistorCount);
    layout.plans.forEach(({ kind }, component) => {
      if (kind !== "huge") return;
      components.nodes.of(component).forEach((node) => this.finder.perturbed.add(node));
      components.switches.of(component).forEach((transistor) => {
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
    if (!isIdeal(this.drives, node)) return;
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
    this.finder.find({
      change: (node, from, to) => changes.push({ node, from, to }),
      closeContest: this.listener,
    });
    return changes;
  }

  private perturb(node: number): void {
    if (!this.layout.components.isFixed(node)) this.finder.perturbed.add(node);
  }

  private perturbEnds(transistor: number): void {
    this.perturb(this.layout.network.transistors.sources[transistor]);
    this.perturb(this.layout.network.transistors.drains[transistor]);
  }
}
