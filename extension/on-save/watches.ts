import { Disposable, EventEmitter, window, workspace, type LogOutputChannel, type Uri } from "vscode";
import { messageOf, type DesignRequest, type Trial } from "../../daemon/client";
import type { Daemon } from "../daemon";
import { designOf } from "../designs";
import { allTabs, isRunnable, uriOfTab } from "../files";
import type { LanguageService } from "../language-service";

interface Watch {
  readonly design: DesignRequest;
  readonly stopper: AbortController;
  trial?: Trial;
  /** Stops the run that has no time limit. */
  finisher?: AbortController;
}

/** A file that is only passed on the way to another is not run. */
const lingerMs = 200;
/** The most that the daemon takes: 23 days. */
const longestLimitMs = 2e9;

/**
 * Has the daemon run each design that is open in an editor, and again after every save. The daemon compares
 * versions within a watch, so a design has one, which lasts while its netlist or its script is open.
 */
export class Watches implements Disposable {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  /** By the design, as JSON. */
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
      this.timer = setTimeout(() => void this.followOpenFiles(), lingerMs);
    };
    this.listeners = Disposable.from(
      window.tabGroups.onDidChangeTabs(followSoon),
      workspace.onDidChangeConfiguration(followSoon),
      // After these, a watch that was refused or whose daemon was stopped is taken up again.
      workspace.onDidGrantWorkspaceTrust(followSoon),
      workspace.onDidSaveTextDocument(followSoon),
    );
    followSoon();
  }

  /** The latest of each design, with the design. */
  trials(): [DesignRequest, Trial][] {
    return [...this.watches.values()].flatMap(({ design, trial }) => (trial ? [[design, trial]] : []));
  }

  /** Runs a design that ran out of time again, with no limit, until it ends, is saved again, or `signal` aborts. */
  async finish(design: DesignRequest, signal: AbortSignal): Promise<void> {
    const watch = this.watches.get(JSON.stringify(design));
    if (!watch) return;
    watch.finisher?.abort();
    const finisher = (watch.finisher = new AbortController());
    const ended = AbortSignal.any([signal, finisher.signal, watch.stopper.signal]);
    const onPart = (trial: Trial): void => {
      if (ended.aborted) return;
      finisher.abort();
      watch.trial = { ...trial, difference: watch.trial?.difference, unapplied: watch.trial?.unapplied };
      this.changed.fire();
    };
    const client = await this.daemon.client();
    await client
      .watch({ ...design, limitMs: longestLimitMs }, { signal: ended, onPart })
      .catch((error: unknown) => {
        if (!ended.aborted) throw error;
      });
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.listeners.dispose();
    this.changed.dispose();
    this.follow([]);
  }

  private async followOpenFiles(): Promise<void> {
    const { timer } = this;
    const designs = await Promise.all(openFiles().map((file) => this.designsOf(file)));
    // While the language server was being asked, the tabs may have changed again.
    if (this.timer === timer) this.follow(designs.flat());
  }

  private async designsOf(file: Uri): Promise<DesignRequest[]> {
    const { languageService } = this;
    try {
      return (await languageService.isForeign(file))
        ? []
        : [designOf(await languageService.programOf(file.fsPath))];
    } catch (error) {
      this.log.warn(`${file.fsPath} is not being run: ${messageOf(error)}`);
      return [];
    }
  }

  private follow(designs: readonly DesignRequest[]): void {
    const wanted = new Map(designs.map((design) => [JSON.stringify(design), design]));
    for (const key of this.watches.keys()) if (!wanted.has(key)) this.end(key);
    for (const [key, design] of wanted) if (!this.watches.has(key)) void this.watch(key, design);
  }

  private end(key: string): void {
    this.watches.get(key)?.stopper.abort();
    this.watches.delete(key);
    this.changed.fire();
  }

  private async watch(key: string, design: DesignRequest): Promise<void> {
    const watch: Watch = { design, stopper: new AbortController() };
    const { signal } = watch.stopper;
    this.watches.set(key, watch);
    const onPart = (trial: Trial): void => {
      if (trial.refusal !== undefined) this.log.info(`${design.program} was not run: ${trial.refusal}`);
      watch.finisher?.abort();
      watch.trial = trial;
      this.changed.fire();
    };
    try {
      await (await this.daemon.client()).watch(design, { signal, onPart });
    } catch (error) {
      if (signal.aborted) return;
      this.log.warn(`${design.program} is not being run: ${messageOf(error)}`);
      this.end(key);
    }
  }
}

function openFiles(): Uri[] {
  return allTabs()
    .flatMap((tab) => uriOfTab(tab) ?? [])
    .filter((uri) => uri.scheme === "file" && isRunnable(uri))
    .filter((uri) => workspace.getConfiguration("tarragon", uri).get("runOnSave"));
}
