import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { projectRoot } from "../../../language/test/support/outside";
import { holds } from "../../../language/test/support/property";
import { endOf } from "../../machines/point";
import { built } from "./support";

const sources = ["eight-queens/Queens.mesa", "calculator/Calculator.mesa"].map((name) =>
  readFileSync(join(projectRoot, "examples", name), "utf8"),
);
const words = [
  "NIL",
  "TRUE",
  "0",
  "-1",
  "'a",
  '"x"',
  "$a",
  "INT",
  "CARD",
  "ERROR",
  "ALL[0]",
  "[]",
  "LIST[1]",
  "NEW[INT]",
  "LAST[CARD]",
  "TRASH",
  "REF",
  "PROC",
];

/** Swapping one name or literal for another nearly always leaves the syntax whole, and so tries the later stages. */
export function survivesMutation(runs) {
  const choice = fc.noBias(fc.nat());
  const property = fc.property(fc.constantFrom(...sources), choice, choice, (source, where, what) => {
    const text = source.replace(/--.*/g, "");
    const tokens = [...text.matchAll(/\b[A-Z]?[a-z\d]\w*|\b(INT|NAT|BOOL|CHAR|ROPE|NIL|TRUE|FALSE)\b/g)];
    const { 0: old, index } = tokens[where % tokens.length];
    const replacement = what % 3 === 0 ? words[(what >> 2) % words.length] : tokens[what % tokens.length][0];
    const { blueprint, problems } = built({
      "Main.mesa": text.slice(0, index) + replacement + text.slice(index + old.length),
    });
    assert.equal(
      blueprint === undefined,
      problems.some(({ severity }) => severity === "error"),
    );
    assert.doesNotMatch(
      problems.map(({ message }) => message).join(),
      /does not assemble|this cannot be compiled/,
    );
    blueprint?.kind.start(blueprint.design, { engine: "reference" }).run({ until: endOf(5000) });
  });
  holds(property, runs);
}
