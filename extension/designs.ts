// What running a file means under the editor's settings, so that a run reads a design as the editor does.
import { basename, delimiter, dirname, resolve } from "node:path";
import { Uri, workspace } from "vscode";
import type { DesignRequest, Settings } from "../daemon/client";
import { hasEndingOf } from "./files";

const stimulusLanguageIds = ["irsim", "oracle"];
const circuitLanguageIds = ["thyme", "sim", "spice", ...stimulusLanguageIds];

export function designOf(path: string): DesignRequest {
  const file = Uri.file(path);
  if (!hasEndingOf(file, circuitLanguageIds)) return { program: path };
  const netlist = hasEndingOf(file, stimulusLanguageIds) ? netlistChosenFor(path) : undefined;
  const program = netlist ?? path;
  return { program, ...(netlist && { stimulus: path }), settings: netlistSettingsOf(program) };
}

function netlistChosenFor(stimulus: string): string | undefined {
  const choices = workspace.getConfiguration("tarragon.stimulus").get<Record<string, string>>("netlists", {});
  const chosen = Object.entries(choices).find(([pattern]) => wildcards(pattern).test(basename(stimulus)));
  return chosen && resolve(dirname(stimulus), chosen[1]);
}

function wildcards(pattern: string): RegExp {
  return new RegExp(`^${pattern.replace(/\W/g, (mark) => (mark === "*" ? ".*" : `\\${mark}`))}$`);
}

function netlistSettingsOf(program: string): Settings {
  const netlist = workspace.getConfiguration("tarragon.netlist");
  const folders = netlist.get<string[]>("includePath", []).map((folder) => resolve(dirname(program), folder));
  const settings = { includePath: folders.join(delimiter), models: netlist.get("models", "") };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== ""));
}
