/**
 * A circuit under a stimulus, as a machine.
 *
 * A moment is one settle, and what the script does before it asks for the next:
 *
 *     sub-step 0        the inputs take their levels
 *     1 to w            the unit-delay waves; the last changes nothing, and time then passes
 *     w + 1 and on      one for each line of the script that lets no time pass
 *
 * Moment 0 has only lines. The machine is at rest wherever no settle is under way.
 */
import * as v from "valibot";
import { UserError } from "../../../language/base/user-error";
import { definedVectors } from "../../../language/circuit/stimulus/queries";
import { whole } from "../../../language/base/schemas";
import type { Place } from "../../../language/source/source-file";
import type { Input, Observer } from "../events";
import type { Machine, Outcome, RunRequest, Summary } from "../machine";
import type { Engine } from "../machine-kind";
import { never, type Point } from "../point";
import { jsonChunk, readJsonChunk, type Snapshot } from "../snapshot";
import { type Note, Transcript } from "../transcript";
import type { Trigger } from "../trigger";
import { applyInput } from "./apply";
import type { RunningCell } from "./cells/running-cell";
import { CircuitInspector } from "./inspector/inspector";
import type { CircuitDesign } from "./design";
import type { Change } from "./engines/engine";
import { Names, wordOf } from "./names";
import type { Level } from "./network/signals";
import { RunningCircuit } from "./running-circuit";
import type { CircuitContext } from "./context";
import { Driver } from "./script/driver";
import { warningsOfSettle } from "./settle-warnings";
import { summaryOf } from "./summary";
import { CircuitTriggers, type CircuitEvent } from "./triggers";
import { digitOf, toDigits, type Value } from "./values";

const noTriggers: readonly Trigger[] = [];
const noChanges: readonly Change[] = [];
const pointSchema = v.tuple([whole, whole]);

/** Kept across a sub-step that sets values behind the simulator's back, to find out which it changed. */
interface KeptValues {
  readonly levels: Uint8Array;
  readonly words: readonly Value[];
}

export class CircuitMachine implements Machine, CircuitContext {
  readonly transcript = new Transcript();
  readonly circuit: RunningCircuit;
  readonly driver: Driver;
  readonly names: Names;
  readonly inspector: CircuitInspector;
  focus: number | undefined;
  private moment = 0;
  private subStep = 0;
  private linesDone = 0;
  private stops: CircuitTriggers;
  /** The trace list for which the simulator's watches were last set. */
  private armedTraces: unknown;
  private observer: Observer | undefined;
  /** Of the last sub-step. Undefined until someone asks the simulator for them. */
  private knownChanges: readonly Change[] | undefined = noChanges;
  private happenings: CircuitEvent[] = [];

  constructor(design: CircuitDesign, engine: Engine) {
    this.circuit = new RunningCircuit(design, engine, {
      stopped: (cell, message) => this.noteCellStop(cell, message),
      wrote: (cell, address, previous) => this.noteWrite(cell, address, previous),
    });
    this.driver = new Driver(design.stimulus, this.circuit, this.transcript, {
      fail: (name, message, place) =>
        this.report("failure", { kind: "assertion", name, message }, this.point, place),
      warn: (message, place) => this.note("warning", message, this.point, place),
    });
    this.names = new Names(this.circuit, definedVectors(design.stimulus));
    this.stops = new CircuitTriggers(noTriggers, this);
    this.inspector = new CircuitInspector(this);
  }

  get point(): Point {
    return { moment: this.moment, subStep: this.subStep };
  }

  get atRest(): boolean {
    return this.circuit.simulator.settled;
  }

  run({ until = never, workLimit = Infinity, triggers = noTriggers, observer }: RunRequest): Outcome {
    const workEnd = this.work + Math.max(workLimit, 1);
    this.arm(triggers);
    this.observer = observer;
    for (;;) {
      const { atRest } = this;
      if (atRest && this.driver.isOver)
        return { reason: "ended", ending: this.driver.tcl?.progress.ending === "error" ? "fault" : "end" };
      const beginsMoment = atRest && this.driver.wantsSettle;
      const room = this.subStepsBefore(until, beginsMoment);
      if (room <= 0) return { reason: "reached" };
      if (atRest && this.work >= workEnd) return { reason: "yielded" };
      this.advance(beginsMoment, room);
      const firing = triggers.length > 0 ? this.stops.check(this.happenings) : undefined;
      this.focus = this.stops.focus;
      if (firing) return firing;
    }
  }

  changes(): readonly Change[] {
    return (this.knownChanges ??= this.circuit.simulator.changes());
  }

  apply(input: Input): void {
    this.requireRest("take an input");
    applyInput(this, input);
  }

  snapshot(): Snapshot {
    this.requireRest("be saved");
    const chunks = new Map([["point", jsonChunk([this.moment, this.subStep])]]);
    this.circuit.saveInto(chunks);
    this.driver.saveInto(chunks);
    this.transcript.saveTo(chunks);
    return chunks;
  }

  restore(snapshot: Snapshot): void {
    const point = readJsonChunk(snapshot, "point", pointSchema);
    this.circuit.restore(snapshot);
    this.driver.restore(snapshot);
    this.transcript.restoreFrom(snapshot);
    [this.moment, this.subStep] = point;
    this.knownChanges = noChanges;
    this.focus = undefined;
  }

  summary(): Summary {
    return summaryOf(this, this.transcript);
  }

  private get work(): number {
    return this.circuit.simulator.work + this.linesDone + this.moment;
  }

  private subStepsBefore(until: Point, beginsMoment: boolean): number {
    if (this.moment !== until.moment) return this.moment < until.moment ? Infinity : 0;
    return beginsMoment ? 0 : until.subStep - this.subStep;
  }

  /** One sub-step, or as many waves as there is room for and nobody wants to see. */
  private advance(beginsMoment: boolean, room: number): void {
    const { driver } = this;
    const errands = driver.cursor.errands.length;
    if (this.happenings.length > 0) this.happenings = [];
    if (driver.setup.traced !== this.armedTraces) this.setWatches();
    if (beginsMoment) this.beginSettle();
    else if (this.atRest) this.doLine();
    else this.runWaves(this.observer || this.stops.watchesEveryWave ? 1 : room);
    if (driver.setup.traced.length > 0)
      driver.display.afterWave(this.changes(), driver.setup, driver.cursor.timeFs);
    if (this.observer) this.tell(this.observer);
    if (errands > 0 && driver.cursor.errands.length === 0)
      this.happenings.push({ kind: "commandsDone", name: "", message: "" });
  }

  private beginSettle(): void {
    const before = this.driver.setsEveryLevel ? this.keepValues() : undefined;
    this.moment++;
    this.subStep = 0;
    this.driver.beforeSettle();
    this.circuit.simulator.begin();
    this.knownChanges = before && this.changesSince(before);
  }

  private runWaves(limit: number): void {
    const { simulator } = this.circuit;
    simulator.run(limit);
    this.subStep = simulator.waves;
    this.knownChanges = simulator.settled ? noChanges : undefined;
    if (!simulator.settled) return;
    for (const warning of warningsOfSettle(this.circuit)) this.report("warning", warning);
    this.driver.afterSettle();
  }

  private doLine(): void {
    const { driver } = this;
    const before = driver.setsEveryLevel ? this.keepValues() : undefined;
    this.subStep++;
    this.linesDone++;
    if (this.observer && driver.place) {
      const { file, line } = driver.place;
      this.observer({ ...this.point, kind: "line", name: driver.action.kind, file, line });
    }
    driver.doLine();
    this.knownChanges = before ? this.changesSince(before) : noChanges;
  }

  private keepValues(): KeptValues {
    const words = this.stops.words.map(({ cell, address }) => cell.words.read(address));
    return { levels: this.circuit.levels.slice(), words };
  }

  private changesSince({ levels: before, words }: KeptValues): Change[] {
    this.stops.words.forEach(({ cell, address }, index) => {
      if (cell.words.read(address) !== words[index]) this.noteWrite(cell, address, words[index]);
    });
    const changes: Change[] = [];
    this.circuit.levels.forEach((to, node) => {
      if (to !== before[node]) changes.push({ node, from: before[node] as Level, to: to as Level });
    });
    return changes;
  }

  private tell(observer: Observer): void {
    const { point } = this;
    for (const { node, from, to } of this.changes()) {
      observer({
        ...point,
        kind: "change",
        name: this.circuit.nameOf(node),
        from: digitOf(from),
        to: digitOf(to),
      });
    }
    for (const happening of this.happenings) observer({ ...point, ...happening });
  }

  private arm(triggers: readonly Trigger[]): void {
    if (triggers === this.stops.triggers) return;
    this.stops = new CircuitTriggers(triggers, this);
    this.setWatches();
  }

  private setWatches(): void {
    const { traced } = this.driver.setup;
    this.armedTraces = traced;
    this.circuit.simulator.watch(
      [...this.stops.nodes, ...traced.flatMap(({ nodes }) => nodes)],
      this.stops.watchesUnknown,
    );
  }

  private report(
    severity: Note["severity"],
    happening: CircuitEvent & { message: string },
    point = this.point,
    place?: Place,
  ): void {
    this.note(severity, happening.message, point, place);
    this.happenings.push(happening);
  }

  private note(severity: Note["severity"], message: string, point: Point, place = this.driver.place): void {
    const { file, line } = place ?? { file: "", line: 0 };
    this.transcript.note({ severity, ...point, file, line, message });
  }

  /** Cells are evaluated at the start of a wave, before it is counted. */
  private noteCellStop({ name }: RunningCell, message: string): void {
    const { simulator } = this.circuit;
    const point = { moment: this.moment, subStep: simulator.waves + 1 };
    this.report("failure", { kind: "cell", name, message: `${name}: ${message}` }, point);
    simulator.pause();
  }

  private noteWrite(cell: RunningCell, address: number, previous: Value): void {
    if (!this.observer && !this.stops.words.some((word) => word.cell === cell && word.address === address))
      return;
    const [from, to] = [previous, cell.words.read(address)].map((value) => toDigits(value, cell.words.width));
    this.happenings.push({ kind: "write", name: wordOf(cell, address).name, from, to });
    this.circuit.simulator.pause();
  }

  private requireRest(purpose: string): void {
    if (!this.atRest)
      throw new UserError(`a circuit cannot ${purpose} in the middle of a settle; step over it first`);
  }
}
