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

export function offerPicture(extension: Uri, debuggees: Debuggees): Disposable[] {
  const foci = new WeakMap<Debuggee, string>();
  const news = new EventEmitter<FocusNews>();
  const answers = runAnswers(debuggees, (debuggee) => ({ focus: foci.get(debuggee) }), news.event);
  let panel: WebviewPanel | undefined;

  async function show(): Promise<void> {
    if (panel) return panel.visible ? undefined : panel.reveal(undefined, true);
    const beside = { viewColumn: ViewColumn.Beside, preserveFocus: true };
    panel = window.createWebviewPanel("tarragon.picture", "Machine", beside);
    panel.iconPath = Uri.joinPath(extension, "extension", "media", "icon.png");
    panel.onDidDispose(() => (panel = undefined));
    showPage<RunPageMethods<FocusNews>>(panel, "picture", answers);
  }

  async function chooseFocus(origin: Origin): Promise<void> {
    const debuggee = debuggees.require();
    const subject = await subjectOf(debuggee, origin, "Show in Picture");
    if (!subject) return;
    foci.set(debuggee, subject.name);
    news.fire({ focus: subject.name });
    await show();
  }

  return [
    command("showPicture", show),
    command("chooseFocus", chooseFocus),
    new Disposable(() => panel?.dispose()),
  ];
}
