/**
 * Settles a network, on either engine: takes in the test ports, wakes behavioural cells, and ends oscillations.
 *
 *     const simulator = new Simulator(model, { engine: "compiled" });
 *     simulator.drive(clock, H, Drive.infinite);
 *     simulator.settle();
 *
 * or, a wave at a time:
 *
 *     simulator.begin();
 *     while (!simulator.settled) {
 *       simulator.run(1);
 *       show(simulator.changes());
 *     }
 */
import { defaultWaveLimit } from "../network/network";
import type { Engine as EngineName } from "../../machine-kind";
import type { Snapshot } from "../../snapshot";
import type { BiasFinder, Model, Solver } from "../models/model";
import type { Network } from "../network/network";
import { NodeSet } from "../network/node-set";
import { type Drive, isIdeal, type Level, offerByte, X } from "../network/signals";
import { type Cell, type CellPorts, CellQueue } from "./cells";
import { ChunkedBytes } from "./chunked-bytes";
import { type CloseContest, CloseContests } from "./close-contests";
import type { Change, Engine } from "./engine";
import { PeriodFinder } from "./period-finder";
import { isOfferByte, type Offer, Ports } from "./ports";
import { ReferenceEngine } from "./reference";
import { startEngine } from "./start-engine";
import { ToldNodes } from "./told-nodes";

export interface SimulatorOptions {
  readonly engine: EngineName;
  readonly cells?: readonly Cell[];
  /** Waves beyond this many in one settle are an oscillation. */
  readonly waveLimit?: number;
  /** If set, it looks for no close contests or self-biased nodes, and a race ends as an oscillation does. */
  readonly isRough?: boolean;
}

/** A wave that found self-biased levels, decided a race, or made X of what would not settle. */
export type SpecialWave = "bias" | "race" | "damped";

const none = [] as const;

export class Simulator {
  /** By node; read only. All are X at first, but for the fixed nodes. */
  readonly levels: Uint8Array;
  readonly network: Network;
  readonly waveLimit: number;
  /** Whether the compiled engine was asked for, and the reference engine runs in its place. */
  readonly hasStandIn: boolean;
  /** False from `begin` until a wave has changed nothing. */
  settled = true;
  /** How many waves the latest settle has run. The last, which changes nothing, counts. */
  waves = 0;
  /** What the last wave was, if it was no ordinary one. */
  specialWave: SpecialWave | undefined;
  /** The close contests that the latest settle left, on nodes that had had none. */
  closeContests: readonly CloseContest[] = [];
  /** The nodes that were still changing when the latest settle passed the limit, if delays then brought it to rest. */
  race: readonly number[] = [];
  /** Whether most of those had not raced before. */
  isRaceNew = false;
  private readonly engine: Engine;
  private readonly ports: Ports;
  private readonly cells: readonly Cell[];
  private readonly cellPorts: readonly CellPorts[];
  private readonly firstPorts: number[] = [];
  private readonly cellQueue: CellQueue;
  /** Nodes that may have an ideal drive whose level they have not yet taken. */
  private readonly touched: NodeSet;
  private readonly oscillating: NodeSet;
  private readonly periods: PeriodFinder;
  private readonly saved: Record<"levels" | "ports" | "waiting", ChunkedBytes>;
  private readonly findBiases?: BiasFinder;
  private readonly raced: ToldNodes;
  private readonly contests: CloseContests;
  /** As the inputs left them when this settle began, if a race would be run again from there. */
  private readonly startLevels?: Uint8Array;
  /** Waves beyond this many are damped. Deciding a race puts it off. */
  private freeWaves = 0;
  private solver?: Solver;
  private watched: ReadonlySet<number> = new Set();
  private watchesUnknown = false;
  private paused = false;
  /** The latest changes, if they are not those of the engine's last wave. */
  private ownChanges: Change[] | undefined = [];

  constructor(
    readonly model: Model,
    {
      engine,
      cells = [],
      waveLimit = defaultWaveLimit(model.network.nodeCount),
      isRough = false,
    }: SimulatorOptions,
  ) {
    const network = (this.network = model.network);
    const cellPortNodes = cells.flatMap((cell) => cell.nodes);
    this.waveLimit = waveLimit;
    this.ports = new Ports(model, cellPortNodes);
    this.raced = new ToldNodes("raced", network.nodeCount);
    this.contests = new CloseContests(network.nodeCount);
    this.engine = startEngine(engine, model, this.ports, isRough ? () => false : this.contests.note);
    if (!isRough && model.settleRace) this.startLevels = new Uint8Array(network.nodeCount);
    this.hasStandIn = engine === "compiled" && this.engine instanceof ReferenceEngine;
    this.levels = this.engine.levels;
    if (!isRough) this.findBiases = model.newBiasFinder?.(this.levels, this.ports);
    this.cells = cells;
    this.cellQueue = new CellQueue(cells, network.nodeCount);
    let port = network.nodeCount;
    for (const cell of cells) {
      this.firstPorts.push(port);
      port += cell.nodes.length;
    }
    this.cellPorts = cells.map((cell, index) => this.portsOf(cell, this.firstPorts[index]));
    this.touched = new NodeSet(network.nodeCount);
    this.oscillating = new NodeSet(network.nodeCount);
    this.periods = new PeriodFinder(this.engine);
    this.saved = {
      levels: new ChunkedBytes(
        "levels",
        this.levels,
        (level, node) => level <= X && !network.fixed.has(node),
      ),
      ports: new ChunkedBytes("ports", this.ports.offers, isOfferByte),
      waiting: new ChunkedBytes("waiting", this.cellQueue.waiting, (waiting) => waiting <= 1),
    };
    for (const { nodes, wakers = nodes } of cells)
      for (const node of wakers) this.engine.setAlarm(node, true);
  }

  /** Waves run plus nodes changed, since this simulator was made. It is no part of the state. */
  get work(): number {
    return this.engine.work;
  }

  level(node: number): Level {
    return this.levels[node] as Level;
  }

  /** Sets a node's test port, between settles. It is taken in by the next. `Drive.none` lets go. */
  drive(node: number, level: Level, drive: Drive): void {
    this.setPort(node, offerByte(level, drive));
  }

  testPort(node: number): Offer {
    return this.ports.offerOf(node);
  }

  cellPort(cell: number, port: number): Offer {
    return this.ports.offerOf(this.firstPorts[cell] + port);
  }

  /** Sets a node's charge at once, between settles. A fixed node keeps its level. */
  store(node: number, level: Level): void {
    if (this.levels[node] === level || this.network.fixed.has(node)) return;
    this.engine.store([{ node, from: this.level(node), to: level }]);
    this.cellQueue.noteChange(node);
    this.touched.add(node);
  }

  /** Has a cell evaluated in the next wave, because its owner has changed its state. */
  wake(cell: number): void {
    this.cellQueue.setWaiting(cell, 1);
  }

  settle(): void {
    this.begin();
    while (!this.settled) this.run();
  }

  /** Starts a settle: each node with an ideal drive takes its level. `changes` then lists those. */
  begin(): void {
    const changes: Change[] = [];
    while (this.touched.size > 0) {
      const node = this.touched.pop();
      const from = this.level(node);
      const to = this.ports.levels[node] as Level;
      if (!isIdeal(this.ports, node) || to === from) continue;
      changes.push({ node, from, to });
      this.cellQueue.noteChange(node);
    }
    this.engine.store(changes);
    this.startCounting(changes);
    this.startLevels?.set(this.levels);
    this.settled = false;
  }

  /** Runs waves until the network has settled, `maxWaves` are done, a watch is hit, or a cell calls `pause`. */
  run(maxWaves = Infinity): void {
    const end = this.waves + maxWaves;
    this.paused = false;
    while (!this.settled && !this.paused && this.waves < end) {
      if (!this.cellQueue.isEmpty) this.evaluateCells();
      if (this.waves < this.freeWaves)
        this.runFreeWaves(this.paused ? 1 : Math.min(end, this.freeWaves) - this.waves);
      else if (this.waves > this.waveLimit || !this.decideRace()) this.runDampedWave();
      if (this.settled) this.closeContests = this.contests.takeLasting(this.ownSolver);
    }
  }

  /** Makes `run` return once the present wave is done. */
  pause(): void {
    this.paused = true;
  }

  /** From now on `run` returns after a wave that changes one of `nodes`, or, if asked, makes any node X. */
  watch(nodes: Iterable<number>, anyUnknown = false): void {
    for (const node of this.watched) this.engine.setAlarm(node, this.cellQueue.listensTo(node));
    this.watched = new Set(nodes);
    for (const node of this.watched) this.engine.setAlarm(node, true);
    this.watchesUnknown = anyUnknown;
    this.engine.setUnknownAlarm(anyUnknown);
    this.periods.reset(this.waves);
  }

  /** What the last wave changed, or `begin` if no wave has followed it, in order of node. */
  changes(): Change[] {
    return (this.ownChanges ?? this.engine.changes()).toSorted((first, second) => first.node - second.node);
  }

  /** The nodes that the latest settle made X, or kept from leaving X, because it had passed the limit. */
  oscillation(): number[] {
    return this.oscillating.size === 0 ? [] : this.oscillating.sorted();
  }

  /** Lets `look` see a node's vicinity solved: as it stands now, or as the last wave found it. */
  examine<Result>(node: number, when: "now" | "lastWave", look: (solver: Solver) => Result): Result {
    const solver = this.ownSolver();
    const undone = when === "now" ? [] : this.changes();
    for (const { node, from } of undone) this.levels[node] = from;
    solver.solve(node);
    const result = look(solver);
    for (const { node, to } of undone) this.levels[node] = to;
    return result;
  }

  /** Adds the state between two settles to a snapshot, as chunks named levels.N, ports.N and waiting.N. */
  saveInto(snapshot: Map<string, Uint8Array>): void {
    for (const bytes of Object.values(this.saved)) bytes.saveInto(snapshot);
    for (const told of [this.contests.told, this.raced]) told.saveInto(snapshot);
  }

  /** Abandons any settle under way. A snapshot that does not fit is refused before anything is changed. */
  restore(snapshot: Snapshot): void {
    const levels = this.saved.levels.differencesIn(snapshot);
    const ports = this.saved.ports.differencesIn(snapshot);
    const waiting = this.saved.waiting.differencesIn(snapshot);
    this.raced.restore(snapshot);
    for (const node of this.contests.restore(snapshot)) this.engine.noteDriveChanged(node);
    this.engine.unmuteContests?.();
    this.engine.store(levels.map(([node, to]) => ({ node, from: this.level(node), to: to as Level })));
    for (const [node] of levels) this.touched.add(node);
    for (const [port, offer] of ports) this.setPort(port, offer);
    for (const [cell, flag] of waiting) this.cellQueue.setWaiting(cell, flag);
    this.startCounting([]);
    this.settled = true;
  }

  private startCounting(changes: Change[]): void {
    this.waves = 0;
    this.ownChanges = changes;
    this.specialWave = undefined;
    this.freeWaves = this.waveLimit;
    this.closeContests = this.race = none;
    this.contests.forget();
    this.oscillating.clear();
    this.periods.reset(0);
  }

  private evaluateCells(): void {
    this.cellQueue.drain(this.evaluateCell);
    this.periods.reset(this.waves);
  }

  private runFreeWaves(maxWaves: number): void {
    const { periods } = this;
    const end = this.waves + maxWaves;
    // The last wave is always run, so that it can tell what it changed.
    if (periods.period) this.waves += maxWaves - 1 - ((maxWaves - 1) % periods.period);
    this.waves += this.engine.run(Math.min(end, periods.nextLook) - this.waves);
    if (this.waves === periods.nextLook) periods.look(this.waves);
    this.ownChanges = undefined;
    this.settled = this.engine.quiet;
    this.specialWave = undefined;
    this.engine.forEachAlarm(this.noteChange);
    const biases = this.settled && this.findBiases?.();
    if (biases) this.impose("bias", biases);
  }

  /** Makes these the changes of the last wave. */
  private impose(kind: SpecialWave, changes: Change[]): void {
    this.engine.store(changes);
    this.ownChanges = changes;
    this.specialWave = kind;
    this.settled = false;
    this.periods.reset(this.waves);
    for (const { node } of changes) this.noteChange(node);
  }

  /** Takes the place of a wave, and brings every node to where delays would have left it. */
  private decideRace(): boolean {
    const { startLevels: levels, ports } = this;
    if (!levels) return false;
    // A cell may have begun to drive a node outright, and that takes no time.
    for (const node of levels.keys()) if (isIdeal(ports, node)) levels[node] = ports.levels[node];
    if (!this.model.settleRace?.(levels, ports, this.waveLimit)) return false;
    const changes = [...levels.keys()]
      .filter((node) => levels[node] !== this.levels[node])
      .map((node) => ({ node, from: this.level(node), to: levels[node] as Level }));
    if (changes.length === 0) return false;
    this.race = this.changes().map(({ node }) => node);
    this.isRaceNew = this.raced.add(this.race) > this.race.length / 2;
    this.freeWaves = ++this.waves + this.waveLimit;
    this.impose("race", changes);
    return true;
  }

  private readonly ownSolver = (): Solver => (this.solver ??= this.model.newSolver(this.levels, this.ports));

  /** Beyond the limit a node can only become X, so the settle must end. */
  private runDampedWave(): void {
    this.waves += this.engine.run(1);
    this.specialWave = "damped";
    this.ownChanges = [];
    const changes = this.engine.changes();
    this.engine.store(changes.flatMap(({ node, to }) => (to === X ? [] : { node, from: to, to: X })));
    for (const { node, from } of changes) {
      this.touched.add(node);
      this.oscillating.add(node);
      if (from === X) continue;
      this.ownChanges.push({ node, from, to: X });
      this.noteChange(node);
    }
    this.settled = this.ownChanges.length === 0;
  }

  private readonly noteChange = (node: number): void => {
    this.cellQueue.noteChange(node);
    const isWatched = this.watched.size > 0 && this.watched.has(node);
    if (!isWatched && !(this.watchesUnknown && this.levels[node] === X)) return;
    this.paused = true;
    this.periods.reset(this.waves);
  };

  private readonly evaluateCell = (cell: number): void => this.cells[cell].evaluate(this.cellPorts[cell]);

  private portsOf({ nodes }: Cell, firstPort: number): CellPorts {
    return {
      level: (port) => this.levels[nodes[port]] as Level,
      drive: (port, level, drive) => this.setPort(firstPort + port, offerByte(level, drive)),
    };
  }

  private setPort(port: number, offer: number): void {
    if (!this.ports.set(port, offer)) return;
    const node = this.ports.nodeOf(port);
    this.engine.noteDriveChanged(node);
    if (isIdeal(this.ports, node)) this.touched.add(node);
  }
}
