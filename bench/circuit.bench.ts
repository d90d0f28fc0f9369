/** The 6502 beside perfect6502 and IRSIM, and what recording and breakpoints cost it. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Blueprint, Breakpoint } from "../daemon/index";
import { netlist, program, script, wired6502 } from "./circuit/chip";
import { preparePerfect6502, testProgram } from "./circuit/perfect6502";
import { type Bench, type Benchmark, commandLine, elapsedMs, execute, interleaved, tarragon } from "./kit";

const halfCycles = 100_000;

/** Equal thresholds and resistances, with which IRSIM passes the script. It takes a depletion load for a resistor. */
const irsimParameters = [
  ...["; For the 6502", "; Configuration", "lambda 1", "capga .0001", "lowthresh 0.5", "highthresh 0.5"],
  ...["n-channel", "p-channel", "resistor"].flatMap((type) =>
    ["static", "dynamic-high", "dynamic-low"].map((context) => `resistance ${type} ${context} 1 1 10000`),
  ),
];

export const benchmark: Benchmark = async (bench) => {
  if (!existsSync(netlist))
    return bench.absent("the 6502", "set TARRAGON_SHARED to the folder that has corpus/chips");
  const blueprint = wired6502(halfCycles);
  await besidePerfect6502(bench, blueprint);
  await overheads(bench, blueprint);
  await besideIrsim(bench);
};

interface Timing {
  /** Making an engine, which has compiled and remembered nothing, and writing the stream's first event. */
  readonly startMs: number;
  readonly runMs: number;
}

function timeRecording(bench: Bench, blueprint: Blueprint, breakpoints: readonly Breakpoint[] = []): Timing {
  const began = performance.now();
  const recording = tarragon.Recording.start(blueprint, { record: join(bench.scratch, "6502.tgs") });
  const started = performance.now();
  const { reason } = recording.run({ breakpoints });
  recording.close();
  const timing = { startMs: started - began, runMs: performance.now() - started };
  const rounds = Number(recording.machine.inspector.evaluate(`ram[${testProgram.counter}]`).value);
  if (reason === "end" && rounds > (0.95 * halfCycles) / testProgram.halfCyclesPerRound) return timing;
  throw new Error(`the 6502 stopped (${reason}) after ${rounds} rounds of its program`);
}

async function besidePerfect6502(bench: Bench, blueprint: Blueprint): Promise<void> {
  const binary = process.env.PERFECT6502;
  if (!binary) return bench.absent("perfect6502", "set PERFECT6502 to its built cbmbasic program");
  const runPeer = preparePerfect6502(binary, program, halfCycles, bench.scratch);
  const { ours, theirs } = await interleaved(5, {
    ours: () => {
      const { startMs, runMs } = timeRecording(bench, blueprint);
      return (1000 * halfCycles) / (startMs + runMs);
    },
    theirs: async () => {
      let count = 0;
      const ms = await elapsedMs(() => (count = runPeer()));
      return (1000 * count) / ms;
    },
  });
  bench.report({
    name: "6502 and a RAM cell, 100,000 half-cycles, recording",
    value: ours / theirs,
    unit: "x perfect6502's speed",
    atLeast: 5,
    detail: `${Math.round(ours)} half-cycles a second, against ${Math.round(theirs)}`,
  });
}

async function overheads(bench: Bench, blueprint: Blueprint): Promise<void> {
  const firstLine = { file: netlist.replace(/\.sim$/, ".wired.cmd"), line: 1 };
  const breakpoints: Breakpoint[] = [
    { id: 1, trigger: { kind: "line", ...firstLine } },
    { id: 2, trigger: { kind: "change", name: "nmi" }, condition: "res" },
    { id: 3, trigger: { kind: "write", name: "ram[0x7000]" } },
  ];
  const { bare, recorded, watched } = await interleaved(9, {
    bare: () => {
      const machine = blueprint.kind.start(blueprint.design, { engine: "compiled" });
      return elapsedMs(() => machine.run({}));
    },
    recorded: () => timeRecording(bench, blueprint).runMs,
    watched: () => timeRecording(bench, blueprint, breakpoints).runMs,
  });
  const report = (name: string, withMs: number, withoutMs: number, atMost: number): void => {
    const detail = `${Math.round(withMs)} ms, against ${Math.round(withoutMs)} ms`;
    bench.report({ name, value: 100 * (withMs / withoutMs - 1), unit: "% slower", atMost, detail });
  };
  report("6502 recording, beside no checkpoints", recorded, bare, 5);
  report("6502 with breakpoints on a line, a node and a word, not hit", watched, recorded, 20);
}

async function besideIrsim(bench: Bench): Promise<void> {
  const binary = process.env.IRSIM;
  if (!binary) return bench.absent("IRSIM", "set IRSIM to its program, built without Tcl");
  const parameters = join(bench.scratch, "6502.prm");
  writeFileSync(parameters, `${irsimParameters.join("\n")}\n`);
  // Built without Tcl, IRSIM 9.7.121 leaves Vdd undriven unless it is told.
  const input = `model linear\nh Vdd\n${readFileSync(script, "utf8")}\nprint finished\nexit\n`;
  const record = join(bench.scratch, "script.tgs");
  const { ours, theirs } = await interleaved(5, {
    ours: () =>
      elapsedMs(() =>
        execute(process.execPath, [commandLine, "run", netlist, script, "--no-daemon", "--record", record]),
      ),
    theirs: () =>
      elapsedMs(() => {
        const output = execute(binary, [parameters, netlist], { input });
        if (/assertion failed/.test(output) || !output.includes("finished"))
          throw new Error("IRSIM did not pass the script");
      }),
  });
  bench.report({
    name: "6502.cmd, a whole process from a cold start, recording",
    value: theirs / ours,
    unit: "x IRSIM's speed",
    atLeast: 5,
    detail: `${Math.round(ours)} ms, against ${Math.round(theirs)} ms`,
  });
}
