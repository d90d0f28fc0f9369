// The file that `>` writes and `<` reads: a line for each node, with its level, its drive as an input, and its name.
// IRSIM's own file lists the nodes in the order of its hash table, without names, so nothing else can read it.
import { fitsLineLimits } from "../reader/line-limits";
import { nodeName } from "../netlist/names";
import { countOf, type Netlist } from "../netlist/netlist";
import type { Diagnostics } from "../../source/diagnostics";
import { wordsByLine } from "../../source/scanner";
import { type SourceFile, spanning, textOf } from "../../source/source-file";
import type { Binder } from "./binder";
import { isComment } from "./script-lines";
import type { SavedLevels } from "./stimulus";

const savedLineLimit = 20_000_000;

export function writeSavedLevels(netlist: Netlist, { levels, inputs }: SavedLevels): string {
  const lines = Array.from(levels, (level, node) => `${level} ${inputs[node]} ${nodeName(netlist, node)}\n`);
  return `| level, input (Z for none), node\n${lines.join("")}`;
}

/** A node that the file leaves out is X, and no input. */
export function readSavedLevels(file: SourceFile, binder: Binder, diagnostics: Diagnostics): SavedLevels {
  const count = countOf(binder.netlist.nodes);
  const levels = new Array<string>(count).fill("X");
  const inputs = new Array<string>(count).fill("Z");
  for (const words of fitsLineLimits(file, savedLineLimit, diagnostics) ? wordsByLine(file) : []) {
    if (diagnostics.isOverwhelmed) break;
    if (isComment(words[0])) continue;
    const [level, input, first] = words;
    if (!first || !/^[01X] [01XZ]$/.test(`${level.text} ${input.text}`)) {
      const message =
        "expected a level, an input and a node, as '>' writes them; IRSIM's own files cannot be read";
      diagnostics.error(level.span, "bad-saved-levels", message);
      break;
    }
    const span = spanning(first.span, words[words.length - 1].span);
    for (const node of binder.one({ text: textOf(span), span })?.nodes ?? []) {
      [levels[node], inputs[node]] = [level.text, input.text];
    }
  }
  return { levels: levels.join(""), inputs: inputs.join("") };
}
