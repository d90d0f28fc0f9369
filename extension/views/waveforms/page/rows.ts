// The list of signals: each one's name, its value at the cursor, and its trace.
import type { Row } from "../layout";
import { classes, fill, html, menuFor, svg, type Child } from "../../kit/page/dom";
import { drawDifferences, drawTrace } from "./drawing";
import { spellWithPrefix } from "./radix";
import type { Replayed } from "./replay";
import { differences, traceOfDigit, type Segment } from "./traces";
import type { Viewport } from "./viewport";

export interface RowsShown {
  readonly rows: readonly Row[];
  readonly selected: string | undefined;
  /** At the cursor, by name. */
  readonly values: ReadonlyMap<string, string>;
  readonly cursor: number;
  readonly replayed: Replayed;
  /** The signals whose previous version is shown too. */
  readonly compared: ReadonlySet<string>;
  readonly viewport: Viewport;
}

export function drawRows(list: HTMLElement, shown: RowsShown): void {
  fill(
    list,
    shown.rows.map((row, index) => drawRow(row, `row-${index}`, shown)),
  );
  const selected = shown.rows.findIndex(({ name }) => name === shown.selected);
  list.setAttribute("aria-activedescendant", selected < 0 ? "" : `row-${selected}`);
}

function drawRow(row: Row, id: string, shown: RowsShown): HTMLElement {
  const { name, label = name, radix, showsBits = false } = row;
  const { replayed, viewport } = shown;
  const trace = replayed.now.get(name) ?? [];
  const before = shown.compared.has(name) ? replayed.before?.get(name) : undefined;
  const digits = shown.values.get(name) ?? "";
  const isBus = digits.length > 1;
  const marks = (): SVGElement[] => drawDifferences(before ? differences(trace, before) : [], viewport);
  const bitLine = (digit: string, index: number): HTMLElement =>
    line(
      "bit",
      [`bit ${digits.length - 1 - index}`],
      digit,
      digit,
      drawTrace(traceOfDigit(trace, index), viewport),
    );
  const heading = [
    html("span", { class: classes("twisty", isBus && (showsBits ? "open" : "shut")) }),
    html("span", { class: "name", title: name }, html("bdi", {}, label)),
  ];
  const earlier = valueAt(before ?? [], shown.cursor);
  return html(
    "div",
    {
      id,
      class: classes("row", digits === "" && "absent"),
      role: "treeitem",
      "data-name": name,
      "aria-label": `${label}, ${spellWithPrefix(digits, radix) || "no value"}`,
      "aria-selected": name === shown.selected,
      "aria-expanded": isBus ? showsBits : undefined,
      ...menuFor("signal", { name, label }),
    },
    line("own", heading, digits, spellWithPrefix(digits, radix) || "none", [
      ...marks(),
      ...drawTrace(trace, viewport, radix),
    ]),
    before &&
      line("before", ["before"], earlier, spellWithPrefix(earlier, radix), [
        ...marks(),
        ...drawTrace(before, viewport, radix),
      ]),
    ...(isBus && showsBits ? Array.from(digits, bitLine) : []),
  );
}

function line(
  kind: string,
  heading: Child[],
  digits: string,
  value: string,
  drawing: SVGElement[],
): HTMLElement {
  const reading = html(
    "span",
    { class: classes("value", digits.includes("X") && "unknown"), title: value },
    value,
  );
  return html(
    "div",
    { class: `line ${kind}` },
    html("div", { class: "heading" }, ...heading, reading),
    svg("svg", { class: "trace" }, ...drawing),
  );
}

function valueAt(trace: readonly Segment[], moment: number): string {
  return trace.find(({ from, until }) => from <= moment && moment < until)?.value ?? "";
}
