/** A circuit and its scripts as a run would read them, with the names left out, so that a rename can be judged. */
import { basename } from "node:path";
import { unlessRefused, UserError } from "../../base/user-error";
import type { Build, LooseBuild, Surroundings } from "../../editor/language";
import { type Diagnostic, Diagnostics } from "../../source/diagnostics";
import { Loader } from "../../source/loader";
import { briefPlaceOf, type SourceFile } from "../../source/source-file";
import { NetlistNames } from "../netlist/names";
import type { Netlist } from "../netlist/netlist";
import type { Reading } from "../reader/reader";
import { readNetlist } from "../read";
import { readContextOf } from "../resolve/read-options";
import { resolveCircuit, type Resolved } from "../resolve/resolve";
import type { Listener } from "../stimulus/binder";
import { computedNameIn } from "./stimulus/lookalikes";
import { howToPair, looseScriptsNear } from "./stimulus/loose-scripts";
import { readStimuli } from "../stimulus/read";

type Aspect = [description: string, value: unknown];

export function buildCircuit(file: SourceFile, editor: Surroundings): Build | undefined {
  const reading = { loader: new Loader(editor.files), diagnostics: new Diagnostics() };
  const design = unlessRefused(() => resolveCircuit({ program: file.path, editor }, reading));
  if (design?.netlist === undefined) return undefined;
  const netlist = netlistOf(design.netlist, design, reading);
  const build = buildScripts(design, netlist, reading);
  const own = netlist ? aspectsOf(netlist, basename(design.netlist)) : [];

  const looseBuild = (script: SourceFile): LooseBuild => {
    const alone = { loader: reading.loader, diagnostics: new Diagnostics() };
    const { faults, aspects, unbound } = buildScripts({ ...design, scripts: [script] }, netlist, alone);
    const doubt = netlist
      ? unbound
      : { files: [script], why: `that script may be for ${basename(file.path)}` };
    return { path: script.path, remedy: howToPair(script, file.path), faults, aspects, unbound: doubt };
  };
  return {
    ...build,
    aspects: new Map([...own, ...build.aspects]),
    loose: (folders) =>
      file.path === design.netlist ? looseScriptsNear(file.path, folders, editor).map(looseBuild) : [],
  };
}

function buildScripts(design: Resolved, netlist: Netlist | undefined, reading: Reading): Build {
  const { scripts, named } = readScripts(design, netlist, reading);
  // In a branch of Tcl, or with --keep-going, an unknown name is only a warning.
  const faults = reading.diagnostics.all.filter(
    ({ severity, code }) => severity === "error" || code === "unknown-node",
  );
  if (!netlist) return unbuilt(faults, scripts);

  const computed = scripts.map(computedNameIn).find((span) => span !== undefined);
  const why = computed && `${briefPlaceOf(computed)} works out a name only as it runs`;
  for (const { span } of faults) named.delete(namedAt(briefPlaceOf(span)));
  return { faults, aspects: named, unbound: why === undefined ? undefined : { files: scripts, why } };
}

/** `users` are the files that name its nodes. */
export function unbuilt(faults: readonly Diagnostic[], users: readonly SourceFile[]): Build {
  const place = faults.length > 0 ? `at ${briefPlaceOf(faults[0].span)}` : "in the netlist";
  const why = `that cannot be told until the error ${place} is mended`;
  return { faults, aspects: new Map(), unbound: { files: users, why } };
}

/** `subject` is what a message calls the circuit. */
export function aspectsOf(netlist: Netlist, subject: string): Aspect[] {
  const { fixed, transistors, resistors, capacitors, generators, cells, controls } = netlist;
  const elements = { transistors, resistors, capacitors, generators, cells, controls };
  return [
    [`the elements or wiring of ${subject}`, withoutNames(elements)],
    [`the supplies of ${subject}`, fixed],
  ];
}

const keysOfNames = new Set(["name", "model", "place", "dumps"]);

function withoutNames(value: unknown): unknown {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  return Object.entries(value).flatMap(([key, part]) => (keysOfNames.has(key) ? [] : [withoutNames(part)]));
}

function netlistOf(path: string, { settings, statedAt }: Resolved, reading: Reading): Netlist | undefined {
  try {
    return readNetlist(path, readContextOf(path, settings, reading));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const span = statedAt ?? unlessRefused(() => reading.loader.find(path))?.span(0, 0);
    if (span) reading.diagnostics.error(span, "unreadable-netlist", error.message);
    return undefined;
  }
}

const namedAt = (place: string): string => `the nodes that ${place} names`;

/** Gives the scripts with those that they call, and the nodes that each line and each wildcard stands for. */
function readScripts(
  { scripts, settings: { keepGoing } }: Resolved,
  netlist: Netlist | undefined,
  reading: Reading,
): { scripts: SourceFile[]; named: Map<string, (readonly number[])[]> } {
  const named = new Map<string, (readonly number[])[]>();
  const listener: Listener = {
    used({ text, span }, vectors) {
      const place = briefPlaceOf(span);
      const key = namedAt(text.includes("*") ? `the wildcard at ${place}` : place);
      const nodes = named.get(key) ?? [];
      for (const vector of vectors) nodes.push(vector.nodes);
      named.set(key, nodes);
    },
    defined: () => undefined,
    linked: () => undefined,
  };
  const context = { ...reading, names: netlist && new NetlistNames(netlist), keepGoing, listener };
  const stimulus = scripts.length > 0 ? unlessRefused(() => readStimuli(scripts, context)) : undefined;
  const paths = new Set(stimulus?.sources.map(({ file }) => file));
  return { scripts: [...paths].flatMap((path) => reading.loader.find(path) ?? []), named };
}
