/** From the files on a command line to a design. */
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Command } from "commander";
import { realFiles } from "../../language/source/real-files";
import { flagFor, type SettingValue } from "../../language/base/setting";
import { UserError } from "../../language/base/user-error";
import { sortFiles } from "../../language/circuit/resolve/files";
import { settingsNear } from "../../language/editor/settings";
import type { DesignRequest, EditorSettings, Settings } from "../machines/machine-kind";
import { isRunnable, kindFor } from "../disk/build";

/** Those that the editor would have for this file, so that a command means what F5 means. */
export function editorSettingsNear(file: string): EditorSettings {
  return settingsNear(dirname(resolve(file)), realFiles);
}

/** A circuit's files may come in any order, as IRSIM takes them. */
export function designOfFiles(files: readonly string[], flags: Settings): DesignRequest {
  const [first, second] = files;
  if (isRunnable(first) && kindFor(first).stimulusEndings.length === 0)
    return { program: first, stimulus: second, settings: flags };
  const { netlist, scripts, settings } = sortFiles(files);
  const [program, stimulus] = netlist === undefined ? scripts.slice(0, 1) : [netlist, scripts[0]];
  if (program === undefined)
    throw new UserError(`${first} cannot be run alone; name a netlist or a script too`);
  const named = { ...settings, ...(scripts.length > 1 && { scripts: scripts.slice(1) }) };
  const editorSettings = editorSettingsNear(scripts[0] ?? program);
  return { program, stimulus, settings: together(named, flags), editorSettings };
}

/** Neither overrules the other, since both were typed. */
function together(named: Settings, flags: Settings): Settings {
  const both = Object.entries(named).map(([name, value]): [string, SettingValue] => {
    const flag = flags[name];
    if (flag === undefined) return [name, value];
    if (typeof value === "object" && typeof flag === "object") return [name, [...value, ...flag]];
    throw new UserError(`both ${String(value)} and ${flagFor(name)} ${String(flag)} are given; name one`);
  });
  return { ...flags, ...Object.fromEntries(both) };
}

/** IRSIM marks a script as `-x.cmd`, `-@ x.cmd` or `-c x.cmd`. This drops the marks, which would be read as options. */
export function withoutScriptMarks(words: readonly string[], command: Command): string[] {
  const isValue = (index: number): boolean =>
    command.options.some(({ long, required }) => required && long === words[index - 1]);
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  return words.flatMap((word, index) => {
    if (index >= end || isValue(index) || !/^-[^-]/.test(word)) return word;
    if (word === "-@" || word === "-c") return [];
    const name = word.slice(1);
    return name.includes(".") || (name.length > 1 && existsSync(name)) ? name : word;
  });
}
