import { nanosecondFs } from "../../../../language/circuit/reader/waveform";
import { longestOf, type Setup } from "../../../../language/circuit/stimulus/setup";
import type { Advance, Check } from "../../../../language/circuit/stimulus/stimulus";
import type { RunningCircuit } from "../running-circuit";
import type { Checks } from "./checks";
import type { Display } from "./display";
import type { SavedFile } from "./files";
import type { Inputs } from "./inputs";
import type { Cursor } from "./state";
import type { Tables } from "./tables";

interface Driving {
  readonly circuit: RunningCircuit;
  readonly cursor: Cursor;
  readonly setup: Setup;
  readonly inputs: Inputs;
  readonly display: Display;
  save(path: string, format: SavedFile["format"]): void;
}

/** What each action that lets time pass does at the start of a step, and at its end. */
export class Steps {
  constructor(
    private readonly driver: Driving,
    private readonly checks: Checks,
    private readonly tables: Tables,
  ) {}

  /** Sets the inputs for a step, and returns its length. */
  begin(action: Advance, step: number): number {
    const { cursor, setup, inputs } = this.driver;
    switch (action.kind) {
      case "step":
        return action.stepFs ?? setup.stepFs;
      case "run":
        return this.beginRun(action.startFs, action.endFs);
      case "test":
        if (step === 0) inputs.drive(action.nodes, action.drives);
        if (action.clock !== undefined) inputs.drive([action.clock], step === 1 ? "1" : "0");
        return setup.stepFs;
      default:
        if (action.kind === "sequences" && step % this.phases === 0) {
          inputs.driveInTurn(setup.sequences, step / this.phases);
        }
        inputs.driveInTurn(setup.clocks, cursor.phase);
        cursor.phase = (cursor.phase + 1) % this.phases;
        return setup.stepFs;
    }
  }

  /** Tells whether the action is done, now that so many of its steps are. */
  end(action: Advance, steps: number): boolean {
    switch (action.kind) {
      case "step":
      case "phase":
        this.show();
        return true;
      case "cycles":
        if (steps < action.count * this.phases) return false;
        this.show();
        return true;
      case "sequences":
        if (steps % this.phases === 0) this.show();
        return steps >= action.count * this.phases;
      case "until":
        if (steps % this.phases !== 0) return false;
        this.show();
        if (steps < action.count * this.phases && !this.checks.holds(action)) return false;
        this.checks.check(action, ` after ${steps / this.phases} cycles`);
        return true;
      case "test":
        if (action.clock !== undefined && steps < 3) return false;
        for (const check of action.checks) this.checks.check(check, ` (column ${check.column})`);
        return true;
      case "run":
        this.endRun(action.dumpPath);
        return true;
    }
  }

  needsNoCycle(until: Check & { count: number }): boolean {
    return until.count === 0 || this.checks.holds(until);
  }

  /** A run is one step, a femtosecond longer than it says, since an edge at its very end belongs to it. */
  private beginRun(startFs: number, endFs: number): number {
    const { cursor, circuit, inputs } = this.driver;
    const freeFromFs = cursor.index === 0 ? 0 : cursor.timeFs + cursor.offsetFs + nanosecondFs;
    if (cursor.index > 0) {
      circuit.initialize();
      inputs.state = { overridden: [], poked: [], held: [] };
    }
    cursor.offsetFs = Math.max(0, freeFromFs - startFs);
    cursor.timeFs = startFs;
    inputs.holdInitialLevels();
    this.tables.begin();
    return endFs - startFs + 1;
  }

  private endRun(dumpPath: string | undefined): void {
    this.driver.cursor.timeFs--;
    this.tables.end(this.driver.cursor.timeFs);
    if (dumpPath !== undefined) this.driver.save(dumpPath, "ic");
  }

  private get phases(): number {
    return Math.max(longestOf(this.driver.setup.clocks), 1);
  }

  private show(): void {
    this.driver.display.afterStep(this.driver.setup, this.driver.cursor.timeFs);
  }
}
