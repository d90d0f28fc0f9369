/**
 * A netlist with cells and a script that a program supplies, for a chip whose file has neither.
 *
 *     const blueprint = wireCircuit("cpu.sim", {
 *       cells: [{ name: "rom", behaviour: "Rom", pins: { address: "a{7:0}", data: "d{7:0}" }, contents: "boot.hex" }],
 *       script: "clock clk 0 1\n c 1000",
 *     });
 */
import { extname, resolve } from "node:path";
import { BuildError } from "../build-error";
import { readHex, shapeOfPins } from "../../../language/circuit/netlist/hex";
import { NetlistNames } from "../../../language/circuit/netlist/names";
import {
  type Cell,
  nowhere,
  type Pin,
  type Segment,
  topInstance,
} from "../../../language/circuit/netlist/netlist";
import { Diagnostics, problemOf } from "../../../language/source/diagnostics";
import { type FileSystem } from "../../../language/source/file-system";
import { Loader } from "../../../language/source/loader";
import { SourceFile } from "../../../language/source/source-file";
import { closest, didYouMean } from "../../../language/source/suggest";
import { UserError } from "../../../language/base/user-error";
import { located } from "../../../language/base/setting";
import type { Reading } from "../../../language/circuit/reader/reader";
import { type CircuitSettings, circuitSettings } from "../../../language/circuit/resolve/settings";
import { readStimulus } from "../../../language/circuit/stimulus/read";
import { VectorNames } from "../../../language/circuit/stimulus/vector-names";
import type { Blueprint } from "../blueprint";
import { behaviourVersionFor, buildParts, stimulusOfControls } from "./build";
import { newestBehaviour } from "./cells/registry";
import type { CircuitDesign, CircuitParts } from "./design";
import { circuitKind } from "./kind";

export interface CellWiring {
  readonly name: string;
  /** `Ram`, `Rom`, `Register`, or one that has been registered. */
  readonly behaviour: string;
  /** For each pin, the names or ranges of its nodes, the most significant first: `"carry sum{7:0}"`. */
  readonly pins: Readonly<Record<string, string>>;
  /** The pins that the behaviour is to see inverted. */
  readonly activeLow?: readonly string[];
  readonly parameters?: Readonly<Record<string, number>>;
  readonly attributes?: Readonly<Record<string, string>>;
  /** The path of a hex file, or the words from address 0 on. */
  readonly contents?: string | ArrayLike<number>;
}

export interface Wiring {
  readonly cells?: readonly CellWiring[];
  /** The text of an IRSIM script. Without it, the netlist's own `run` statements drive it. */
  readonly script?: string;
  readonly settings?: CircuitSettings;
  /** Where files are read from. The default is the disk. */
  readonly files?: FileSystem;
}

export function wired(
  path: string,
  files: FileSystem,
  { cells = [], script, settings = {} }: Wiring,
): Blueprint<CircuitDesign> {
  const program = resolve(path);
  const reading = { loader: new Loader(files), diagnostics: new Diagnostics() };
  const failure = (): BuildError => new BuildError(reading.diagnostics.all.map(problemOf));
  const bare = buildParts(program, located(settings, circuitSettings, "."), reading);
  if (!bare) throw failure();
  const parts = withCells(bare, cells, reading);
  const stem = program.slice(0, program.length - extname(program).length);
  const scripts = script === undefined ? [] : [new SourceFile(`${stem}.wired.cmd`, script)];
  const stimulus = scripts[0]
    ? readStimulus(scripts[0], {
        names: new NetlistNames(parts.netlist),
        keepGoing: settings.keepGoing,
        ...reading,
      })
    : stimulusOfControls(parts.netlist, program);
  if (reading.diagnostics.hasErrors) throw failure();
  return {
    kind: circuitKind,
    design: { ...parts, stimulus },
    program,
    settings,
    sources: [...reading.loader.sources, ...scripts],
  };
}

function withCells(parts: CircuitParts, wirings: readonly CellWiring[], reading: Reading): CircuitParts {
  const names = new VectorNames(new NetlistNames(parts.netlist));
  const added = wirings.map((wiring) => cellOf(wiring, names, reading));
  const cells = [...parts.netlist.cells, ...added];
  const taken = new Set(
    parts.netlist.cells.filter(({ instance }) => instance === topInstance).map(({ name }) => name),
  );
  for (const { name } of added) {
    if (taken.has(name) || names.find(name))
      throw new UserError(`the name '${name}' is taken; give the cell another`);
    taken.add(name);
  }
  const netlist = { ...parts.netlist, cells };
  return {
    ...parts,
    netlist,
    behaviourVersions: [
      ...parts.behaviourVersions,
      ...added.map((cell) => behaviourVersionFor(netlist, cell)),
    ],
  };
}

function cellOf(wiring: CellWiring, names: VectorNames, reading: Reading): Cell {
  checkSpellingOfPins(wiring);
  const { name, behaviour, activeLow, parameters = {}, contents } = wiring;
  const pins = Object.entries(wiring.pins).map(([pin, text]) => ({
    name: pin,
    nodes: names.list(text).nodes,
  }));
  const attributes = { ...wiring.attributes, ...(activeLow && { activeLow: activeLow.join(" ") }) };
  const cell = { name, instance: topInstance, place: nowhere, behaviour, pins, parameters, attributes };
  return contents === undefined ? cell : { ...cell, contents: segmentsOf(contents, pins, reading) };
}

/** Other pins are allowed, so one that is misspelt would only be left unconnected. */
function checkSpellingOfPins({ name, behaviour, pins }: CellWiring): void {
  const { requiredPins = [], optionalPins = [] } = newestBehaviour(behaviour);
  const absent = optionalPins.filter((pin) => !Object.hasOwn(pins, pin));
  const unknown = Object.keys(pins).filter((pin) => ![...requiredPins, ...optionalPins].includes(pin));
  for (const pin of unknown) {
    const meant = closest(pin, absent);
    if (meant)
      throw new UserError(`the ${behaviour} '${name}' has no use for a pin '${pin}'${didYouMean(meant)}`);
  }
}

function segmentsOf(
  contents: string | ArrayLike<number>,
  pins: readonly Pin[],
  { loader, diagnostics }: Reading,
): Segment[] {
  if (typeof contents !== "string") return [{ address: 0, words: Uint32Array.from(contents) }];
  return readHex(loader.require(loader.pathInAnyCase(contents)), shapeOfPins(pins), diagnostics);
}
