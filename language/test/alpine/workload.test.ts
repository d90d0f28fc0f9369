import assert from "node:assert/strict";
import { spellStatement } from "../../alpine/forms";
import { readStatement } from "../../alpine/read";
import { alpine } from "../../alpine/language";
import { edit, survivesTyping } from "../support/editor";
import { checkScopes } from "../support/grammar";
import { fuzzWorkloads, sample } from "./fuzz";

const lines = (text) => text.replaceAll("; ", "\n");
const open = (text) => edit(alpine, lines(text));
const checkDiagnostics = (text, ...expected) =>
  assert.deepEqual(
    open(text)
      .diagnostics()
      .map((line) => line.replace("main.alpine:", "")),
    expected,
  );

suite("reading a workload", () => {
  test("every statement is read, and spelled back", () => {
    assert.deepEqual(edit(alpine, sample).diagnostics(), []);
    for (const line of sample.split("\n").filter((text) => !/^(set|disable|--|$)/.test(text))) {
      assert.equal(spellStatement(readStatement(line)), line);
    }
  });

  test("keywords and modes ignore case, and a comment may follow anything", () => {
    assert.equal(spellStatement(readStatement("\tLOCK T\u00a0f riu--why")), "lock T f readIntendUpdate");
    assert.equal(readStatement('write T f 0 "a -- \\"b\\" \\q" -- "c"').text, 'a -- "b" \\q');
    assert.equal(readStatement(`write T f 0 "${"\\x01".repeat(512)}"`).text.length, 512);
  });

  test("a malformed line says what is wrong, and does not hide the next", () => {
    checkDiagnostics(
      'begin T; create T f 2; wirte T f 0; write T f; write T f x "a"; write T f 0 a; write T f 0 "a\\"; commit T now; expect f sise 2',
      "3:1 wirte: error unknown-statement: 'wirte' is not a statement; did you mean 'write'?",
      '4:9 f: error missing-operand: PAGE is missing after this; the form is: write T FILE PAGE "text"',
      '5:11 x: error bad-operand: a page is a whole number from 0 to 1048576; the form is: write T FILE PAGE "text"',
      '6:13 a: error bad-operand: text goes between straight double quotes, like "this"',
      '7:13 "a\\": error bad-operand: this text has no closing quote',
      "8:10 now: error extra-text: this is more than the statement takes; the form is: commit T",
      "9:10 sise: error bad-operand: a page is a whole number from 0 to 1048576; did you mean 'size'?",
    );
  });

  test("a word that is missing, and another language's comment, are pointed out", () => {
    assert.throws(() => readStatement('write f 0 "x"'), /; the form is: write T FILE PAGE "text"$/);
    for (const comment of ["# note", "// note"])
      assert.throws(() => readStatement(comment), /a comment begins with --$/);
  });

  test("too many statements or lines are refused before any is read", () => {
    assert.throws(() => readStatement("x\n".repeat(1_000_001)), /at most 1,000,000 statements/);
    assert.throws(() => readStatement("\n".repeat(5_000_001)), /at most 5,000,000 lines/);
  });

  test("limits count bytes", () => {
    assert.throws(
      () => readStatement(`write T f 0 "${"é".repeat(257)}"`),
      /takes 514 bytes, and there is room for 512/,
    );
    assert.throws(() => readStatement(`begin ${"é".repeat(37)}`), /at most 72 bytes/);
    assert.deepEqual(
      open("set log 63; set cache 0; set size 3; disable all; crash 4294967296").codes().length,
      5,
    );
  });

  test("statements in a wrong order are reported at their lines", () => {
    checkDiagnostics(
      "begin pay; create pay f 1; begin pay; commit pey; read pay f 1; prepare pay; delete pay g; begin U; crash; commit pay; commit pay; commit U",
      "3:7 pay: error already-begun: pay began at line 1 and has not ended",
      "4:8 pey: error unknown-transaction: unknown transaction 'pey': it has not begun; did you mean 'pay'?",
      "7:8 pay: error not-active: pay was prepared at line 6, and can only commit or abort",
      "10:1 commit: error server-down: the server is down since the crash at line 9; 'recover' must come first",
      "11:8 pay: error not-active: pay was committed at line 10",
      "12:8 U: error not-active: U was lost in the crash at line 9",
      "5:12 1: warning past-the-end: page 1 is past the end of 'f', which never has more than 1 page",
      "7:12 g: warning unknown-file: no statement creates the file 'g'",
    );
  });

  test("mutated workloads are read without an exception", () => fuzzWorkloads(300));
});

suite("editing a workload", () => {
  const reused = 'begin T; create T books 2; commit T; begin T; write ‸T books 0 "x"; abort T';

  test("a name that is used again is another transaction", async () => {
    assert.equal(open(reused).definition(), "main.alpine:4:7 T");
    const { "main.alpine": renamed } = await open(reused).rename("U");
    assert.equal(
      renamed,
      lines('begin T; create T books 2; commit T; begin U; write U books 0 "x"; abort U'),
    );
    assert.deepEqual(open(reused).outline(), ["object T", "  variable books", "object T"]);
    assert.deepEqual(open(reused).folds(), ["1-3", "4-6"]);
  });

  test("a file is declared where it is created", async () => {
    const editor = open("begin T; create T books 2; commit T; expect bo‸oks size 2");
    assert.deepEqual(await editor.references(), ["main.alpine:2:10 books", "main.alpine:4:8 books"]);
    assert.equal(editor.hover(), "create T books 2");
  });

  test("completion offers what fits the place", () => {
    const after = (text) => open(`begin A; create A f 1; commit A; begin B; ${text}`).completions();
    assert.ok(after("‸").includes("checkpoint"));
    assert.deepEqual(after("write ‸"), ["B"]);
    assert.deepEqual(after("commit B‸"), ["B"]);
    assert.deepEqual(after("write B ‸"), ["f"]);
    assert.deepEqual(after("expect f ‸"), ["size", "leader", "absent"]);
    assert.ok(after("lock B f re‸").includes("readIntendWrite"));
    assert.deepEqual(after("write B -- ‸"), []);
  });

  test("signature help and hover explain a statement", () => {
    assert.equal(open("write T f ‸").signature(), 'write T FILE PAGE "text" @ PAGE');
    assert.match(open("prep‸are T").hover(), /^prepare T\nA remote coordinator/);
    assert.equal(open("lock T f ‸U").hover(), "update (U)\nOthers may hold the lock in: read, intendRead.");
  });

  test("quick fixes", () => {
    assert.equal(open("crash; checkpoint").fixed("Add 'recover'"), lines("crash; recover; checkpoint"));
    assert.equal(open("commit T").fixed("Add 'begin T'"), lines("begin T; commit T"));
  });

  test("half-typed text", () => survivesTyping(alpine, sample, 2));

  test("highlighting", () =>
    checkScopes("alpine", 'write T f 12 "a--\\n" -- note\nlock U g read\nexpect h absent\ndisable undo', {
      write: "keyword",
      T: "entity.name",
      f: "variable",
      12: "constant.numeric",
      "a--": "string",
      "\\n": "constant.character",
      "-- note": "comment",
      read: "support.constant",
      absent: "keyword",
      undo: "support.constant",
    }));
});
