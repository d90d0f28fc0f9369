/**
 * The call stack. In the middle of a settle it starts with the instance path of a node that the wave changed, the
 * innermost instance first. Under that, and alone at rest, are the script's line and the calls that led to it.
 */
import { basename } from "node:path";
import { pathOf, placeAt } from "../../../../language/circuit/netlist/names";
import { topInstance } from "../../../../language/circuit/netlist/netlist";
import type { Line } from "../../../../language/circuit/stimulus/stimulus";
import { callersOf, placeOfLine } from "../../../../language/circuit/stimulus/queries";
import type { Frame } from "../../inspector";
import type { Change } from "../engines/engine";
import type { CircuitContext } from "../context";
import type { Interpreter } from "../script/tcl/interpreter";
import { digitOf } from "../values";
import { deviceBehind } from "./paths";

export interface CircuitFrame extends Frame {
  /** Whose names are meant in this frame. */
  readonly instance: number;
  /** Of a frame of Tcl: whose variables are meant. */
  readonly scope?: number;
}

export function framesOf(context: CircuitContext): CircuitFrame[] {
  const changes = context.atRest ? [] : context.changes();
  const change = changes.find(({ node }) => node === context.focus) ?? changes.at(0);
  return [...(change ? instanceFrames(context, change) : []), ...scriptFrames(context)];
}

/** The innermost stands at the transistor that made the change, or else where the node is declared. */
function instanceFrames(context: CircuitContext, { node, from, to }: Change): CircuitFrame[] {
  const { circuit } = context;
  const { netlist } = circuit;
  const { instances, nodes, texts } = netlist;
  const device = context.point.subStep === 0 ? undefined : deviceBehind(context, node);
  let { instance, place } = device ?? { instance: nodes.instance[node], place: nodes.place[node] };
  const frames: CircuitFrame[] = [];
  for (; ; place = instances.place[instance], instance = instances.instance[instance]) {
    const where =
      instance === topInstance
        ? netlist.title
        : `${pathOf(netlist, instance).slice(0, -1)}: ${texts[instances.circuit[instance]]}`;
    const what = frames.length === 0 ? ` (${circuit.nameOf(node)} ${digitOf(from)} → ${digitOf(to)})` : "";
    frames.push({ name: where + what, place: placeAt(netlist, place), instance });
    if (instance === topInstance) return frames;
  }
}

function scriptFrames({ driver, circuit }: CircuitContext): CircuitFrame[] {
  const { lines, sources } = driver.stimulus;
  if (driver.tcl) return tclFrames(driver.tcl, sources[0].file);
  const frameAt = (line: Line, remark = ""): CircuitFrame => {
    const place = placeOfLine(driver.stimulus, line);
    return { name: basename(place.file) + remark, place, instance: topInstance };
  };
  const present = lines.at(driver.cursor.index);
  if (present)
    return [present, ...callersOf(driver.stimulus, driver.cursor.index)].map((line) => frameAt(line));
  const last = lines.at(-1);
  return [last ? frameAt(last, " (ended)") : { name: circuit.netlist.title, instance: topInstance }];
}

function tclFrames(tcl: Interpreter, file: string): CircuitFrame[] {
  const { shownFrames, program } = tcl;
  const last = { file, line: program.files[0].lines.at(-1) ?? 1, column: 1 };
  if (shownFrames.length === 0)
    return [{ name: `${basename(file)} (ended)`, place: last, instance: topInstance }];
  return shownFrames.map(({ name, place, scope }) => ({
    name: name || basename(place.file),
    place,
    instance: topInstance,
    scope,
  }));
}
