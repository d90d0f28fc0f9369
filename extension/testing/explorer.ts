// Designs that have checks, in the Test Explorer.
import {
  Disposable,
  TestRunProfileKind,
  tests,
  workspace,
  type LogOutputChannel,
  type TestRunProfile,
  type Uri,
} from "vscode";
import { messageOf } from "../../daemon/client";
import type { Daemon } from "../daemon";
import { isRunnable, runnableGlob } from "../files";
import { detailsOf } from "./coverage";
import { TestRunner } from "./runner";
import { TestTree } from "./tree";

/** A controller adds the Testing view to the window, so there is none until the workspace shows a file of ours. */
export function offerTests(daemon: Daemon, storage: Uri, log: LogOutputChannel): Disposable {
  let explorer: Disposable | undefined;
  const begin = (): void => void (explorer ??= explore(daemon, storage, log));
  void workspace
    .findFiles("**/*.{thy,sim,spice,dragon,mesa,alpine,board.json}", undefined, 1)
    .then((found) => {
      if (found.length > 0) begin();
    });
  const opening = workspace.onDidOpenTextDocument(
    ({ uri }) => isRunnable(uri) && !/\.(cmd|config)$/i.test(uri.path) && begin(),
  );
  return Disposable.from(opening, { dispose: () => explorer?.dispose() });
}

function explore(daemon: Daemon, storage: Uri, log: LogOutputChannel): Disposable {
  const controller = tests.createTestController("tarragon", "Tarragon");
  const tree = new TestTree(controller, daemon, (error) =>
    log.warn(`Tests were not found: ${messageOf(error)}`),
  );
  controller.resolveHandler = controller.refreshHandler = () => tree.searchAll();

  const runner = new TestRunner(controller, tree, daemon, storage);
  const profile = (label: string, kind: TestRunProfileKind): TestRunProfile =>
    controller.createRunProfile(label, kind, (request, token) => runner.run(request, token), true);
  profile("Run", TestRunProfileKind.Run);
  profile("Debug", TestRunProfileKind.Debug);
  profile("Coverage", TestRunProfileKind.Coverage).loadDetailedCoverage = async (_run, file) =>
    detailsOf(file);

  // A file that comes or goes may make a test of another: a netlist of its script, or expected output of a program.
  const watcher = workspace.createFileSystemWatcher(runnableGlob(".expected"));
  return Disposable.from(
    controller,
    watcher,
    watcher.onDidChange((file) => tree.changed(file)),
    watcher.onDidCreate(() => tree.changed()),
    watcher.onDidDelete(() => tree.changed()),
    workspace.onDidGrantWorkspaceTrust(() => tree.changed()),
    workspace.onDidChangeWorkspaceFolders(() => tree.changed()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("tarragon") && tree.changed()),
  );
}
