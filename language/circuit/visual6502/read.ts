/** Reads a chip as the Visual 6502 project publishes it: `transdefs.js`, with `segdefs.js` and `nodenames.js` beside it. */
import { basename, dirname } from "node:path";
import { counted } from "../../base/counting";
import type { Word } from "../../source/scanner";
import type { SourceFile, Span } from "../../source/source-file";
import { isWithinTokenLimit } from "../../source/token-limit";
import { NetlistBuilder, topElement } from "../netlist/builder";
import { type Netlist, TransistorType } from "../netlist/netlist";
import { fitsElementLimit, type ReadContext } from "../reader/reader";
import { reporting, SourceError } from "../../source/source-error";
import { entriesOf, rowsOf } from "./data";
import { type SegmentRow, segmentOn, transistorOn, type TransistorRow } from "./tables";

const tokenLimit = 40_000_000;

// The tables have no units, and no sizes for loads. These are ours, chosen so that the chips run: a unit of the
// drawing is a micrometre, a load is weaker than any transistor, and ground wins against the supply.
const femtofaradsPerArea = 0.1;
const loadSize = { length: 128, width: 16 };
const unknownSizes = { toPower: { length: 8, width: 8 }, other: { length: 8, width: 64 } };

const supplies = {
  power: { pattern: /^(vcc|vdd)$/i, usualNames: ["Vdd"] },
  ground: { pattern: /^(vss|gnd)$/i, usualNames: ["Gnd", "GND"] },
};

export function readVisual6502(file: SourceFile, context: ReadContext): Netlist | undefined {
  return reporting(context.diagnostics, () => {
    const files = [file, beside(file, "segdefs", context), beside(file, "nodenames", context)];
    if (!files.every((one) => isWithinTokenLimit(one, tokenLimit, context.diagnostics))) return undefined;
    const transistors = rowsOf(file).map(transistorOn);
    const segments = rowsOf(files[1]).map(segmentOn);
    if (!fitsElementLimit(transistors.length + segments.length, file.span(0, 0), context)) return undefined;
    const chip = new Chip(basename(dirname(file.path)), files[2]);
    chip.addTransistors(transistors.filter(({ isWeak }) => !isWeak));
    chip.addSegments(segments);
    reportWeak(transistors, context);
    return chip.builder.finish();
  });
}

function beside(file: SourceFile, table: string, { loader }: ReadContext): SourceFile {
  const path = file.path.replace(/transdefs\.js$/i, `${table}.js`);
  const found = loader.findInAnyCase(path);
  if (found) return found;
  const message = `cannot find '${basename(path)}' beside this file; pull-ups and supplies are in segdefs.js and nodenames.js`;
  throw new SourceError(file.span(0, 0), "missing-include", message);
}

function reportWeak(transistors: readonly TransistorRow[], { diagnostics }: ReadContext): void {
  const weak = transistors.filter(({ isWeak }) => isWeak);
  if (weak.length === 0) return;
  const message = `this leaves out ${counted(weak.length, "transistor")} marked weak, as Visual 6502's own simulator does`;
  diagnostics.info(weak[0].span, "ignored-record", message);
}

class Chip {
  readonly builder: NetlistBuilder;
  /** Each by a node's number in the tables. */
  private readonly names = new Map<number, Word[]>();
  private readonly nodes = new Map<number, number>();
  private readonly taken = new Set<string>();
  private readonly power: number;
  private readonly ground: number;

  constructor(title: string, namesFile: SourceFile) {
    this.builder = new NetlistBuilder(title);
    // As in JavaScript, of two entries with one name the later counts. A name for -1 is that of no node.
    const entries = new Map(entriesOf(namesFile).map((entry) => [entry[0].text, entry]));
    for (const [name, number] of entries.values()) {
      this.taken.add(name.text);
      if (number >= 0 && !this.names.get(number)?.push(name)) this.names.set(number, [name]);
    }
    this.power = this.addSupply("power", this.builder.supplyVolts, namesFile);
    this.ground = this.addSupply("ground", 0, namesFile);
  }

  addTransistors(rows: readonly TransistorRow[]): void {
    for (const { span, name, nodes, centre, size } of rows) {
      const [gate, source, drain] = nodes.map((number) => this.nodeOf(number, span));
      const guess = source === this.power || drain === this.power ? unknownSizes.toPower : unknownSizes.other;
      const transistor = { type: TransistorType.n, gate, source, drain, ...(size ?? guess), ...centre };
      this.builder.addTransistor(topElement(name, this.builder.addPlace(span)), transistor);
    }
  }

  /** A node's first segment tells whether it has a load, and all of them together its capacitance. */
  addSegments(rows: readonly SegmentRow[]): void {
    const { builder, power, ground } = this;
    const wholes = new Map<number, SegmentRow>();
    for (const row of rows) {
      const earlier = wholes.get(row.node);
      wholes.set(row.node, earlier ? { ...earlier, area: earlier.area + row.area } : row);
    }
    for (const { span, node: number, isPulledUp, area } of wholes.values()) {
      const isUsed = isPulledUp || this.nodes.has(number) || this.names.has(number);
      const node = isUsed ? this.nodeOf(number, span) : ground;
      if (node === power || node === ground) continue;
      const element = topElement("", builder.addPlace(span));
      builder.addCapacitor(element, node, ground, area * femtofaradsPerArea);
      if (isPulledUp)
        builder.addTransistor(element, {
          type: TransistorType.depletion,
          gate: node,
          source: node,
          drain: power,
          ...loadSize,
        });
    }
  }

  private addSupply(which: keyof typeof supplies, volts: number, namesFile: SourceFile): number {
    const { pattern, usualNames } = supplies[which];
    const [number] = [...this.names].find(([, names]) => names.some(({ text }) => pattern.test(text))) ?? [];
    if (number === undefined) {
      const message = `no node is called ${which === "power" ? "vcc or vdd" : "vss or gnd"}, so the chip has no ${which}`;
      throw new SourceError(namesFile.span(0, 0), "missing-supply", message);
    }
    const node = this.nodeOf(number, namesFile.span(0, 0));
    this.builder.fix(node, volts);
    for (const name of usualNames) if (!this.taken.has(name)) this.builder.addAlias(topElement(name), node);
    return node;
  }

  /** Any node also answers to `n` and its number, unless that is the name of another. */
  private nodeOf(number: number, span: Span): number {
    const known = this.nodes.get(number);
    if (known !== undefined) return known;
    const numbered = { text: this.taken.has(`n${number}`) ? `#${number}` : `n${number}`, span };
    const [first, ...others] = [...(this.names.get(number) ?? []), numbered].map((name) =>
      topElement(name.text, this.builder.addPlace(name.span)),
    );
    const node = this.builder.addNode(first);
    for (const other of others) this.builder.addAlias(other, node);
    this.nodes.set(number, node);
    return node;
  }
}
