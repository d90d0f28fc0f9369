/** How each kind of output is known again. What any release wrote must stay known, so a pattern is only ever widened. */
import type { OutputKind } from "../disk/output";

export const waveforms: OutputKind = {
  description: "a waveform file that Tarragon wrote",
  recognizes: (text) => text.startsWith("$version Tarragon "),
};

export const testReport: OutputKind = {
  description: "a report of 'tarragon test'",
  recognizes: (text) => /^<\?xml [^>]*>\s*<testsuites name="tarragon"/.test(text),
};

/** `asSim` gives the lines of the netlist that is about to be written. */
export function flatNetlist(asSim: () => Iterable<string>): OutputKind {
  return {
    description: "a netlist that 'tarragon flatten' wrote",
    recognizes: (text) => {
      const lines = text.split(/\r?\n/);
      return mark.test(text) || isFlatJson(lines) || isUnmarkedSim(lines, asSim);
    },
  };
}

const mark = /^((\*|\/\/) .*,|\| units: .*\r?\n\|) flattened by Tarragon\r?\n/;

function isFlatJson(lines: readonly string[]): boolean {
  return (
    lines[0] === "{" &&
    lines[1]?.startsWith('  "nodes": [') &&
    /^ {2}"supplyVolts": /.test(lines.at(-3) ?? "")
  );
}

// As Latin-1, a name in UTF-8 may seem to hold a space of another kind. Magic spells the supplies as a layout does.
const node = String.raw`(?!(?:GND|gnd|VDD|vdd|VSS|Vss|vss)!? |(?:Vdd|Gnd)! )[^ \t]+`;
const number = String.raw`-?\d+(?:\.\d*[1-9])?(?:e[-+]\d+)?`;
const simHeading = /^\| units: 100 tech: (nmos|scmos) format: MIT$/;
const simLine = new RegExp(
  `^(?:[nped]( ${node}){3}( ${number} ${number}){1,2}|[rC]( ${node}){2} ${number}|=( [^ ]+){2})$`,
);

/**
 * Release 0.2.0 left no mark in this format, and both Magic and people write the same heading. So every line must be in
 * the very form of ours, and either the names show an expanded hierarchy or most of the lines are to be written again.
 */
function isUnmarkedSim([heading, ...rest]: readonly string[], asSim: () => Iterable<string>): boolean {
  const lines = rest.slice(0, -1);
  if (!simHeading.test(heading) || rest.at(-1) !== "" || !lines.every((line) => simLine.test(line)))
    return false;
  if (lines.some((line) => line.includes("/"))) return true;
  const lost = new Set(lines);
  for (const line of asSim()) lost.delete(Buffer.from(line).toString("latin1"));
  return 2 * lost.size <= lines.length;
}
