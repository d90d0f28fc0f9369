import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { libraryFiles } from "../../dragon/library";
import { listingOf } from "../../dragon/listing";
import { dragon } from "../../dragon/language";
import { hoverAt } from "../../editor/presentation";
import { edit } from "../support/editor";
import { projectRoot } from "../support/outside";
import { holds } from "../support/property";
import { assembled } from "./support";

const seeds = [
  readFileSync(join(projectRoot, "examples/kernel/kernel.dragon"), "utf8"),
  libraryFiles.get("console"),
];
const scraps = [
  ..."\n\"'\\():,.=-*/[0é\0",
  "--",
  " LOCAL ",
  "\n.org ",
  "\n.align ",
  "\n.space ",
  "\n.macro ",
  "\n.proc ",
  "\n.endm\n",
  "0xFFFFFFFF",
  " << 64",
  "constructor",
];
const change = fc.record({ at: fc.nat(), cut: fc.nat(12), scrap: fc.constantFrom("", ...scraps) });

/** No damage makes anything throw, and formatting never changes what a program comes to. */
export function survivesMutation(runs) {
  const property = fc.property(
    fc.constantFrom(...seeds),
    fc.array(change, { minLength: 1, maxLength: 6 }),
    (seed, changes) => {
      const text = changes.reduce(
        (old, { at, cut, scrap }) =>
          old.slice(0, at % seed.length) + scrap + old.slice((at % seed.length) + cut),
        seed,
      );
      const assembly = assembled({ "main.dragon": text });
      listingOf(assembly);
      const { document, formatted, fixes } = edit(dragon, text);
      assert.ok(document.occurrences.every(({ span }) => span.start < span.end && span.end <= text.length));
      for (const { at } of changes) {
        const offset = at % text.length;
        hoverAt(document, offset);
        document.analysis.completions(offset);
        document.analysis.signature(offset);
      }
      fixes();
      if (assembly.problems.length === 0)
        assert.deepEqual(assembled({ "main.dragon": formatted() }).image.segments, assembly.image.segments);
    },
  );
  holds(property, runs);
}
