// What the panel knows, and what can be done to it. screen.ts draws it, and controls.ts binds the keys.
import type { Position } from "../../../../daemon/client";
import { messageOf } from "../../../../daemon/client/browser";
import { type ShownRun } from "../../kit/messages";
import { radixes, type Layout, type Row, type WaveformsMethods } from "../layout";
import { callerOf, Latest } from "../../kit/page/bridge";
import { ask } from "../../kit/page/run";
import { clamp } from "../../kit/page/dom";
import { Cursor } from "./cursor";
import { describeMarkers, type Markers } from "./markers";
import { nothingReplayed, replay, type Replayed } from "./replay";
import { Timeline } from "./timeline";
import { differences } from "./traces";
import { Viewport } from "./viewport";

const mostRows = 256;
/** A replay that is over sooner than this is not shown in parts, which would only flicker. */
const partsShownAfterMs = 250;

export class Panel {
  private readonly showError = (error: unknown): void => this.say(messageOf(error));
  readonly viewport = new Viewport();
  readonly cursor = new Cursor(() => this.redraw(), this.showError);
  readonly timeline: Timeline;
  /** The signals whose previous version is shown too. */
  readonly compared = new Set<string>();
  run: ShownRun | undefined;
  selected: string | undefined;
  /** At the cursor, by name. */
  values = new Map<string, string>();
  replayed = nothingReplayed;
  measurement = "";
  notice = "";
  private layout: Layout = {};
  private usualRows: readonly Row[] = [];
  private replayedKey = "";
  private readonly work = {
    run: new Latest(),
    replay: new Latest(),
    search: new Latest(),
    markers: new Latest(),
  };

  constructor(private readonly redraw: () => void) {
    this.timeline = new Timeline(this.viewport, (target) => this.goTo(target), redraw);
  }

  /** The signal that a comparison is about comes first. */
  get rows(): readonly Row[] {
    const rows = this.layout.rows ?? this.usualRows;
    const name = this.run?.comparison?.signal;
    const isMissing = name !== undefined && !rows.some((row) => row.name === name);
    const radix = this.run?.presentation?.radix ?? "hexadecimal";
    return (isMissing ? [{ name }, ...rows] : rows).slice(0, mostRows).map((row) => ({ radix, ...row }));
  }

  get selectedRow(): Row | undefined {
    return this.rows.find(({ name }) => name === this.selected);
  }

  get markers(): Markers {
    return this.layout.markers ?? {};
  }

  adopt(layout: Layout, selected = this.selected): void {
    Object.assign(this, { layout, selected });
    this.viewport.chosen = layout.span;
    this.show(this.run);
  }

  show(run: ShownRun | undefined): void {
    if (run?.id !== this.run?.id) this.forgetRun(run);
    this.run = run;
    this.work.run.cancel();
    if (run && (!run.state.moving || run.state.isWaiting)) this.catchUp(run).catch(this.showError);
    this.redraw();
  }

  goTo(target: Partial<Position> & { moment: number }): void {
    this.cursor.goTo(target);
    this.notice = "";
    this.followCursor();
  }

  goToEdge(backwards: boolean): void {
    const row = this.selectedRow;
    if (!row) return this.say("Select a signal first.");
    const { moment, branch } = this.cursor.position;
    const name = row.label ?? row.name;
    this.say(`Searching for an edge of ${name}. Escape cancels.`);
    ask("edge", { name: row.name, moment, branch, backwards }, { signal: this.work.search.begin() }).then(
      (edge) =>
        edge === null
          ? this.say(`${name} has no ${backwards ? "earlier" : "later"} edge.`)
          : this.goTo({ moment: edge }),
      this.showError,
    );
  }

  cancelSearch(): void {
    this.work.search.cancel();
    this.say("");
  }

  select(name: string | undefined): void {
    this.selected = name;
    this.redraw();
  }

  selectNeighbour(offset: number): void {
    const { rows } = this;
    this.select(
      rows[clamp(rows.findIndex(({ name }) => name === this.selected) + offset, 0, rows.length - 1)]?.name,
    );
  }

  moveSelected(offset: number): void {
    const row = this.selectedRow;
    const index = this.rows.findIndex(({ name }) => name === this.selected);
    if (row)
      this.arrange({ rows: this.rows.toSpliced(index, 1).toSpliced(Math.max(index + offset, 0), 0, row) });
  }

  removeSelected(): void {
    const index = this.rows.findIndex(({ name }) => name === this.selected);
    const rows = this.rows.filter(({ name }) => name !== this.selected);
    this.selected = (rows[index] ?? rows.at(-1))?.name;
    this.arrange({ rows });
  }

  toggleBits(): void {
    this.changeSelected({ showsBits: !this.selectedRow?.showsBits });
  }

  nextRadix(): void {
    const radix = radixes[(radixes.indexOf(this.selectedRow?.radix ?? radixes[0]) + 1) % radixes.length];
    this.changeSelected({ radix });
    this.say(`Radix: ${radix}`);
  }

  /** To set a marker where it is takes it away. */
  toggleMarker(name: keyof Markers, moment = this.cursor.position.moment): void {
    this.arrange({
      markers: { ...this.markers, [name]: this.markers[name] === moment ? undefined : moment },
    });
    this.measure();
  }

  resize(width: number): void {
    this.viewport.width = width || this.viewport.width;
    this.refresh();
  }

  /** Zooms or pans. */
  look(change: (viewport: Viewport) => void): void {
    change(this.viewport);
    this.arrange({});
  }

  private changeSelected(change: Partial<Row>): void {
    this.arrange({
      rows: this.rows.map((row) => (row.name === this.selected ? { ...row, ...change } : row)),
    });
  }

  private arrange(change: Layout): void {
    this.layout = { ...this.layout, ...change, span: this.viewport.chosen };
    if (this.run) void callerOf<WaveformsMethods>()("keep", this.layout);
    this.refresh();
  }

  private forgetRun(run: ShownRun | undefined): void {
    for (const work of Object.values(this.work)) work.cancel();
    Object.assign(this, {
      replayed: nothingReplayed,
      replayedKey: "",
      notice: "",
      measurement: "",
      usualRows: [],
    });
    this.values.clear();
    this.compared.clear();
    this.timeline.forget();
    if (run) this.cursor.hear(run.state);
    this.viewport.follow(this.cursor.position.moment, this.cursor.frontier.moment);
    this.selected = run?.comparison?.signal;
    if (this.selected !== undefined) this.compared.add(this.selected);
  }

  private async catchUp(run: ShownRun): Promise<void> {
    const signal = this.work.run.begin();
    this.cursor.hear(run.state);
    if (!this.layout.rows)
      this.usualRows = (await ask("signals", {}, { signal })).map(({ name }) => ({ name }));
    const names = this.rows.map(({ name }) => name);
    const values = await ask("sample", { names }, { signal });
    this.values = new Map(names.map((name, index) => [name, values[index]]));
    this.cursor.hear(run.state);
    this.followCursor();
    this.measure();
    await this.timeline.show(run, signal);
  }

  private followCursor(): void {
    this.viewport.follow(this.cursor.position.moment, this.cursor.frontier.moment);
    this.refresh();
  }

  /** Draws with what is at hand, and replays if that is no longer what is in view. */
  private refresh(): void {
    this.redraw();
    const { run, viewport } = this;
    if (!run) return;
    const names = this.rows.map(({ name }) => name);
    const { position, frontier, revision } = run.state;
    // At the frontier, an input changes a value without moving anything.
    const end = position.moment === frontier.moment ? revision : frontier.moment;
    const key = JSON.stringify([position.branch, end, names, viewport.from, viewport.length, viewport.width]);
    if (key === this.replayedKey) return;
    this.replayedKey = key;
    const start = Date.now();
    const onProgress = (partial: Replayed): void =>
      void (Date.now() - start > partsShownAfterMs && this.take(partial));
    replay(run, names, viewport, this.work.replay.begin(), onProgress).then(
      (replayed) => this.take(replayed),
      this.showError,
    );
  }

  /** A signal that has once differed keeps its second line, so that rows do not jump as the view pans. */
  private take(replayed: Replayed): void {
    this.replayed = replayed;
    for (const [name, before] of replayed.before ?? [])
      if (differences(replayed.now.get(name) ?? [], before).length > 0) this.compared.add(name);
    this.redraw();
  }

  private measure(): void {
    describeMarkers(this.markers, this.work.markers.begin()).then((measurement) => {
      this.measurement = measurement;
      this.redraw();
    }, this.showError);
  }

  private say(notice: string): void {
    this.notice = notice;
    this.redraw();
  }
}
