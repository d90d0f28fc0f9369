/** One test, in a worker. No file that the design asks for is written. */
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { realFiles } from "../../../language/source/real-files";
import { builtInPrefix, Loader } from "../../../language/source/loader";
import type { SourceFile } from "../../../language/source/source-file";
import { reasonOf, UserError } from "../../../language/base/user-error";
import type { TestRequest, TestResult } from "../../protocol/tests";
import { Recording } from "../../disk/recording";
import { isDisposable } from "../../disk/replace-stream";
import type { Blueprint } from "../../machines/blueprint";
import { buildWith } from "../../disk/build";
import type { Input } from "../../machines/events";
import { starvationAt } from "../../machines/keyboard";
import { placeOfAuthor } from "../../machines/place-of-author";
import type { Point } from "../../machines/point";
import type { Coverable } from "../../machines/testing";
import type { Finding } from "../../../language/source/diagnostics";
import type { Report } from "../../stream/queries/report";
import { perform, performWithin, type Task } from "../../stream/timeline/task";
import { travel } from "../../stream/timeline/travel";
import { fileBeside } from "./test-files";

type Findings = Omit<TestResult, "durationMs">;

export async function runTest(request: TestRequest, signal: AbortSignal): Promise<TestResult> {
  const startMs = performance.now();
  const findings = await buildAndRun(request, signal).catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    return broken([about(request, error.message)]);
  });
  return { ...findings, durationMs: performance.now() - startMs };
}

function broken(failures: readonly Finding[]): Findings {
  return { verdict: "broken", failures, warnings: [], output: "" };
}

/** A finding that has no line of its own. */
function about({ program, stimulus }: TestRequest, message: string): Finding {
  return { file: stimulus ?? program, line: 1, message };
}

async function buildAndRun(request: TestRequest, signal: AbortSignal): Promise<Findings> {
  const { program, engine, limitMs } = request;
  const loader = new Loader(realFiles);
  const { blueprint, problems } = buildWith(loader, program, request);
  if (!blueprint) {
    const errors = problems.filter(({ severity }) => severity === "error");
    return broken(errors.map(({ file, line, message }) => ({ file, line, message })));
  }
  const typed = fileBeside(program, ".input", loader)?.text;
  const recording = Recording.start(blueprint, { engine });
  if (typed) recording.apply({ kind: "type", text: typed });
  const { inspector } = recording.machine;
  const halt = await performWithin(limitMs, travel(recording.timeline, { typing: "ended" }), signal);

  const starving = halt?.isWaiting ? starvationAt(placeOfAuthor(inspector)) : undefined;
  const findings = evaluate(request, recording.report(), starving, fileBeside(program, ".expected", loader));
  const kept = keepStream(request, findings.verdict === "failed" ? recording : undefined);
  const inputs = recording.timeline.head.branch.inputs.map(({ input }) => input);
  const measuring = request.withCoverage && coverageOf(blueprint, inputs, recording.machine.point);
  return {
    ...findings,
    warnings: [...findings.warnings, ...kept.warnings],
    stream: kept.stream,
    coverage: measuring ? await perform(measuring, signal) : undefined,
  };
}

function evaluate(
  request: TestRequest,
  report: Report,
  starving: Finding | undefined,
  expected: SourceFile | undefined,
): Findings {
  const { stop, moment, output, warnings, exitStatus } = report;
  const failures = report.failures.map((failure) =>
    failure.file ? failure : about(request, failure.message),
  );
  if (starving) failures.push(starving.file ? starving : about(request, starving.message));
  else if (stop === "limit") {
    failures.push(about(request, `still running after ${request.limitMs / 1000} s, at moment ${moment}`));
  }
  const mismatch = stop === "limit" ? undefined : expected && mismatchOf(output, expected);
  if (mismatch) failures.push(mismatch);
  if (failures.length === 0 && exitStatus !== 0)
    failures.push(about(request, `ended with status ${exitStatus}`));
  const verdict = failures.length > 0 ? "failed" : "passed";
  return { verdict, failures, warnings, output, expected: mismatch && expected?.text };
}

/** Editors add and remove a file's last line end, so that one does not count. */
function mismatchOf(output: string, expected: SourceFile): Finding | undefined {
  const linesOf = (text: string): string[] => text.replace(/\r\n?/g, "\n").replace(/\n$/, "").split("\n");
  const printed = linesOf(output);
  const wanted = linesOf(expected.text);
  const longer = printed.length > wanted.length ? printed : wanted;
  const index = longer.findIndex((_, line) => printed[line] !== wanted[line]);
  if (index < 0) return undefined;
  const quoted = (text?: string): string =>
    text === undefined ? "nothing more" : JSON.stringify(text.slice(0, 200));
  const message = `printed ${quoted(printed[index])}, expected ${quoted(wanted[index])}`;
  return { file: expected.path, line: Math.min(index + 1, wanted.length), message };
}

/** A stream that cannot be written must not cost the verdict. */
function keepStream(
  request: TestRequest,
  failed: Recording | undefined,
): Pick<Findings, "stream" | "warnings"> {
  const { keep } = request;
  if (keep === undefined) return { warnings: [] };
  try {
    if (failed) {
      mkdirSync(dirname(keep), { recursive: true });
      failed.save(keep);
    } else if (existsSync(keep) && isDisposable(keep)) rmSync(keep);
    return {
      stream: failed && keep,
      warnings: (failed?.notices ?? []).map((notice) => about(request, notice)),
    };
  } catch (error) {
    return { warnings: [about(request, `cannot keep its stream as ${keep}: ${reasonOf(error)}`)] };
  }
}

/** Measured on a replay, so that the test itself runs at full speed, and its time limit means the same. */
function* coverageOf({ kind, design }: Blueprint, inputs: readonly Input[], until: Point): Task<Coverable[]> {
  const meter = kind.testing?.meter?.(design);
  if (!meter) return [];
  for (const input of inputs) meter.machine.apply(input);
  while (["yielded", "triggered"].includes(meter.advance(until).reason)) yield;
  return meter.result().filter(({ file }) => !file.startsWith(builtInPrefix));
}
