// Designs that have checks, in the Test Explorer.
import {
  Disposable,
  TestRunProfileKind,
  tests,
  workspace,
  type LogOutputChannel,
  type TestRunProfile,
  type TextDocument,
  type Uri,
} from "vscode";
import { messageOf } from "../../daemon/client";
import type { Daemon } from "../daemon";
import { endingsOf, globOf, hasEndingOf, runnableEndings, runnableLanguageIds } from "../files";
import { watchFolders } from "../folders";
import { isPlainlyForeign } from "../foreign-files";
import { detailsOf } from "./coverage";
import { TestRunner } from "./runner";
import { TestTree } from "./tree";

/** Most files that end in `.cmd` or `.config` are another tool's, so those say nothing about a workspace. */
const tellingLanguageIds = runnableLanguageIds.filter((id) => id !== "irsim" && id !== "mesa-config");

const filesGlancedAt = 50;

function isTelling(file: Uri): boolean {
  return hasEndingOf(file, tellingLanguageIds) && !isPlainlyForeign(file);
}

/** A controller adds the Testing view to the window, so there is none until the workspace shows a file of ours. */
export function offerTests(daemon: Daemon, storage: Uri, log: LogOutputChannel): Disposable {
  let explorer: Disposable | undefined;
  const begin = (): void => void (explorer ??= explore(daemon, storage, log));
  const notice = ({ uri }: TextDocument): void => void (isTelling(uri) && begin());
  void workspace.findFiles(globOf(endingsOf(tellingLanguageIds)), undefined, filesGlancedAt).then((found) => {
    if (found.some(isTelling)) begin();
  });
  workspace.textDocuments.forEach(notice);
  const opening = workspace.onDidOpenTextDocument(notice);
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
  const watcher = workspace.createFileSystemWatcher(globOf([...runnableEndings, ".expected"]));
  return Disposable.from(
    controller,
    watcher,
    watcher.onDidChange((file) => tree.changed(file)),
    watcher.onDidCreate(() => tree.changed()),
    watcher.onDidDelete(() => tree.changed()),
    watchFolders(
      () => tree.files,
      () => tree.foldersChanged(),
    ),
    workspace.onDidGrantWorkspaceTrust(() => tree.changed()),
    workspace.onDidChangeWorkspaceFolders(() => tree.changed()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("tarragon") && tree.changed()),
  );
}
