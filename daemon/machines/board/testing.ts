import { ToggleTally } from "../circuit/testing";
import { StatementTally } from "../dragon/testing";
import { isNamedAsTest, type Meter, runByMoments, type Testing } from "../testing";
import type { BoardDesign } from "./design";
import { BoardMachine } from "./machine";

const momentsAtOnce = 100;

export const boardTesting: Testing<BoardDesign> = {
  hasChecks: ({ program }) => isNamedAsTest(program.path) || /"shadow"\s*:/.test(program.text),

  meter(design): Meter {
    const machine = new BoardMachine(design, "compiled");
    const { processors, chips } = machine.assembly;
    const tallies = [
      ...processors.map((processor) => new StatementTally(processor.machine)),
      ...chips.map((chip) => new ToggleTally(chip.machine)),
    ];
    return {
      machine,
      advance: (until) =>
        runByMoments(machine, momentsAtOnce, until, () => tallies.forEach((tally) => tally.note())),
      result: () => tallies.flatMap((tally) => tally.result()),
    };
  },
};
