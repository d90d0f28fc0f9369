/** Which nodes of a top circuit are inputs. No netlist format says so, but the stimulus beside it shows it. */
import { namesakeOf } from "../reader/endings";
import { NetlistNames } from "../netlist/names";
import type { Netlist } from "../netlist/netlist";
import { Exposure, type ExposureOf } from "../rules/context";
import { Diagnostics } from "../../source/diagnostics";
import { Loader } from "../../source/loader";
import type { SourceFile } from "../../source/source-file";
import type { Project } from "../../editor/language";
import { readStimulus, stimulusEndings } from "../stimulus/read";
import { isAdvance } from "../stimulus/stimulus";
import { actionsOf, nodesDrivenBy } from "../stimulus/queries";

export function exposureUnderStimulus(netlist: Netlist, file: SourceFile, project: Project): ExposureOf {
  const inputs = inputsOf(netlist, file, project);
  return (node) => {
    if (inputs?.has(node)) return Exposure.driven;
    // Magic makes up such names for the nodes that nobody labelled.
    if (netlist.texts[netlist.nodes.name[node]].endsWith("#")) return Exposure.hidden;
    return inputs ? Exposure.watched : Exposure.perhapsDriven;
  };
}

/** Undefined if nothing tells. A circuit with generators and no stimulus drives itself. */
function inputsOf(netlist: Netlist, { path }: SourceFile, project: Project): Set<number> | undefined {
  const context = {
    names: new NetlistNames(netlist),
    loader: new Loader(project.files),
    diagnostics: new Diagnostics(),
  };
  const file = namesakeOf(path, stimulusEndings, context.loader);
  if (!file) return netlist.generators.length > 0 ? new Set() : undefined;
  const stimulus = readStimulus(file, context);
  // Tcl may make up the names that it drives.
  if (stimulus.program) return undefined;
  const actions = actionsOf(stimulus);
  // A script that lets no time pass only sets things up, and leaves the rest to another.
  if (context.diagnostics.hasErrors || !actions.some(isAdvance)) return undefined;
  return new Set(actions.flatMap(nodesDrivenBy));
}
