// The list of signals: each one's name, its value at the cursor, and its trace.
import type { Row } from "../layout";
import { classes, fill, html, menuFor, svg, type Child } from "../../kit/page/dom";
import { drawDifferences, drawTrace } from "./drawing";
import type { Panel } from "./panel";
import { spellWithPrefix } from "./radix";
import { differences, traceOfDigit, type Segment } from "./traces";

export function drawRows(list: HTMLElement, panel: Panel): void {
  fill(
    list,
    panel.rows.map((row, index) => drawRow(row, `row-${index}`, panel)),
  );
  const selected = panel.rows.findIndex(({ name }) => name === panel.selected);
  list.setAttribute("aria-activedescendant", selected < 0 ? "" : `row-${selected}`);
}

function drawRow(row: Row, id: string, panel: Panel): HTMLElement {
  const { name, label = name, radix, showsBits = false } = row;
  const { replayed, viewport } = panel;
  const trace = replayed.now.get(name) ?? [];
  const before = panel.compared.has(name) ? replayed.before?.get(name) : undefined;
  const digits = panel.values.get(name) ?? "";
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
  const earlier = valueAt(before ?? [], panel.cursor.position.moment);
  return html(
    "div",
    {
      id,
      class: classes("row", digits === "" && "absent"),
      role: "treeitem",
      "data-name": name,
      "aria-label": `${label}, ${spellWithPrefix(digits, radix) || "no value"}`,
      "aria-selected": name === panel.selected,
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
