/**
 * A workload in progress. A moment is one statement, or one more try at a statement that had to wait. Each step of
 * the engine is a sub-step, and the last sub-step is the statement's return to its caller.
 */
import type { Statement, Workload } from "../../../../language/alpine/workload";
import type { Json } from "../../events";
import type { Snapshot } from "../../snapshot";
import { Transcript } from "../../transcript";
import { dataChunk, readDataChunk } from "../emulated/data-chunk";
import { EmulatedVolume } from "../emulated/volume";
import {
  isDiskStep,
  type LogEntry,
  logPath,
  type Step,
  type Transaction,
  type Work,
} from "../../../store/engine";
import { Clients } from "./clients";
import type { RunEvent, RunContext } from "./context";
import { cutPower, perform, type Result } from "./perform";
import { Schedule } from "./schedule";
import { newRunState, type RunState, runStateSchema } from "./state";
import { describeContents, describeStep } from "./wording";

export class WorkloadRun implements RunContext {
  readonly transcript = new Transcript();
  readonly clients = new Clients(this);
  readonly volume: EmulatedVolume;
  state: RunState = newRunState();
  schedule: Schedule;
  /** The statement that is under way, or has just ended. */
  statement: Statement | undefined;
  /** What the last sub-step was: a step of the engine, or else the end of a statement. */
  step: Step | undefined;
  result: Result | undefined;
  /** All that happened in the last sub-step. */
  events: RunEvent[] = [];
  private work: Work<Result> | undefined;

  constructor(readonly workload: Workload) {
    this.volume = new EmulatedVolume(workload, {
      logged: (entry) => this.statement && this.noteRecord(entry),
      finished: (transaction: Transaction) => this.clients.noteOutcome(transaction),
    });
    this.schedule = this.newSchedule();
  }

  get notesLostCommits(): boolean {
    return this.workload.notesLostCommits ?? false;
  }

  get atRest(): boolean {
    return this.work === undefined;
  }

  /** The statement that is about to begin, if one is. */
  get upcoming(): Statement | undefined {
    return this.atRest && !this.state.hasFaulted ? this.schedule.next : undefined;
  }

  get hasEnded(): boolean {
    return this.atRest && !this.upcoming;
  }

  /** Takes one sub-step. The run must not have ended. */
  advance(): void {
    const { state } = this;
    const { moment, subStep } = state.point;
    this.events = [];
    this.step = this.result = undefined;
    state.point = this.work ? { moment, subStep: subStep + 1 } : { moment: moment + 1, subStep: 0 };
    this.work ??= perform(this, (this.statement = this.schedule.take()));
    if (state.failure?.after === 0) return this.endStatement(this.failPower(state.failure.seed));
    const next = this.work.next();
    if (next.done) this.endStatement(next.value);
    else this.noteStep(next.value);
  }

  /** A crash that the workload does not expect, and so is followed by a recovery of its own. */
  failPower(seed: number): Result {
    const { typed } = this.state.schedule;
    this.state.failure = null;
    cutPower(this, seed);
    if (typed[0]?.kind !== "recover") typed.unshift({ kind: "recover", line: 0 });
    return "interrupted";
  }

  tell(kind: string, name: string, fields: Readonly<Record<string, Json>> = {}): void {
    this.events.push({ kind, name, ...fields });
  }

  note(severity: "failure" | "warning", message: string, line = this.statement?.line ?? 0): void {
    const file = line === 0 ? "" : this.workload.file;
    this.transcript.note({ severity, ...this.state.point, file, line, message });
    this.tell(severity, `line ${line}`, { message });
  }

  snapshot(): Snapshot {
    const chunks = new Map([["run", dataChunk(this.state)]]);
    this.volume.saveTo(chunks, "volume");
    this.transcript.saveTo(chunks);
    return chunks;
  }

  restore(snapshot: Snapshot): void {
    const state = readDataChunk(snapshot, "run", runStateSchema);
    this.volume.restoreFrom(snapshot, "volume");
    this.transcript.restoreFrom(snapshot);
    this.state = state;
    this.schedule = this.newSchedule();
    this.work = this.statement = this.step = this.result = undefined;
    this.events = [];
  }

  private newSchedule(): Schedule {
    return new Schedule(this.workload.statements, this.state.schedule, (name) =>
      this.clients.isWaiting(name),
    );
  }

  private noteRecord(entry: LogEntry): void {
    const { position, record } = entry;
    const transaction =
      "transaction" in record ? this.volume.server.state.transactions.get(record.transaction) : undefined;
    const fields = { position, type: record.type, transaction: transaction?.name ?? null };
    this.tell("record", `record ${position}`, { ...fields, contents: describeContents(record) });
    this.clients.noteRecord(entry, transaction);
  }

  private noteStep(step: Step): void {
    const { state } = this;
    this.step = step;
    const description = describeStep(step);
    if (!isDiskStep(step)) return this.tell(step.kind, `record ${step.entry.position}`, { description });
    if (state.failure) state.failure.after--;
    this.tell("disk", step.path, { description });
    if (step.kind !== "sync" || step.path !== logPath) return;
    state.totals.forces++;
    this.tell("force", "log.durable", { value: this.volume.server.log.durable });
  }

  private endStatement(result: Result): void {
    this.work = undefined;
    this.result = result;
    this.tell("statement", this.statement?.kind ?? "", { line: this.statement?.line ?? 0, result });
    if (result === "refused") this.state.hasFaulted = true;
    else this.schedule.passWaiting();
    if (this.hasEnded && result !== "refused") this.clients.warnOfWaiting();
  }
}
