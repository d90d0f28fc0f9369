// The whole run at a glance: where it was busy, what happened, and its branches. It is a slider for the cursor.
import type { Mark, Overview, Position, Stretch } from "../../../../daemon/client";
import { describePoint } from "../../../../daemon/client/browser";
import type { ShownRun } from "../../kit/messages";
import { Latest } from "../../kit/page/bridge";
import { ask } from "../../kit/page/run";
import { clamp, fill, html, onDrag, onKeys, svg } from "../../kit/page/dom";
import { shortestFit, type Viewport } from "./viewport";

const marksY = 8;
const bandsY = 16;
const bandsHeight = 20;
const branchHeight = 13;
const markRoom = 7;
const noOverview: Overview = { branches: [], inputs: [], bookmarks: [] };
/** A slow survey comes in many parts. To draw the panel for each would leave other views no time to draw at all. */
const surveyDrawnEveryMs = 1000;

/** Each is drawn round the origin. The later ones are drawn on top. Any other kind is an event of the machine's. */
const glyphs = {
  output: "M-1-2h2v6h-2z",
  event: "M0-3.5 3.5 0 0 3.5-3.5 0z",
  input: "M-4-3h8l-4 7z",
  warning: "M0-4.5 4.5 4h-9z",
  bookmark: "M-3.5-5h7v10L0 2.5-3.5 5z",
  failure: "M-4.5-2.5l2-2L0-2l2.5-2.5 2 2L2 0l2.5 2.5-2 2L0 2l-2.5 2.5-2-2L-2 0z",
};

export class Timeline {
  readonly element = html("div", {
    class: "timeline",
    tabindex: 0,
    role: "slider",
    "aria-label": "Timeline",
    "aria-valuemin": 0,
  });
  private readonly drawing = svg("svg");
  private readonly surveying = new Latest();
  private overview = noOverview;
  private stretches: readonly Stretch[] = [];
  private surveyed: { readonly line: string; readonly end: string } | undefined;
  private position: Position = { branch: 0, moment: 0, subStep: 0 };

  constructor(
    private readonly viewport: Viewport,
    private readonly goTo: (target: Partial<Position> & { moment: number }) => void,
    private readonly onChange: () => void,
  ) {
    this.element.append(this.drawing);
    onDrag(this.element, (event) => this.scrub(event));
    const leap = (direction: number) => () =>
      goTo({ moment: this.position.moment + direction * Math.ceil(this.moments / 10) });
    onKeys(this.element, {
      PageUp: leap(-1),
      PageDown: leap(+1),
      ArrowUp: () => this.goToBranch(this.position.branch - 1, this.position.moment),
      ArrowDown: () => this.goToBranch(this.position.branch + 1, this.position.moment),
    });
  }

  forget(): void {
    this.surveying.cancel();
    this.overview = noOverview;
    this.stretches = [];
    this.surveyed = undefined;
  }

  /** A run is surveyed again only if it has grown, or this is another branch. */
  async show({ id, state }: ShownRun, signal: AbortSignal): Promise<void> {
    this.overview = await ask("overview", {}, { signal });
    this.onChange();
    const { branch } = state.position;
    const line = `${id} ${branch}`;
    const end = describePoint(state.frontier);
    if (line === this.surveyed?.line && end === this.surveyed.end) return;
    const stretches: Stretch[] = [];
    const older = line === this.surveyed?.line ? this.stretches : [];
    let drawnAt = Date.now();
    const onPart = (part: Stretch[]): void => {
      stretches.push(...part);
      this.stretches = [
        ...stretches,
        ...older.filter(({ from }) => from > stretches[stretches.length - 1].to),
      ];
      if (Date.now() - drawnAt < surveyDrawnEveryMs) return;
      drawnAt = Date.now();
      this.onChange();
    };
    this.surveyed = { line, end };
    await ask("survey", { branch }, { signal: this.surveying.begin(), onPart });
    this.onChange();
  }

  goToMark(direction: 1 | -1): void {
    const ahead = this.marks.filter(({ moment }) => (moment - this.position.moment) * direction > 0);
    const [nearest] = ahead.sort((first, second) => (first.moment - second.moment) * direction);
    if (nearest) this.goTo({ moment: nearest.moment, subStep: nearest.subStep });
  }

  draw(position: Position): void {
    this.position = position;
    const { branches } = this.overview;
    const height = bandsY + bandsHeight + 4 + (branches.length > 1 ? branches.length * branchHeight : 0);
    const left = this.xOf(this.viewport.from);
    const right = this.xOf(this.viewport.from + this.viewport.length);
    const isZoomed = this.viewport.length < this.moments;
    const cursor = Math.round(this.xOf(position.moment));
    this.drawing.setAttribute("height", String(height));
    this.element.setAttribute("aria-valuemax", String(this.moments - 1));
    this.element.setAttribute("aria-valuenow", String(position.moment));
    fill(this.drawing, [
      ...this.bands(),
      isZoomed &&
        svg("rect", {
          class: "in-view",
          x: left,
          y: bandsY - 0.5,
          width: Math.max(right - left, 3),
          height: bandsHeight + 1,
          rx: 2,
        }),
      ...(branches.length > 1 ? branches.map((branch) => this.branch(branch)) : []),
      svg("rect", { class: "now", x: cursor - 1, y: bandsY - 2, width: 2, height: height - bandsY }),
      ...this.glyphs(),
    ]);
  }

  private get moments(): number {
    return Math.max(0, ...this.overview.branches.map(({ frontier }) => frontier.moment)) + 1;
  }

  private xOf(moment: number): number {
    return (moment / Math.max(this.moments, shortestFit)) * this.viewport.width;
  }

  /** The busier a stretch, the thicker its band. A quiet one is a thin line. */
  private bands(): SVGElement[] {
    const busiest = Math.max(...this.stretches.map(({ activity }) => activity));
    const centre = bandsY + bandsHeight / 2;
    const paths = { busy: "", quiet: "" };
    for (const { from, to, activity } of this.stretches) {
      const share = activity / busiest || 0;
      const left = this.xOf(from);
      const right = this.xOf(to + 1);
      const isQuiet = share < 0.1;
      const half = isQuiet ? 1 : (bandsHeight / 2 - 2) * share ** 0.7;
      const gap = right - left > 3 && !isQuiet ? 1 : 0;
      paths[isQuiet ? "quiet" : "busy"] += `M${left} ${centre - half}H${right - gap}v${2 * half}H${left}z`;
    }
    return Object.entries(paths).map(([kind, d]) => svg("path", { class: `band ${kind}`, d }));
  }

  private branch({ id, fork, frontier, stop }: Overview["branches"][number]): SVGElement {
    const yOf = (branch: number): number => bandsY + bandsHeight + 2 + (branch + 0.5) * branchHeight;
    const left = this.xOf(fork?.moment ?? 0);
    const right = this.xOf(frontier.moment + 1) - 4;
    const d = fork
      ? `M${left} ${yOf(fork.branch)}V${yOf(id) - 4}q0 4 4 4H${Math.max(right, left + 4)}`
      : `M0 ${yOf(0)}H${right}`;
    return svg(
      "g",
      { class: id === this.position.branch ? "branch current" : "branch", "data-branch": id },
      svg(
        "title",
        {},
        `Branch ${id}${fork ? `, from moment ${describePoint(fork)}` : ""}${stop ? `: ${stop}` : ""}`,
      ),
      svg("rect", {
        x: left - 4,
        y: yOf(id) - branchHeight / 2,
        width: Math.max(right - left, 0) + 12,
        height: branchHeight,
      }),
      svg("path", { d }),
      svg("circle", { cx: Math.max(right, left + 4), cy: yOf(id), r: 3 }),
    );
  }

  private get marks(): Mark[] {
    const { inputs, bookmarks } = this.overview;
    return [
      ...this.stretches.flatMap(({ marks }) => marks),
      ...inputs
        .filter((at) => this.isOnBranch(at))
        .map((at) => ({ ...at, kind: "input", text: Object.values(at.input).join(" ") })),
      ...bookmarks
        .filter((at) => this.isOnBranch(at))
        .map((at) => ({ ...at, kind: "bookmark", text: at.label })),
    ];
  }

  /** A branch shares its past with its ancestors. */
  private isOnBranch(at: Position, branch = this.position.branch): boolean {
    const fork = this.overview.branches[branch]?.fork;
    return (
      at.branch === branch ||
      (fork !== undefined && at.moment <= fork.moment && this.isOnBranch(at, fork.branch))
    );
  }

  private glyphs(): SVGElement[] {
    const { marks } = this;
    return Object.entries(glyphs).flatMap(([glyph, d]) => {
      const ofGlyph = marks.filter(({ kind }) => (Object.hasOwn(glyphs, kind) ? kind : "event") === glyph);
      const slots = new Map(
        ofGlyph.toReversed().map((mark) => [Math.floor(this.xOf(mark.moment) / markRoom), mark]),
      );
      return Array.from(slots.values(), ({ moment, subStep, text }) =>
        svg(
          "g",
          {
            class: `mark ${glyph}`,
            transform: `translate(${clamp(this.xOf(moment), 5, this.viewport.width - 5)} ${marksY})`,
            "data-moment": moment,
            "data-sub-step": subStep,
          },
          svg("title", {}, `Moment ${moment}: ${text.trim()}`),
          svg("rect", { x: -4, y: -7, width: 8, height: 14 }),
          svg("path", { d }),
        ),
      );
    });
  }

  private scrub({ target, clientX }: PointerEvent): void {
    const hit = target instanceof Element ? target.closest<SVGElement>(".mark, .branch")?.dataset : undefined;
    const moment = Math.floor((clientX - this.element.getBoundingClientRect().left) / this.xOf(1));
    if (hit?.moment) this.goTo({ moment: Number(hit.moment), subStep: Number(hit.subStep) });
    else this.goToBranch(Number(hit?.branch ?? this.position.branch), moment);
  }

  private goToBranch(branch: number, moment: number): void {
    const frontier = this.overview.branches[branch]?.frontier;
    if (frontier) this.goTo(moment >= frontier.moment ? { branch, ...frontier } : { branch, moment });
  }
}
