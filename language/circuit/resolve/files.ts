/** What each file of a circuit is for, as its name tells. */
import { UserError } from "../../base/user-error";
import { hasEnding, isVisual6502, netlistEndings, verilogEndings } from "../reader/endings";
import { parametersEnding } from "../parameters/read";
import type { CircuitSettings } from "./settings";

export type Role = "netlist" | "parameters" | "aliases" | "script";

export interface SortedFiles {
  readonly netlist?: string;
  readonly scripts: readonly string[];
  /** The other files, as the settings that would have named them. */
  readonly settings: CircuitSettings;
}

/** IRSIM's scripts go by many endings, so whatever is nothing else is taken for one. */
export function roleOf(path: string): Role {
  if (hasEnding(path, netlistEndings) || isVisual6502(path)) return "netlist";
  if (hasEnding(path, [parametersEnding])) return "parameters";
  return hasEnding(path, [".al"]) ? "aliases" : "script";
}

/** Takes files in any order, as IRSIM does. Beside a Verilog netlist, the other netlists are its library. */
export function sortFiles(paths: readonly string[]): SortedFiles {
  const having = (role: Role): string[] => paths.filter((path) => roleOf(path) === role);
  const netlists = having("netlist");
  const aliases = having("aliases");
  const parameters = having("parameters");
  const verilog = netlists.find((path) => hasEnding(path, verilogEndings));
  const library = verilog === undefined ? [] : netlists.filter((path) => path !== verilog);
  if (verilog === undefined) refuseSeveral(netlists, "netlists; name one, and have it include the other");
  refuseSeveral(parameters, "parameter files; name one");
  return {
    netlist: verilog ?? netlists.at(0),
    scripts: having("script"),
    settings: {
      ...(library.length > 0 && { library }),
      ...(aliases.length > 0 && { aliases }),
      ...(parameters.length > 0 && { parameters: parameters[0] }),
    },
  };
}

function refuseSeveral([first, second]: readonly string[], complaint: string): void {
  if (second !== undefined) throw new UserError(`${first} and ${second} are both ${complaint}`);
}
