import { createHash } from "node:crypto";
import { availableParallelism } from "node:os";
import { basename, isAbsolute, join } from "node:path";
import {
  Location,
  TestMessage,
  TestRunProfileKind,
  Uri,
  workspace,
  type CancellationToken,
  type TestController,
  type TestItem,
  type TestRun,
  type TestRunRequest,
} from "vscode";
import { Coverage, messageOf, type Finding, type TestResult } from "../../daemon/client";
import type { Daemon } from "../daemon";
import { designOf } from "../designs";
import { lineRange } from "../files";
import { fileCoverageOf } from "./coverage";
import { debugTest } from "./debug";
import type { TestTree } from "./tree";

/** Later failures mostly follow from the first ones. */
const messageLimit = 20;
const outputLimitCharacters = 64 * 1024;

export class TestRunner {
  constructor(
    private readonly controller: TestController,
    private readonly tree: TestTree,
    private readonly daemon: Daemon,
    /** Where the streams of failures are kept. */
    private readonly storage: Uri,
  ) {}

  async run(request: TestRunRequest, token: CancellationToken): Promise<void> {
    const items = await this.tree.select(request.include, request.exclude);
    const kind = request.profile?.kind;
    const run = this.controller.createTestRun(request);
    const stopper = new AbortController();
    for (const source of [token, run.token]) source.onCancellationRequested(() => stopper.abort());
    const coverage = kind === TestRunProfileKind.Coverage ? new Coverage() : undefined;
    const isDebugging = kind === TestRunProfileKind.Debug;

    for (const item of items) run.enqueued(item);
    const waiting = items.values();
    const work = async (): Promise<void> => {
      for (const item of waiting) {
        if (stopper.signal.aborted) return;
        run.started(item);
        // What a person does in the debugger must not change the verdict, so that comes from a run of its own.
        await Promise.all([
          this.check(run, item, stopper.signal, coverage),
          isDebugging && debugTest(run, item, stopper.signal),
        ]);
      }
    };
    await Promise.all(Array.from({ length: isDebugging ? 1 : availableParallelism() }, work));
    for (const [file, covered] of coverage?.byFile() ?? []) run.addCoverage(fileCoverageOf(file, covered));
    run.end();
  }

  private async check(run: TestRun, item: TestItem, signal: AbortSignal, coverage?: Coverage): Promise<void> {
    const path = item.uri?.fsPath ?? "";
    const folder = createHash("sha256").update(path).digest("hex").slice(0, 8);
    const request = {
      ...designOf(path),
      limitMs: 1000 * workspace.getConfiguration("tarragon").get("testTimeout", 60),
      keep: join(this.storage.fsPath, "failed-runs", folder, `${basename(path)}.tgs`),
      withCoverage: coverage !== undefined,
    };
    try {
      const result = await (await this.daemon.client()).test(request, signal);
      coverage?.add(result.coverage ?? []);
      report(run, item, result);
    } catch (error) {
      if (signal.aborted) run.skipped(item);
      else run.errored(item, new TestMessage(messageOf(error)));
    }
  }
}

function report(run: TestRun, item: TestItem, result: TestResult): void {
  const { verdict, failures, warnings, output, expected, durationMs, stream } = result;
  const said = [
    output.slice(-outputLimitCharacters).trimEnd(),
    ...warnings.slice(0, messageLimit).map(({ message }) => `warning: ${message}`),
    stream ? `The stream of this run is ${stream}` : "",
    verdict === "passed" ? `${item.label} passed` : "",
  ];
  for (const text of said.filter(Boolean))
    run.appendOutput(`${text}\n`.replace(/\r?\n/g, "\r\n"), undefined, item);

  const messageFor = ({ file, line, message }: Finding): TestMessage => {
    const isMismatch = expected !== undefined && file.endsWith(".expected");
    const shown = isMismatch ? TestMessage.diff(message, expected, output) : new TestMessage(message);
    if (isAbsolute(file)) shown.location = new Location(Uri.file(file), lineRange(line));
    return shown;
  };
  const messages = failures.slice(0, messageLimit).map(messageFor);
  if (verdict === "passed") run.passed(item, durationMs);
  else if (verdict === "failed") run.failed(item, messages, durationMs);
  else run.errored(item, messages, durationMs);
}
