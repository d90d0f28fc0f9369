/**
 * The compiled engine. It cuts the network into channel-connected components, and solves each in one of three ways:
 *
 *     a lookup table       small components              tables.ts
 *     generated code       wide ones                     elimination.ts
 *     the plain solver     huge ones, and any with an X  fallback.ts
 *
 * The first two run inside a WebAssembly loop (kernel.ts), over records (records.ts) that are written at the start
 * (layout.ts) and kept true to whatever the host changes (keys.ts).
 */
import type { Network } from "../../network/network";
import { H, L, type Level, X } from "../../network/signals";
import type { Change, Engine } from "../engine";
import type { Drives } from "../ports";
import { Fallback } from "./fallback";
import { buildKernel, type Kernel } from "./kernel";
import { Keys } from "./keys";
import { Layout } from "./layout";
import { register } from "./memory-map";
import { fanOut, flip, nodeRecord } from "./records";

export class CompiledEngine implements Engine {
  readonly levels: Uint8Array;
  work = 0;
  private readonly layout: Layout;
  private readonly keys: Keys;
  private readonly fallback: Fallback;
  private readonly kernel: Kernel;
  /** From the last wave that needed the plain solver, which may not be the last wave. */
  private plainChanges: Change[] = [];
  private alarmOnUnknown = false;

  constructor(network: Network, drives: Drives) {
    const layout = (this.layout = new Layout(network));
    this.keys = new Keys(layout, drives);
    this.levels = this.keys.levels;
    this.fallback = new Fallback(layout, this.levels, drives);
    this.kernel = buildKernel(layout.memory, layout.map, [...layout.slots.keys()], (end) =>
      this.solvePlainly(end),
    );
    for (const node of layout.components.nodes.items) this.keys.perturb(node);
  }

  get quiet(): boolean {
    return this.layout.read(register.flipsEnd) === this.layout.map.flips && !this.hasPlainChanges;
  }

  store(node: number, level: Level): void {
    this.keys.setLevel(node, level);
    this.keys.perturb(node);
  }

  noteDriveChanged(node: number): void {
    this.keys.noteDriveChanged(node);
    this.keys.perturb(node);
  }

  run(maxWaves: number): number {
    this.layout.write(register.changeCount, 0, 0);
    const waves = this.kernel(Math.min(maxWaves, 2 ** 30 - 1));
    this.work += waves + (this.layout.read(register.changeCount) >>> 0);
    return waves;
  }

  changes(): Change[] {
    const changes = this.hasPlainChanges ? [...this.plainChanges] : [];
    this.forEachFlip((node) => {
      changes.push(this.levels[node] === H ? { node, from: L, to: H } : { node, from: H, to: L });
    });
    return changes;
  }

  setAlarm(node: number, armed: boolean): void {
    if (this.layout.components.isFixed(node)) return;
    this.layout.write(this.fanOutOf(node), fanOut.alarm, Number(armed));
  }

  setUnknownAlarm(armed: boolean): void {
    this.alarmOnUnknown = armed;
  }

  forEachAlarm(visit: (node: number) => void): void {
    if (this.layout.read(register.alarm) === 0) return;
    if (this.hasPlainChanges) for (const { node } of this.plainChanges) if (this.alarms(node)) visit(node);
    this.forEachFlip((node) => this.alarms(node) && visit(node));
  }

  private get hasPlainChanges(): boolean {
    return this.layout.read(register.hostChanges) > 0;
  }

  private forEachFlip(visit: (node: number) => void): void {
    const end = this.layout.read(register.flipsEnd);
    for (let at = this.layout.map.flips; at < end; at += flip.bytes) visit(this.layout.read(at, flip.node));
  }

  private alarms(node: number): boolean {
    const isArmed = this.layout.read(this.fanOutOf(node), fanOut.alarm) !== 0;
    return isArmed || (this.alarmOnUnknown && this.levels[node] === X);
  }

  private fanOutOf(node: number): number {
    return this.layout.read(this.layout.nodeRecords[node], nodeRecord.fanOut);
  }

  private solvePlainly(doubtsEnd: number): number {
    this.plainChanges = this.fallback.solveDoubts(doubtsEnd);
    for (const { node, to } of this.plainChanges) {
      this.keys.setLevel(node, to);
      if (this.alarms(node)) this.layout.write(register.hostAlarm, 0, 1);
    }
    return this.plainChanges.length;
  }
}
