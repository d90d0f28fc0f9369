/** The rule checks as diagnostics, each with the means to silence it. */
import * as v from "valibot";
import type { Diagnostic, Fix } from "../../source/diagnostics";
import { type Span, textOf } from "../../source/source-file";
import type { Project, Setting } from "../../editor/language";
import type { Netlist } from "../netlist/netlist";
import type { Parameters } from "../parameters/parameters";
import { checkRules } from "../rules/check";
import type { ExposureOf } from "../rules/context";
import { spanAt } from "./project";

const ignoredRules: Setting<string[]> = {
  name: "netlist.ignoredRules",
  schema: v.array(v.string()),
  fallback: [],
};

export function brokenRules(
  netlist: Netlist,
  exposureOf: ExposureOf,
  project: Project,
  parameters: Parameters | undefined,
): Diagnostic[] {
  return checkRules({ netlist, parameters, exposureOf, spanAt: (place) => spanAt(netlist, place, project) });
}

/**
 * Drops what the settings turn off, and what was found at the same place already in another instantiation of the same
 * definition. `comment` is what begins a comment in the format.
 */
export function presentRules(found: readonly Diagnostic[], comment: string, project: Project): Diagnostic[] {
  const ignored = project.setting(ignoredRules);
  const byPlace = new Map<string, Diagnostic>();
  for (const diagnostic of found) {
    const { code, span } = diagnostic;
    const key = `${code} ${span.start} ${span.file.path}`;
    if (ignored.includes(code) || byPlace.has(key)) continue;
    byPlace.set(key, {
      ...diagnostic,
      fixes: [...(diagnostic.fixes ?? []), ...silencers(span, code, comment)],
    });
  }
  return [...byPlace.values()];
}

function silencers({ file, start }: Span, code: string, comment: string): Fix[] {
  const line = file.lineSpan(file.placeAt(start).line);
  const indentation = /^\s*/.exec(textOf(line))?.[0] ?? "";
  const insert = (offset: number, text: string): Fix["edits"] => [{ span: file.span(offset, offset), text }];
  // The end of the file, since the first line of a .sim or SPICE file has a meaning of its own.
  const lineEnd = file.text.endsWith("\n") ? "" : "\n";
  return [
    {
      title: `Silence '${code}' here`,
      edits: insert(line.start, `${indentation}${comment} tarragon-ignore ${code}\n`),
    },
    {
      title: `Silence '${code}' in this file`,
      edits: insert(file.text.length, `${lineEnd}${comment} tarragon-ignore-file ${code}\n`),
    },
  ];
}
