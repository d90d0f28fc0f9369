// The side bar: the daemon's runs, the streams that it keeps, and those in the workspace.
import { unwatchFile, watchFile, type Stats } from "node:fs";
import { basename, dirname, parse } from "node:path";
import {
  Disposable,
  EventEmitter,
  ThemeIcon,
  TreeItem,
  TreeItemCollapsibleState,
  Uri,
  window,
  workspace,
  type TreeDataProvider,
} from "vscode";
import { Client, counted, Home, messageOf, type RunListing } from "../../../daemon/client";
import { command } from "../../commands";
import type { Daemon } from "../../daemon";
import { debugType } from "../../debugging";
import { watchFolders } from "../../folders";
import { startDebugging } from "../../start-debugging";

type Entry = { readonly heading: string; readonly entries: Entry[] } | RunListing | Uri;

const statusIcons = { running: "play-circle", paused: "debug-pause", closed: "history" };
const streams = "**/*.tgs";
const mostFiles = 200;
const lookForDaemonEveryMs = 500;

export class RunsTree implements TreeDataProvider<Entry> {
  private readonly changes = new EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly view = window.createTreeView("tarragon.runs", { treeDataProvider: this });
  readonly disposables: Disposable[];
  private following: AbortController | undefined;
  private runs: readonly RunListing[] = [];
  private files: Uri[] = [];

  constructor(private readonly daemon: Daemon) {
    this.disposables = [
      this.view,
      this.view.onDidChangeVisibility(() => this.follow()),
      workspace.onDidGrantWorkspaceTrust(() => this.follow()),
      command("refreshRuns", async () => this.follow()),
      command("debugRun", (entry: RunListing | Uri) => debugRun(entry)),
      command("saveRun", (listing: RunListing) => this.save(listing)),
      new Disposable(() => this.following?.abort()),
    ];
    this.follow();
  }

  getChildren(entry?: Entry): Entry[] {
    if (entry) return "entries" in entry ? entry.entries : [];
    const groups = [
      { heading: "Open Runs", entries: this.runs.filter(({ status }) => status !== "closed") },
      { heading: "Streams in the Workspace", entries: this.files },
      { heading: "Recorded", entries: this.runs.filter(({ status }) => status === "closed") },
    ];
    return groups.filter(({ entries }) => entries.length > 0);
  }

  getTreeItem(entry: Entry): TreeItem {
    if ("heading" in entry) return new TreeItem(entry.heading, TreeItemCollapsibleState.Expanded);
    if (entry instanceof Uri) {
      const description = dirname(workspace.asRelativePath(entry)).replace(/^\.$/, "");
      return {
        resourceUri: entry,
        description,
        iconPath: new ThemeIcon("file-binary"),
        contextValue: "stream",
      };
    }
    const { id, machine, program, stream, status, startedAt, bookmarks, forks } = entry;
    const details = [
      status === "closed" ? machine : status,
      forks && counted(forks, "fork"),
      bookmarks && counted(bookmarks, "bookmark"),
      describeDate(new Date(startedAt)),
    ];
    return {
      id,
      label: basename(program),
      description: details.filter(Boolean).join(" · "),
      tooltip: `${program}\nRun ${id}, recorded in ${stream}`,
      iconPath: new ThemeIcon(statusIcons[status]),
      contextValue: "run",
    };
  }

  /** Only while the side bar is in view, so that it neither starts a daemon nor keeps one alive. */
  private follow(): void {
    this.following?.abort();
    if (!this.view.visible) return;
    const { signal } = (this.following = new AbortController());
    const watching = this.watchFiles();
    signal.addEventListener("abort", () => watching.dispose());
    this.daemon
      .client()
      .then((client) => client.followRuns({ signal, onPart: (runs) => this.showRuns(runs) }))
      .catch((error: unknown) => {
        if (signal.aborted) return;
        this.showRuns(
          [],
          `The runs cannot be listed: ${messageOf(error)}. Refresh to start the daemon again.`,
        );
        whenDaemonStarts(signal, () => this.follow());
      });
  }

  private showRuns(runs: readonly RunListing[], message?: string): void {
    this.runs = runs;
    this.view.message = message;
    this.changes.fire(undefined);
  }

  private watchFiles(): Disposable {
    const list = async (): Promise<void> => {
      const files = await workspace.findFiles(streams, undefined, mostFiles);
      this.files = files.sort((first, second) => first.path.localeCompare(second.path));
      this.changes.fire(undefined);
    };
    void list();
    const watcher = workspace.createFileSystemWatcher(streams, false, true);
    return Disposable.from(
      watcher,
      watcher.onDidCreate(list),
      watcher.onDidDelete(list),
      watchFolders(() => this.files, list),
    );
  }

  private async save({ id, program }: RunListing): Promise<void> {
    const folder = workspace.workspaceFolders?.at(0)?.uri;
    const target = await window.showSaveDialog({
      title: "Save Stream",
      defaultUri: folder && Uri.joinPath(folder, `${parse(program).name}.tgs`),
      filters: { "Tarragon stream": ["tgs"] },
    });
    if (!target) return;
    // On a connection of its own: to release the run on the shared one would take it from the views too.
    const client = await Client.connect();
    try {
      await (await client.attach(id)).call("save", { path: target.fsPath });
    } finally {
      client.close();
    }
    this.follow();
  }
}

/** Someone has stopped it, so it is not for a list to start it again. */
function whenDaemonStarts(signal: AbortSignal, listener: () => void): void {
  const { addressFile } = new Home();
  const onChange = (stats: Stats): void => void (stats.isFile() && listener());
  watchFile(addressFile, { interval: lookForDaemonEveryMs, persistent: false }, onChange);
  signal.addEventListener("abort", () => unwatchFile(addressFile, onChange));
}

async function debugRun(entry: RunListing | Uri): Promise<void> {
  const configuration =
    entry instanceof Uri
      ? { name: basename(entry.fsPath), request: "launch", program: entry.fsPath }
      : { name: basename(entry.program), request: "attach", run: entry.id, program: entry.program };
  await startDebugging(undefined, { type: debugType, stopOnEntry: true, ...configuration });
}

function describeDate(date: Date): string {
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, { timeStyle: "short", ...(!isToday && { dateStyle: "medium" }) });
}
