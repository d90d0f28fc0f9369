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

export const flatNetlist: OutputKind = {
  description: "a netlist that 'tarragon flatten' wrote",
  recognizes: (text) => {
    const lines = text.split(/\r?\n/);
    return /^(\*|\/\/) .*, flattened by Tarragon$/.test(lines[0]) || isFlatJson(lines) || isFlatSim(lines);
  },
};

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

/** It bears no mark of ours, and Magic writes the same heading. So every line must be in the very form of ours. */
function isFlatSim(lines: readonly string[]): boolean {
  return (
    simHeading.test(lines[0]) && lines.at(-1) === "" && lines.slice(1, -1).every((line) => simLine.test(line))
  );
}
