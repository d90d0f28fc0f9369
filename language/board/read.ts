import { endsWithAny } from "../base/endings";
import { assemble } from "../dragon/assembler";
import { compile, mesaEndings } from "../mesa/compiler/compile";
import { readNetlist } from "../circuit/read";
import { readContextOf } from "../circuit/resolve/read-options";
import { circuitSettings } from "../circuit/resolve/settings";
import { located } from "../base/setting";
import { Diagnostics } from "../source/diagnostics";
import type { Loader } from "../source/loader";
import type { SourceFile } from "../source/source-file";
import { closest, didYouMean } from "../source/suggest";
import { UserError } from "../base/user-error";
import { counted } from "../base/counting";
import { AddressSpace } from "./addresses";
import { type Board, type BoardCircuit, firstFreeIoAddress, type Wire, type WireEnd } from "./board";
import { Clocking } from "./clocking";
import { type DeviceDesign, deviceKindNames, deviceKinds, deviceOf } from "./devices";
import { BoardDocument, type Path } from "./document";
import { warnOfFloatingInputs, warnOfIdleCircuits, warnOfMissingDevices } from "./loose-ends";
import { Memories, type NamedMemory } from "./memories";
import { type PinListener, Pins } from "./pins";
import type { BoardFile, CircuitEntry, DragonEntry } from "./schema";
import { socketOf } from "./sockets";

type Entry = BoardFile["parts"][string];

export const partLimit = 64;

/** Reads a board and all that it names. Undefined if an error was reported. */
export function readBoard(
  file: SourceFile,
  loader: Loader,
  diagnostics: Diagnostics,
  listener?: PinListener,
): Board | undefined {
  const document = new BoardDocument(file, diagnostics, loader);
  const board = document.value && new BoardReader(document.value, document, loader, listener).read();
  return diagnostics.hasErrors ? undefined : board;
}

class BoardReader {
  private readonly io: AddressSpace;
  private readonly memories: Memories;
  private readonly pinsByCircuit = new Map<string, Pins>();

  constructor(
    private readonly file: BoardFile,
    private readonly document: BoardDocument,
    private readonly loader: Loader,
    private readonly listener?: PinListener,
  ) {
    this.io = new AddressSpace(document, [
      { owner: "the Dragon's own devices", first: 0, last: firstFreeIoAddress - 1 },
    ]);
    this.memories = new Memories(document, loader);
  }

  read(): Board | undefined {
    const { parts, seed = 1, longestTurn = 50, wires = [] } = this.file;
    if (Object.keys(parts).length > partLimit)
      return this.document.error(["parts"], "limit", `a board may have ${partLimit} parts at most`);
    this.checkDependencies();
    const [dragon] = this.entriesOf("dragon").map(([name, entry]) => this.dragonOf(name, entry));
    const circuits = this.entriesOf("circuit").flatMap(([name, entry]) => this.circuitOf(name, entry) ?? []);
    const devices = this.entriesOf(...deviceKindNames).map(([name, entry]) =>
      this.claimed(deviceOf(name, entry)),
    );
    const joined = wires.flatMap((wire, index) => this.wireOf(wire, ["wires", index]) ?? []);
    const board = { seed, longestTurn, dragon, circuits, devices, wires: joined };
    if (!this.document.diagnostics.hasErrors) this.warnOfLooseEnds(board);
    return board;
  }

  private warnOfLooseEnds(board: Board): void {
    const { document } = this;
    warnOfIdleCircuits(board, document);
    warnOfMissingDevices(board, document, this.loader);
    for (const circuit of board.circuits) {
      const pins = this.pinsByCircuit.get(circuit.socket.name);
      if (pins) warnOfFloatingInputs(circuit, pins, document);
    }
  }

  private entriesOf<Kind extends Entry["kind"]>(
    ...kinds: Kind[]
  ): [string, Extract<Entry, { kind: Kind }>][] {
    return Object.entries(this.file.parts).filter((pair): pair is [string, Extract<Entry, { kind: Kind }>] =>
      kinds.includes(pair[1].kind as Kind),
    );
  }

  /** What each part needs of the others. */
  private checkDependencies(): void {
    const { document } = this;
    const [dragon, ...surplus] = this.entriesOf("dragon");
    const hosts = this.entriesOf("dragon", "circuit").map(([name]) => name);
    if (hosts.length === 0)
      document.error(["parts"], "bad-board", "there is nothing to run: a board needs a Dragon or a circuit");
    for (const [name] of surplus)
      document.error(
        ["parts", name],
        "bad-board",
        `a board has one memory for Dragons; set 'processors' in '${dragon[0]}' to have several`,
      );
    for (const [name, { on }] of this.entriesOf("ram", "rom").filter(([, { on }]) => !hosts.includes(on))) {
      document.error(
        ["parts", name, "on"],
        "unknown-part",
        `there is no circuit or Dragon '${on}'${didYouMean(closest(on, hosts))}`,
      );
    }
    for (const [name, entry] of dragon ? [] : this.entriesOf("circuit", ...deviceKindNames)) {
      const key =
        ["registers", "interrupt", "shadow"].find((candidate) => candidate in entry) ??
        (entry.kind !== "circuit" && "kind");
      if (key)
        document.error(["parts", name, key], "unknown-part", "this needs a Dragon, and the board has none");
    }
  }

  private dragonOf(name: string, { program, processors = 1, megahertz = 10 }: DragonEntry): Board["dragon"] {
    const names =
      processors === 1 ? [name] : Array.from({ length: processors }, (_, index) => `${name}${index}`);
    const taken = names.find((own) => own !== name && Object.hasOwn(this.file.parts, own));
    if (taken)
      this.document.error(
        ["parts", taken],
        "duplicate",
        `'${taken}' is the name of one of the processors of '${name}'`,
      );
    const built = this.readFile(["parts", name, "program"], program, (path, diagnostics) => {
      const file = this.loader.require(path);
      if (/\.dragon$/i.test(path))
        return { image: assemble(file, this.loader, diagnostics).image, debugTable: undefined };
      if (endsWithAny(path, mesaEndings)) return compile(file, this.loader, diagnostics);
      throw new UserError(`a Dragon's program ends in .dragon or ${mesaEndings.join(" or ")}`);
    });
    if (!built) return undefined;
    const image = this.memories.addedTo(built.image, this.memoriesOn(name));
    if (image.segments.length === 0)
      this.document.error(
        ["parts", name, "program"],
        "empty-program",
        `'${program}' has no instruction to run`,
      );
    return { names, stepPs: Math.round(1e6 / megahertz), image, mesa: built.debugTable };
  }

  private circuitOf(name: string, entry: CircuitEntry): BoardCircuit | undefined {
    const { document, loader, io } = this;
    const settings = located(entry.settings ?? {}, circuitSettings, document.resolve("."));
    const read = this.readFile(["parts", name, "netlist"], entry.netlist, (path, diagnostics) => {
      const context = readContextOf(path, settings, { loader, diagnostics });
      return { netlist: readNetlist(path, context), parameters: context.parameters };
    });
    const { netlist, parameters } = read ?? {};
    if (!netlist) return undefined;
    const pins = new Pins(netlist, document, this.listener);
    this.pinsByCircuit.set(name, pins);
    const { stepPs, stimulus } = new Clocking(entry, ["parts", name], pins, document);
    const cells = [...netlist.cells, ...this.memories.cellsOn(pins, this.memoriesOn(name))];
    return {
      socket: { ...socketOf(entry, { name, pins, document, io }), stepPs },
      netlist: { ...netlist, cells },
      stimulus,
      settings,
      parameters,
    };
  }

  private claimed(device: DeviceDesign): DeviceDesign {
    const { name, address: first, kind } = device;
    const last = first + deviceKinds[kind].addressCount - 1;
    this.io.claim({ owner: `'${name}'`, first, last }, ["parts", name, "address"]);
    return device;
  }

  private wireOf(wire: { from: string; to: string }, path: Path): Wire | undefined {
    const from = this.endOf(wire.from, [...path, "from"], false);
    const to = this.endOf(wire.to, [...path, "to"], true);
    if (!from || !to) return undefined;
    const [given, taken] = [from, to].map(({ pins }) => counted(pins.nodes.length, "bit"));
    if (given === taken) return { from, to };
    return this.document.error(
      [...path, "to"],
      "widths-differ",
      `'${wire.to}' has ${taken}, but '${wire.from}' has ${given}`,
    );
  }

  private endOf(text: string, path: Path, isDriven: boolean): WireEnd | undefined {
    const [, name, rest] = /^([^.]*)\.(.*)$/s.exec(text) ?? [];
    const names = this.entriesOf("circuit").map(([own]) => own);
    if (name === undefined)
      return this.document.error(path, "unknown-part", "write the end of a wire as CIRCUIT.PINS");
    if (!names.includes(name))
      return this.document.error(
        path,
        "unknown-part",
        `there is no circuit '${name}'${didYouMean(closest(name, names))}`,
      );
    const pins = this.pinsByCircuit.get(name);
    const found = pins?.find(rest, path);
    if (isDriven) pins?.claim(found, path);
    return found && { circuit: names.indexOf(name), pins: found };
  }

  private memoriesOn(host: string): NamedMemory[] {
    return this.entriesOf("ram", "rom").filter(([, { on }]) => on === host);
  }

  /** Each file has diagnostics of its own, or an error in one part would have every later one given up. */
  private readFile<Result>(
    path: Path,
    name: string,
    read: (file: string, diagnostics: Diagnostics) => Result,
  ): Result | undefined {
    const own = new Diagnostics();
    const result = this.document.at(path, "unreadable", () => read(this.document.resolve(name), own));
    for (const diagnostic of own.all) this.document.diagnostics.add(diagnostic);
    return own.hasErrors ? undefined : result;
  }
}
