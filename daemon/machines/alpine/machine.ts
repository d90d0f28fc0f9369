import type { Workload } from "../../../language/alpine/workload";
import { counted, grouped } from "../../../language/base/counting";
import type { Input } from "../events";
import type { Machine, Outcome, RunRequest, Summary } from "../machine";
import { comparePoints, never, type Point } from "../point";
import type { Snapshot } from "../snapshot";
import type { Transcript } from "../transcript";
import { CommittedState } from "./emulated/committed";
import { AlpineInspector } from "./inspector/inspector";
import { Subjects } from "./inspector/subjects";
import { watchFor } from "./triggers";
import { applyInput } from "./workload/inputs";
import { WorkloadRun } from "./workload/run";

/** A sub-step costs about as much as this many of the instructions that callers size their slices for. */
const workPerSubStep = 16;

/** A workload on an emulated volume. It has one engine, which serves as both. */
export class AlpineMachine implements Machine {
  readonly inspector: AlpineInspector;
  private readonly current: WorkloadRun;
  private readonly subjects: Subjects;

  constructor(workload: Workload) {
    this.current = new WorkloadRun(workload);
    this.subjects = new Subjects(this.current);
    this.inspector = new AlpineInspector(this.current, this.subjects);
  }

  get point(): Point {
    return this.current.state.point;
  }

  get atRest(): boolean {
    return this.current.atRest;
  }

  get transcript(): Transcript {
    return this.current.transcript;
  }

  run({ until = never, workLimit = Infinity, triggers = [], observer }: RunRequest): Outcome {
    const { current } = this;
    const watches = triggers.map((trigger) => watchFor(trigger, current, this.subjects));
    for (let work = 0; ; work += workPerSubStep) {
      if (current.hasEnded) return { reason: "ended", ending: current.state.hasFaulted ? "fault" : "end" };
      if (comparePoints(this.nextPoint, until) > 0) return { reason: "reached" };
      if (work > 0 && work >= workLimit && current.atRest) return { reason: "yielded" };
      current.advance();
      if (observer) for (const happening of current.events) observer({ ...this.point, ...happening });
      const fired = watches.flatMap((hasFired, index) => (hasFired() ? index : []));
      if (fired.length > 0) return { reason: "triggered", fired, detail: this.latestMessage };
    }
  }

  apply(input: Input): void {
    applyInput(this.current, input);
  }

  snapshot(): Snapshot {
    return this.current.snapshot();
  }

  restore(snapshot: Snapshot): void {
    this.current.restore(snapshot);
  }

  summary(): Summary {
    const { volume, state, clients } = this.current;
    const { commits, aborts, crashes, forces, passed, failed } = state.totals;
    const committed = new CommittedState(volume);
    const { log } = volume.server;
    const files = committed.names().map((name) => [name, { size: committed.file(name)?.size ?? 0 }]);
    const lost = [...state.clients.values()].filter(({ status }) => status === "lost").length;
    const outcomes = `${grouped(commits)} committed${lost > 0 ? ` (${grouped(lost)} of them lost)` : ""}`;
    const doings = `${outcomes}, ${grouped(aborts)} aborted; ${counted(forces, "log force")}, ${counted(crashes, "crash", "crashes")}`;
    const checks = `${counted(passed, "expectation")} held${failed > 0 ? `, ${failed} failed` : ""}`;
    return {
      state: {
        server: volume.status,
        transactions: Object.fromEntries(
          Array.from(state.clients.keys(), (name) => [name, clients.statusOf(name)]),
        ),
        files: Object.fromEntries(files),
        log: { start: log.state.start, checkpoint: log.state.checkpoint, durable: log.durable, end: log.end },
      },
      remarks: passed + failed > 0 ? [doings, checks] : [doings],
    };
  }

  private get nextPoint(): Point {
    const { moment, subStep } = this.point;
    return this.atRest ? { moment: moment + 1, subStep: 0 } : { moment, subStep: subStep + 1 };
  }

  private get latestMessage(): string | undefined {
    const message = this.current.events.findLast((happening) => "message" in happening)?.message;
    return typeof message === "string" ? message : undefined;
  }
}
