/**
 * Carries out a stimulus on a circuit. It says what comes next, a line or a settle, and does all but the settling.
 *
 * A line that lets time pass takes one or more *steps*: `s` takes one, and `c 3` one for each phase of three
 * cycles. A step settles at its start, and again wherever something happens within it: an edge of a generator, or
 * a handler of a script in Tcl. Time passes in `letTimePass`, and nowhere else.
 */
import type { Place } from "../../../../language/source/source-file";
import { initialSetup, type Setup, setupAfter } from "../../../../language/circuit/stimulus/setup";
import {
  type Action,
  type Advance,
  isAdvance,
  type SavedLevels,
  type Stimulus,
  type Vector,
} from "../../../../language/circuit/stimulus/stimulus";
import { callersOf, placeOfLine } from "../../../../language/circuit/stimulus/queries";
import type { Snapshot } from "../../snapshot";
import type { Transcript } from "../../transcript";
import type { RunningCircuit } from "../running-circuit";
import { digitOf, levelOf } from "../values";
import { Checks, type Reporter } from "./checks";
import { Display } from "./display";
import { type SavedFile, savedLevelsOf } from "./files";
import { untilNextEdgeFs } from "./generators";
import { Inputs } from "./inputs";
import { type Origin, originIn } from "./origins";
import { type Cursor, DriverChunks, initialCursor, type Progress } from "./state";
import { Steps } from "./steps";
import { Tables } from "./tables";
import { Interpreter } from "./tcl/interpreter";
import { restoreInterpreter, saveInterpreter } from "./tcl/state";

/** What a statement of Tcl does is not known until it has been run. */
const statement = { kind: "statement" } as const;

export class Driver {
  cursor: Cursor = initialCursor();
  setup: Setup = initialSetup;
  files: readonly SavedFile[] = [];
  readonly inputs: Inputs;
  readonly display: Display;
  /** Of a script in Tcl, which has no lines. */
  readonly tcl: Interpreter | undefined;
  private readonly checks: Checks;
  private readonly tables: Tables;
  private readonly steps: Steps;
  private readonly chunks: DriverChunks;

  constructor(
    readonly stimulus: Stimulus,
    readonly circuit: RunningCircuit,
    readonly transcript: Transcript,
    readonly reporter: Reporter,
  ) {
    this.inputs = new Inputs(circuit);
    this.display = new Display(circuit, transcript, stimulus.analyzer);
    this.checks = new Checks(circuit, this, this.display.logs, reporter);
    this.tables = new Tables(circuit, transcript);
    this.steps = new Steps(this, this.checks, this.tables);
    this.chunks = new DriverChunks(circuit.levels.length, stimulus.lines.length, this.tables.states.length);
    this.tcl = stimulus.program && new Interpreter(stimulus.program, stimulus.sources, this);
  }

  get isOver(): boolean {
    const { index, errands } = this.cursor;
    return index === this.stimulus.lines.length && errands.length === 0 && (this.tcl?.isOver ?? true);
  }

  /** What is next or under way, while the script is not over. */
  get action(): Action | typeof statement {
    const { errands, index } = this.cursor;
    if (this.isInConsoleAdvance) return errands[0].action;
    return this.tcl ? (this.tcl.action ?? statement) : this.stimulus.lines[index].action;
  }

  get progress(): Progress {
    return this.cursor.errands.length > 0 ? this.cursor.errands[0] : this.cursor;
  }

  /** Whether none of the present action has been done. */
  get isAtStart(): boolean {
    return this.progress.steps === 0 && this.progress.remainingFs === 0;
  }

  /** Whether a command comes next, of which nothing has been done. */
  get beginsCommand(): boolean {
    return this.tcl && !this.isInConsoleAdvance ? this.tcl.action === undefined : this.isAtStart;
  }

  /** Whether that command is also the first on a line of the script. */
  get beginsLine(): boolean {
    return !this.isInConsoleAdvance && (this.tcl?.beginsLine ?? this.isAtStart);
  }

  /** Whether what comes next may change any level without a wave: a restore, or the start of a Thyme `run`. */
  get setsEveryLevel(): boolean {
    const { kind } = this.action;
    return kind === "restore" || (kind === "run" && this.isAtStart);
  }

  /** How many calls the present line is inside. */
  get depth(): number {
    if (!this.tcl) return callersOf(this.stimulus, this.cursor.index).length;
    return Math.max(this.tcl.shownFrames.length - 1, 0);
  }

  /** Of the line that is next or under way, unless the console's commands go first or the script is over. */
  get place(): Place | undefined {
    if (this.isInConsoleAdvance) return undefined;
    const line = this.stimulus.lines.at(this.cursor.index);
    return line ? placeOfLine(this.stimulus, line) : this.tcl?.place;
  }

  get analyzed(): readonly Vector[] {
    return this.display.analyzed(this.setup);
  }

  /** Whether a settle comes next. If not, `doLine` does. */
  get wantsSettle(): boolean {
    const { action } = this;
    if (action.kind === "statement" || !isAdvance(action)) return false;
    return !(action.kind === "until" && this.isAtStart && this.steps.needsNoCycle(action));
  }

  /** The latest line to have driven a node. */
  originOf(node: number): Origin | undefined {
    return this.tcl ? this.tcl.originOf(node) : originIn(this.stimulus, this.cursor.index, node);
  }

  doLine(): void {
    const { action } = this;
    if (action.kind === "statement") this.tcl?.runStatement();
    else {
      if (action.kind === "until") this.checks.check(action);
      else if (!isAdvance(action)) this.perform(action);
      if (action.kind !== "exit") this.moveOn();
    }
    this.wakeTimers();
  }

  /** A command from the console acts at once, unless it needs settles. Those are for the next run to do. */
  interject(action: Action): void {
    if (isAdvance(action)) this.cursor.errands.push({ action, steps: 0, remainingFs: 0 });
    else this.perform(action);
    this.wakeTimers();
  }

  beforeSettle(): void {
    const { cursor, progress } = this;
    if (this.setup.awaited) this.checks.beforeSettle(this.setup.awaited);
    this.tcl?.handlers.beforeSettle(this.circuit.levels);
    if (progress.remainingFs === 0)
      progress.remainingFs = this.steps.begin(this.action as Advance, progress.steps);
    this.inputs.prepare(cursor.timeFs);
    cursor.settledFs = cursor.timeFs + cursor.offsetFs;
  }

  afterSettle(): void {
    const { cursor, progress, setup, tcl } = this;
    const action = this.action as Advance;
    if (action.kind === "run") this.tables.sample(cursor.timeFs);
    if (setup.awaited?.length) this.setup = { ...setup, awaited: this.checks.afterSettle(setup.awaited) };
    tcl?.handlers.afterSettle(this.circuit.levels);
    // What the handlers of `when` drive must settle too, before any time passes.
    if (tcl?.wake()) return;
    this.letTimePass(progress);
    this.display.afterSettle(setup, cursor.timeFs);
    if (progress.remainingFs === 0 && this.steps.end(action, ++progress.steps)) this.moveOn();
    this.wakeTimers();
  }

  saveInto(chunks: Map<string, Uint8Array>): void {
    const { cursor, setup, files } = this;
    this.chunks.save({ cursor, setup, files, inputs: this.inputs.state, tables: this.tables.states }, chunks);
    this.tables.saveTo(chunks);
    this.display.logs.saveTo(chunks);
    if (this.tcl) saveInterpreter(this.tcl, chunks);
  }

  restore(snapshot: Snapshot): void {
    const state = this.chunks.load(snapshot);
    ({ cursor: this.cursor, setup: this.setup, files: this.files } = state);
    this.inputs.state = state.inputs;
    this.tables.states = state.tables;
    this.tables.restoreFrom(snapshot);
    this.display.logs.restoreFrom(snapshot);
    if (this.tcl) restoreInterpreter(this.tcl, snapshot, this.circuit.levels.length);
  }

  perform(action: Exclude<Action, Advance>): void {
    switch (action.kind) {
      case "drive":
        return this.inputs.drive(action.nodes, action.drives);
      case "toggle":
        return action.nodes.forEach((node) => this.toggle(node));
      case "assert":
        return this.checks.check(action);
      case "log":
        return action.path
          ? this.display.logs.open(action.path, action.appends ?? false)
          : this.display.logs.close();
      case "print":
      case "show":
      case "channels":
      case "gates":
      case "unknowns":
      case "inputs":
        return this.display.answer(action, this.setup, this.cursor.timeFs);
      case "save":
        return this.save(action.path, "levels");
      case "restore":
        return this.load(
          action.saved ?? this.files.find(({ path }) => path === action.path)?.saved,
          action.withInputs,
        );
      case "exit":
        this.cursor.index = this.stimulus.lines.length;
        this.cursor.exitStatus = action.status;
        return this.tcl?.end();
      default:
        this.setup = setupAfter(this.setup, action);
    }
  }

  save(path: string, format: SavedFile["format"]): void {
    const others = this.files.filter((file) => file.path !== path);
    this.files = [...others, { path, format, saved: savedLevelsOf(this.circuit) }];
  }

  private get isInConsoleAdvance(): boolean {
    return this.cursor.errands.length > 0 && !this.tcl?.isInHandler;
  }

  private moveOn(): void {
    const { cursor, tcl } = this;
    if (cursor.errands.shift()) return;
    cursor.steps = 0;
    if (tcl) tcl.resume();
    else cursor.index++;
  }

  /** To the end of the step, or to whatever happens sooner. */
  private letTimePass(progress: Progress): void {
    const { cursor, circuit, tcl } = this;
    const elapsedFs = Math.min(
      progress.remainingFs,
      this.action.kind === "run" ? this.inputs.untilReleaseFs(cursor.timeFs) : Infinity,
      untilNextEdgeFs(circuit.netlist.generators, cursor.timeFs),
      tcl && !tcl.progress.ending ? Math.max(tcl.handlers.nextDueFs - cursor.timeFs, 0) : Infinity,
    );
    cursor.timeFs += elapsedFs;
    progress.remainingFs -= elapsedFs;
  }

  /** As in IRSIM, a timer that is due at the very end of a step waits for the next step to begin. */
  private wakeTimers(): void {
    const { tcl } = this;
    if (!tcl || tcl.handlers.nextDueFs > this.cursor.timeFs || this.isOver || !this.wantsSettle) return;
    tcl.handlers.noteTime(this.cursor.timeFs);
    tcl.wake();
  }

  /** In IRSIM, what a script drove before a step has its level by the time that the step's first handler runs. */
  private toggle(node: number): void {
    const input = this.tcl?.isInHandler ? this.circuit.inputOf(node) : "Z";
    const digit = input === "Z" ? digitOf(this.circuit.levels[node]) : input;
    if (digit !== "X") return this.inputs.drive([node], digit === "1" ? "0" : "1");
    const message = `'${this.circuit.nameOf(node)}' is X, so 'toggle' leaves it alone; drive it and take a step first`;
    if (this.tcl?.words.isNew(message) ?? true) this.reporter.warn(message);
  }

  private load(saved: SavedLevels | undefined, withInputs: boolean): void {
    if (!saved) return this.reporter.fail("", "there are no saved levels to restore");
    const nodes = [...this.circuit.levels.keys()];
    this.inputs.drive(nodes, withInputs ? saved.inputs : "Z".repeat(nodes.length));
    for (const node of nodes) this.circuit.simulator.store(node, levelOf(saved.levels[node]));
  }
}
