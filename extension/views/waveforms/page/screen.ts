// The panel's elements, and how they show what it knows.
import { describeTime, grouped, isRealTime } from "../../../../daemon/client/browser";
import { fill, html, svg, welcome } from "../../kit/page/dom";
import { drawRuler } from "./drawing";
import type { Panel } from "./panel";
import { drawRows } from "./rows";

export class Screen {
  readonly place = html("button", { class: "place", title: "Go to Moment (G)" });
  readonly tools = html("div", { class: "tools", role: "toolbar", "aria-label": "Waveforms" });
  readonly ruler = html("div", { class: "ruler" });
  readonly list = html("div", { class: "rows", role: "tree", tabindex: 0, "aria-label": "Signals" });
  readonly main: HTMLElement;
  private readonly lines = html("div", { class: "lines" });
  private readonly measurement = html("span", { class: "measurement" });
  private readonly notice = html("span", { class: "notice", role: "status" });
  private readonly footer = html("footer", {}, this.measurement, this.notice);
  private readonly welcome = welcome("its timeline and waveforms");
  private revealed: string | undefined;

  constructor(private readonly panel: Panel) {
    const { place, tools, ruler, list, lines, footer } = this;
    this.main = html(
      "main",
      { hidden: true },
      place,
      panel.timeline.element,
      tools,
      ruler,
      list,
      lines,
      footer,
    );
    document.body.append(this.welcome, this.main);
  }

  draw(): void {
    const { panel } = this;
    const { run, viewport, replayed, cursor } = panel;
    this.welcome.hidden = run !== undefined;
    this.main.hidden = !run;
    if (!run) return;
    this.main.dataset.status = run.state.moving ? "moving" : replayed.status;
    this.main.ariaBusy = String(cursor.isSeeking);
    this.drawPlace();
    panel.timeline.draw(cursor.position);
    const origin = run.presentation?.timeOrigin ?? 0;
    fill(this.ruler, [svg("svg", {}, ...drawRuler(viewport, replayed.columns, origin))]);
    drawRows(this.list, panel);
    this.drawLines();
    this.measurement.textContent = panel.measurement;
    this.notice.textContent = panel.notice || this.remark();
    this.revealSelection();
  }

  private drawPlace(): void {
    const { run, cursor } = this.panel;
    const { position, frontier } = cursor;
    const time = run?.state.time;
    const facts = [
      time && isRealTime(time.unit) ? describeTime(time) : `of ${grouped(frontier.moment)}`,
      ...(position.branch > 0 ? [`branch ${position.branch}`] : []),
    ];
    fill(this.place, [
      html("b", {}, `Moment ${grouped(position.moment)}`),
      html("span", { class: "faint" }, facts.join(" · ")),
    ]);
  }

  private drawLines(): void {
    const { viewport, cursor, markers } = this.panel;
    const line = (kind: string, moment: number | undefined, flag: string): HTMLElement | undefined => {
      if (moment === undefined) return undefined;
      const element = html("div", { class: kind }, flag && html("span", {}, flag));
      element.style.left = `${Math.round(viewport.xOf(moment))}px`;
      return element;
    };
    fill(this.lines, [
      line("marker", markers.A, "A"),
      line("marker", markers.B, "B"),
      line("cursor", cursor.position.moment, ""),
    ]);
  }

  private remark(): string {
    const { run, replayed, cursor, rows } = this.panel;
    if (replayed.status === "replaying") return "Replaying…";
    if (replayed.status === "sampled")
      return "Sampled: a short pulse may be missing. Zoom in to see every moment.";
    if (run?.comparison) return "Compared with the previous version. Where they differ is shaded.";
    if (rows.length === 0)
      return "Add a signal with the + button, or from the context menu of its name in the source.";
    return cursor.frontier.moment === 0 ? "Step or continue, and the waveforms will grow." : "";
  }

  private revealSelection(): void {
    const row = this.list.querySelector('[aria-selected="true"]');
    if (row && this.revealed !== this.panel.selected) row.scrollIntoView({ block: "nearest" });
    if (row) this.revealed = this.panel.selected;
  }
}
