// The side bar: the daemon's runs, the streams that it keeps, and those in the workspace.
import { basename, dirname, parse } from "node:path";
import {
  debug,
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
import { Client, messageOf, type RunListing } from "../../../daemon/client";
import { command } from "../../commands";
import type { Daemon } from "../../daemon";
import { debugType } from "../../debugging";

type Entry = { readonly heading: string; readonly entries: Entry[] } | RunListing | Uri;

const statusIcons = { running: "play-circle", paused: "debug-pause", closed: "history" };
const mostFiles = 200;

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
    const { id, machine, program, stream, status, startedAt } = entry;
    return {
      id,
      label: basename(program),
      description: `${status === "closed" ? machine : status} · ${describeDate(new Date(startedAt))}`,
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
    const onPart = (runs: RunListing[]): void => {
      this.runs = runs;
      this.view.message = undefined;
      this.changes.fire(undefined);
    };
    void workspace.findFiles("**/*.tgs", undefined, mostFiles).then((files) => {
      this.files = files.sort((first, second) => first.path.localeCompare(second.path));
      this.changes.fire(undefined);
    });
    this.daemon
      .client()
      .then((client) => client.followRuns({ signal, onPart }))
      .catch((error: unknown) => {
        if (!signal.aborted) this.view.message = `The runs cannot be listed: ${messageOf(error)}`;
      });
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

async function debugRun(entry: RunListing | Uri): Promise<void> {
  const configuration =
    entry instanceof Uri
      ? { name: basename(entry.fsPath), request: "launch", program: entry.fsPath }
      : { name: basename(entry.program), request: "attach", run: entry.id, program: entry.program };
  await debug.startDebugging(undefined, { type: debugType, stopOnEntry: true, ...configuration });
}

function describeDate(date: Date): string {
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, { timeStyle: "short", ...(!isToday && { dateStyle: "medium" }) });
}
