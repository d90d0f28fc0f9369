// The picture of the machine, in an editor beside the source.
import { Disposable, EventEmitter, Uri, ViewColumn, window, type WebviewPanel } from "vscode";
import { command } from "../../commands";
import type { Debuggee, Debuggees } from "../kit/debuggee";
import type { RunPageMethods } from "../kit/messages";
import { runAnswers } from "../kit/run-answers";
import { showPage } from "../kit/webview";
import { subjectOf, type Origin } from "../kit/subjects";

export interface FocusNews {
  readonly focus?: string;
}

export class Picture implements Disposable {
  private readonly listeners: Disposable;
  private readonly foci = new WeakMap<Debuggee, string>();
  private readonly news = new EventEmitter<FocusNews>();
  private panel: WebviewPanel | undefined;

  constructor(
    private readonly extension: Uri,
    private readonly debuggees: Debuggees,
  ) {
    this.listeners = Disposable.from(
      command("showPicture", async () => this.show()),
      command("chooseFocus", async (origin: Origin) => this.focus(debuggees.require(), origin)),
    );
  }

  dispose(): void {
    this.listeners.dispose();
    this.panel?.dispose();
  }

  private async focus(debuggee: Debuggee, origin: Origin): Promise<void> {
    const subject = await subjectOf(debuggee, origin, "Show in Picture");
    if (!subject) return;
    this.foci.set(debuggee, subject.name);
    this.news.fire({ focus: subject.name });
    this.show();
  }

  private show(): void {
    this.panel ??= this.open();
    if (!this.panel.visible) this.panel.reveal(undefined, true);
  }

  private open(): WebviewPanel {
    const panel = window.createWebviewPanel("tarragon.picture", "Machine", {
      viewColumn: ViewColumn.Beside,
      preserveFocus: true,
    });
    panel.iconPath = Uri.joinPath(this.extension, "extension", "media", "icon.png");
    panel.onDidDispose(() => (this.panel = undefined));
    const newsFor = (debuggee: Debuggee): FocusNews => ({ focus: this.foci.get(debuggee) });
    showPage<RunPageMethods<FocusNews>>(
      panel,
      "picture",
      runAnswers(this.debuggees, newsFor, this.news.event),
    );
    return panel;
  }
}
