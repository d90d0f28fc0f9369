// What only a run shows. The daemon runs each design that is open in an editor, again after every save.
import { isAbsolute } from "node:path";
import {
  Diagnostic,
  DiagnosticSeverity,
  Disposable,
  languages,
  Range,
  Uri,
  window,
  workspace,
  type LogOutputChannel,
} from "vscode";
import { messageOf, type Finding, type Trial } from "../daemon/client";
import type { Daemon } from "./daemon";
import { designOf } from "./designs";
import { allTabs, isRunnable, uriOfTab } from "./files";
import type { LanguageService } from "./language-service";

interface Watch {
  readonly stopper: AbortController;
  trial?: Trial;
}

/** A file that is only passed on the way to another is not run. */
const lingerMs = 200;

export class RunDiagnostics implements Disposable {
  private readonly collection = languages.createDiagnosticCollection("tarragon-run");
  /** By the path of the open file. */
  private readonly watches = new Map<string, Watch>();
  private readonly listeners: Disposable;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly daemon: Daemon,
    private readonly languageService: LanguageService,
    private readonly log: LogOutputChannel,
  ) {
    const followSoon = (): void => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.followOpenFiles(), lingerMs);
    };
    this.listeners = Disposable.from(
      window.tabGroups.onDidChangeTabs(followSoon),
      // After these, a watch that was refused or whose daemon was stopped is taken up again.
      workspace.onDidGrantWorkspaceTrust(followSoon),
      workspace.onDidSaveTextDocument(followSoon),
      workspace.onDidChangeConfiguration(({ affectsConfiguration }) => {
        if (!affectsConfiguration("tarragon")) return;
        this.keepOnly(new Set());
        followSoon();
      }),
    );
    followSoon();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listeners.dispose();
    this.keepOnly(new Set());
    this.collection.dispose();
  }

  private followOpenFiles(): void {
    const wanted = new Set(openDesigns());
    this.keepOnly(wanted);
    for (const path of wanted) if (!this.watches.has(path)) void this.watch(path);
  }

  private keepOnly(wanted: ReadonlySet<string>): void {
    const unwanted = [...this.watches].filter(([path]) => !wanted.has(path));
    for (const [path, { stopper }] of unwanted) {
      stopper.abort();
      this.watches.delete(path);
    }
    if (unwanted.length > 0) this.show();
  }

  private async watch(program: string): Promise<void> {
    const watch: Watch = { stopper: new AbortController() };
    const { signal } = watch.stopper;
    this.watches.set(program, watch);
    const onPart = (trial: Trial): void => {
      if (trial.refusal !== undefined) this.log.info(`${program} was not run: ${trial.refusal}`);
      watch.trial = trial;
      this.show();
    };
    try {
      if (await this.languageService.isForeign(Uri.file(program))) return;
      await (await this.daemon.client()).watch(designOf(program), { signal, onPart });
    } catch (error) {
      if (signal.aborted) return;
      this.log.warn(`${program} is not being run: ${messageOf(error)}`);
      this.watches.delete(program);
      this.show();
    }
  }

  /** Faults of building are left out. The language server has shown them already, and keeps them up to date. */
  private show(): void {
    // A netlist and its script may both be open, and then each finding comes twice.
    const found = new Map<string, [Uri, Diagnostic[]]>();
    for (const [program, { trial }] of this.watches) {
      const add = (finding: Finding, severity: DiagnosticSeverity): void => {
        const file = finding.file && isAbsolute(finding.file) ? finding.file : program;
        const diagnostic = diagnosticOf(finding.message, file === finding.file ? finding.line : 1, severity);
        found.set(JSON.stringify([file, finding.line, finding.message]), [Uri.file(file), [diagnostic]]);
      };
      for (const failure of trial?.failures ?? []) add(failure, DiagnosticSeverity.Error);
      for (const warning of trial?.warnings ?? []) add(warning, DiagnosticSeverity.Warning);
    }
    this.collection.clear();
    this.collection.set([...found.values()]);
  }
}

function openDesigns(): string[] {
  return allTabs()
    .flatMap((tab) => uriOfTab(tab) ?? [])
    .filter((uri) => uri.scheme === "file" && isRunnable(uri))
    .filter((uri) => workspace.getConfiguration("tarragon", uri).get("runOnSave"))
    .map(({ fsPath }) => fsPath);
}

/** The editor trims a range that is longer than its line. */
function diagnosticOf(message: string, line: number, severity: DiagnosticSeverity): Diagnostic {
  const row = Math.max(line - 1, 0);
  const diagnostic = new Diagnostic(new Range(row, 0, row, 10_000), message, severity);
  diagnostic.source = "tarragon run";
  return diagnostic;
}
