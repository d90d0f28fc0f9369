import assert from "node:assert/strict";
import { checkDiagnostics, client, open, program, sample, stack, stackImpl } from "./support";

function checkDefinitions(fixtureOf, cases) {
  for (const [body, expected] of Object.entries(cases))
    assert.equal(open(fixtureOf(body)).definition(), expected, body);
}

suite("Mesa names", () => {
  test("the innermost declaration wins, wherever it stands in its block", () => {
    checkDefinitions(program, {
      "a: INT ← ‸b;\nb: INT = 1;": "main.mesa:3:1 b",
      "a: INT;\nP: PROC [a: INT] = { ‸a ← 1 };": "main.mesa:3:10 a",
      "i: INT;\nFOR i: INT IN [0..2) DO [] ← ‸i ENDLOOP": "main.mesa:3:5 i",
      "a: INT;\n{ a: BOOL; GOTO out EXITS out => ‸a ← 1 }": "main.mesa:2:1 a",
      "out: INT;\n{ GOTO ‸out EXITS out => NULL }": "main.mesa:3:18 out",
    });
  });

  test("fields are found through pointers, lists, arrays, results, OPEN and keys", () => {
    const types =
      "R: TYPE = RECORD [x, y: INT]; r: REF R; l: LIST OF R; a: ARRAY [0..2) OF R; P: PROC RETURNS [R];\n";
    for (const use of [
      "r.‸y ← 1",
      "l.rest.first.‸y ← 1",
      "a[0].‸y ← P[].x",
      "r.x ← P[].‸y",
      "{ OPEN r; ‸y ← 1 }",
      "r↑ ← [‸y: 1]",
      "[‸y: r.x] ← r↑",
    ]) {
      assert.equal(open(program(types + use)).definition(), "main.mesa:2:22 y", use);
    }
  });

  test("variants are found by tag, and their fields inside WITH", () => {
    assert.equal(open(sample.replace("n.value", "n.‸value")).definition(), "main.mesa:8:16 value");
    assert.equal(open(sample.replace("leaf => total", "‸leaf => total")).definition(), "main.mesa:8:7 leaf");
    const record = "R: TYPE = RECORD [v: SELECT on: BOOL FROM TRUE => [n: INT], FALSE => [] ENDCASE];";
    checkDiagnostics(
      program(`${record} r: R ← [TRUE[n: 1]]; t: R.TRUE; WITH r SELECT FROM TRUE => n ← t.n ENDCASE`),
      [],
    );
  });

  test("a value takes its type from either side, and a variable is not taken for a tag", () => {
    checkDiagnostics(
      program("c: {red, blue}; IF red = c OR ORD[IF TRUE THEN blue ELSE c] = 1 THEN NULL"),
      [],
    );
    checkDefinitions(program, {
      "N: TYPE = RECORD [SELECT t: * FROM leaf => [] ENDCASE];\nleaf: REF N; root: REF N ← ‸leaf;":
        "main.mesa:3:1 leaf",
      "{ a: INT; GOTO out EXITS out => ‸a ← 1 }": "main.mesa:2:3 a",
    });
  });

  test("what another module declares is found by path, by type and by object notation", () => {
    checkDefinitions(client, {
      "s: Stack.Ref; Stack.‸Push[s, 1]": "Stack.mesa:7:3 Push",
      "s: ‸Stack.Ref;": "Stack.mesa:1:1 Stack",
      "OPEN S: Stack; n: INT = S.‸limit;": "Stack.mesa:10:3 limit",
      "s: Stack.Ref; [] ← s.Pop[‸oldest]": "Stack.mesa:4:18 oldest",
      "s: Stack.Ref; [] ← Stack.Pop[s, $‸oldest]": "Stack.mesa:4:18 oldest",
      "V: Stack.Visitor = { ‸stop ← item > 0 };": "Stack.mesa:5:45 stop",
      "[] ← Stack.Pop[NIL ! Stack.Empty => ‸stack ← NIL]": "Stack.mesa:6:17 stack",
    });
  });

  test("a DIRECTORY entry may rename a module or name its file, in any case", () => {
    for (const entry of ["S: TYPE Stack", 'S: FROM "<Top>stack.bcd"']) {
      const fixture = client("n: INT = S.‸limit;", `DIRECTORY ${entry};\nMain: PROGRAM`);
      assert.equal(open(fixture).definition(), "Stack.mesa:10:3 limit");
    }
  });

  test("an opaque type is open in the module that exports it, and nowhere else", () => {
    const own = stackImpl.replace("stack: REF Rep", "stack: Ref");
    checkDiagnostics({ "StackImpl.mesa": own, "Stack.mesa": stack }, []);
    assert.deepEqual(open(client("s: Stack.Ref; s.items ← NIL")).codes(), ["undefined-name"]);
  });

  test("an undefined name is an error, with the likely spelling", () => {
    const editor = open(program("count: INT; coutn ← 1"));
    assert.deepEqual(editor.diagnostics(), [
      "main.mesa:2:13 coutn: error undefined-name: 'coutn' is not declared; did you mean 'count'?",
    ]);
    assert.equal(editor.fixed("Change to 'count'"), program("count: INT; count ← 1"));
    assert.match(
      open(client("Stack.Psh[]")).diagnostics()[0],
      /error undefined-name: Stack does not declare 'Psh'; did you mean 'Push'/,
    );
    assert.deepEqual(open(program("a, b: INT; a: BOOL; GOTO nowhere")).codes(), [
      "undefined-name",
      "duplicate-name",
    ]);
  });

  test("nothing is undefined that a module which is not at hand could define", () => {
    const using = (body) => `DIRECTORY Far, Near USING [a];\nMain: PROGRAM IMPORTS Far = BEGIN ${body} END.`;
    for (const body of [
      "Far.P[red, key: [x: leaf[1]]].field ← 1",
      "OPEN Far; any ← 1",
      "P: Far.Proc = { result ← 1 };",
      "OPEN Near; a[]",
    ]) {
      checkDiagnostics(using(body), []);
    }
    assert.deepEqual(open(using("OPEN Near; b[]")).codes(), ["undefined-name"]);
  });

  test("in a file from the archive, a mismatch with another module is only a warning", () => {
    const dated = (body) =>
      client(body, "-- Edited on May 6, 1985\nDIRECTORY Stack;\nMain: PROGRAM IMPORTS Stack");
    assert.match(open(dated("Stack.Clear[]")).diagnostics()[0], /warning undefined-name/);
    assert.match(open(dated("clear ← 1")).diagnostics()[0], /error undefined-name/);
  });

  test("USING, IMPORTS and the DIRECTORY are checked and mended", () => {
    const mended = (header, body, title) => open(client(body, header)).fixed(title).split(" = BEGIN")[0];
    const listed = "DIRECTORY Stack USING [Empty, Ref];\nMain: PROGRAM IMPORTS Stack";
    for (const body of ["Stack.Push[NIL, 1]", "OPEN Stack; Push[NIL, 1]", "s: Stack.Ref; s.Push[1]"]) {
      assert.equal(
        mended(listed, body, "Add 'Push' to the USING list of Stack"),
        listed.replace("Ref", "Push, Ref"),
      );
    }
    const plain = "DIRECTORY Stack;\nMain: PROGRAM";
    assert.equal(mended(plain, "Stack.Push[NIL, 1]", "Add 'Stack' to IMPORTS"), `${plain} IMPORTS Stack`);
    const addition = "Add 'Stack' to the DIRECTORY";
    assert.equal(mended("Main: PROGRAM", "s: Stack.Ref;", addition), "DIRECTORY\n  Stack;\n\nMain: PROGRAM");
    assert.equal(
      mended("DIRECTORY\n\tIO;\nMain: PROGRAM", "s: Stack.Ref;", addition),
      "DIRECTORY\n\tIO,\n\tStack;\nMain: PROGRAM",
    );
    checkDiagnostics(client("n: INT = Stack.limit;", plain), []);
  });

  test("our own library stands in for a module that is not at hand, and forbids a file of the archive nothing", () => {
    const using = (body) => `DIRECTORY Console, Rope;\nMain: PROGRAM IMPORTS Console, Rope = { ${body} }.`;
    assert.match(open(using("Console.‸PutInt[1]")).hover(), /^PutInt: PROC/);
    checkDiagnostics(`-- May 6, 1985\n${using("r: Rope.ROPE; [] ← Rope.Balance[r]; [] ← r.Balance[]")}`, []);
  });

  test("a private name needs SHARES", () => {
    assert.deepEqual(open(client("n: INT = Stack.secret;")).codes(), ["private-name"]);
    checkDiagnostics(client("n: INT = Stack.secret;", "DIRECTORY Stack;\nMain: PROGRAM SHARES Stack"), []);
  });

  test("cycles and long chains of types and modules come to an end", () => {
    checkDiagnostics(program("A: TYPE = B; B: TYPE = A; R: TYPE = REF R; a: A; r: R; a.x ← r↑↑"), [
      "main.mesa:2:1 A: warning cannot-compile: 'A' is defined in terms of itself",
    ]);
    const chain = Array.from({ length: 5000 }, (_, index) => `T${index}: TYPE = T${index + 1};`).join("\n");
    checkDiagnostics(program(`${chain} T5000: TYPE = INT;`), []);
    const opening = (own, other) =>
      `DIRECTORY ${other}; ${own}: DEFINITIONS = { OPEN ${other}; In${own}: TYPE = In${other} }.`;
    checkDiagnostics({ "A.mesa": opening("A", "B"), "B.mesa": opening("B", "A") }, []);
  });
});
