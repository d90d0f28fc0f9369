import { prints, refuses } from "./support";

suite("Mesa: corners of the language", () => {
  test("a local may have a name that the assembler reserves", () => {
    prints("F: PROC [mod, not, and, or: INT] = {P[mod + not + and + or]}; F[1, 2, 3, 4];", "10");
  });

  test("a STRING is given its room in brackets", () => {
    prints("s: STRING ← [40]; s[39] ← 'x; P[s.maxlength]; P[s.length]; P[s[39].ORD];", "40 0 120");
  });

  test("a character has the same code alone and in a string", () => {
    prints(`B[Rope.Fetch["©", 0] = '©]; B[Rope.Fetch["←", 0] = '←];`, "yes yes");
  });

  test("the least INT has a remainder by any divisor", () => {
    prints(
      "a: INT ← FIRST[INT]; b: INT ← -1; P[a MOD b]; P[a MOD -1]; P[a MOD a]; P[a MOD (b - 2)]; P[b MOD a];",
      "0 0 0 -2 -1",
    );
  });

  test("a value of an enumeration takes its type from the other arm of IF", () => {
    prints("c: {red, blue}; P[ORD[IF c = red THEN blue ELSE c]];", "1");
  });

  test("an array's element is given once", () => {
    refuses("a: ARRAY {red, blue} OF INT ← [red: 1, red: 2];", "1: 'red' is given twice");
  });

  test("a constant is never rounded", () => {
    refuses("P[(2 ** 60 + 1) MOD 2];", "1: this constant is too large: no part of one may reach 2**53");
  });

  test("a catch phrase for signals with unlike arguments can use none of them", () => {
    refuses(
      "One: ERROR [n: INT] = CODE; None: ERROR = CODE; {ENABLE One, None => P[n]; ERROR None};",
      "1: 'n' is not declared",
    );
  });

  test("a file of the archive may list a name that our Rope lacks, if it does not use it", () => {
    prints({ "Old.mesa": "-- May 6, 1985\nDIRECTORY Rope USING [Balance]; Old: PROGRAM = {}." }, "");
  });

  test("a program past the limit is refused in one message", () => {
    refuses(
      `l: LIST OF INT ← LIST[${"1, ".repeat(60_000)}1];`,
      "1: the program is too large: here it passes the limit of 200,000 operations",
    );
  });

  test("an inner configuration is included once", () => {
    refuses(
      { "All.config": "All: CONFIG = {Inner: CONFIG = {}; a: Inner; b: Inner}." },
      "1: the compiler leaves out a second instance of a configuration",
    );
  });
});
