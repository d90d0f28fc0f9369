import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Trigger } from "../daemon/index";
import {
  assemblyOf,
  geometricMean,
  kernels,
  peersOf,
  processorMs,
  runOnDragon,
  type Kernel,
  type Timed,
} from "./dragon/kernels";
import {
  elapsedMs,
  execute,
  interleaved,
  libraryPath,
  median,
  tarragon,
  type Bench,
  type Benchmark,
} from "./kit";

const rounds = 3;
const billion = 1e9;
/** A small working set, and more than a billion instructions. */
const longRun: Kernel = { name: "sieve", sizes: { limit: 10_000, rounds: 100_000 } };

export const benchmark: Benchmark = async (bench) => {
  await besidePeers(bench);
  await withTiming(bench);
  await overheads(bench);
  footprint(bench);
  await steppingBack(bench);
};

const recorded = ({ scratch }: Bench): { record: string } => ({ record: join(scratch, "run.tgs") });

async function besidePeers(bench: Bench): Promise<void> {
  const { native, qemu } = peersOf(bench);
  const ratios: number[] = [];
  for (const kernel of kernels) {
    const blueprint = assemblyOf(kernel);
    const { output, moments } = runOnDragon(blueprint, {});
    const checked = (run: Timed | undefined): number => {
      if (run && run.output !== output)
        throw new Error(`${kernel.name} printed both ${output} and ${run.output}`);
      return run?.ms ?? NaN;
    };
    const ms = await interleaved(rounds, {
      dragon: () => checked(runOnDragon(blueprint, recorded(bench))),
      native: () => checked(native?.(kernel)),
      qemu: () => checked(qemu?.(kernel)),
    });
    const detail = Object.entries(ms)
      .flatMap(([name, time]) => (time ? [`${name} ${time.toFixed(0)} ms`] : []))
      .join(", ");
    bench.report({
      name: kernel.name,
      value: moments / ms.dragon / 1000,
      unit: "million instructions a second",
      detail,
    });
    if (qemu) bench.report({ name: kernel.name, value: ms.dragon / ms.qemu, unit: "x QEMU's time" });
    ratios.push(ms.dragon / ms.qemu);
  }
  if (qemu)
    bench.report({ name: "geometric mean", value: geometricMean(ratios), unit: "x QEMU's time", atMost: 1 });
}

async function withTiming(bench: Bench): Promise<void> {
  const ratios = await eachKernel(async (kernel) => {
    const blueprint = assemblyOf(kernel, { timing: true });
    const timeOn = (engine: "compiled" | "reference", until: number) => () =>
      runOnDragon(blueprint, { ...recorded(bench), engine }, { until }).ms / until;
    const each = await interleaved(rounds, {
      compiled: timeOn("compiled", 6e7),
      reference: timeOn("reference", 6e6),
    });
    return each.reference / each.compiled;
  });
  bench.report({ name: "--timing", ...ratios, unit: "x the reference engine's speed", atLeast: 3 });
}

async function overheads(bench: Bench): Promise<void> {
  const unhit: Record<string, Trigger> = {
    "a breakpoint that is not hit": { kind: "function", name: "MultiplyChecked" },
    "a data breakpoint that is not hit, on the page of the data": { kind: "change", name: "Mem[0x2001FF]" },
  };
  const recording = await eachKernel(async (kernel) => {
    const blueprint = assemblyOf(kernel);
    const bare = (): number => {
      const machine = blueprint.kind.start(blueprint.design, { engine: "compiled" });
      return processorMs(() => machine.run({}));
    };
    const ms = await interleaved(rounds, {
      bare,
      recorded: () => runOnDragon(blueprint, recorded(bench)).ms,
    });
    return ms.recorded / ms.bare;
  });
  bench.report({ name: "recording", ...recording, unit: "x the time with no checkpoints", atMost: 1.05 });
  for (const [name, trigger] of Object.entries(unhit)) {
    const ratios = await eachKernel(async (kernel) => {
      const blueprint = assemblyOf(kernel);
      const timeWith = (triggers: Trigger[]) => () => {
        // The condition is for the few times that the watched word is written after all.
        const breakpoints = triggers.map((each) => ({ id: 1, trigger: each, condition: "0" }));
        return runOnDragon(blueprint, recorded(bench), { breakpoints }).ms;
      };
      const ms = await interleaved(rounds, { without: timeWith([]), with: timeWith([trigger]) });
      return ms.with / ms.without;
    });
    bench.report({ name, ...ratios, unit: "x the time without", atMost: 1.2 });
  }
}

async function eachKernel(
  measure: (kernel: Kernel) => Promise<number>,
): Promise<{ value: number; detail: string }> {
  const values: number[] = [];
  for (const kernel of kernels) values.push(await measure(kernel));
  const detail = kernels.map(({ name }, index) => `${name} ${values[index].toFixed(2)}`).join(", ");
  return { value: geometricMean(values), detail: `the geometric mean of ${detail}` };
}

/** In a process of its own, whose peak size is then the run's. */
function footprint(bench: Bench): void {
  const [program, { record }] = [join(bench.scratch, "long.dragon"), recorded(bench)];
  writeFileSync(program, assemblyOf(longRun).sources?.[0].text ?? "");
  const script = `
    const [library, program, record] = process.argv.slice(1);
    const { build, Recording } = require(library);
    const recording = Recording.start(build(program), { record });
    if (recording.run({ until: ${billion} }).reason !== "limit") process.exit(1);
    recording.close();
    console.log(process.resourceUsage().maxRSS);`;
  const kilobytes = Number(execute(process.execPath, ["-e", script, libraryPath, program, record]));
  bench.report({ name: "a billion instructions, memory", value: kilobytes / 1024, unit: "MB", atMost: 300 });
  bench.report({
    name: "a billion instructions, stream",
    value: statSync(record).size / 2 ** 20,
    unit: "MB",
    atMost: 10,
  });
}

async function steppingBack(bench: Bench): Promise<void> {
  const recording = tarragon.Recording.start(assemblyOf(longRun), recorded(bench));
  const firstStepBack = async (moment: number): Promise<number> => {
    const times: number[] = [];
    for (let round = 0; round < 5; round++) {
      recording.run({ until: moment + round * 2e7 });
      times.push(await elapsedMs(() => recording.run({ step: "over", backwards: true })));
    }
    return median(times);
  };
  const near = await firstStepBack(2e7);
  const far = await firstStepBack(billion);
  const detail = `${near.toFixed(1)} ms near the start`;
  bench.report({
    name: "a step back, a billion instructions in",
    value: far,
    unit: "ms",
    atMost: 100,
    detail,
  });
  const breakpoints = [{ id: 1, trigger: { kind: "function", name: "MultiplyChecked" } as const }];
  const { moment } = recording.position;
  const backwards = processorMs(() => recording.run({ backwards: true, breakpoints }));
  recording.close();
  const forwards = runOnDragon(assemblyOf(longRun), recorded(bench), { until: moment }).ms;
  bench.report({
    name: "a reverse continue over them",
    value: backwards / forwards,
    unit: "x the run forwards",
    atMost: 2,
  });
}
