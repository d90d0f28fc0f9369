/** The cells that one file of a library defines, in each format. */
import { parse } from "node:path";
import type { SourceFile } from "../../source/source-file";
import { hasEnding, spiceEndings } from "../reader/endings";
import { nodeName } from "../netlist/names";
import { fitsElementLimit, type NetlistReader, type ReadContext } from "../reader/reader";
import { readDesign } from "../spice/design";
import { flatten as flattenSpice } from "../spice/flatten";
import { bind } from "../thyme/bind";
import { flatten as flattenThyme } from "../thyme/flatten";
import { spell } from "../thyme/names";
import { parseThyme } from "../thyme/parse";
import type { Definition } from "./cell";

/** By name. A cell is flattened only when it is wanted, and then gives nothing if it has an error. */
export type Definitions = ReadonlyMap<string, () => Definition | undefined>;

/** `read` is for a format that has no definitions, whose file is then one cell. */
export function definitionsIn(file: SourceFile, context: ReadContext, read: NetlistReader): Definitions {
  if (hasEnding(file.path, spiceEndings)) return subcircuitsIn(file, context);
  if (hasEnding(file.path, [".thy"])) return circuitsIn(file, context);
  return new Map([[parse(file.path).name, () => wholeFile(file, context, read)]]);
}

function subcircuitsIn(file: SourceFile, context: ReadContext): Definitions {
  const design = readDesign(file, context);
  const { main, globals } = design.deck;
  return new Map(
    Array.from(main.subcircuits, ([key, subcircuit]) => [
      subcircuit.name?.text ?? key,
      () => {
        const { elements } = design.hierarchy.extentOf(subcircuit);
        if (!fitsElementLimit(elements, subcircuit.span ?? file.span(0, 0), context)) return undefined;
        const netlist = flattenSpice(design, subcircuit, context);
        const marked = netlist.texts.filter((text) => text.endsWith("!"));
        return {
          netlist,
          terminals: subcircuit.ports.map(({ text }) => text),
          globals: [...globals.keys(), ...marked],
        };
      },
    ]),
  );
}

function circuitsIn(file: SourceFile, context: ReadContext): Definitions {
  const design = bind(parseThyme(file), context);
  if (!design) return new Map();
  const globals = design.file.nodes.map(({ name }) => spell(name));
  const circuits = [...design.file.entities.values()].filter((entity) => entity.kind === "circuit");
  return new Map(
    circuits.map((circuit) => [
      circuit.name,
      () => {
        const netlist = flattenThyme(design, circuit, context);
        return netlist && { netlist, terminals: circuit.terminals.map(({ name }) => name), globals };
      },
    ]),
  );
}

/** It has no list of terminals, so any of its nodes may be connected. */
function wholeFile(file: SourceFile, context: ReadContext, read: NetlistReader): Definition | undefined {
  const netlist = read(file, context);
  const terminals = netlist ? Array.from(netlist.nodes.name, (_, node) => nodeName(netlist, node)) : [];
  return netlist && { netlist, terminals, globals: [] };
}
