import { Groups } from "../../../language/base/groups";
import * as v from "valibot";
import { flatName, NetlistNames, nodeName } from "../../../language/circuit/netlist/names";
import type { Netlist } from "../../../language/circuit/netlist/netlist";
import type { Engine } from "../machine-kind";
import { jsonChunk, misfit, readJsonChunk, type Snapshot } from "../snapshot";
import { recordedBehaviour } from "./cells/registry";
import { type CellHost, RunningCell } from "./cells/running-cell";
import type { CircuitParts } from "./design";
import type { Offer } from "./engines/ports";
import { powerUp } from "./engines/power-up";
import { Simulator } from "./engines/simulator";
import { modelFor } from "./models/choose";
import type { Network } from "./network/network";
import { Drive, L } from "./network/signals";
import { digitOf, levelOf, type Value } from "./values";

/** Told what the cells do. It may call `Simulator.pause`, to have a settle return after that wave. */
export interface CellListener {
  stopped(cell: RunningCell, message: string): void;
  wrote(cell: RunningCell, address: number, previous: Value): void;
}

/** A netlist as it runs: its levels, its inputs and its cells. It knows nothing of time, or of what drives it. */
export class RunningCircuit implements CellHost {
  readonly netlist: Netlist;
  readonly names: NetlistNames;
  readonly network: Network;
  readonly cells: readonly RunningCell[];
  readonly simulator: Simulator;
  readonly levels: Uint8Array;
  private readonly initial = new Map<string, Uint8Array>();
  private cellsOn: Groups | undefined;

  constructor(
    readonly parts: CircuitParts,
    engine: Engine,
    private readonly listener: CellListener,
  ) {
    const { netlist, model, behaviourVersions } = parts;
    this.netlist = netlist;
    this.names = new NetlistNames(netlist);
    const physics = modelFor(netlist, model);
    this.network = physics.network;
    this.cells = netlist.cells.map((cell, index) => {
      const behaviour = recordedBehaviour(cell.behaviour, behaviourVersions[index]);
      return new RunningCell(flatName(netlist, cell), cell, behaviour, this, model.initialLevel === "X");
    });
    this.simulator = new Simulator(physics, { engine, cells: this.cells, waveLimit: model.waveLimit });
    this.levels = this.simulator.levels;
    if (model.initialLevel === "0") this.levels.forEach((_, node) => this.simulator.store(node, L));
    if (model.initialLevel === "any") powerUp(this.simulator, engine);
    for (const { node, level } of netlist.controls.initialLevels) this.simulator.store(node, level);
    this.saveInto(this.initial);
  }

  nameOf(node: number): string {
    return nodeName(this.netlist, node);
  }

  /** `a, b and c`, or the first few and how many more. */
  listOf(nodes: readonly number[], limit = 8): string {
    const names = nodes.slice(0, limit).map((node) => this.nameOf(node));
    const last = nodes.length > limit ? `${nodes.length - limit} more` : names.pop();
    return names.length > 0 ? `${names.join(", ")} and ${last}` : (last ?? "");
  }

  /** Makes a node an input at `0`, `1` or `X` from the next settle on, or releases it with `Z`. */
  setInput(node: number, digit: string, drive: Drive = Drive.infinite): void {
    this.simulator.drive(node, levelOf(digit), digit === "Z" ? Drive.none : drive);
  }

  inputOf(node: number): string {
    const { level, drive } = this.simulator.testPort(node);
    return drive === Drive.none ? "Z" : digitOf(level);
  }

  roleOf(node: number): "supply" | "input" | "node" {
    if (this.network.fixed.has(node)) return "supply";
    return this.inputOf(node) === "Z" ? "node" : "input";
  }

  /** What the cells that are driving a node offer it. */
  cellOffersAt(node: number): (Offer & { cell: RunningCell })[] {
    this.cellsOn ??= new Groups(this.levels.length, (add) => {
      this.cells.forEach(({ nodes }, cell) => new Set(nodes).forEach((node) => add(node, cell)));
    });
    return [...this.cellsOn.of(node)].flatMap((index) => {
      const cell = this.cells[index];
      const offers = cell.nodes.flatMap((other, port) =>
        other === node ? this.simulator.cellPort(index, port) : [],
      );
      return offers.filter(({ drive }) => drive !== Drive.none).map((offer) => ({ ...offer, cell }));
    });
  }

  /** Makes everything as it was at first, with no inputs. */
  initialize(): void {
    this.restore(this.initial);
  }

  saveInto(chunks: Map<string, Uint8Array>): void {
    this.simulator.saveInto(chunks);
    if (this.cells.length === 0) return;
    chunks.set("cells", jsonChunk(this.cells.map(({ state }) => state)));
    this.cells.forEach(({ words }, cell) => {
      for (const [page, chunk] of words.chunks()) chunks.set(`words.${cell}.${page}`, chunk);
    });
  }

  restore(snapshot: Snapshot): void {
    this.simulator.restore(snapshot);
    if (this.cells.length === 0) return;
    const states = readJsonChunk(
      snapshot,
      "cells",
      v.pipe(v.array(v.unknown()), v.length(this.cells.length)),
    );
    const pages = this.cells.map(() => new Map<number, Uint8Array>());
    for (const [name, chunk] of snapshot) {
      const [kind, cell, page] = name.split(".");
      if (kind === "words") pages.at(Number(cell))?.set(Number(page), chunk);
    }
    this.cells.forEach((cell, index) => {
      if (shapeOf(states[index]) !== shapeOf(cell.state)) throw misfit("cells");
      cell.state = states[index];
      cell.words.restore(pages[index]);
    });
  }

  noteStop(cell: RunningCell, message: string): void {
    this.listener.stopped(cell, message);
  }

  noteWrite(cell: RunningCell, address: number, previous: Value): void {
    this.listener.wrote(cell, address, previous);
  }
}

function shapeOf(state: unknown): string {
  return Object.prototype.toString.call(state);
}
