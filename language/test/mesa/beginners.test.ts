import assert from "node:assert/strict";
import { open, program } from "./support";

const messagesOf = (fixture) =>
  open(fixture).document.diagnostics.map(({ severity, message }) => `${severity}: ${message}`);
const using = (body) => `DIRECTORY Console, Rope;\nMain: PROGRAM IMPORTS Console, Rope = { ${body} }.`;

/** Each body, after `n: INT;`, must get just this error. */
function checkErrors(cases) {
  const found = Object.keys(cases).map((body) => [body, messagesOf(program(`n: INT;\n${body}`)).join("\n")]);
  assert.deepEqual(
    found,
    Object.entries(cases).map(([body, message]) => [body, `error: ${message}`]),
  );
}

suite("Mesa: a beginner's mistakes", () => {
  test("the spellings of other languages", () => {
    checkErrors({
      "IF n == 1 THEN NULL": "equality is '=', not '=='",
      "IF n != 1 THEN NULL": "inequality is '#', not '!='",
      "IF n <> 1 THEN NULL": "inequality is '#', not '<>'",
      "IF n > 1 && n < 5 THEN NULL": "conjunction is 'AND', not '&&'",
      "n ← n % 2": "the remainder is 'MOD', not '%'",
      "// nothing": "the mark of a comment is '--', not '//'",
      "n = 1": "the assignment arrow is '←' or '_', not '='",
      "n ← 0xFF": "a hexadecimal number is written 0FFH",
      "c: CHAR ← 'a';": "a character has no closing quote: write 'a",
      "n ← Twice(n)": "arguments and parameters go in square brackets",
      "IF n = 1 then NULL": "a keyword is written in capitals: THEN, not 'then'",
      "top_left: INT;": "a name has only letters and digits: '_' is the assignment arrow",
    });
  });

  test("names that Mesa spells otherwise", () => {
    checkErrors({
      "m: int;": "'int' is not declared; did you mean 'INT'?",
      "n ← max[n, 1]": "'max' is not declared; did you mean 'MAX'?",
      "r: ROPE;": "'ROPE' is not declared; did you mean 'Rope.ROPE'?",
      "Console.PutInt[n]": "'Console' is not declared; add it to the DIRECTORY",
    });
  });

  test("a name that the library lacks", () => {
    assert.deepEqual(messagesOf(using('Console.Putline["a"]')), [
      "error: Console does not declare 'Putline'; did you mean 'PutLine'?",
    ]);
    assert.deepEqual(messagesOf(using("[] ← Rope.Lenght[NIL]")), [
      "warning: the built-in Rope does not declare 'Lenght'; did you mean 'Length'?",
    ]);
  });

  test("what no version of an interface could make right", () => {
    checkErrors({
      "P: PROC [a: INT] RETURNS [a: INT] = {};": "'a' is already declared here",
      "P: PROC RETURNS [INT] = {RETURN};": "this RETURN needs a value",
      "P: PROC RETURNS [INT, INT] = {RETURN[1]};": "result 2 has no default, and needs a value",
      "a: ARRAY [0..3) OF INT ← [1, 2];": "the array has 3 elements, and this gives 2",
      "n ← INT": "INT is a type, but a value is wanted here",
      "[n, n] ← 1": "this has the type INT, but an extractor needs a record",
      "t: REF TEXT; t.maxLength ← 9": "'maxLength' is the length of a sequence, which NEW fixes",
    });
  });
});
