/**
 * Which netlist, scripts and settings make one design. Every command, the debugger and the editor ask here.
 *
 * What was given overrules a script's comment, which overrules the editor's settings, which overrule what lies
 * beside the file.
 */
import { basename } from "node:path";
import { isFlat } from "../reader/endings";
import { itemsOf } from "../../base/setting";
import { UserError } from "../../base/user-error";
import type { Loader } from "../../source/loader";
import type { SourceFile, Span } from "../../source/source-file";
import { hasEnding, namesakeOf, netlistEndings, stemOf, verilogEndings } from "../reader/endings";
import type { Reading } from "../reader/reader";
import { stimulusEndings } from "../stimulus/read";
import { statementOf } from "./comment";
import { type Editor, editorSettingsFor, netlistPairedWith } from "./editor-settings";
import { roleOf } from "./files";
import { overruled } from "./overrule";
import type { CircuitSettings } from "./settings";

/** Paths are absolute, in the settings too. */
export interface Given {
  /** A netlist or a script. Either finds the other. */
  readonly program: string;
  readonly stimulus?: string;
  readonly settings?: CircuitSettings;
  readonly editor?: Editor;
}

export interface Resolved {
  /** Absent if a script was given and nothing tells its netlist. */
  readonly netlist?: string;
  /** In the order in which they run. */
  readonly scripts: readonly SourceFile[];
  readonly settings: CircuitSettings;
  /** The first comment that had a say, if one did. */
  readonly statedAt?: Span;
}

/** It reads no netlist. Faults in a comment are reported; a file that was given and cannot be read is thrown. */
export function resolveCircuit(given: Given, reading: Reading): Resolved {
  const { program, editor, settings = {} } = given;
  const scripts = scriptsOf(given, reading.loader);
  const statements = scripts.map((script) => statementOf(script, reading));
  const netlist =
    roleOf(program) === "netlist"
      ? program
      : (statements.find((statement) => statement.netlist)?.netlist ??
        (editor && netlistPairedWith(program, editor)) ??
        namesakeOf(program, netlistEndings, reading.loader)?.path);
  const preferred = editor && netlist !== undefined ? editorSettingsFor(netlist, editor) : {};
  return {
    netlist,
    scripts,
    settings: overruled(preferred, ...statements.map((statement) => statement.settings), settings),
    statedAt: statements.find(({ span }) => span)?.span,
  };
}

/** For a caller that cannot do without a netlist. Undefined if an error was reported. */
export function requireCircuit(given: Given, reading: Reading): (Resolved & { netlist: string }) | undefined {
  const { netlist, ...rest } = resolveCircuit(given, reading);
  if (reading.diagnostics.hasErrors) return undefined;
  if (netlist === undefined) throw noNetlistFor(given.program);
  warnOfUnused(netlist, given.settings ?? {}, reading);
  return { netlist, ...rest };
}

/** A comment's settings are not meant, since one script may serve a design in several formats. */
function warnOfUnused(netlist: string, { library, aliases, top }: CircuitSettings, reading: Reading): void {
  const warn = (message: string, code = "unused-file"): void =>
    reading.diagnostics.warning(reading.loader.require(netlist).span(0, 0), code, message);
  if (itemsOf(library).length > 0 && !hasEnding(netlist, verilogEndings))
    warn("the library is not read, since only Verilog takes one; have this netlist include it");
  if (itemsOf(aliases).length > 0 && !hasEnding(netlist, [".sim"]))
    warn("the aliases are not read, since only a .sim netlist takes them");
  if (top !== undefined && isFlat(netlist))
    warn(`--top ${top} has no effect, since this netlist is flat; all of it is run`, "unused-setting");
}

function noNetlistFor(script: string): UserError {
  const candidates = netlistEndings.map((ending) => basename(stemOf(script)) + ending).join(", ");
  return new UserError(
    `${script} has no netlist beside it (${candidates}); name one too, or state it in the script, as in '| tarragon: chip.sim'`,
  );
}

function scriptsOf(given: Given, loader: Loader): SourceFile[] {
  const later = itemsOf(given.settings?.scripts).map((path) => loader.require(path));
  const first = firstScriptOf(given, loader);
  return first ? [first, ...later] : later;
}

function firstScriptOf({ program, stimulus }: Given, loader: Loader): SourceFile | undefined {
  if (roleOf(program) === "netlist")
    return stimulus === undefined ? namesakeOf(program, stimulusEndings, loader) : loader.require(stimulus);
  if (stimulus === undefined) return loader.require(program);
  throw new UserError(`${program} is a stimulus: name the netlist first, then its stimulus`);
}
