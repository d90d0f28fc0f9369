import type { Workload } from "../../../language/alpine/workload";
import type { FineEvent } from "../events";
import type { Meter, Testing } from "../testing";
import { AlpineMachine } from "./machine";

const workAtOnce = 100_000;

export const alpineTesting: Testing<Workload> = {
  hasChecks: ({ program }) => /^[^\S\n]*expect\s/im.test(program.text),

  meter(workload): Meter {
    const machine = new AlpineMachine(workload);
    const done = new Set<unknown>();
    const observer = ({ kind, line }: FineEvent): void => void (kind === "statement" && done.add(line));
    return {
      machine,
      advance: (until) => machine.run({ until, observer, workLimit: workAtOnce }),
      result: () =>
        workload.statements.map(({ line }) => ({ file: workload.file, line, isCovered: done.has(line) })),
    };
  },
};
