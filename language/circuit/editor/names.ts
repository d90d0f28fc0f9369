/** The names that a script may use: those of its netlist, read as a run would read it. */
import { basename } from "node:path";
import { getOrMake } from "../../base/remember";
import { UserError } from "../../base/user-error";
import type { Derivation, Project } from "../../editor/language";
import { Diagnostics, problemOf } from "../../source/diagnostics";
import { Loader } from "../../source/loader";
import { NetlistNames } from "../netlist/names";
import { readNetlist } from "../read";
import { readContextOf } from "../resolve/read-options";
import type { Resolved } from "../resolve/resolve";
import type { NetlistSettings } from "../resolve/settings";

interface Outcome {
  readonly names?: NetlistNames;
  /** Why there are none. */
  readonly fault?: string;
}

/** While a comment is being typed, each key makes other settings. */
const keptReadingLimit = 8;

/** Undefined if the netlist cannot be read. The script is told of that if its own comment had a say. */
export function namesOf(
  { netlist, settings, statedAt }: Resolved,
  project: Project,
  diagnostics: Diagnostics,
): NetlistNames | undefined {
  if (netlist === undefined || diagnostics.hasErrors) return undefined;
  const { names, fault } = project.derive(readingsOf, netlist)?.(settings) ?? {};
  if (fault !== undefined && statedAt) diagnostics.error(statedAt, "unreadable-netlist", fault);
  return names;
}

/** It hangs on the netlist and not on the script, so that typing in a script does not read the netlist again. */
const readingsOf: Derivation<(settings: NetlistSettings) => Outcome> = ({ path }, project) => {
  const outcomes = new Map<string, Outcome>();
  return (settings) => {
    const key = JSON.stringify(settings);
    const outcome = getOrMake(outcomes, key, () => read(path, settings, project));
    const [oldest] = outcomes.keys();
    if (outcomes.size > keptReadingLimit) outcomes.delete(oldest);
    return outcome;
  };
};

function read(path: string, settings: NetlistSettings, project: Project): Outcome {
  const reading = { loader: new Loader(project.files), diagnostics: new Diagnostics() };
  try {
    const netlist = readNetlist(path, readContextOf(path, settings, reading));
    if (netlist) return { names: new NetlistNames(netlist) };
    const error = reading.diagnostics.all.find(({ severity }) => severity === "error");
    const problem = error && problemOf(error);
    return { fault: problem && `${basename(problem.file)}:${problem.line}: ${problem.message}` };
  } catch (error) {
    if (error instanceof UserError) return { fault: error.message };
    throw error;
  }
}
