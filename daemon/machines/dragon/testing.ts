import type { Outcome } from "../machine";
import { earlierOf, endOf, type Point } from "../point";
import type { Coverable, Meter, Testing } from "../testing";
import type { Trigger } from "../trigger";
import type { DragonDesign } from "./design";
import { DragonMachine } from "./machine";

/** `queue.test.dragon`, `queue-tests.dragon`, `test.mesa` and `QueueTest.mesa`, but not `latest.dragon`. */
const testName = /([^a-zA-Z]test|Test)s?\.\w+$/;
/** The one way in which assembly can say that it has failed: a write to IO address 18. */
const reportsStatus = /^(?:\w+:)?[^\S\n]*IOD[^\S\n]+(18|0x12|22B)\b/im;

export const dragonTesting: Testing<DragonDesign> = {
  hasChecks: ({ program }) => testName.test(program.path) || reportsStatus.test(program.text),
  meter: (design) => new StatementMeter(design),
};

const stepsAtOnce = 2000;
const workAtOnce = 10_000_000;

/**
 * Runs at full speed with a breakpoint on every statement that is yet to be reached. New statements come in
 * crowds, and changing the breakpoints costs translated code, so after each stop it steps for a while.
 */
class StatementMeter implements Meter {
  readonly machine: DragonMachine;
  private readonly unreached: Set<number>;
  private triggers: Trigger[] | undefined;

  constructor(design: DragonDesign) {
    this.machine = new DragonMachine(design, { engine: "compiled" });
    const { sourceMap } = this.machine.core;
    this.unreached = new Set([...sourceMap.statements].filter((address) => sourceMap.isInProgram(address)));
  }

  advance(until: Point): Outcome {
    if (!this.triggers) return this.stepAWhile(until);
    const outcome = this.machine.run({ until, triggers: this.triggers, workLimit: workAtOnce });
    if (this.noteHere()) this.triggers = undefined;
    return outcome;
  }

  result(): Coverable[] {
    const { sourceMap } = this.machine.core;
    return sourceMap.image.rows
      .filter(({ isStatement, address }) => isStatement && sourceMap.isInProgram(address))
      .map((row) => ({
        file: sourceMap.placeOf(row).file,
        line: row.line,
        isCovered: !this.unreached.has(row.address),
      }));
  }

  private stepAWhile(until: Point): Outcome {
    const { machine } = this;
    this.noteHere();
    for (let step = 0; step < stepsAtOnce; step++) {
      const outcome = machine.run({ until: earlierOf(until, endOf(machine.point.moment + 1)) });
      this.noteHere();
      if (outcome.reason === "ended" || machine.point.moment >= until.moment) return outcome;
    }
    this.triggers = Array.from(this.unreached, (address) => ({ kind: "address", address }));
    return { reason: "yielded" };
  }

  /** Whether this is a statement that had not been reached. A halt leaves the counter at one that never begins. */
  private noteHere(): boolean {
    const { registers, memory, ending } = this.machine.core;
    const isHaltInstruction = memory.byteAt(registers.pc) === 0;
    return (!ending || isHaltInstruction) && this.unreached.delete(registers.pc);
  }
}
