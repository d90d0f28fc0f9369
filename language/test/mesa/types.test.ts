import assert from "node:assert/strict";
import { mesa } from "../../mesa/language";
import { edit } from "../support/editor";

const program = (
  body,
  head = "",
) => `${head}DIRECTORY Console, Rope; Main: CEDAR PROGRAM IMPORTS Console, Rope = BEGIN
  Point: TYPE = RECORD [x, y: INT]; Handle: TYPE = REF Point; size: NAT = 4 * 8; h: Handle; list: LIST OF Handle;
  ${body}
END.`;

const diagnosticsOf = (fixture) =>
  edit(mesa, fixture)
    .diagnostics()
    .map((line) => line.replace(/^\S+ /, ""));
const hoverOn = (body) => edit(mesa, program(body)).hover();

suite("Mesa: types in the editor", () => {
  test("type errors", () => {
    assert.deepEqual(
      diagnosticsOf(program('h.x ← TRUE; Console.PutInt["one"]; IF list THEN h ← list.first')),
      [
        "TRUE: error type-error: this has the type BOOL, but INT is wanted here",
        '"one": error type-error: this has the type ROPE, but INT is wanted here',
        "list: error type-error: this has the type LIST OF Handle, but BOOL is wanted here",
      ],
    );
  });

  test("what the compiler leaves out is no error in a file that is only being read", () => {
    const body =
      "r: REAL ← 1.5 * h.x; c: CONDITION; Work: ENTRY PROC = {WAIT c}; z: ZONE; h ← z.NEW[Point]; [] ← FORK Work[]; h.x ← size / r";
    assert.deepEqual(diagnosticsOf(program(body)), []);
  });

  test("a file of the archive may have been written against other interfaces, so it gets warnings", () => {
    assert.deepEqual(diagnosticsOf(program("h ← 1", "-- Last edited May 6, 1985\n")), [
      "1: warning type-error: this has the type INT, but Handle is wanted here",
    ]);
  });

  test("our Console takes the ropes of a workspace that has a Rope of its own", () => {
    const files = {
      "Main.mesa": program("r: Rope.ROPE; Console.PutRope[r]"),
      "Rope.mesa": "Rope: DEFINITIONS = {ROPE: TYPE = REF RopeRep; RopeRep: TYPE = RECORD [size: INT]}.",
    };
    assert.deepEqual(diagnosticsOf(files), []);
  });

  test("an interface that has lost its header does not stop its exporter from being checked", () => {
    const files = {
      "Impl.mesa": "DIRECTORY Stack; Impl: PROGRAM EXPORTS Stack = {Pop: PUBLIC PROC = {}}.",
      "Stack.mesa": "Pop: PROC;",
    };
    assert.deepEqual(diagnosticsOf(files), []);
  });

  test("nothing is concluded from an interface that is not at hand", () => {
    assert.deepEqual(
      diagnosticsOf(
        "DIRECTORY IO; M: PROGRAM IMPORTS IO = {s: IO.STREAM ← IO.Open[1, 'a]; n: INT ← s.Get[] + 1; IF s THEN n ← IO.x}.",
      ),
      [],
    );
  });

  test("a hover says what a type comes to, and what a constant does", () => {
    assert.match(
      hoverOn("‸h.x ← 1"),
      /h: Handle\n+Handle is REF Point\.\n+Point is RECORD \[x: INT, y: INT\]\.$/,
    );
    assert.match(hoverOn("h.x ← ‸size"), /Its value is 32\./);
    assert.match(hoverOn("h ← list.rest.‸first"), /^first: Handle\n/);
  });

  test("fields are completed through references, lists and results", () => {
    const completed = (body) => edit(mesa, program(body)).completions();
    assert.deepEqual(completed("list.rest.first.‸"), ["x", "y"]);
    assert.deepEqual(
      completed("Make: PROC RETURNS [Handle] = {RETURN[h]}; h.x ← NARROW[Make[], Handle]↑.‸"),
      ["x", "y"],
    );
  });
});
