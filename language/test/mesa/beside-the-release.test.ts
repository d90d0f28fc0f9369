// The editor must find what the compiler will.
import assert from "node:assert/strict";
import { decode } from "../../source/decode";
import { open } from "./support";

const release = {
  "release/Rope/Rope.mesa":
    "-- May 6, 1985\nRope: DEFINITIONS = BEGIN ROPE: TYPE = REF TEXT; Rare: PROC [r: ROPE]; END.",
  "release/IO/IO.mesa":
    "-- May 6, 1985\nDIRECTORY Rope; IO: DEFINITIONS = BEGIN Put: PROC [r: Rope.ROPE]; END.",
};
const user = (uses = "Rope") => `DIRECTORY ${uses}; Main: PROGRAM IMPORTS Rope = BEGIN Rope.‸Rare[NIL]; END.`;

suite("Mesa beside the release", () => {
  test("a program that runs here is checked against our Rope", () => {
    assert.deepEqual(open({ ...release, "mine/Main.mesa": user() }).codes(), ["undefined-name"]);
    assert.deepEqual(open({ ...release, "release/IO/Main.mesa": user() }).codes(), ["undefined-name"]);
  });

  test("a file of the archive, and a program that needs the release, have its Rope", () => {
    for (const text of [`-- May 6, 1985\n${user()}`, user("IO, Rope")])
      assert.match(open({ ...release, "other/Main.mesa": text }).definition(), /^Rope.mesa:2:/);
  });

  test("a procedure that should be exported is told that it lacks PUBLIC", () => {
    const exporter = (name, access) =>
      `DIRECTORY S; ${name}: PROGRAM EXPORTS S = BEGIN Go:${access} PROC = {}; END.`;
    const files = { "A.mesa": exporter("A", ""), "S.mesa": "S: DEFINITIONS = BEGIN Go: PROC; END." };
    assert.deepEqual(open(files).codes(), ["not-public"]);
    assert.equal(open(files).fixed("Make it PUBLIC"), exporter("A", " PUBLIC"));
    assert.deepEqual(open({ ...files, "B.mesa": exporter("B", " PUBLIC") }).codes(), []);
  });

  test("Bravo's trailers are no part of the text", () => {
    const bytes = Buffer.from(
      "-- Old.mesa\x1az100\\b3B\rOld: DEFINITIONS =\x1ae6\\f1 4f0\rBEGIN END.\x1a\\i\r",
    );
    assert.equal(decode(bytes), "-- Old.mesa\rOld: DEFINITIONS =\rBEGIN END.\r");
    assert.equal(decode(Buffer.from("a\x1ab\n"), "typed.input"), "a\x1ab\n");
  });
});
