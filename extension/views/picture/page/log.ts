// Alpine's log as a strip, with how far it is durable and where recovery would begin; and below it, record by record.
import type { LogPicture, PicturedRecord } from "../../../../daemon/client";
import { grouped } from "../../../../daemon/client/browser";
import { classes, html, svg, type Child } from "../../kit/page/dom";
import { hueOf, type Linker } from "./things";

type HueOf = (transaction: string | null) => string;

export function drawLog(picture: LogPicture, link: Linker): Child[] {
  const { status, start, end, capacityBytes, transactions, recovery, lastCrash } = picture;
  const hue: HueOf = (name) =>
    name === null ? "neutral" : hueOf(transactions.findIndex((other) => other.name === name));
  const chips = transactions.map(({ name, status }) =>
    link(
      html("span", { class: `chip ${hue(name)}` }, name, html("small", {}, status)),
      { name },
      "chooseFocus",
    ),
  );
  return [
    html(
      "h2",
      {},
      "The log",
      html("small", { class: `server-${status}` }, `server ${status}`),
      html("small", {}, `${grouped(end - start)} of ${grouped(capacityBytes)} bytes`),
    ),
    strip(picture, hue),
    html("div", { class: "chips" }, ...chips),
    recovery !== null &&
      html("p", {}, `Recovery, ${recovery.pass} pass, at ${recovery.position}: ${recovery.action}`),
    html("div", { class: "records" }, ...table(picture, hue, link)),
    lastCrash.length > 0 && html("h3", {}, "What the last crash left"),
    ...lastCrash.map(({ change, fate }) =>
      html("div", { class: `fate ${fate}` }, html("b", {}, fate), change),
    ),
  ];
}

/** Records differ a hundredfold in size, so each is given room by the root of its size. */
function strip(picture: LogPicture, hue: HueOf): SVGElement {
  const { records, end, durable, checkpoint, recovery } = picture;
  const sizes = records.map(
    ({ position }, index) =>
      Math.sqrt(Math.min(picture.pageBytes, (records[index + 1]?.position ?? end) - position)) || 1,
  );
  const total = sizes.reduce((sum, size) => sum + size, 0) || 1;
  const shareBefore = (position: number): number =>
    (100 * sizes.reduce((sum, size, index) => (records[index].position < position ? sum + size : sum), 0)) /
    total;
  const flag = (kind: string, position: number, y: number): SVGElement => {
    const share = shareBefore(position);
    const x = `${share}%`;
    return svg(
      "g",
      { class: `flag ${kind}` },
      svg("line", { x1: x, x2: x, y1: Math.min(y - 6, 20), y2: Math.max(y + 6, 56) }),
      svg(
        "text",
        { x, y, dx: share > 60 ? -5 : 5, "text-anchor": share > 60 ? "end" : "start" },
        `${kind} ${grouped(position)}`,
      ),
    );
  };
  const blocks = records.map((record, index) =>
    svg(
      "rect",
      {
        class: classes(
          "block",
          hue(record.transaction),
          record.durability,
          record.position === recovery?.position && "recovering",
        ),
        x: `${shareBefore(record.position)}%`,
        y: 24,
        width: `${(100 * sizes[index]) / total}%`,
        height: 28,
      },
      svg("title", {}, describe(record)),
    ),
  );
  const label = `The log is durable up to ${durable}, and its checkpoint is at ${checkpoint}`;
  return svg(
    "svg",
    { class: "strip", role: "img", "aria-label": label },
    ...blocks,
    flag("checkpoint", checkpoint, 10),
    flag("durable", durable, 66),
  );
}

function table(
  { records, recovery, omittedBefore, omittedAfter }: LogPicture,
  hue: HueOf,
  link: Linker,
): Child[] {
  const omitted = (count: number): Child =>
    count > 0 && html("p", { class: "faint" }, `${grouped(count)} more records`);
  const rows = records.flatMap((record, index) => {
    const { position, transaction, type, contents, durability, isFocused } = record;
    const row = html(
      "div",
      {
        class: classes(
          "record",
          hue(transaction),
          durability,
          isFocused && "focused",
          position === recovery?.position && "recovering",
        ),
        title: describe(record),
      },
      html("span", { class: "faint" }, String(position)),
      html("span", { class: "owner" }, transaction ?? ""),
      html("span", {}, type, " ", html("span", { class: "faint" }, contents)),
    );
    const isFirstAtRisk =
      durability !== "durable" && (records[index - 1]?.durability ?? "durable") === "durable";
    return [
      isFirstAtRisk && html("div", { class: "divide" }, "A crash may lose what follows"),
      link(row, { name: `record ${position}` }, "why"),
    ];
  });
  return [omitted(omittedBefore), ...rows, omitted(omittedAfter)];
}

function describe({ position, type, transaction, contents, durability }: PicturedRecord): string {
  return `${position}: ${[transaction, type, contents].filter(Boolean).join(" ")} (${durability})`;
}
