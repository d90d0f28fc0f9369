/** A RAM and an array of multipliers, of 10,000 to 1,000,000 transistors: what grows with their size, and what not. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type LargeCircuit, multipliers, ram } from "./circuit/large-circuits";
import type { LargeFigures } from "./circuit/measure-large";
import { type Bench, type Benchmark, execute, projectRoot } from "./kit";

const sizes = [10_000, 100_000, 1_000_000];
const steps = 12_000;
const stepsPerAccess = 6;

export const benchmark: Benchmark = (bench) => {
  reportOn(bench, "RAM", (size) => ram(size, steps / stepsPerAccess));
  reportOn(bench, "multipliers", (size) => multipliers(size, steps));
};

function measure(bench: Bench, { netlist, script }: LargeCircuit): LargeFigures {
  const path = join(bench.scratch, "large.thy");
  writeFileSync(path, netlist);
  writeFileSync(join(bench.scratch, "large.cmd"), script);
  const args = ["--import", "tsx", join(__dirname, "circuit/measure-large.ts"), path];
  return JSON.parse(execute(process.execPath, args, { cwd: projectRoot })) as LargeFigures;
}

function reportOn(bench: Bench, name: string, circuitOf: (transistors: number) => LargeCircuit): void {
  const all = sizes.map((size) => measure(bench, circuitOf(size)));
  const [, middling, largest] = all;
  const atEachSize = (unit: string, figure: (figures: LargeFigures) => number): string =>
    all.map((figures) => `${Math.round(figure(figures))} ${unit} at ${figures.transistors}`).join("; ");
  const loadEach = ({ loadMs, transistors }: LargeFigures): number => loadMs / transistors;
  bench.report({
    name: `${name}: loading, for each transistor, at 1,000,000`,
    value: loadEach(largest) / loadEach(middling),
    unit: "x that at 100,000",
    atMost: 1.2,
    detail: atEachSize("ms", ({ loadMs }) => loadMs),
  });
  bench.report({
    name: `${name}: peak memory at 1,000,000`,
    value: largest.peakBytes / largest.transistors,
    unit: "bytes a transistor",
    atMost: 500,
    detail: atEachSize("MB", ({ peakBytes }) => peakBytes / 1e6),
  });
  bench.report({
    name: `${name}: a step that switches as much, at 1,000,000`,
    value: largest.stepMicroseconds / middling.stepMicroseconds,
    unit: "x its time at 100,000",
    atMost: 2,
    detail: atEachSize("µs", ({ stepMicroseconds }) => stepMicroseconds),
  });
  bench.report({
    name: `${name}: new in a checkpoint after one step, at 1,000,000`,
    value: (100 * largest.changedBytes) / largest.stateBytes,
    unit: "% of the state",
    detail: atEachSize("bytes", ({ changedBytes }) => changedBytes),
  });
}
