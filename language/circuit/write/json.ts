import { busNodes, elementAt, flatName, nodeName, placeAt } from "../netlist/names";
import {
  type Branches,
  countOf,
  type Element,
  type Elements,
  type Netlist,
  type Voltage,
} from "../netlist/netlist";
import { tidy } from "../netlist/numbers";
import { drawnCapacitancesOf } from "../parameters/electrical";
import { genericParameters } from "../parameters/generic";
import type { Parameters } from "../parameters/parameters";
import type { Warn } from "./writer";

const typeNames = ["n", "p", "depletion"];

/** One object, with a line for each element. Nodes go by their flat names. */
export function* writeJson(
  netlist: Netlist,
  _note: Warn,
  parameters = genericParameters(netlist),
): Iterable<string> {
  yield "{";
  for (const [key, items] of Object.entries(listsOf(netlist, parameters))) {
    let line = `  "${key}": [`;
    let comma = "";
    for (const item of items) {
      yield line + comma;
      [line, comma] = [`    ${JSON.stringify(item)}`, ","];
    }
    yield* comma === "" ? [`${line}],`] : [line, "  ],"];
  }
  yield `  "title": ${JSON.stringify(netlist.title)},`;
  yield `  "supplyVolts": ${netlist.supplyVolts}`;
  yield "}";
}

function listsOf(netlist: Netlist, parameters: Parameters): Record<string, Iterable<object>> {
  const { transistors, resistors, capacitors, aliases } = netlist;
  const name = (node: number): string => nodeName(netlist, node);
  const entry = (element: Element, fields: object): object => ({
    name: flatName(netlist, element),
    ...fields,
    at: placeAt(netlist, element.place),
  });
  function* rows(table: Elements, fieldsOf: (row: number) => object): Iterable<object> {
    for (let row = 0; row < countOf(table); row++) yield entry(elementAt(netlist, table, row), fieldsOf(row));
  }
  const ends = (table: Branches, row: number): object => ({
    positive: name(table.positive[row]),
    negative: name(table.negative[row]),
  });
  const capacitances = drawnCapacitancesOf(netlist, parameters);
  const supplies = new Map(netlist.fixed.map((fixed) => [fixed.node, voltageOf(fixed)]));
  return {
    nodes: rows(netlist.nodes, (node) => ({
      femtofarads: round(capacitances[node]),
      fixed: supplies.get(node),
    })),
    transistors: rows(transistors, (row) => ({
      type: typeNames[transistors.type[row]],
      gate: name(transistors.gate[row]),
      source: name(transistors.source[row]),
      drain: name(transistors.drain[row]),
      length: round(transistors.length[row]),
      width: round(transistors.width[row]),
    })),
    resistors: rows(resistors, (row) => ({ ...ends(resistors, row), ohms: round(resistors.ohms[row]) })),
    capacitors: rows(capacitors, (row) => ({
      ...ends(capacitors, row),
      femtofarads: round(capacitors.femtofarads[row]),
    })),
    generators: netlist.generators.map((generator) => {
      const { node, on, off, onFs, offFs, periodFs, steps, repeat } = generator;
      return entry(generator, {
        node: name(node),
        on: voltageOf(on),
        off: voltageOf(off),
        onFs,
        offFs,
        periodFs,
        steps: steps?.map((step) => ({ atFs: step.atFs, ...voltageOf(step) })),
        repeat,
      });
    }),
    cells: netlist.cells.map((cell) => {
      const { behaviour, parameters, attributes } = cell;
      const pins = Object.fromEntries(cell.pins.map((pin) => [pin.name, pin.nodes.map(name)]));
      return entry(cell, { behaviour, pins, parameters, attributes });
    }),
    aliases: rows(aliases, (row) => ({ node: name(aliases.node[row]) })),
    buses: rows(netlist.buses, (row) => ({ nodes: busNodes(netlist, row).map(name) })),
  };
}

function voltageOf({ volts, level }: Voltage): object {
  return { volts, level: "01X"[level] };
}

function round(value: number): number {
  return Number(tidy(value));
}
