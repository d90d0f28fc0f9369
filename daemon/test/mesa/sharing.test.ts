// A few lines, each of which uses the last several times, stand for more than any machine could write out.
import assert from "node:assert/strict";
import { built, prints, refuses } from "./support";

const levels = (count, line) => Array.from({ length: count }, (_, below) => line(below + 1, below)).join(" ");
const manyNames = Array.from({ length: 200 }, (_, index) => `a${index}`).join(", ");
const tooManyParts =
  "1: the program is too large: with its constants and defaults written out, its expressions here pass the limit of 2,000,000 parts";

suite("Mesa: declarations that multiply one another", () => {
  test("a constant record that doubles", () => {
    const doubling = levels(
      40,
      (n, m) => `R${n}: TYPE = RECORD [a, b: R${m}]; c${n}: R${n} = [c${m}, c${m}];`,
    );
    const start = "R0: TYPE = RECORD [a: INT]; c0: R0 = [7];";
    prints(`${start} ${doubling} P[c2.a.b.a];`, "7");
    refuses(`R0: TYPE = RECORD []; c0: R0 = []; ${doubling} x: R40 ← c40;`, tooManyParts);
  });

  test("a constant of an interface that doubles", () => {
    const doubling = levels(40, (n, m) => `k${n}: INT = k${m} + k${m};`);
    const using = (name) => ({
      "Main.mesa": `DIRECTORY Console, Defs; Main: PROGRAM IMPORTS Console = {Console.PutInt[Defs.${name}]}.`,
      "Defs.mesa": `Defs: DEFINITIONS = {R: TYPE = RECORD [a: INT]; r: R = [1]; k0: INT = r.a; ${doubling}}.`,
    });
    prints(using("k10"), "1024");
    refuses(using("k40"), tooManyParts);
  });

  test("a large table counts once, however often it is used", () => {
    const uses = levels(300, (n) => `F${n}: PROC RETURNS [INT] = {RETURN[table[${n}]]};`);
    prints(`table: ARRAY [0..10000) OF INT = [${"5, ".repeat(9999)}5]; ${uses} P[F300[]];`, "5");
  });

  test("a default holds however deep it lies", () => {
    const nesting = levels(30, (n, m) => `R${n}: TYPE = RECORD [a: R${m}];`);
    prints(
      `R0: TYPE = RECORD [a: INT ← 7]; ${nesting} x: R30; y: R20; P[x${".a".repeat(31)}]; P[y${".a".repeat(21)}];`,
      "7 7",
    );
  });

  test("defaults that multiply", () => {
    const widening = levels(8, (n, m) => `R${n}: TYPE = RECORD [${manyNames}: R${m}];`);
    refuses(
      `R0: TYPE = RECORD [a: INT ← 7]; ${widening} x: R8;`,
      "1: a value may take at most 67108864 words, and this takes 1600000000",
    );
  });

  test("procedure types that multiply are compared to the bottom, and can be allocated", () => {
    const both = levels(12, (n, m) =>
      ["T", "U"].map((type) => `${type}${n}: TYPE = PROC [${manyNames}: ${type}${m}];`).join(" "),
    );
    const use = "x: T12; y: U12; r: REF ANY ← NEW[T12]; x ← y; B[ISTYPE[r, REF U12]];";
    prints(`T0: TYPE = INT; U0: TYPE = INT; ${both} ${use}`, "yes");
    refuses(
      `T0: TYPE = INT; U0: TYPE = BOOL; ${both} ${use}`,
      "1: this has the type U12, but T12 is wanted here",
    );
  });

  test("types that contain themselves are compared in finite time", () => {
    for (const form of [
      "REF #",
      "LIST OF #",
      "PROC [a, b: #] RETURNS [#]",
      "REF ARRAY BOOL OF POINTER TO #",
    ]) {
      const both = ["T", "U"].map((name) => `${name}: TYPE = ${form.replaceAll("#", name)};`).join(" ");
      prints(`${both} x: T; y: U; x ← y; B[x = NIL];`, "yes");
    }
  });

  test("a message does not spell out such a type", () => {
    const { problems } = built(`x: ${`RECORD [${manyNames}: `.repeat(6)}INT${"]".repeat(6)}; x ← 1;`);
    assert.match(problems[0].message, /^this has the type INT, but RECORD \[a0: RECORD/);
    assert.ok(problems[0].message.length < 3000, `${problems[0].message.length} characters`);
  });
});
