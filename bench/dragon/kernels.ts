/** The four kernels: the examples in Dragon assembly at a larger size, and the same algorithms in C. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { machine } from "node:os";
import { join } from "node:path";
import { realFiles } from "../../language/source/real-files";
import type { Blueprint, Recording, RecordingOptions, Settings } from "../../daemon/index";
import { execute, projectRoot, tarragon, type Bench } from "../kit";

export interface Kernel {
  /** That of its example. */
  readonly name: string;
  /** Values for the example's own names, in the order in which the C program takes them. */
  readonly sizes: Readonly<Record<string, number>>;
}

export const kernels: readonly Kernel[] = [
  { name: "sieve", sizes: { limit: 100_000, rounds: 1000 } },
  { name: "fibonacci", sizes: { wanted: 38 } },
  { name: "crc32", sizes: { length: 65_536, rounds: 2000 } },
  { name: "quicksort", sizes: { count: 4_000_000 } },
];

export interface Timed {
  /** Processor time, with that of every thread. It stays fair when the computer has other work. */
  readonly ms: number;
  readonly output: string;
}

export function assemblyOf({ name, sizes }: Kernel, settings: Settings = {}): Blueprint {
  const path = join(projectRoot, "examples", name, `${name}.dragon`);
  const resized = (line: string, key: string): string => (key in sizes ? `${key} = ${sizes[key]}` : line);
  const text = readFileSync(path, "utf8").replace(/^(\w+) = .*/gm, resized);
  const files = { ...realFiles, read: (wanted: string) => (wanted === path ? text : realFiles.read(wanted)) };
  return tarragon.build(path, { files, settings });
}

export function processorMs(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** A whole run from power-on, so translating and compiling are part of the time. */
export function runOnDragon(
  blueprint: Blueprint,
  options: RecordingOptions,
  journey: Parameters<Recording["run"]>[0] = {},
): Timed & { moments: number } {
  const recording = tarragon.Recording.start(blueprint, options);
  const ms = processorMs(() => recording.run(journey));
  const { output, moment, failures } = recording.report();
  recording.close();
  if (failures.length > 0) throw new Error(failures[0].message);
  return { ms, output, moments: moment };
}

export type Peer = (kernel: Kernel) => Timed;

/** The C program, run natively and under QEMU. Whichever cannot be had here is reported, and left out. */
export function peersOf(bench: Bench): { native?: Peer; qemu?: Peer } {
  const [compiler, emulator] = [process.env.CC ?? "cc", process.env.QEMU ?? `qemu-${machine()}`];
  const isHere = (program: string): boolean => spawnSync(program, ["--version"]).status === 0;
  if (!isHere(compiler)) {
    bench.absent("a C compiler", "install one, or name it in CC");
    return {};
  }
  const program = join(bench.scratch, "kernels");
  execute(compiler, ["-O1", "-static", "-o", program, join(__dirname, "kernels.c")]);
  const native: Peer = (kernel) => timed([program], kernel);
  if (isHere(emulator)) return { native, qemu: (kernel) => timed([emulator, program], kernel) };
  bench.absent("QEMU", "install qemu-user, or name its program in QEMU");
  return { native };
}

function timed([program, ...words]: readonly string[], { name, sizes }: Kernel): Timed {
  const lines = execute(program, [...words, name, ...Object.values(sizes).map(String)]).split(/(?<=\n)/);
  return { ms: Number(lines.pop()), output: lines.join("") };
}

export function geometricMean(values: readonly number[]): number {
  return values.reduce((product, value) => product * value) ** (1 / values.length);
}
