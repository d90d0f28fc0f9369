/** From a design's settings to what a reader of netlists needs. */
import { basename, dirname, join } from "node:path";
import { namesakeOf } from "../reader/endings";
import { itemsOf, type List } from "../../base/setting";
import { UserError } from "../../base/user-error";
import type { SourceFile } from "../../source/source-file";
import type { ReadContext, Reading } from "../reader/reader";
import type { Parameters } from "../parameters/parameters";
import { parametersEnding, readParameters } from "../parameters/read";
import { roleOf } from "./files";
import { defaultParameters, foldersOf, type NetlistSettings } from "./settings";

/** The paths in `settings` are absolute. It reads the parameters, which may be found beside the netlist. */
export function readContextOf(netlist: string, settings: NetlistSettings, reading: Reading): ReadContext {
  const { top, cutSet, models, elementLimit } = settings;
  if (elementLimit !== undefined && !(Number.isSafeInteger(elementLimit) && elementLimit >= 1))
    throw new UserError("the setting 'elementLimit' must be a whole number, and at least 1");
  return {
    loader: reading.loader,
    diagnostics: reading.diagnostics,
    top,
    cutSet,
    models,
    elementLimit,
    topValues: valuesOf(settings.set),
    searchPath: foldersOf(settings.includePath),
    library: itemsOf(settings.library),
    aliases: itemsOf(settings.aliases),
    parameters: parametersOf(netlist, settings.parameters, reading),
  };
}

function valuesOf(set?: List): Map<string, string> {
  const assignments = itemsOf(set).flatMap((item) => item.split(","));
  return new Map(
    assignments.map((assignment) => {
      const [name, value, surplus] = assignment.split("=").map((part) => part.trim());
      if (name && value && surplus === undefined) return [name, value];
      throw new UserError(`the setting 'set' must be NAME=VALUE, as in W=4, but is '${assignment}'`);
    }),
  );
}

function parametersOf(netlist: string, named: string | undefined, reading: Reading): Parameters | undefined {
  if (named === defaultParameters) return undefined;
  const file = named === undefined ? parametersBeside(netlist, reading) : reading.loader.require(named);
  return file && readParameters(file, reading.diagnostics);
}

/** They change results although nobody named them, so the user is told. */
function parametersBeside(netlist: string, { loader, diagnostics }: Reading): SourceFile | undefined {
  const folder = dirname(netlist);
  const names = loader.list(folder).filter((name) => roleOf(name) === "parameters" && !name.startsWith("."));
  const file =
    namesakeOf(netlist, [parametersEnding], loader) ??
    (names.length === 1 ? loader.find(join(folder, names[0])) : undefined);
  if (file) {
    const message = `these parameters are used, since they lie beside ${basename(netlist)}; --parameters names others`;
    diagnostics.info(file.span(0, 0), "parameters-beside", message);
  } else if (names.length > 1) {
    const message = `several parameter files lie beside this netlist (${names.join(", ")}), so none is used; name one with --parameters`;
    diagnostics.warning(loader.require(netlist).span(0, 0), "parameters-beside", message);
  }
  return file;
}
