import { randomUUID } from "node:crypto";
import { debug, Disposable, workspace, type DebugSession, type TestItem, type TestRun } from "vscode";
import { decode } from "../../daemon/client";
import { debugType } from "../debugging";

/** Runs a test to a breakpoint, a failure or its end, from any of which one can go back. Settles when the session ends. */
export async function debugTest(run: TestRun, { uri, label }: TestItem, signal: AbortSignal): Promise<void> {
  if (!uri) return;
  const input = await workspace.fs
    .readFile(uri.with({ path: uri.path.replace(/(\.board)?\.\w+$/i, ".input") }))
    .then(decode, () => undefined);
  const testId = randomUUID();
  const launch = { type: debugType, request: "launch", name: label, program: uri.fsPath, input, testId };
  const isMine = ({ configuration }: DebugSession): boolean => configuration.testId === testId;
  const listeners: Disposable[] = [];
  await new Promise<void>((ended) => {
    listeners.push(
      // The Stop button of a test's session only cancels the test run, and leaves the rest to us.
      debug.onDidStartDebugSession((session) => isMine(session) && stopOn(signal, session)),
      debug.onDidTerminateDebugSession((session) => isMine(session) && ended()),
    );
    debug.startDebugging(workspace.getWorkspaceFolder(uri), launch, { testRun: run }).then(
      (began) => began || ended(),
      () => ended(),
    );
  });
  Disposable.from(...listeners).dispose();
}

function stopOn(signal: AbortSignal, session: DebugSession): void {
  const stop = (): void => void debug.stopDebugging(session);
  if (signal.aborted) stop();
  else signal.addEventListener("abort", stop, { once: true });
}
