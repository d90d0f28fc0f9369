/** The ports of a module, and those of a cell. */
import type { Diagnostics } from "../../source/diagnostics";
import type { Span } from "../../source/source-file";
import { SourceError } from "../../source/source-error";
import { type LibraryCell, supplyOfPin } from "./cell";
import { findPort, type Port, type Ports, wrongCount } from "./connections";
import { bitsOfNet, type Nets } from "./nets";
import type { Module } from "./syntax";

/** A powered netlist may name supplies and wells that the definition does without. */
function isSupplyName(name: string): boolean {
  return supplyOfPin(name) !== undefined;
}

export function portsOfModule({ name }: Module, nets: Nets): Ports {
  const all = nets.ports.map((net) => ({
    name: net.name.text,
    pins: bitsOfNet(net),
    isInput: net.direction === "input",
  }));
  return {
    pinCount: nets.portBitCount,
    all,
    isNeedless: isSupplyName,
    inOrder(count, span) {
      if (count === 0 || count === all.length) return all;
      throw wrongCount(name.text, namesOf(all), count, span);
    },
  };
}

/** `declared` is the cell's own Verilog, if that is at hand. It tells the order of the ports, and of their bits. */
export function portsOfCell(cell: LibraryCell, declared: Nets | undefined, diagnostics: Diagnostics): Ports {
  const all = cell.ports.map((port) =>
    ascends(port, declared) ? { ...port, pins: port.pins.toReversed() } : port,
  );
  const signals = all.filter(({ pins }) => cell.pins[pins[0]].supply === undefined);
  let isWarned = false;

  const inOrderOfLibrary = (count: number, span: Span): Port[] => {
    const ports = [signals, all].find(({ length }) => length === count);
    if (!ports) throw wrongCount(cell.name, namesOf(all), count, span);
    const message =
      `'${cell.name}' is connected by position, in its library's order (${namesOf(ports).join(", ")}); ` +
      `if its Verilog has another, add that to the library, or name the ports`;
    if (!isWarned) diagnostics.warning(span, "port-order", message);
    isWarned = true;
    return ports;
  };

  return {
    pinCount: cell.pins.length,
    all,
    isNeedless: isSupplyName,
    inOrder(count, span) {
      if (count === 0) return [];
      if (!declared) return inOrderOfLibrary(count, span);
      const names = declared.ports.map(({ name }) => name.text);
      if (count !== names.length) throw wrongCount(cell.name, names, count, span);
      const lacking = names.find((name) => !findPort(name, all) && !isSupplyName(name));
      if (lacking === undefined) return names.map((name) => findPort(name, all));
      throw new SourceError(
        span,
        "unknown-port",
        `the Verilog of '${cell.name}' has a port '${lacking}', but its transistors do not`,
      );
    },
  };
}

function ascends({ name }: Port, declared: Nets | undefined): boolean {
  const range = declared?.byName.get(name)?.range;
  return range !== undefined && range.left < range.right;
}

function namesOf(ports: readonly Port[]): string[] {
  return ports.map(({ name }) => name);
}
