// The panel of the timeline and the waveforms. Its layout is kept here, for each design.
import { open, rename, rm } from "node:fs/promises";
import { basename, join, parse } from "node:path";
import {
  commands,
  EventEmitter,
  Uri,
  window,
  workspace,
  type ExtensionContext,
  type WebviewView,
  type WebviewViewProvider,
  type Disposable,
} from "vscode";
import { command } from "../../commands";
import type { Debuggee, Debuggees } from "../kit/debuggee";
import { radixes, type Layout, type LayoutNews, type Row, type WaveformsMethods } from "./layout";
import { runAnswers } from "../kit/run-answers";
import { showPage } from "../kit/webview";
import { withProgressIfSlow } from "../kit/progress";
import { subjectOf, type Origin } from "../kit/subjects";

const viewId = "tarragon.waveforms";

export class Waveforms implements WebviewViewProvider {
  readonly disposables: Disposable[];
  private readonly seen = new WeakSet<Debuggee>();
  private readonly news = new EventEmitter<LayoutNews>();
  private isOpen = false;

  constructor(
    private readonly context: ExtensionContext,
    private readonly debuggees: Debuggees,
  ) {
    this.disposables = [
      window.registerWebviewViewProvider(viewId, this),
      debuggees.onDidChange(() => this.appearIfWanted()),
      command("showWaveforms", async () => commands.executeCommand(`${viewId}.focus`)),
      command("addSignal", (origin: Origin) => this.add(origin)),
      command("removeSignal", (origin: Origin) => this.changeRow(origin, () => [])),
      command("chooseRadix", (origin: Origin) => this.chooseRadix(origin)),
      command("resetWaveforms", () => this.arrange({})),
      command("exportWaveforms", () => this.export()),
    ];
  }

  resolveWebviewView(view: WebviewView): void {
    this.isOpen = true;
    view.onDidDispose(() => (this.isOpen = false));
    showPage<WaveformsMethods>(view, "waveforms", {
      ...runAnswers(this.debuggees, () => ({ layout: this.layout }), this.news.event),
      keep: (layout) => this.debuggees.current && this.keep(layout),
    });
  }

  private get key(): string {
    const { program, stimulus = "" } = this.debuggees.require().run.description;
    return `waveforms\n${program}\n${stimulus}`;
  }

  private get layout(): Layout {
    return this.context.workspaceState.get(this.key, {});
  }

  private async keep(layout: Layout): Promise<void> {
    await this.context.workspaceState.update(this.key, layout);
  }

  private async arrange(layout: Layout, selected?: string): Promise<void> {
    this.news.fire({ layout, selected });
    await this.keep(layout);
  }

  private async rows(): Promise<readonly Row[]> {
    return (
      this.layout.rows ??
      (await this.debuggees.require().run.call("signals", {})).map(({ name }) => ({ name }))
    );
  }

  /** It opens by itself only once in a window: after that, the user knows where to find it. */
  private appearIfWanted(): void {
    const debuggee = this.debuggees.current;
    if (!debuggee || this.seen.has(debuggee)) return;
    this.seen.add(debuggee);
    if (debuggee.before || (!this.isOpen && !debuggee.run.description.presentation?.prefersConsole))
      void this.appear();
  }

  private async appear(): Promise<void> {
    await commands.executeCommand(`${viewId}.focus`, { preserveFocus: true });
  }

  private async add(origin: Origin): Promise<void> {
    const debuggee = this.debuggees.require();
    const subject = await subjectOf(debuggee, origin, "Add to Waveforms");
    if (!subject) return;
    const [{ name }] = await debuggee.run.call("signals", { names: [subject.name] });
    const rows = await this.rows();
    const isNew = !rows.some((row) => row.name === name);
    await this.arrange(
      { ...this.layout, rows: isNew ? [...rows, { name, label: subject.label }] : rows },
      name,
    );
    await this.appear();
  }

  private async changeRow(origin: Origin, change: (row: Row) => Row[]): Promise<void> {
    const subject = await subjectOf(this.debuggees.require(), origin, "Choose a Signal");
    const rows = (await this.rows()).flatMap((row) => (row.name === subject?.name ? change(row) : row));
    await this.arrange({ ...this.layout, rows });
  }

  private async chooseRadix(origin: Origin): Promise<void> {
    const items = radixes.map((radix) => ({ radix, label: radix[0].toUpperCase() + radix.slice(1) }));
    const chosen = await window.showQuickPick(items, { title: "Radix" });
    if (chosen) await this.changeRow(origin, (row) => [{ ...row, radix: chosen.radix }]);
  }

  /** The signals that are shown: between the markers if both are set, and otherwise over the whole branch. */
  private async export(): Promise<void> {
    const { run } = this.debuggees.require();
    const { A, B } = this.layout.markers ?? {};
    const between =
      A === undefined || B === undefined ? undefined : { from: Math.min(A, B), to: Math.max(A, B) };
    const shown = (await this.rows()).map(({ name }) => name);
    const values = await run.call("sample", { names: shown });
    const names = shown.filter((_, index) => values[index] !== "");
    const { dir, name } = parse(run.description.program);
    const folder = run.description.isFromStream ? workspace.workspaceFolders?.at(0)?.uri.fsPath : dir;
    const target = await window.showSaveDialog({
      title: between ? `Export Moments ${between.from} to ${between.to}` : "Export Waveforms",
      defaultUri: folder === undefined ? undefined : Uri.file(join(folder, `${name}.vcd`)),
      filters: { "Value Change Dump": ["vcd"] },
    });
    if (!target) return;
    await withProgressIfSlow(`Writing ${basename(target.fsPath)}`, (signal) =>
      writeWhole(target.fsPath, (onPart) => run.call("vcd", { ...between, names }, { signal, onPart })),
    );
  }
}

/** An export that fails or is cancelled leaves what was there. */
async function writeWhole(
  path: string,
  produce: (write: (text: string) => Promise<void>) => Promise<void>,
): Promise<void> {
  const draft = `${path}.${process.pid}.part`;
  const file = await open(draft, "w");
  try {
    await produce((text) => file.appendFile(text)).finally(() => file.close());
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}
