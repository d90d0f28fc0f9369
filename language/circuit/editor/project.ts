/** Netlists as an editor sees them: read through its buffers, under its settings. */
import { unlessRefused } from "../../base/user-error";
import { Diagnostics } from "../../source/diagnostics";
import { builtInPrefix, Loader } from "../../source/loader";
import type { SourceFile, Span } from "../../source/source-file";
import type { Project } from "../../editor/language";
import { placeAt } from "../netlist/names";
import type { Netlist } from "../netlist/netlist";
import type { ReadContext } from "../reader/reader";
import { readContextOf } from "../resolve/read-options";
import { resolveCircuit, type Resolved } from "../resolve/resolve";

/** The design that a netlist or a script belongs to. */
export function designOf({ path }: SourceFile, project: Project, diagnostics = new Diagnostics()): Resolved {
  const reading = { loader: new Loader(project.files), diagnostics };
  return unlessRefused(() => resolveCircuit({ program: path, editor: project }, reading)) ?? nothingKnown;
}

const nothingKnown: Resolved = { scripts: [], settings: {} };

/** The editor tries every definition of a netlist, so what its script chooses among them does not count here. */
export function readContextFor(file: SourceFile, project: Project): ReadContext {
  const { includePath, models, library, aliases, parameters } = designOf(file, project).settings;
  const reading = { loader: new Loader(project.files), diagnostics: new Diagnostics() };
  const settings = { includePath, models, library, aliases, parameters };
  const context = unlessRefused(() => readContextOf(file.path, settings, reading)) ?? reading;
  // That parameters were found beside a netlist is news to a run, but no fault of the text.
  const diagnostics = new Diagnostics();
  for (const found of reading.diagnostics.all) if (found.code !== "parameters-beside") diagnostics.add(found);
  return { ...context, diagnostics };
}

/** The text at a place of a netlist, if it is in a file. */
export function spanAt(netlist: Netlist, row: number, project: Project): Span | undefined {
  const place = placeAt(netlist, row);
  const file = place && !place.file.startsWith(builtInPrefix) ? project.source(place.file) : undefined;
  if (!place || !file) return undefined;
  const start = file.offsetAt(place.line, place.column);
  return file.span(start, start + netlist.places.length[row]);
}
