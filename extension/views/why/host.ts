// The answer to "Why?" as a tree. A link jumps to its moment and line, and one that was left open is asked in turn.
import { basename } from "node:path";
import {
  commands,
  EventEmitter,
  ThemeColor,
  ThemeIcon,
  TreeItem,
  TreeItemCollapsibleState,
  window,
  type TreeDataProvider,
  type Disposable,
} from "vscode";
import { travelTo } from "../kit/debuggee";
import {
  comparePoints,
  describePoint,
  describeWhere,
  type Link,
  type Question,
  questionFor,
} from "../../../daemon/client";
import { command } from "../../commands";
import type { Debuggee, Debuggees } from "../kit/debuggee";
import type { Subject } from "../kit/messages";
import { reveal } from "../navigation/host";
import { withProgressIfSlow } from "../kit/progress";
import { subjectOf, type Origin } from "../kit/subjects";

const viewId = "tarragon.why";
const linksAtOnce = 12;

interface Answer {
  readonly debuggee: Debuggee;
  readonly branch: number;
  readonly root: Entry;
}

interface Entry {
  readonly link: Link;
  /** For the commands of its context menu. */
  readonly subject: Subject;
}

export class WhyTree implements TreeDataProvider<Entry> {
  private readonly changes = new EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly view = window.createTreeView(viewId, { treeDataProvider: this, showCollapseAll: true });
  readonly disposables: Disposable[];
  private answer: Answer | undefined;
  private entries = 0;
  private onListedEmpty: (() => void) | undefined;

  constructor(private readonly debuggees: Debuggees) {
    this.disposables = [
      this.view,
      command("why", async (origin: Origin) => this.ask(debuggees.require(), origin)),
      command("closeWhy", () => this.show(undefined)),
      command("followLink", (entry: Entry) => this.follow(entry.link)),
      debuggees.onDidChange(() => {
        if (this.answer && this.answer.debuggee !== debuggees.current) void this.show(undefined);
      }),
    ];
  }

  getTreeItem(entry: Entry): TreeItem {
    const { name, value, how, role, causes, folded } = entry.link;
    const item = new TreeItem(`${role === "control" ? "when " : ""}${name} = ${value}`, stateOf(entry.link));
    const where = describeWhere(entry.link, basename);
    // A new id each time, or VS Code would fold this answer as the user folded the last.
    item.id = String(this.entries++);
    const facts = [folded && "an earlier turn of the loop", how, where].filter(Boolean);
    item.description = facts.join(" · ");
    item.tooltip = [`${name} = ${value}`, ...facts].join("\n");
    item.iconPath = iconOf(value, role, causes?.length === 0);
    item.command = { command: "tarragon.followLink", title: "Go There", arguments: [entry] };
    return item;
  }

  async getChildren(entry?: Entry): Promise<Entry[]> {
    if (!this.answer) {
      this.onListedEmpty?.();
      return [];
    }
    if (!entry) return [this.answer.root];
    const { link } = entry;
    const { debuggee, branch } = this.answer;
    if (!link.causes) {
      // An open link does not yet say how it got its value. The root of the new answer does, so it becomes the child.
      const answer = await this.explain(debuggee, { ...questionFor(link), branch });
      link.causes = link.repeated || link.folded ? answer?.causes : answer && [answer];
    }
    return (link.causes ?? []).map(entryOf);
  }

  private async ask(debuggee: Debuggee, origin: Origin): Promise<void> {
    const subject = await subjectOf(debuggee, origin, "Why?");
    const { branch } = debuggee.state.position;
    const link = subject && (await this.explain(debuggee, { name: subject.name, branch }));
    // A long search may outlast its run.
    if (!link || debuggee !== this.debuggees.current) return;
    this.view.description = `${subject.label ?? subject.name} at moment ${describePoint(debuggee.state.position)}`;
    await this.show({ debuggee, branch, root: entryOf(link) });
    await commands.executeCommand(`${viewId}.focus`);
  }

  private explain({ run }: Debuggee, question: Question): Promise<Link | undefined> {
    return withProgressIfSlow("Searching the past", (signal) =>
      run.call("why", { ...question, limit: linksAtOnce }, { signal }),
    );
  }

  private async show(answer: Answer | undefined): Promise<void> {
    this.answer = answer;
    this.changes.fire(undefined);
    // A view that is hidden at once keeps its rows, and shows them again while the next answer loads.
    if (!answer && this.view.visible) await new Promise<void>((resolve) => (this.onListedEmpty = resolve));
    await commands.executeCommand("setContext", "tarragon.hasAnswer", this.answer !== undefined);
  }

  private async follow({ at, place }: Link): Promise<void> {
    if (!this.answer) return;
    const { debuggee, branch } = this.answer;
    const { position } = debuggee.state;
    if (position.branch !== branch || comparePoints(position, at) !== 0)
      await travelTo(debuggee, { ...at, branch });
    if (place) await reveal(debuggee, place);
  }
}

function entryOf(link: Link): Entry {
  return { link, subject: { name: questionFor(link).name, label: link.name, place: link.place } };
}

/** Data links start unfolded, and control links folded. */
function stateOf({ causes, role }: Link): TreeItemCollapsibleState {
  if (causes?.length === 0) return TreeItemCollapsibleState.None;
  return causes && role === "data" ? TreeItemCollapsibleState.Expanded : TreeItemCollapsibleState.Collapsed;
}

function iconOf(value: string, role: Link["role"], isOrigin: boolean): ThemeIcon {
  const isUnknown = /^(0[bx])?[\dA-Fa-f]*X[\dA-Fa-fX]*$/.test(value);
  const colour = isUnknown ? "charts.red" : role === "control" ? "charts.purple" : "charts.green";
  const shape = role === "control" ? "key" : isOrigin ? "circle-large-filled" : "arrow-small-left";
  return new ThemeIcon(shape, new ThemeColor(colour));
}
