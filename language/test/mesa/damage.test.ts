import assert from "node:assert/strict";
import { open, sample } from "./support";

const repair = "Repair this damaged copy";

const flattened = `Queue.mesa
Copyright 1985, the queue's authors.
Queue:
CEDAR
DEFINITIONS = BEGIN
Types
Rep:
TYPE =
RECORD [
name: Rope.
ROPENIL,
Whether the "door is open, it's said
open: BOOLTRUE,
count: INT\u{21900}
];
Add: PROC [queue: REF Rep];
Adds one.
`;

const repaired = `-- Queue.mesa
-- Copyright 1985, the queue's authors.
DIRECTORY Rope;
Queue: CEDAR DEFINITIONS = BEGIN
  -- Types
  Rep: TYPE = RECORD [
    name: Rope.ROPE ← NIL,
    -- Whether the "door is open, it's said
    open: BOOL ← TRUE,
    count: INT ← 0
    ];
  Add: PROC [queue: REF Rep];
  -- Adds one.

  END.
`;

suite("damaged copies of Mesa", () => {
  test("a flattened copy gets one note, an outline and navigation", () => {
    const editor = open(flattened.replace("REF Rep", "REF ‸Rep"));
    assert.deepEqual(editor.diagnostics(), [
      "main.mesa:1:1 Queue.mesa: info damaged-copy: this looks like a damaged copy: its indentation is lost, " +
        "5 comments have no '--', 3 arrows are lost, its DIRECTORY is missing and its end is missing",
    ]);
    assert.equal(
      editor.outline().join("|"),
      "module Queue|  type Rep|    field name|    field open|    field count|  function Add",
    );
    assert.equal(editor.definition(), "main.mesa:7:1 Rep");
  });

  test("its repair is a sound module", () => {
    assert.equal(open(flattened).fixed(repair), repaired);
    assert.deepEqual(open(repaired).diagnostics(), []);
  });

  test("a real mistake in it is still reported", () => {
    assert.deepEqual(open(flattened.replace("REF Rep]", "REF Rep")).codes(), ["damaged-copy", "syntax"]);
  });

  test("a copy on one line gets its line ends back", () => {
    const lines = [
      "-- A queue of things, for all who have to wait their turn.",
      "Queue: DEFINITIONS = BEGIN",
      "  size: INT = 10 -- slots",
      "  + 1; -- Note: one is spare; to use it, declare:",
      "  -- spare: ARRAY [0..size) OF INT;",
      "  Rep: TYPE = RECORD [first: INT, -- the oldest",
      "    last: INT];",
      "  END.",
    ];
    const editor = open(
      lines
        .map((line) => line.trim())
        .join(" ")
        .replace("slots", "slots --"),
    );
    assert.deepEqual(editor.codes(), ["damaged-copy"]);
    assert.equal(editor.fixed(repair), `${lines.join("\n")}\n`);
  });

  test("a slip in a sound file is not explained away, even if the file has no indentation", () => {
    for (const text of [sample, sample.replace(/^ +/gm, "")]) {
      assert.equal(
        open(text.replace("Failed: ERROR", "this is not any code\nFailed: ERROR")).codes()[0],
        "syntax",
      );
    }
  });

  test("prose gets one note", () => {
    assert.deepEqual(
      open("Package: Queue\nThis package keeps things in order.\nAsk its author for more of them.\n").codes(),
      ["not-mesa"],
    );
  });
});
