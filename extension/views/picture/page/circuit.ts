// The transistors round a node, coloured by level and conduction.
import type { CircuitPicture, PictureNode, PictureTransistor } from "../../../../daemon/client";
import { classes, html, svg, type Child } from "../../kit/page/dom";
import { layOut, type Placed } from "./schematic";
import type { Linker } from "./things";

const rowHeight = 88;
const characterWidth = 6.7;
const tagOffset = 18;
const longestName = 18;
/** From a transistor's channel: left to the end of its gate's wire, and up or down to a supply's symbol. */
const gateReach = 36;
const supplyReach = 21;

export function drawCircuit(picture: CircuitPicture, link: Linker): Child[] {
  const [focus] = picture.nodes;
  if (!focus) return [html("p", { class: "faint" }, "This circuit has no nodes.")];
  const drawing = new Drawing(picture, link);
  const gated = picture.transistors.filter(({ relation }) => relation === "gated");
  const facts = [
    focus.role === "node" ? `${Number(focus.femtofarads.toPrecision(3))} fF` : focus.role,
    ...focus.cells.map((cell) => `driven by ${cell}`),
  ];
  return [
    html(
      "h2",
      {},
      html("code", {}, `${focus.name} = `, html("span", { class: `level-${focus.level}` }, focus.level)),
      html("small", {}, facts.join(" · ")),
    ),
    html("div", { class: "sheet" }, drawing.channels()),
    gated.length > 0 && html("h3", {}, "It is the gate of"),
    html("div", { class: "gated" }, ...gated.map((transistor) => drawing.alone(transistor))),
    picture.omitted > 0 &&
      html("p", { class: "faint" }, `${picture.omitted} more transistors are not shown.`),
    html(
      "p",
      { class: "legend" },
      ...Object.entries({ 1: "high", 0: "low", X: "unknown" }).map(([level, word]) =>
        html("span", { class: `key level-${level}` }, word),
      ),
      html("span", {}, "A filled transistor conducts."),
    ),
  ];
}

class Drawing {
  private readonly nodes: readonly PictureNode[];

  constructor(
    private readonly picture: CircuitPicture,
    private readonly link: Linker,
  ) {
    this.nodes = picture.nodes;
  }

  channels(): SVGElement {
    const { wires, placed } = layOut(this.picture);
    const gateRoom =
      gateReach + Math.max(0, ...placed.map(({ transistor }) => this.widthOf(transistor.gate)));
    const nameRoom =
      14 + Math.max(0, ...placed.map(({ transistor }) => ownName(transistor).length * characterWidth));
    const pitch = Math.max(gateRoom + nameRoom, ...wires.map((node) => tagOffset + this.widthOf(node))) + 8;
    const xOf = (column: number): number => Math.round(gateRoom + 4 + column * pitch);
    const firstRow = Math.min(-0.3, ...placed.map(({ fromRow }) => fromRow));
    const yOf = (row: number): number => (row - firstRow) * rowHeight - 8;
    let width = Math.max(0, ...placed.map(({ column }) => xOf(column) + nameRoom));
    const drawnWires = wires.map((node, row) => {
      const xs = placed
        .filter(({ upper, lower }) => upper === node || lower === node)
        .map(({ column }) => xOf(column));
      const [left, right] = xs.length > 0 ? [Math.min(...xs), Math.max(...xs)] : [4, 4];
      width = Math.max(width, left + tagOffset + this.widthOf(node));
      return svg(
        "g",
        { class: this.levelOf(node) },
        svg("path", { class: "wire", d: `M${left} ${yOf(row)}H${Math.max(right, left + tagOffset)}` }),
        ...xs.map((cx) => svg("circle", { class: "joint", cx, cy: yOf(row), r: 3 })),
        this.tag(node, left + tagOffset, yOf(row)),
      );
    });
    const height = yOf(Math.max(wires.length - 0.75, ...placed.map(({ toRow }) => toRow))) + 6;
    const devices = placed.map((one) => this.between(one, wires, xOf(one.column), yOf));
    return sheet(width + 6, height, [...devices, ...drawnWires]);
  }

  /** A transistor with a tag on each of its ends. */
  alone(transistor: PictureTransistor): SVGElement {
    const { source, drain } = transistor;
    const isUpsideDown = this.isSupply(source, "0") || this.isSupply(drain, "1");
    const [upper, lower] = isUpsideDown ? [drain, source] : [source, drain];
    const x = Math.max(gateReach, this.widthOf(upper) / 2, this.widthOf(lower) / 2) + 4;
    const y = 52;
    const end = (node: number, side: number): SVGElement =>
      this.nodes[node].role === "supply"
        ? this.supply(node, x, y, side)
        : svg(
            "g",
            { class: this.levelOf(node) },
            this.lead(x, y, y + side * 30),
            this.tag(node, x - this.widthOf(node) / 2, y + side * 39),
          );
    const width = Math.max(2 * x, x + 18 + ownName(transistor).length * characterWidth);
    return sheet(width, 2 * y, [end(upper, -1), end(lower, +1), this.device(transistor, x, y)]);
  }

  private between(
    { transistor, upper, lower, fromRow, toRow }: Placed,
    wires: readonly number[],
    x: number,
    yOf: (row: number) => number,
  ): SVGElement {
    const y = yOf(fromRow + 0.5);
    const end = (node: number, row: number): SVGElement =>
      wires.includes(node)
        ? svg("g", { class: this.levelOf(node) }, this.lead(x, y, yOf(row)))
        : this.supply(node, x, y, Math.sign(yOf(row) - y));
    const { gate, type } = transistor;
    const gateTag =
      type !== "resistor" &&
      svg("g", { class: this.levelOf(gate) }, this.tag(gate, x - gateReach - this.widthOf(gate), y));
    return svg("g", {}, end(upper, fromRow), end(lower, toRow), this.device(transistor, x, y), gateTag);
  }

  private lead(x: number, y: number, end: number): SVGElement {
    return svg("path", { class: "wire", d: `M${x} ${y + Math.sign(end - y) * 11}V${end}` });
  }

  private supply(node: number, x: number, y: number, side: number): SVGElement {
    const end = y + side * supplyReach;
    const symbol =
      this.nodes[node].level === "1"
        ? `M${x - 9} ${end}h18`
        : `M${x - 9} ${end}h18m-14.5 ${side * 4}h11m-7.5 ${side * 4}h4`;
    return svg(
      "g",
      { class: this.levelOf(node) },
      svg("title", {}, this.nodes[node].name),
      this.lead(x, y, end),
      svg("path", { class: "wire", d: symbol }),
    );
  }

  private device(transistor: PictureTransistor, x: number, y: number): SVGElement {
    const { name, type, gate, source, conduction, place } = transistor;
    const description = `${name}: ${type === "resistor" ? "a resistor" : `${type} transistor, ${conduction}`}`;
    const gateWire = svg(
      "g",
      { class: this.levelOf(gate) },
      svg("path", { class: "wire", d: `M-16-9v18M${-gateReach} 0H${type === "p" ? -24 : -16}` }),
      type === "p" && svg("circle", { class: "wire", cx: -20.5, r: 3.5 }),
    );
    const element = svg(
      "g",
      {
        class: classes("device", conduction, type),
        transform: `translate(${x} ${y})`,
        "aria-label": description,
      },
      svg("title", {}, description),
      svg("rect", {
        class: classes("channel", this.levelOf(source)),
        x: type === "resistor" ? -5 : -11,
        y: -11,
        width: 11,
        height: 22,
      }),
      type !== "resistor" && svg("path", { class: "body", d: "M0-11h-11v22H0" }),
      type !== "resistor" && gateWire,
      svg("text", { class: "faint", x: 10 }, ownName(transistor)),
    );
    return place ? this.link(element, { name, place }, "goToSource") : element;
  }

  private tag(node: number, x: number, y: number): SVGElement {
    const { name, level, role, changed, place } = this.nodes[node];
    const width = this.widthOf(node);
    const element = svg(
      "g",
      {
        class: classes("tag", node === 0 && "focus", changed && "changed"),
        transform: `translate(${x} ${y})`,
        "aria-label": `${name}, ${level}`,
      },
      svg(
        "title",
        {},
        `${name} = ${level}${role === "input" ? ", an input" : ""}${changed ? ", just changed" : ""}`,
      ),
      svg("rect", { y: -9.5, width, height: 19, rx: role === "input" ? 2 : 9.5 }),
      svg("text", { x: 8 }, this.shortName(node)),
      svg("text", { class: "digit", x: width - 14 }, level),
    );
    return this.link(element, { name, place }, "chooseFocus");
  }

  /** Within the instance of the node in focus, its path is left out. */
  private shortName(node: number): string {
    const instance = this.nodes[0].name.replace(/[^/]*$/, "");
    const { name } = this.nodes[node];
    return abridged(name.startsWith(instance) ? name.slice(instance.length) : name);
  }

  private widthOf(node: number): number {
    return Math.round(this.shortName(node).length * characterWidth) + 28;
  }

  private levelOf(node: number): string {
    return `level-${this.nodes[node].level}`;
  }

  private isSupply(node: number, level: string): boolean {
    return this.nodes[node].role === "supply" && this.nodes[node].level === level;
  }
}

function sheet(width: number, height: number, parts: SVGElement[]): SVGElement {
  return svg("svg", { class: "schematic", width, height, viewBox: `0 0 ${width} ${height}` }, ...parts);
}

function ownName({ name }: PictureTransistor): string {
  return abridged(name.split("/").slice(-2).join("/"));
}

function abridged(name: string): string {
  return name.length > longestName ? `…${name.slice(1 - longestName)}` : name;
}
