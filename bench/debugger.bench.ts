/** What a person in the debugger waits for. It is measured through the daemon, as they have it. */
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Breakpoint, Client, Run, Trial } from "../daemon/index";
import { wired6502 } from "./circuit/chip";
import {
  type Bench,
  type Benchmark,
  elapsedMs,
  interleaved,
  median,
  outsideFile,
  projectRoot,
  tarragon,
} from "./kit";

interface Subject {
  readonly name: string;
  readonly near: number;
  readonly far: number;
  /** One that is never hit, so that a search covers the whole run. */
  readonly breakpoint: Breakpoint;
  start(): Promise<Run>;
}

export const benchmark: Benchmark = async (bench) => {
  const client = await tarragon.Client.connect();
  try {
    for (const subject of [dragon(bench, client), chip(bench, client)])
      if (subject) await timeTravel(bench, subject);
    await saveToDiagnostic(bench, client);
  } finally {
    client.close();
    await tarragon.stopDaemon(new tarragon.Home());
  }
};

async function started(client: Client, program: string): Promise<Run> {
  const { run, problems } = await client.start({ program });
  if (!run) throw new Error(problems[0].message);
  return run;
}

function dragon({ scratch }: Bench, client: Client): Subject {
  const program = join(scratch, "sieve.dragon");
  const text = readFileSync(join(projectRoot, "examples/sieve/sieve.dragon"), "utf8");
  writeFileSync(
    program,
    `${text.replace(/^rounds = .*/m, "rounds = 100000")}\n.align 4\nuntouched: .word 0\n`,
  );
  return {
    name: "a billion instructions into the sieve",
    near: 10_000,
    far: 1e9,
    breakpoint: { id: 1, trigger: { kind: "change", name: "untouched" } },
    start: () => started(client, program),
  };
}

function chip(bench: Bench, client: Client): Subject | undefined {
  if (!existsSync(outsideFile("corpus/chips/6502.sim")))
    return void bench.absent("the 6502", "name its folder in TARRAGON_SHARED");
  const stream = join(bench.scratch, "6502.tgs");
  tarragon.Recording.start(wired6502(200_000), { record: stream }).close();
  return {
    name: "100,000 half-cycles into the 6502",
    near: 200,
    far: 100_000,
    breakpoint: { id: 1, trigger: { kind: "change", name: "so" }, condition: "so" },
    start: () => client.open(stream),
  };
}

async function timeTravel(bench: Bench, { name, near, far, breakpoint, start }: Subject): Promise<void> {
  const run = await start();
  await run.call("travel", { until: near });
  await stepsBack(run);
  const nearMs = await stepsBack(run);
  const breakpoints = [breakpoint];
  const forwardMs = await elapsedMs(() => run.call("travel", { until: far, breakpoints }));
  const farMs = await stepsBack(run);
  const backwardMs = await elapsedMs(() => run.call("travel", { backwards: true, breakpoints }));
  await run.release();
  const detail = `medians of ${farMs.length}: ${median(farMs).toFixed(2)} ms there, ${median(nearMs).toFixed(2)} ms near the start`;
  bench.report({
    name: `step back ${name}, the slowest`,
    value: Math.max(...farMs),
    unit: "ms",
    atMost: 100,
  });
  bench.report({
    name: `step back ${name}`,
    value: median(farMs) / median(nearMs),
    unit: "x the time near the start",
    atMost: 2,
    detail,
  });
  bench.report({
    name: `reverse continue from ${name}`,
    value: backwardMs / forwardMs,
    unit: "x the time forwards",
    atMost: 2,
    detail: `${Math.round(backwardMs)} ms back, ${Math.round(forwardMs)} ms forwards`,
  });
}

async function stepsBack(run: Run): Promise<number[]> {
  const times: number[] = [];
  for (let count = 0; count < 41; count++)
    times.push(await elapsedMs(() => run.call("travel", { step: "over", backwards: true })));
  return times;
}

async function saveToDiagnostic(bench: Bench, client: Client): Promise<void> {
  cpSync(join(projectRoot, "examples/counter"), bench.scratch, { recursive: true });
  const program = join(bench.scratch, "counter.thy");
  const passing = readFileSync(program, "utf8");
  let hear: (trial: Trial) => void = () => {};
  const nextTrial = (): Promise<Trial> => new Promise((resolve) => (hear = resolve));
  const leaving = new AbortController();
  const watching = client.watch({ program }, { signal: leaving.signal, onPart: (trial) => hear(trial) });
  await nextTrial();
  const save = (text: string, mustDiffer: boolean) => (): Promise<number> =>
    elapsedMs(async () => {
      writeFileSync(program, text);
      if (Boolean((await nextTrial()).difference) !== mustDiffer)
        throw new Error("a save was judged wrongly");
    });
  const { breaking } = await interleaved(9, {
    breaking: save(passing.replace("Nand[sum, notReset", "Nand[carryIn, notReset"), true),
    undoing: save(passing, false),
  });
  leaving.abort();
  await watching;
  bench.report({
    name: "from saving the counter to its first difference",
    value: breaking,
    unit: "ms",
    atMost: 300,
  });
}
