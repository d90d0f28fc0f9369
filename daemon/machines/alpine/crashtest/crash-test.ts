/**
 * Runs a workload once. After each operation on the disk, and each acknowledged outcome, it crashes a copy of the
 * disk under several seeds, recovers it and checks it. One in eight of those recoveries is itself crashed after each
 * of its own operations on the disk.
 */
import type { Finding } from "../../../../language/source/diagnostics";
import { spellStatement } from "../../../../language/alpine/forms";
import type { Statement, Workload } from "../../../../language/alpine/workload";
import { UserError } from "../../../../language/base/user-error";
import type { Input } from "../../events";
import type { Note } from "../../transcript";
import type { EmulatedDisk } from "../emulated/disk";
import { randomFrom } from "../emulated/random";
import { EmulatedVolume } from "../emulated/volume";
import { isDiskStep } from "../../../store/engine";
import { WorkloadRun } from "../workload/run";
import { describeStep } from "../workload/wording";
import { Model } from "./model";
import { type Mismatch, RecoveryChecker } from "./checker";

export interface CrashTestOptions {
  /** How many crashes to try at each place where the seed matters. The first loses every unforced write. */
  readonly seeds?: number;
  /** Another value tries other crashes. */
  readonly seed?: number;
}

/** An input, and the moment at whose end it is given. */
export interface TimedInput {
  readonly moment: number;
  readonly input: Input;
}

/** Its line is that of the statement during or after which the power failed. */
export interface Violation extends Finding {
  /** When it failed, in words. */
  readonly crash: string;
  /** What makes a run of the workload show it, at the end of `lastMoment`. */
  readonly cues: readonly TimedInput[];
  readonly lastMoment: number;
}

export interface CrashTestReport {
  /** Crashes that were recovered from and checked, with those during a recovery. */
  readonly crashes: number;
  readonly duringRecovery: number;
  /** The test stops at the first. */
  readonly violation?: Violation;
  /** What failed in the run without any crash but its own: an `expect`, or a wrong statement. */
  readonly failures: readonly Note[];
}

const defaultSeeds = 16;

/** Crashing a recovery at every step costs about ten recoveries more. */
const crashesPerCrashedRecovery = 8;

/** One failure of the power, after so many operations on the disk in a moment, or at its end if that is 0. */
interface Crash {
  readonly after: number;
  readonly seed: number;
  readonly when: string;
}

export function crashTest(workload: Workload, options: CrashTestOptions = {}): CrashTestReport {
  const test = new CrashTest(workload, options);
  while (!test.isOver) test.advance();
  return test.report;
}

/** The same, a sub-step at a time, for a caller that shows progress. */
export class CrashTest {
  private readonly run: WorkloadRun;
  private readonly checker: RecoveryChecker;
  private readonly random: (bound: number) => number;
  private readonly seeds: number;
  private model = new Model();
  private operations = 0;
  private counts = { crashes: 0, duringRecovery: 0 };
  private violation: Violation | undefined;

  constructor(
    private readonly workload: Workload,
    { seeds = defaultSeeds, seed = 1 }: CrashTestOptions = {},
  ) {
    this.run = new WorkloadRun(workload);
    this.checker = new RecoveryChecker(workload);
    this.random = randomFrom(seed);
    this.seeds = seeds;
  }

  get isOver(): boolean {
    return this.run.hasEnded || this.violation !== undefined;
  }

  get statementsDone(): number {
    return this.run.state.schedule.cursor;
  }

  get report(): CrashTestReport {
    return { ...this.counts, violation: this.violation, failures: this.run.transcript.notes("failure") };
  }

  advance(): void {
    const { run } = this;
    if (run.atRest) this.operations = 0;
    run.advance();
    const { step, statement, result } = run;
    if (!statement) return;
    if (step && isDiskStep(step)) {
      // The statement is not acknowledged, so it may have taken effect or not.
      const models = [this.model, this.model.after(statement)];
      const when = `in '${spellStatement(statement)}', after the step '${describeStep(step)}'`;
      this.crashHere(statement, isOutcome(statement) ? models : [this.model], {
        after: ++this.operations,
        when,
      });
    } else if (result === "done") {
      this.model = this.model.after(statement);
      if (isOutcome(statement))
        this.crashHere(statement, [this.model], {
          after: 0,
          when: `just after '${spellStatement(statement)}'`,
        });
    }
  }

  private crashHere(statement: Statement, models: readonly Model[], place: Omit<Crash, "seed">): void {
    const { disk } = this.run.volume;
    const seeds = disk.unforced.size === 0 ? 1 : this.seeds;
    for (let index = 0; index < seeds && !this.violation; index++) {
      const found = this.tryCrash(disk, models, [{ ...place, seed: index === 0 ? 0 : this.newSeed() }]);
      if (found) this.violation = this.violationOf(statement, ...found);
    }
  }

  /** Crashes `disk` with the last of `crashes`. */
  private tryCrash(
    disk: EmulatedDisk,
    models: readonly Model[],
    crashes: readonly Crash[],
  ): [Mismatch, readonly Crash[]] | undefined {
    const isFirst = crashes.length === 1;
    const volume = new EmulatedVolume(
      this.workload,
      undefined,
      disk.afterCrash(crashes[crashes.length - 1].seed).disk,
    );
    this.counts.crashes++;
    if (!isFirst) this.counts.duringRecovery++;
    const crashesAgain = isFirst && this.random(crashesPerCrashedRecovery) === 0;
    const again: [EmulatedDisk, Crash][] = [];
    try {
      for (const step of volume.recover()) {
        if (!crashesAgain || !isDiskStep(step)) continue;
        const when = `in recovery, after the step '${describeStep(step)}'`;
        again.push([volume.disk.copy(), { after: again.length + 1, seed: this.newSeed(), when }]);
      }
      const mismatch = this.checker.mismatchIn(volume, models, this.random(4) === 0 ? "abort" : "commit");
      if (mismatch) return [mismatch, crashes];
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return [{ message: `recovery failed: ${error.message}`, evidence: [] }, crashes];
    }
    for (const [halfRecovered, crash] of again) {
      const found = this.tryCrash(halfRecovered, models, [...crashes, crash]);
      if (found) return found;
    }
    return undefined;
  }

  private violationOf(
    { line }: Statement,
    { message, evidence }: Mismatch,
    crashes: readonly Crash[],
  ): Violation {
    const { moment } = this.run.state.point;
    const cues: TimedInput[] = crashes.map(({ after, seed }, index) => ({
      moment: after === 0 ? moment : moment + index - 1,
      input: { kind: "crash", seed, after },
    }));
    const recovered = moment + crashes.length;
    for (const statement of evidence)
      cues.push({ moment: recovered, input: { kind: "statement", text: spellStatement(statement) } });
    const crash = crashes.map(({ when, seed }) => `${when} (seed ${seed})`).join(", and again ");
    return { file: this.workload.file, line, crash, message, cues, lastMoment: recovered + evidence.length };
  }

  private newSeed(): number {
    return 1 + this.random(2 ** 31);
  }
}

function isOutcome({ kind }: Statement): boolean {
  return kind === "commit" || kind === "prepare" || kind === "abort";
}
