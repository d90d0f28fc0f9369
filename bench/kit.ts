/** What every benchmark shares. A benchmark is a file here named `*.bench.ts` that exports `benchmark`. */
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import type * as Library from "../daemon/index";

export const projectRoot = join(__dirname, "..");
export const commandLine = join(projectRoot, "dist/cli.js");
export const libraryPath = join(projectRoot, "dist/index.js");

/** The built bundle, which is what users run. The sources are slower under a loader, and are not measured. */
export const tarragon = createRequire(__filename)(libraryPath) as typeof Library;

export interface Figure {
  /** What was measured, and beside what. */
  readonly name: string;
  readonly value: number;
  /** Follows the value: "x perfect6502's speed", "MB". */
  readonly unit: string;
  readonly atLeast?: number;
  readonly atMost?: number;
  /** The raw measurements behind a ratio. */
  readonly detail?: string;
}

export interface Bench {
  /** A new folder, removed afterwards. */
  readonly scratch: string;
  report(figure: Figure): void;
  /** Says that a peer or an input is not here, and how to name it. */
  absent(what: string, how: string): void;
}

export type Benchmark = (bench: Bench) => void | Promise<void>;

/** An outside file, such as "corpus/chips/6502.sim", from the folder that TARRAGON_SHARED names. */
export function outsideFile(name: string): string {
  return join(process.env.TARRAGON_SHARED ?? join(projectRoot, "../shared"), name);
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((first, second) => first - second);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export async function elapsedMs(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median of each contender's own figure. They take turns, so that a noisy spell falls on all alike. */
export async function interleaved<Name extends string>(
  rounds: number,
  contenders: Record<Name, () => number | Promise<number>>,
): Promise<Record<Name, number>> {
  const names = Object.keys(contenders) as Name[];
  const figures = names.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, name] of names.entries()) figures[index].push(await contenders[name]());
  }
  return Object.fromEntries(names.map((name, index) => [name, median(figures[index])])) as Record<
    Name,
    number
  >;
}

/** Runs a program to its end and returns its output. A failure is thrown, so that it cannot pass for speed. */
export function execute(
  program: string,
  args: readonly string[],
  options: { input?: string; cwd?: string } = {},
): string {
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    ...options,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (error || status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr}`);
  return stdout;
}
