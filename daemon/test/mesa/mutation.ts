import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { mutationsOf } from "../../../language/test/support/mutate";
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
    checkRefusedOrRuns({ "Main.mesa": text.slice(0, index) + replacement + text.slice(index + old.length) });
  });
  holds(property, runs);
}

const configuration = `DIRECTORY Second: FROM "b"; All: CONFIG CONTROL Inner, Second = BEGIN
  Inner: CONFIG CONTROL A = {A}; Inner; Second[]; Other; END.`;
const parts = {
  "A.mesa": "A: PROGRAM = {}.",
  "B.mesa": "B: PROGRAM = {}.",
  "Other.config": "Other: CONFIG = {}.",
};

export function bindsMutatedConfigurations(runs) {
  assert.ok(built({ "All.config": configuration, ...parts }).blueprint);
  const names = fc.constantFrom("All", "Inner", "Second", "Other", "A", "B", "Rope", "RopeImpl");
  const swapped = fc
    .array(fc.option(names, { freq: 2, nil: undefined }), { minLength: 12, maxLength: 12 })
    .map((swaps) => {
      const left = [...swaps];
      return configuration.replace(/\b[A-Z][a-z]*\b/g, (name) => left.pop() ?? name);
    });
  const texts = fc.oneof(mutationsOf(configuration), swapped);
  holds(
    fc.property(texts, (text) => checkRefusedOrRuns({ "All.config": text, ...parts })),
    runs,
  );
}

function checkRefusedOrRuns(files) {
  const { blueprint, problems } = built(files);
  assert.equal(
    blueprint === undefined,
    problems.some(({ severity }) => severity === "error"),
  );
  assert.doesNotMatch(
    problems.map(({ message }) => message).join(),
    /does not assemble|this cannot be compiled|too deeply/,
  );
  blueprint?.kind.start(blueprint.design, { engine: "reference" }).run({ until: endOf(5000) });
}
