/** What an editor must know before it runs a circuit. */
import { unlessRefused } from "../../base/user-error";
import { counted } from "../../base/counting";
import type { Language, Launch, Surroundings, TopChoice } from "../../editor/language";
import { Diagnostics } from "../../source/diagnostics";
import { Loader } from "../../source/loader";
import type { SourceFile } from "../../source/source-file";
import { hasEnding, spiceEndings, verilogEndings } from "../reader/endings";
import type { ReadContext, Reading } from "../reader/reader";
import { readContextOf } from "../resolve/read-options";
import { resolveCircuit } from "../resolve/resolve";
import type { Subcircuit } from "../spice/deck";
import { readDesign } from "../spice/design";
import { bind } from "../thyme/bind";
import { parseThyme } from "../thyme/parse";
import { parseVerilog } from "../verilog/parse";
import { rootsOf, topOf } from "../verilog/top";
import { buildCircuit } from "./build";

/** A netlist's language or a script's, with what they share. */
export function ofCircuits(language: Language): Language {
  return {
    ...language,
    build: buildCircuit,
    programOf: (path, surroundings) => unlessRefused(() => programOf(path, surroundings)) ?? path,
    topChoices: (launch, surroundings) => unlessRefused(() => topChoices(launch, surroundings)) ?? [],
  };
}

function readingIn({ files }: Surroundings): Reading {
  return { loader: new Loader(files), diagnostics: new Diagnostics() };
}

/** A script goes by its netlist only if the netlist would find that very script by itself. */
function programOf(path: string, editor: Surroundings): string {
  const reading = readingIn(editor);
  const { netlist = path } = resolveCircuit({ program: path, editor }, reading);
  return resolveCircuit({ program: netlist }, reading).scripts.at(0)?.path === path ? netlist : path;
}

function topChoices(launch: Launch, editor: Surroundings): TopChoice[] {
  const reading = readingIn(editor);
  const { netlist, settings } = resolveCircuit({ ...launch, editor }, reading);
  if (netlist === undefined || settings.top !== undefined) return [];
  const context = readContextOf(netlist, settings, reading);
  if (hasEnding(netlist, spiceEndings)) return subcircuitsOf(reading.loader.require(netlist), context);
  if (hasEnding(netlist, verilogEndings)) return modulesOf(reading.loader.require(netlist), context);
  return hasEnding(netlist, [".thy"]) ? circuitsOf(reading.loader.require(netlist), context) : [];
}

/** Whole designs come before the cells that they are made of. */
function subcircuitsOf(file: SourceFile, context: ReadContext): TopChoice[] {
  const { top, roots, deck, hierarchy } = readDesign(file, context);
  if (top || roots.length === 0) return [];
  const isMadeOfOthers = ({ devices }: Subcircuit): boolean =>
    devices.some(
      ({ keyword, fields }) =>
        keyword === "x" && deck.main.subcircuits.has(fields.at(-1)?.text.toLowerCase() ?? ""),
    );
  const ordered = new Set([...roots.filter(isMadeOfOthers).reverse(), ...deck.main.subcircuits.values()]);
  return Array.from(ordered, (subcircuit) => ({
    name: subcircuit.name?.text ?? "",
    terminals: subcircuit.ports.map(({ text }) => text),
    size: counted(hierarchy.extentOf(subcircuit).transistors, "transistor"),
  }));
}

function circuitsOf(file: SourceFile, context: ReadContext): TopChoice[] {
  const design = bind(parseThyme(file), context);
  if (!design || design.top) return [];
  const circuits = [...design.file.entities.values()].filter((entity) => entity.kind === "circuit");
  return circuits.map((circuit) => ({
    name: circuit.name,
    terminals: circuit.terminals.map(({ name }) => name),
    size: counted(design.hierarchy.extentOf(circuit).transistors, "transistor"),
  }));
}

function modulesOf(file: SourceFile, context: ReadContext): TopChoice[] {
  const modules = parseVerilog(file, context);
  if (topOf(modules, file)) return [];
  return Array.from(new Set([...rootsOf(modules), ...modules]), ({ name, ports, instances }) => ({
    name: name.text,
    terminals: ports.map(({ text }) => text),
    size: counted(instances.length, "instance"),
  }));
}
