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
      "n += 2": "there is no '+='; write n ← n + 1",
      "n ← 7 DIV 2": "division is '/', not 'DIV'",
      "n ← 2 ^ 3": "a power is written a ** b",
      "IF n ≤ 2 THEN NULL": "this relation is '<=', not '≤'",
      "b: BOOL ← !TRUE;": "negation is NOT or '~'",
      "r: REF; IF r = NULL THEN NULL": "the reference to nothing is NIL",
      "s: STRING ← 'hello';": "a string goes in double quotes",
      "/* nothing */": "a comment begins with '--', or goes between '<<' and '>>'",
      "INT m;": "the name comes before its type: write m: INT",
      "PROC F[] = {};": "a declaration begins with its name, 'F:'",
      "F: PROC [m: INT]: INT = {};": "a result is declared by RETURNS [Type]",
      "SIZE: INT;": "SIZE is a reserved word, so it cannot be a name",
      "größe: INT;": "a name has only digits and the letters A to Z, and no 'ö'",
      "T: TYPE = INT; r: REF T ← NEW T;": "the type goes in brackets: NEW[T]",
      "top_left: INT;": "a name has only letters and digits: '_' is the assignment arrow",
    });
  });

  test("names that Mesa spells otherwise", () => {
    checkErrors({
      "m: int;": "'int' is not declared; did you mean 'INT'?",
      "n ← max[n, 1]": "'max' is not declared; did you mean 'MAX'?",
      "DO break ENDLOOP": "'break' is not declared; did you mean 'EXIT'?",
      "n ← blue": "'blue' is not declared",
      "FOR i IN [0..3) DO ENDLOOP": "'i' is not declared; a loop declares its own variable by FOR i: INT",
      "r: ROPE;": "'ROPE' is not declared; did you mean 'Rope.ROPE'?",
      "Console.PutInt[n]": "'Console' is not declared; add it to the DIRECTORY",
    });
  });

  test("a comment that ends sooner than its author thinks", () => {
    for (const line of ["-----", "--- Title ---", "-- this -- and that"])
      assert.match(
        messagesOf(program(line))[0],
        /^error: .*; a comment ends at the next '--', even in a row of dashes$/,
      );
  });

  test("the comments of another language are not taken for the damage of a web copy", () => {
    const messages = messagesOf(`// Main.mesa\n// This is my first program\n${program("n: INT;")}`);
    assert.equal(messages[0], "error: the mark of a comment is '--', not '//'");
  });

  test("a module whose name is misspelled", () => {
    assert.deepEqual(messagesOf("DIRECTORY Consol, IO; Main: PROGRAM = {}."), [
      "warning: there is no Consol.mesa in the workspace; did you mean 'Console'?",
    ]);
    assert.deepEqual(messagesOf("-- May 6, 1985\nDIRECTORY Consol; Main: PROGRAM = {}."), []);
  });

  test("what would keep a program from running here, or surprise its author", () => {
    const cases = {
      "n: INT ← 3; a: ARRAY [0..n) OF INT": "warning: this must be a constant",
      "a: ARRAY [0..3) OF INT; a[3] ← 1": "warning: 3 is not in [0..2], so this will be a bounds fault",
      'r: Rope.ROPE; IF r = "a" THEN NULL':
        "warning: this compares references, and not characters; use Rope.Equal",
      'Console.PutLine["a" + "b"]': "error: '+' cannot be applied to ROPE and ROPE; use Rope.Concat",
      "PutLine[]": "error: 'PutLine' is not declared; did you mean 'Console.PutLine'?",
    };
    for (const [body, message] of Object.entries(cases)) assert.deepEqual(messagesOf(using(body)), [message]);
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
