// What running a file means under the editor's settings, so that a run reads a design as the editor does.
import { existsSync } from "node:fs";
import { basename, delimiter, dirname, resolve } from "node:path";
import { Uri, workspace } from "vscode";
import type { DesignRequest, Settings } from "../daemon/client";
import { endingsOf, hasEndingOf } from "./files";

const netlistLanguageIds = ["thyme", "sim", "spice"];
const stimulusLanguageIds = ["irsim", "oracle"];

/** The same for a netlist and for the stimulus that it would find by itself, since the two are one design. */
export function designOf(path: string): DesignRequest {
  const design = testDesignOf(path);
  if (design.stimulus || !hasEndingOf(Uri.file(path), stimulusLanguageIds)) return design;
  const netlist = namesakeOf(path, netlistLanguageIds);
  return netlist && namesakeOf(netlist, stimulusLanguageIds) === path ? testDesignOf(netlist) : design;
}

/** A test goes by its stimulus, so this never puts the netlist in the place of one. */
export function testDesignOf(path: string): DesignRequest {
  const file = Uri.file(path);
  if (!hasEndingOf(file, [...netlistLanguageIds, ...stimulusLanguageIds])) return { program: path };
  const netlist = hasEndingOf(file, stimulusLanguageIds) ? netlistChosenFor(path) : undefined;
  const program = netlist ?? path;
  return { program, ...(netlist && { stimulus: path }), settings: netlistSettingsOf(program) };
}

function namesakeOf(path: string, languageIds: readonly string[]): string | undefined {
  return endingsOf(languageIds)
    .map((ending) => path.replace(/\.\w+$/, ending))
    .find((other) => existsSync(other));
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
