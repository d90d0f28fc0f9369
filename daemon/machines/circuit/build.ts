import { readsAsScript } from "../../../language/circuit/stimulus/recognize";
import { flatName, NetlistNames, placeAt } from "../../../language/circuit/netlist/names";
import type { Cell, Netlist } from "../../../language/circuit/netlist/netlist";
import type { Reading } from "../../../language/circuit/reader/reader";
import { readNetlist } from "../../../language/circuit/read";
import { namesakeOf, netlistEndings, stemOf } from "../../../language/circuit/reader/endings";
import type { Loader } from "../../../language/source/loader";
import type { SourceFile, Span } from "../../../language/source/source-file";
import { UserError } from "../../../language/base/user-error";
import { hasStatement } from "../../../language/circuit/resolve/comment";
import { editorWith } from "../../../language/circuit/resolve/editor-settings";
import { roleOf } from "../../../language/circuit/resolve/files";
import { readContextOf } from "../../../language/circuit/resolve/read-options";
import { requireCircuit } from "../../../language/circuit/resolve/resolve";
import type { CircuitSettings } from "../../../language/circuit/resolve/settings";
import { readStimuli } from "../../../language/circuit/stimulus/read";
import { offerToKeepGoing } from "../../../language/circuit/stimulus/slips";
import type { Stimulus } from "../../../language/circuit/stimulus/stimulus";
import type { BuildRequest } from "../machine-kind";
import { newestBehaviour } from "./cells/registry";
import { checkCell } from "./cells/running-cell";
import type { CircuitDesign, CircuitParts } from "./design";
import { modelOf } from "./models/settings";

export function buildDesign(request: BuildRequest): CircuitDesign | undefined {
  const { loader, diagnostics } = request;
  const design = requireCircuit({ ...request, editor: editorWith(request.editorSettings) }, request);
  const parts = design && buildParts(design.netlist, design.settings, request);
  if (!parts) return undefined;
  const { scripts, settings } = design;
  const context = {
    names: new NetlistNames(parts.netlist),
    keepGoing: settings.keepGoing,
    loader,
    diagnostics,
  };
  const stimulus =
    scripts.length > 0 ? readStimuli(scripts, context) : stimulusOfControls(parts.netlist, design.netlist);
  if (scripts.length > 0) offerToKeepGoing(diagnostics);
  return diagnostics.hasErrors ? undefined : { ...parts, stimulus };
}

/** Whether a file of some other ending, such as `.txt`, is a script that can find its netlist. */
export function isScriptOfCircuit(file: SourceFile, loader: Loader): boolean {
  if (roleOf(file.path) !== "script") return false;
  return hasStatement(file) || (readsAsScript(file.text) && !!namesakeOf(file.path, netlistEndings, loader));
}

/** The paths in `settings` are absolute. Undefined if an error was reported. */
export function buildParts(
  program: string,
  settings: CircuitSettings,
  reading: Reading,
): CircuitParts | undefined {
  const { loader, diagnostics } = reading;
  const context = readContextOf(program, settings, reading);
  const netlist = readNetlist(program, context);
  if (!netlist) return undefined;
  const behaviourVersions = netlist.cells.map((cell) => {
    try {
      return behaviourVersionFor(netlist, cell);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      diagnostics.error(spanOf(netlist, cell, loader.require(program), loader), "bad-cell", error.message);
      return 0;
    }
  });
  return diagnostics.hasErrors
    ? undefined
    : { netlist, model: modelOf(netlist, settings, context.parameters), behaviourVersions };
}

/** Throws a `UserError` if there is no such behaviour, or the cell does not fit it. */
export function behaviourVersionFor(netlist: Netlist, cell: Cell): number {
  const behaviour = newestBehaviour(cell.behaviour);
  checkCell(flatName(netlist, cell), cell, behaviour);
  return behaviour.version;
}

/** A line for each `run` statement. A netlist that has none settles once. */
export function stimulusOfControls(netlist: Netlist, program: string): Stimulus {
  const { runs, dumps } = netlist.controls;
  const dump = dumps.length > 0 ? { dumpPath: `${stemOf(program)}.dump.thy` } : {};
  const statements = runs.length > 0 ? runs : [{ startFs: 0, endFs: 0, place: 0 }];
  const places = statements.map(({ place }) => placeAt(netlist, place) ?? { file: program, line: 1 });
  return {
    sources: places.map(({ file }) => ({ file })),
    lines: statements.map(({ startFs, endFs }, source) => ({
      source,
      line: places[source].line,
      action: { kind: "run", startFs, endFs, ...dump },
    })),
  };
}

function spanOf(netlist: Netlist, { place }: Cell, program: SourceFile, loader: Loader): Span {
  const where = placeAt(netlist, place);
  const file = loader.sources.find(({ path }) => path === where?.file);
  if (!where || !file) return program.span(0, 0);
  const start = file.offsetAt(where.line, where.column);
  return file.span(start, start + netlist.places.length[place]);
}
