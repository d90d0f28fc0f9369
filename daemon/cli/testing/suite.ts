/** `tarragon test`. It needs no daemon, and so leaves none behind on a CI machine. */
import { mkdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, relative, resolve, sep } from "node:path";
import { UserError } from "../../../language/base/user-error";
import { filesUnder, kindOfPath } from "../../../language/editor/find-files";
import { Coverage, type TestRequest } from "../../protocol/tests";
import { checkOutput, type Output } from "../../disk/output";
import { trying } from "../../store/durable";
import { isRunnable, kindFor } from "../../disk/build";
import type { Engine } from "../../machines/machine-kind";
import { hasChecks } from "../../service/worker/test-files";
import { TestPool } from "../../service/test-pool";
import { editorSettingsNear } from "../design-files";
import { fail, print, printJson, settingsFrom, shown, tell } from "../kit";
import { testReport } from "../output-kinds";
import { writeOutput } from "../outputs";
import { junitOf } from "./junit";
import { strayScripts } from "./stray-scripts";
import { describeCoverage, describeTest, describeTotals, type NamedResult } from "./wording";

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly parts: number;
}

export interface TestOptions {
  readonly junit?: string;
  readonly force?: boolean;
  readonly shard?: Shard;
  readonly streams: string;
  readonly timeout: number;
  readonly jobs?: number;
  readonly coverage?: boolean;
  readonly engine: Engine;
  readonly json?: boolean;
}

export async function runSuite(paths: readonly string[], options: TestOptions): Promise<void> {
  const report = checkedReport(options, paths);
  const { index, parts } = options.shard ?? { index: 1, parts: 1 };
  const names = findTests(paths).filter((_, position) => position % parts === index - 1);
  const coverage = new Coverage();
  const results = await runAll(names, options, coverage);
  if (results.some(({ verdict }) => verdict === "failed")) fail(1);
  if (results.some(({ verdict }) => verdict === "broken")) fail(2);
  if (options.json) {
    const items = coverage.byFile().flatMap(([, inFile]) => inFile);
    await printJson({ tests: results, coverage: options.coverage && items });
  } else await print(`${describeCoverage(coverage)}${describeTotals(results)}`);
  if (report) await writeOutput(report, (write) => write(junitOf(results)));
}

/** By their paths from here. Every machine of a sharded suite must find the same names in the same order. */
function findTests(paths: readonly string[]): string[] {
  const found = paths.map(testsAt);
  const barren = paths.filter((_, index) => found[index].length === 0);
  const complaint = `no design in ${barren.join(", ")} has checks; name a file to run it anyway`;
  if (barren.length === paths.length) throw new UserError(complaint);
  if (barren.length > 0) tell(`tarragon: ${complaint}`);
  return [...new Set(found.flat().map((file) => relative("", file).replaceAll(sep, "/")))].sort();
}

function testsAt(path: string): string[] {
  const kind = kindOfPath(path);
  if (!kind) throw new UserError(`cannot test ${path}: no such file or folder`);
  if (kind === "folder") return testsAmong([...filesUnder(resolve(path))].filter(isRunnable));
  // This refuses a file that no machine runs.
  kindFor(path);
  return [resolve(path)];
}

function testsAmong(files: readonly string[]): string[] {
  const tests = new Set(files.filter(isTest));
  for (const script of strayScripts(files, tests))
    tell(
      `tarragon: ${shown(script)} has checks but no netlist, so it is not run; state one in it, as in '| tarragon: chip.sim'`,
    );
  return [...tests];
}

function isTest(program: string): boolean {
  return hasChecks({ program, editorSettings: editorSettingsNear(program) });
}

async function runAll(
  names: readonly string[],
  options: TestOptions,
  coverage: Coverage,
): Promise<NamedResult[]> {
  const jobs = Math.min(options.jobs ?? availableParallelism(), names.length);
  const pool = new TestPool(jobs);
  const results: NamedResult[] = [];
  const waiting = names.entries();
  const work = async (): Promise<void> => {
    for (const [position, name] of waiting) {
      const { coverage: covered = [], ...result } = await pool.run(
        requestFor(name, options),
        new AbortController().signal,
      );
      coverage.add(covered);
      results[position] = { name, ...result };
      if (!options.json) await print(describeTest(results[position]));
    }
  };
  await Promise.all(Array.from({ length: jobs }, work)).finally(() => pool.endIdleWorkers());
  return results;
}

function requestFor(name: string, options: TestOptions): TestRequest {
  // A test from outside this folder must not put its stream outside the folder for streams.
  const streamName = `${name.replace(/(?<=^|\/)\.\.(?=\/)|:/g, "_")}.tgs`;
  return {
    program: resolve(name),
    settings: settingsFrom(options, kindFor(name).settings),
    editorSettings: editorSettingsNear(name),
    engine: options.engine,
    limitMs: options.timeout * 1000,
    keep: resolve(options.streams, streamName),
    withCoverage: options.coverage,
  };
}

function checkedReport({ junit, force }: TestOptions, sources: readonly string[]): Output | undefined {
  if (junit === undefined) return undefined;
  trying("write", junit, () => mkdirSync(dirname(resolve(junit)), { recursive: true }));
  const report = { path: junit, kind: testReport, askedBy: "--junit", force, sources };
  checkOutput(report);
  return report;
}
