import { delimiter, dirname, resolve } from "node:path";
import { Uri, workspace } from "vscode";
import type { Settings } from "../daemon/client";
import { hasEndingOf } from "./files";

const circuitLanguageIds = ["thyme", "sim", "spice", "irsim", "oracle"];

/** The editor's settings that bear on how a design is read, so that a run reads it as the editor does. */
export function runSettingsOf(program: string): Settings {
  if (!hasEndingOf(Uri.file(program), circuitLanguageIds)) return {};
  const netlist = workspace.getConfiguration("tarragon.netlist");
  const folders = netlist.get<string[]>("includePath", []).map((folder) => resolve(dirname(program), folder));
  const settings = { includePath: folders.join(delimiter), models: netlist.get("models", "") };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== ""));
}
