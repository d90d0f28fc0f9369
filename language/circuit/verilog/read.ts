/**
 * Structural Verilog, against a library of cells.
 *
 *     text → modules (parse) → bits and parts (elaborate) → nodes (wiring) → netlist (flatten)
 */
import { counted } from "../../base/counting";
import { UserError } from "../../base/user-error";
import type { Diagnostics } from "../../source/diagnostics";
import { placeOf, type SourceFile } from "../../source/source-file";
import { closest, didYouMean } from "../../source/suggest";
import { hasEnding, namesakeOf, spiceEndings, verilogEndings } from "../reader/endings";
import { Hierarchy } from "../reader/hierarchy";
import { nodeName } from "../netlist/names";
import type { Netlist } from "../netlist/netlist";
import { fitsElementLimit, type NetlistReader, type ReadContext } from "../reader/reader";
import { type Body, Elaborator, isBlackBox, type Part } from "./elaborate";
import { behaviouralCode } from "./faults";
import { flatten } from "./flatten";
import { Library } from "./library";
import { parseVerilog } from "./parse";
import type { Module } from "./syntax";
import { rootsOf, topOf } from "./top";
import { Wiring } from "./wiring";

/** About what a gate makes for each of its terminals. */
const elementsPerTerminal = 4;

/** `readCell` reads a library's file in any other format. */
export function readVerilog(
  file: SourceFile,
  context: ReadContext,
  readCell: NetlistReader,
): Netlist | undefined {
  const { diagnostics, loader, library: paths = [] } = context;
  if (context.topValues?.size)
    throw new UserError("--set gives no parameter of Verilog; give it to Yosys, with 'chparam'");
  const own = parseVerilog(file, context);
  const verilog = paths.filter((path) => hasEnding(path, verilogEndings));
  const modules = byName(
    [own, ...verilog.map((path) => parseVerilog(loader.require(path), context))],
    diagnostics,
  );
  const top = context.top === undefined ? topOf(own, file) : named(context.top, modules, file);
  if (!top) return void reportNoTop(own, file, diagnostics);
  if (isBlackBox(top))
    diagnostics.warning(
      top.name.span,
      "empty-subcircuit",
      `'${top.name.text}' only declares its ports, so it drives nothing`,
    );
  const library = new Library(
    paths.filter((path) => !verilog.includes(path)),
    context,
    readCell,
  );
  const { bodyOf } = new Elaborator(modules, library, diagnostics);
  const { elements } = hierarchyOf(bodyOf, diagnostics).extentOf(top);
  adviseTransistors(verilog, context);
  if (diagnostics.hasErrors || !fitsElementLimit(elements, top.name.span, context)) return undefined;
  const netlist = flatten(new Wiring(top, bodyOf, diagnostics), loader);
  checkGenerators(netlist, top, diagnostics);
  return netlist;
}

/** A process ships its cells as Verilog too, and that is the file that other simulators want. */
function adviseTransistors(verilog: readonly string[], { diagnostics, loader }: ReadContext): void {
  const { span } =
    diagnostics.all.find(({ code, span }) => code === behaviouralCode && verilog.includes(span.file.path)) ??
    {};
  if (!span) return;
  const spice = namesakeOf(span.file.path, spiceEndings, loader)?.path ?? "their SPICE file";
  const message = `if this file describes a library's cells, it needs no mapping: give --library ${spice}, which has their transistors`;
  diagnostics.info(span, "missing-library", message);
}

/** Only the whole design shows what a generator has been joined to. */
function checkGenerators(netlist: Netlist, top: Module, diagnostics: Diagnostics): void {
  const driven = new Set(netlist.fixed.map(({ node }) => node));
  for (const { node } of netlist.generators) {
    const message = `a generator drives '${nodeName(netlist, node)}', and so does another, or a supply`;
    if (driven.has(node)) diagnostics.error(top.name.span, "supply-conflict", message);
    driven.add(node);
  }
}

/** Of two modules with one name the first counts, unless it only declares its ports. */
function byName(files: readonly Module[][], diagnostics: Diagnostics): Map<string, Module> {
  const modules = new Map<string, Module>();
  for (const module of files.flat()) {
    const { text, span } = module.name;
    const earlier = modules.get(text);
    if (!earlier || isBlackBox(earlier)) modules.set(text, module);
    else if (
      earlier.name.span.file === span.file &&
      earlier.name.span.start !== span.start &&
      !isBlackBox(module)
    ) {
      const message = `'${text}' is defined already, on line ${placeOf(earlier.name.span).line}, and that one counts`;
      diagnostics.warning(span, "duplicate-name", message);
    }
  }
  return modules;
}

function named(name: string, modules: ReadonlyMap<string, Module>, { path }: SourceFile): Module {
  const module = modules.get(name);
  if (module) return module;
  throw new UserError(`${path} defines no module '${name}'${didYouMean(closest(name, modules.keys()))}`);
}

function reportNoTop(modules: readonly Module[], file: SourceFile, diagnostics: Diagnostics): void {
  if (diagnostics.hasErrors) return;
  const roots = rootsOf(modules);
  // If none of them would do, choosing one is no remedy.
  const [fault] = roots.every(({ faults }) => faults.length > 0) ? roots.flatMap(({ faults }) => faults) : [];
  if (fault) return diagnostics.error(fault.span, fault.code, fault.message);
  const names = roots.map(({ name }) => name.text);
  const message =
    names.length === 0
      ? "this file has no module to take as the top circuit"
      : `this file has ${counted(names.length, "module")} that nothing instantiates (${names.slice(0, 10).join(", ")}); name one, as in --top ${names[0]}`;
  diagnostics.error(file.span(0, 0), "no-top-circuit", message);
}

function hierarchyOf(bodyOf: (module: Module) => Body, diagnostics: Diagnostics): Hierarchy<Module, Part> {
  return new Hierarchy<Module, Part>(diagnostics, {
    nameOf: ({ name }) => name.text,
    ownExtentOf(module) {
      const { nets, links, parts } = bodyOf(module);
      return {
        elements: parts.reduce((sum, part) => sum + sizeOf(part), nets.bitCount + links.length),
        transistors: 0,
      };
    },
    instancesIn: (module) =>
      bodyOf(module).parts.flatMap((part) =>
        part.type.kind === "module" ? { part, circuit: part.type.module, span: part.span } : [],
      ),
  });
}

function sizeOf({ type, pins }: Part): number {
  if (type.kind === "cell") return type.cell.isIdle ? 1 : type.cell.size;
  return type.kind === "primitive" ? elementsPerTerminal * pins.length : 1;
}
