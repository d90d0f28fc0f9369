// One trace, and the ruler, as SVG.
import type { Column } from "../../../../daemon/client";
import { describeTime, grouped, isRealTime } from "../../../../daemon/client/browser";
import type { Radix } from "../layout";
import { clamp, svg } from "../../kit/page/dom";
import { spell } from "./radix";
import type { Interval, Segment } from "./traces";
import type { Viewport } from "./viewport";

const top = 4.5;
const middle = 11.5;
const bottom = 18.5;
const characterWidth = 6.7;
const slant = 3;

type Stroke = "level" | "high" | "bus" | "unknown" | "busy" | "busyBus";

export function drawTrace(trace: readonly Segment[], viewport: Viewport, radix?: Radix): SVGElement[] {
  const paths: Record<Stroke, string> = { high: "", level: "", bus: "", busy: "", busyBus: "", unknown: "" };
  const labels: SVGElement[] = [];
  trace.forEach((segment, index) => {
    const { value, isBusy } = segment;
    const [left, right] = edgesOf(segment, viewport);
    if (left === right || value === "") return;
    const isUnknown = value.includes("X");
    if (isBusy) paths[isUnknown ? "unknown" : value.length > 1 ? "busyBus" : "busy"] += box(left, right);
    else if (value.length > 1) paths[isUnknown ? "unknown" : "bus"] += lozenge(left, right);
    else if (isUnknown) paths.unknown += box(left, right);
    else {
      const y = value === "1" ? top : bottom;
      paths.level += index === 0 ? `M${left} ${y}H${right}` : `M${left} ${top + bottom - y}V${y}H${right}`;
      if (value === "1") paths.high += box(left, right);
    }
    if (!isBusy && (isUnknown || value.length > 1))
      labels.push(...label(spell(value, radix), Math.max(left, 0), Math.min(right, viewport.width)));
  });
  const drawn = Object.entries(paths).filter(([, d]) => d !== "");
  return [...drawn.map(([stroke, d]) => svg("path", { class: stroke, d })), ...labels];
}

export function drawDifferences(intervals: readonly Interval[], viewport: Viewport): SVGElement[] {
  return intervals.map((interval) => {
    const [left, right] = edgesOf(interval, viewport);
    return svg("rect", { class: "difference", x: left, width: Math.max(right - left, 2), height: "100%" });
  });
}

/** On half pixels, so that lines are sharp; and not far out of view, where SVG loses its precision. */
function edgesOf({ from, until }: Interval, viewport: Viewport): number[] {
  return [from, until].map(
    (moment) => Math.round(clamp(viewport.xOf(moment), -10, viewport.width + 10)) + 0.5,
  );
}

function box(left: number, right: number): string {
  return `M${left} ${top}H${right}V${bottom}H${left}Z`;
}

function lozenge(left: number, right: number): string {
  const inset = Math.min(slant, (right - left) / 2);
  return `M${left} ${middle}L${left + inset} ${top}H${right - inset}L${right} ${middle}L${right - inset} ${bottom}H${left + inset}Z`;
}

/** A number that does not fit keeps its low digits, which are those that change. */
function label(text: string, left: number, right: number): SVGElement[] {
  const room = Math.floor((right - left - slant) / characterWidth);
  const short = text.length <= room ? text : text.replace(/^0+(?=.)/, "");
  if (short.length > room && room < 3) return [];
  return [
    svg(
      "text",
      { x: (left + right) / 2, y: middle },
      short.length <= room ? short : `…${short.slice(1 - room)}`,
    ),
  ];
}

/** In the machine's own time where that is real time, and otherwise in moments. Ticks are counted from `origin`. */
export function drawRuler(viewport: Viewport, columns: readonly Column[], origin: number): SVGElement[] {
  const end = viewport.from + viewport.length;
  const labelWidth = Math.max(70, grouped(Math.ceil(end)).length * characterWidth + 24);
  const step = roundStep((viewport.length * labelWidth) / viewport.width);
  const hasRealTime = columns.length > 0 && isRealTime(columns[0].time.unit);
  const ticks: SVGElement[] = [];
  const first = Math.ceil(viewport.from / step) * step + origin;
  for (let moment = first; moment < end; moment += step) {
    const column = hasRealTime ? columns.find(({ from, to }) => from <= moment && moment <= to) : undefined;
    const x = Math.round(viewport.xOf(column?.to ?? moment)) + 0.5;
    const text = column
      ? describeTime(column.time).replace(/^0 .*/, "0")
      : hasRealTime
        ? ""
        : grouped(moment);
    if (x + text.length * characterWidth > viewport.width) break;
    ticks.push(
      svg("path", { class: "tick", d: `M${x} 8V24` }),
      svg("text", { class: "faint", x: x + 4, y: 14 }, text),
    );
  }
  return ticks;
}

function roundStep(least: number): number {
  const decade = 10 ** Math.max(0, Math.floor(Math.log10(least)));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
}
