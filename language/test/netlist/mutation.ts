// Damaged netlists, through every reader, writer and editor feature.
import assert from "node:assert/strict";
import fc from "fast-check";
import { parseNetlist } from "../../circuit/netlist/validate";
import { sim } from "../../circuit/editor/sim/language";
import { SourceFile, textOf } from "../../source/source-file";
import { spice } from "../../circuit/editor/spice/language";
import { hoverAt } from "../../editor/presentation";
import { formatThyme } from "../../circuit/thyme/format";
import { tokenize } from "../../circuit/thyme/lexer";
import { thyme } from "../../circuit/editor/thyme/language";
import { edit } from "../support/editor";
import { samples } from "./samples";
import { read, written } from "./support";

const oddities = [
  "",
  " ",
  "\n",
  "\n+",
  "0",
  "-1",
  "1e999",
  "1e-99",
  "{0:999}",
  "$",
  "--",
  "<<",
  '"',
  "\0",
  "\u2028",
  "😀",
  "constructor",
  "__proto__",
  "Gnd",
  "Vdd",
  "!a",
  ".include a.spice",
];

/** Cuts the text into words and signs, and replaces a few by others of its own or by oddities. */
function mutationsOf(text) {
  const pieces = text.match(/\w+|[^]/gu);
  const change = fc.tuple(
    fc.noBias(fc.nat(pieces.length - 1)),
    fc.nat(2),
    fc.noBias(fc.constantFrom(...pieces, ...oddities, ...oddities)),
  );
  return fc.array(change, { minLength: 1, maxLength: 4 }).map((changes) => {
    const changed = [...pieces];
    for (const [index, count, piece] of changes) changed.splice(index, count, piece);
    return changed.join("");
  });
}

export function survivesMutation(name) {
  return fc.property(mutationsOf(samples[name]), fc.noBias(fc.nat(samples[name].length)), (text, place) => {
    const { netlist, diagnostics } = read({ [name]: text });
    assert.equal(netlist === undefined, diagnostics.hasErrors);
    if (netlist) checkWriters(parseNetlist(netlist));
    const { document } = edit([thyme, sim, spice], { [name]: text });
    const { analysis } = document;
    for (const { span } of [...document.diagnostics, ...document.symbols, ...document.occurrences]) {
      assert.ok(span.start >= 0 && span.start <= span.end && span.end <= span.file.text.length);
    }
    const offset = Math.min(place, text.length);
    for (const feature of ["completions", "signature", "inlayHints", "folds", "links"])
      analysis[feature](offset);
    hoverAt(document, offset);
    if (document.language === thyme) checkFormatter(document.file);
  });
}

function checkWriters(netlist) {
  JSON.parse(written(netlist, "json").text);
  written(netlist, "verilog");
  for (const format of ["sim", "spice"]) {
    const copy = read({ [`copy.${format}`]: written(netlist, format).text });
    if (netlist.transistors.type.length > 0)
      assert.deepEqual(
        copy.netlist?.transistors.type,
        netlist.transistors.type,
        copy.diagnostics.all[0]?.message,
      );
  }
}

/** Formatting changes no token or comment, and a second time changes nothing. */
function checkFormatter(file) {
  const formatted = formatThyme(file);
  if (formatted === undefined) return;
  const after = new SourceFile(file.path, formatted);
  const piecesOf = (source) =>
    Object.values(tokenize(source))
      .flat()
      .map((span) => textOf(span).replace(/^!\s*|\s+$/g, ""));
  assert.deepEqual(piecesOf(after), piecesOf(file));
  assert.equal(formatThyme(after), formatted);
}
