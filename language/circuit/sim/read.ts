import { format, parse } from "node:path";
import { NetlistBuilder, topElement, type Transistor } from "../netlist/builder";
import { reportCaveats } from "../reader/caveats";
import { couplingIn } from "../reader/coupling";
import { Includes } from "../reader/includes";
import { fitsLineLimits } from "../reader/line-limits";
import { countOf, type Element, type Netlist, TransistorType } from "../netlist/netlist";
import { type Passive, valueOfPassive } from "../reader/passives";
import { fitsElementLimit, type ReadContext } from "../reader/reader";
import { counted } from "../../base/counting";
import type { Word } from "../../source/scanner";
import { type SourceFile, type Span, spanning, textOf } from "../../source/source-file";
import { adviceByLetter, labelsIn, type Line, Lines } from "./lines";
import { SimModels } from "./models";
import { SimNodes } from "./nodes";
import { Parasitics } from "./parasitics";
import { femtofaradsOf, ohmsOf } from "./quantities";
import { defaultDialect, type Dialect, dialectOf, recordsOf, type SimRecord } from "./records";

/** Reads the Berkeley format that Magic writes and IRSIM reads. */
export function readSim(file: SourceFile, context: ReadContext): Netlist {
  return new SimReader(file, context).read();
}

const transistorTypes = new Map([
  ["n", TransistorType.n],
  ["e", TransistorType.n],
  ["p", TransistorType.p],
  ["d", TransistorType.depletion],
]);

const lineLimit = 20_000_000;
const nameLimit = 5_000_000;
/** IRSIM's size for a transistor that gives none. */
const defaultSizeUnits = 2;

class SimReader {
  private readonly builder: NetlistBuilder;
  private readonly nodes: SimNodes;
  private readonly includes: Includes;
  private readonly parts: { file: SourceFile; dialect: Dialect }[] = [];
  private readonly lines: Lines;
  private readonly models: SimModels;
  private readonly parasitics?: Parasitics;
  /** The letters and models of which something has been said. */
  private readonly told = new Set<string>();

  constructor(
    private readonly root: SourceFile,
    private readonly context: ReadContext,
  ) {
    this.builder = new NetlistBuilder(parse(root.path).name, true);
    this.nodes = new SimNodes(this.builder, context.diagnostics);
    this.lines = new Lines(context.diagnostics);
    this.models = new SimModels(context);
    this.parasitics = context.parameters && new Parasitics(context.parameters);
    this.includes = new Includes(root, context, ".sim");
  }

  read(): Netlist {
    this.collectParts(this.root, defaultDialect);
    for (const file of this.aliasFiles()) {
      if (!this.parts.some((part) => part.file.path === file.path)) this.collectParts(file, defaultDialect);
    }
    this.readParts();
    this.addParasitics();
    const netlist = this.builder.finish();
    if (countOf(netlist.nodes) === 0 && this.context.diagnostics.all.length === 0) {
      const message =
        "this file has no devices; if Magic wrote it, see that it had loaded the layout's technology";
      this.context.diagnostics.warning(this.root.span(0, 0), "empty-netlist", message);
    }
    reportCaveats(couplingIn(netlist, this.context.parameters), netlist, this.root, this.context);
    return netlist;
  }

  /** Magic writes the other names of nodes in a file of their own. */
  private aliasFiles(): SourceFile[] {
    const { loader, aliases = [] } = this.context;
    const beside = loader.find(format({ ...parse(this.root.path), base: "", ext: ".al" }));
    return [...aliases.map((path) => loader.require(path)), ...(beside ? [beside] : [])];
  }

  private readParts(): void {
    let count = 0;
    for (const { file, dialect } of this.parts) {
      for (const record of recordsOf(file)) {
        const { span } = record.head;
        if (!this.mayGoOn(span) || !fitsElementLimit(++count, span, this.context)) return;
        this.readRecord(record, dialect);
      }
    }
  }

  private mayGoOn(span: Span): boolean {
    if (this.nodes.nameCount > nameLimit && this.isFirst("too many names"))
      this.error(span, "limit", `this circuit passes the limit of ${counted(nameLimit, "name")}`);
    return this.nodes.nameCount <= nameLimit && !this.context.diagnostics.isOverwhelmed;
  }

  /** An alias may merge nodes that earlier lines used, so all aliases, in all files, are found first. */
  private collectParts(file: SourceFile, inherited: Dialect): void {
    if (!fitsLineLimits(file, lineLimit, this.context.diagnostics)) return;
    const stated = dialectOf(file, inherited, this.context.diagnostics);
    const dialect = { ...stated, micronsPerUnit: this.context.parameters?.lambda ?? stated.micronsPerUnit };
    this.parts.push({ file, dialect });
    for (const { head, letter, fields } of recordsOf(file, /^[^\S\n]*[=@].*/gm)) {
      if (!this.mayGoOn(head.span)) return;
      if (letter === "=") for (const alias of fields.slice(1)) this.nodes.merge(fields[0], alias);
      else if (fields.length > 0) this.include(fields[0], dialect);
    }
  }

  private include(name: Word, dialect: Dialect): void {
    const file = this.includes.find(name);
    if (file) this.includes.enter(name, file, () => this.collectParts(file, dialect));
    else this.includes.reportMissing(name);
  }

  private readRecord(record: SimRecord, dialect: Dialect): void {
    const line = this.lines.lineOf(record, dialect);
    if (!line) return;
    const { letter } = record;
    const type = transistorTypes.get(letter);
    if (type !== undefined) this.transistor(line, type);
    else if (letter === "x") this.device(line);
    else if (letter === "C" || letter === "c") this.capacitor(line);
    else if (letter === "r") this.resistor(line);
    else if (letter === "=") this.nodesOf(line);
    else if (letter === "A") this.attribute(line);
    else if (letter === "@") this.lines.onlyValue(line);
    else if (letter === "N" || letter === "M") this.wiring(letter, record, line);
    else if (letter !== "R") this.ignore(record, line);
  }

  private transistor(line: Line, type: TransistorType): void {
    const nodes = line.nodes.slice(0, 3).map((word) => this.nodes.nodeOf(word));
    const geometry = this.lines.geometryOf(line);
    if (!geometry) return;
    const row = this.addTransistor(line, { type }, nodes, geometry);
    for (const label of labelsIn(line.values.slice(geometry.length)))
      this.builder.addTransistorAttribute(row, label[0], label.slice(2));
  }

  private addTransistor(
    line: Line,
    { type, model }: Pick<Transistor, "type" | "model">,
    [gate, source, drain]: readonly number[],
    geometry: readonly (number | undefined)[],
  ): number {
    const size = defaultSizeUnits * line.dialect.micronsPerUnit;
    const [length = size, width = size, x, y] = geometry;
    const transistor = { type, model, gate, source, drain, length, width, x, y };
    this.parasitics?.addJunctions(transistor, line);
    return this.builder.addTransistor(this.elementOf(line), transistor);
  }

  // x in out Gnd Gnd s=8400,284 d=0,0 l=30 w=200 x=10 y=20 sky130_fd_pr__nfet_01v8
  private device(line: Line): void {
    const name = line.values.at(-1);
    if (!name || name.text.includes("=")) return this.lines.missing(line, "model");
    const model = this.models.find(name.text.toLowerCase());
    if (!model) return this.unknownModel(name);
    const nodes = this.nodesOf(line);
    if (model === "ignored") return;
    const isPassive = model === "wire" || typeof model === "object";
    if (nodes.length < (isPassive ? 2 : 3)) return this.lines.missing(line, "last node");
    if (isPassive) return this.passive(line, model, nodes);
    const kind = { type: TransistorType[model], model: name.text };
    this.addTransistor(line, kind, nodes, this.lines.namedGeometryOf(line));
  }

  /** Magic names a resistor's body, its two ends and perhaps its substrate; and a capacitor's two plates. */
  private passive(line: Line, model: Passive | "wire", nodes: readonly number[]): void {
    // Where the model fixes the width, Magic writes 0 for it.
    const values = line.values.filter(({ text }) => text !== "w=0");
    const [length, width] = this.lines.namedGeometryOf({ ...line, values });
    const value = model === "wire" ? 0 : valueOfPassive(model, { length, width });
    if (value === undefined) return this.lines.missing(line, length ? "w=" : "l=");
    if (value === Infinity) return this.error(line.span, "bad-value", "this device is too large");
    const element = this.elementOf(line);
    const [positive, negative] = nodes.length > 2 ? nodes.slice(1) : nodes;
    if (model !== "wire" && model.kind === "capacitor")
      this.builder.addCapacitor(element, nodes[0], nodes[1], value);
    else this.builder.addResistor(element, positive, negative, value);
  }

  private unknownModel({ text, span }: Word): void {
    if (!this.isFirst(`model ${text}`)) return;
    const advice = `set models to '${text}=n', p, depletion, wire or ignored`;
    this.error(span, "unknown-model", `nothing tells what the model '${text}' is; ${advice}`);
  }

  private capacitor(line: Line): void {
    const femtofarads = this.lines.amountOf(line, femtofaradsOf);
    if (femtofarads === undefined) return;
    const [positive, negative = this.nodes.nodeOf({ text: "Gnd", span: line.span })] = this.nodesOf(line);
    this.builder.addCapacitor(this.elementOf(line), positive, negative, femtofarads);
  }

  private resistor(line: Line): void {
    const ohms = this.lines.amountOf(line, ohmsOf);
    const [positive, negative] = this.nodesOf(line);
    if (ohms !== undefined) this.builder.addResistor(this.elementOf(line), positive, negative, ohms);
  }

  private attribute(line: Line): void {
    const [node] = this.nodesOf(line);
    const text = line.values.length > 0 ? textOf(spanning(line.values[0].span, line.span)) : "";
    this.builder.addNodeAttribute(node, "A", text);
  }

  private wiring(letter: "N" | "M", record: SimRecord, line: Line): void {
    const isUsed = this.parasitics?.addWiring(letter, line, () => this.nodes.nodeOf(line.nodes[0]));
    if (!isUsed) this.ignore(record, line);
  }

  private addParasitics(): void {
    const ground = { text: "Gnd", span: this.root.span(0, 0) };
    for (const [node, femtofarads] of this.parasitics?.femtofarads ?? [])
      this.builder.addCapacitor(topElement(), node, this.nodes.nodeOf(ground), femtofarads);
  }

  private ignore({ head, letter }: SimRecord, { kind, values }: Line): void {
    // These records have only numbers after their node. A name there shows that a transistor was meant.
    const advice =
      values.length > 1 && /^[a-z]/i.test(values[0].text) ? adviceByLetter.get(letter) : undefined;
    if (!this.isFirst(`${letter} ${advice}`)) return;
    const message = `'${letter}' records, which give ${kind.description}, are ignored${advice ? `; ${advice}` : ""}`;
    this.context.diagnostics.warning(head.span, "ignored-record", message);
  }

  private isFirst(topic: string): boolean {
    return this.told.size < this.told.add(topic).size;
  }

  private nodesOf(line: Line): number[] {
    return line.nodes.map((word) => this.nodes.nodeOf(word));
  }

  private elementOf({ span }: Line): Element {
    return topElement("", this.builder.addPlace(span));
  }

  private error(span: Span, code: string, message: string): undefined {
    this.context.diagnostics.error(span, code, message);
  }
}
