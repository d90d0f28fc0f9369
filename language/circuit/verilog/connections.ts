/** Which bits an instance gives to each port of its module or cell. */
import { counted } from "../../base/counting";
import type { Diagnostics } from "../../source/diagnostics";
import type { Word } from "../../source/scanner";
import type { Span } from "../../source/source-file";
import { closest, didYouMean } from "../../source/suggest";
import { SourceError } from "../../source/source-error";
import type { Bit, Nets } from "./nets";
import { resized } from "./numbers";
import { type Connection, type Expression, type Instance, widthOf } from "./syntax";

export interface Port {
  readonly name: string;
  /** Where its bits go among all those of the module or cell, the most significant first. */
  readonly pins: readonly number[];
  readonly isInput?: boolean;
}

/** How the connections of an instance find their ports. */
export interface Ports {
  readonly pinCount: number;
  readonly all: readonly Port[];
  /** The ports that so many connections by position go to. One that is absent is passed over. */
  readonly inOrder: (count: number, span: Span) => readonly (Port | undefined)[];
  /** Whether a name that is no port may be passed over. */
  readonly isNeedless: (name: string) => boolean;
}

/** For each instance of an array, or for the one: a bit for each pin. Throws a `SourceError`. */
export function connect(instance: Instance, ports: Ports, nets: Nets, diagnostics: Diagnostics): Bit[][] {
  const copies = Array.from({ length: widthOf(instance.range) }, () =>
    new Array<Bit>(ports.pinCount).fill("z"),
  );
  for (const [port, value] of pairsOf(instance, ports)) {
    const width = port.pins.length;
    const given = nets.bitsOf(value);
    const isShared = copies.length === 1 || given.length !== width * copies.length;
    const what = `the port '${port.name}'`;
    const bits = isShared
      ? fitted(given, value, { width, what, filler: port.isInput ? "0" : "z" }, diagnostics)
      : given;
    for (const [copy, pins] of copies.entries())
      for (const [index, pin] of port.pins.entries()) pins[pin] = bits[(isShared ? 0 : copy * width) + index];
  }
  return copies;
}

interface Room {
  readonly width: number;
  readonly what: string;
  /** For the bits on the left that are not given. */
  readonly filler: Bit;
}

/** As Verilog does, it lines the bits up on the right. */
export function fitted(
  bits: Bit[],
  value: Expression,
  { width, what, filler }: Room,
  diagnostics: Diagnostics,
): Bit[] {
  if (bits.length === width) return bits;
  if (value.kind === "constant" && !value.isSized) return [...resized(value.digits, width)] as Bit[];
  const message = `this has ${counted(bits.length, "bit")}, but ${what} has ${width}`;
  diagnostics.warning(value.span, "widths-differ", message);
  return [...new Array<Bit>(Math.max(width - bits.length, 0)).fill(filler), ...bits.slice(-width)];
}

function pairsOf({ type, connections }: Instance, ports: Ports): [Port, Expression][] {
  const isNamed = connections.some(({ port }) => port);
  const targets = isNamed
    ? connections.map((connection) => portNamed(connection, type, ports))
    : ports.inOrder(connections.length, type.span);
  return connections.flatMap(({ port: name, value }, index) => {
    const port = targets[index];
    if (name && port && targets.indexOf(port) < index)
      throw new SourceError(name.span, "duplicate-name", `'${name.text}' is connected already`);
    return port && value ? [[port, value]] : [];
  });
}

function portNamed({ port }: Connection, type: Word, { all, isNeedless }: Ports): Port | undefined {
  if (!port)
    throw new SourceError(type.span, "syntax", "these connections go partly by name and partly by position");
  const found = findPort(port.text, all);
  if (found || isNeedless(port.text)) return found;
  const names = all.map(({ name }) => name);
  const hint = didYouMean(closest(port.text, names)) || `; it has ${names.slice(0, 20).join(", ") || "none"}`;
  throw new SourceError(port.span, "unknown-port", `'${type.text}' has no port '${port.text}'${hint}`);
}

/** SPICE ignores case, so a library may spell a port otherwise than its Verilog does. */
export function findPort(name: string, ports: readonly Port[]): Port | undefined {
  return (
    ports.find((port) => port.name === name) ??
    ports.find((port) => port.name.toLowerCase() === name.toLowerCase())
  );
}

export function wrongCount(name: string, ports: readonly string[], count: number, span: Span): SourceError {
  const message = `'${name}' has the ports (${ports.join(", ")}), but is given ${counted(count, "connection")}`;
  return new SourceError(span, "terminal-count", message);
}
