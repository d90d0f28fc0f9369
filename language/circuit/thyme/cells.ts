/** Behavioural cells: which instances become one, and what their pins are. */
import { readHex, shapeOfPins } from "../netlist/hex";
import type { Cell, Element, Pin, Segment } from "../netlist/netlist";
import type { ReadContext } from "../reader/reader";
import { supplyNamed } from "../netlist/supplies";
import { SourceError } from "../../source/source-error";
import { counted } from "../../base/counting";
import type { Word } from "../../source/scanner";
import type { Span } from "../../source/source-file";
import { messageOf } from "../../base/user-error";
import type { Frame } from "./frame";
import { cellNames } from "./library";
import { widthOf } from "./names";
import type { InstanceSyntax } from "./syntax";

const addressBitLimit = 24;
const dataBitLimit = 32;

function attributeOf({ attributes }: InstanceSyntax, ...names: string[]): Word | undefined {
  return attributes.find(({ name }) => names.includes(name.text))?.value;
}

export function cutSetsOf({ attributes }: InstanceSyntax): string[] {
  return attributes.filter(({ name }) => name.text === "cutSet").map(({ value }) => value.text);
}

/** The behaviour that simulates an instance of a circuit, if one does. With no cut set named, it always does. */
export function behaviourOf(syntax: InstanceSyntax, cutSet: string | undefined): string | undefined {
  if (syntax.attributes.length === 0) return undefined;
  const behaviour = attributeOf(syntax, "behaviour", "behavior")?.text;
  const cutSets = cutSetsOf(syntax);
  const isCut = cutSet !== undefined && cutSets.includes(cutSet);
  if (isCut && behaviour === undefined) {
    throw new SourceError(
      syntax.span,
      "bad-cell",
      `this is in the cut set '${cutSet}', but has no attribute 'behaviour'`,
    );
  }
  return isCut || cutSets.length === 0 ? behaviour : undefined;
}

export interface CellInstance {
  readonly element: Element;
  readonly syntax: InstanceSyntax;
  readonly behaviour: string;
  readonly frame: Frame;
  readonly nodes: readonly number[];
}

/** Makes cells. Those that one statement makes share what its `contents` file holds. */
export class CellMaker {
  private readonly contents = new Map<string, Segment[]>();

  constructor(private readonly context: ReadContext) {}

  make(instance: CellInstance): Cell {
    const { element, syntax, behaviour, frame } = instance;
    const given = frame.circuit.parameters.map(({ name }) => [name, frame.parameter(name)] as const);
    const parameters = Object.fromEntries(
      given.flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])),
    );
    const attributes = Object.fromEntries(
      syntax.attributes.map(({ name, value }) => [name.text, value.text]),
    );
    const pins = cellNames.includes(behaviour) ? builtInPins(instance) : pinsAsDefined(instance);
    const file = attributeOf(syntax, "contents");
    const cell = { ...element, behaviour, pins, parameters, attributes };
    return file ? { ...cell, contents: this.contentsOf(file, pins) } : cell;
  }

  private contentsOf({ text, span }: Word, pins: readonly Pin[]): Segment[] {
    const shape = shapeOfPins(pins);
    const path = this.context.loader.pathFrom(span.file, text);
    const key = `${shape.addressBits} ${shape.dataBits} ${path}`;
    const known = this.contents.get(key);
    if (known) return known;
    try {
      const { loader, diagnostics } = this.context;
      const segments = readHex(loader.require(path), shape, diagnostics);
      this.contents.set(key, segments);
      return segments;
    } catch (error) {
      throw new SourceError(span, "missing-file", messageOf(error));
    }
  }
}

/** One pin for each terminal or range, as the definition lists them. */
function pinsAsDefined({ frame, nodes }: CellInstance): Pin[] {
  const rest = [...nodes];
  return (frame.circuit.syntax?.terminals ?? []).map((name) => ({
    name: name.text,
    nodes: rest.splice(0, widthOf(name)),
  }));
}

/** The built-in behaviours take their pins in order, and need no supplies. */
function builtInPins(instance: CellInstance): Pin[] {
  const { behaviour, frame, syntax } = instance;
  const { isBuiltIn, terminals } = frame.circuit;
  const nodes = instance.nodes.filter((_, index) => isBuiltIn || !supplyNamed(terminals[index].name));
  const widths =
    behaviour === "Register"
      ? registerWidths(nodes.length, syntax.span)
      : memoryWidths(instance, nodes.length);
  return Object.entries(widths).map(([name, width]) => ({ name, nodes: nodes.splice(0, width) }));
}

function registerWidths(count: number, span: Span): Record<string, number> {
  if (count >= 3 && count % 2 === 1) return { d: (count - 1) / 2, q: (count - 1) / 2, clock: 1 };
  const message = `a Register takes inputs, as many outputs, and a clock, but is given ${counted(count, "node")}`;
  throw new SourceError(span, "bad-cell", message);
}

function memoryWidths({ behaviour, frame, syntax }: CellInstance, count: number): Record<string, number> {
  const fault = (message: string): SourceError =>
    new SourceError(syntax.span, "bad-cell", `a ${behaviour} ${message}`);
  const written = (frame.circuit.isBuiltIn ? syntax.connections : frame.circuit.syntax?.terminals) ?? [];
  const address = frame.parameter("addressBits") ?? written.at(0)?.range?.width;
  if (address === undefined) throw fault("needs the parameter addressBits, or a range as its address");
  if (!isCount(address, addressBitLimit))
    throw fault(`has 1 to ${addressBitLimit} address bits, not ${address}`);
  // The last bit of a bus is never taken for a control that was left out.
  const endsInBus = (written.findLast(({ text }) => !supplyNamed(text))?.range?.width ?? 1) > 1;
  const dataBits = frame.parameter("dataBits");
  if (endsInBus && behaviour === "Ram" && dataBits === undefined)
    throw fault("needs the terminal write after its data");
  const fewestControls = endsInBus && behaviour === "Rom" ? 0 : 1;
  const data = dataBits ?? count - address - fewestControls;
  const controls = (behaviour === "Ram" ? ["write", "enable"] : ["enable"]).slice(
    0,
    Math.max(count - address - data, fewestControls),
  );
  if (data < 1 || address + data + controls.length !== count) {
    throw fault(
      `takes ${counted(address, "address bit")}, data and ${controls.at(0) ?? "perhaps enable"}, but is given ${counted(count, "node")}`,
    );
  }
  if (!isCount(data, dataBitLimit)) throw fault(`has 1 to ${dataBitLimit} data bits, not ${data}`);
  return { address, data, ...Object.fromEntries(controls.map((name) => [name, 1])) };
}

function isCount(value: number, most: number): boolean {
  return Number.isInteger(value) && value >= 1 && value <= most;
}
