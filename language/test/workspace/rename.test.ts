import assert from "node:assert/strict";
import { languages } from "../../languages";
import { edit } from "../support/editor";
import { toy } from "./toy";

const program = (body) => `Main: PROGRAM = BEGIN\n${body}\nEND.\n`;

/** In each, the name at the cursor may become `free`, and may not become `taken`. */
const clashes = {
  "two nodes of a netlist would be joined": { "a.sim": "n ‸in taken GND 2 4\n" },
  "the same, though the case differs": { "a.sim": "n ‸in TAKEN GND 2 4\n" },
  "two nodes of a subcircuit would be joined": {
    "a.spice": ".subckt inv ‸in taken\nM1 taken in 0 0 nmos\n.ends\n",
  },
  "a Thyme node would be declared twice": { "a.thy": "circuit = { ‸in, taken: node; };" },
  "a Thyme node would hide an outer one": {
    "a.thy": "taken: node;\ncircuit = { ‸in: node; t: ETran[in, taken, Gnd]; };",
  },
  "a vector would have a node's name": {
    "a.sim": "n in taken GND 2 4\n",
    "a.cmd": "vector ‸v in\nset v 1\nassert taken 0\n",
  },
  "a label would be defined twice": { "a.dragon": "‸loop: J taken\ntaken: J loop\n" },
  "a Mesa variable would be declared twice": { "Main.mesa": program("‸a: INT;\ntaken: INT;") },
  "a Mesa variable would be hidden by an inner one": {
    "Main.mesa": program("‸a: INT ← 0;\nP: PROC = { taken: INT ← 1; taken ← a };"),
  },
  "two files of a workload would be one": {
    "a.alpine": "begin T\ncreate T ‸books 1\ncreate T taken 1\ncommit T\n",
  },
};

suite("rename", () => {
  for (const [title, files] of Object.entries(clashes)) {
    test(`is refused if ${title}`, async () => {
      assert.match(Object.values(await edit(languages, files).rename("free")).join(), /free/);
      await assert.rejects(edit(languages, files).rename("taken"), /cannot become 'taken': .*\.\w+:\d/i);
    });
  }

  test("says where the name is taken", async () => {
    await assert.rejects(edit(toy, "def a\ndef ‸b\nuse b").rename("a"), {
      message: "'b' cannot become 'a': that name is taken, at main.toy:1.",
    });
  });

  test("looks at files that it would not change", async () => {
    const files = { "a.toy": "def ‸a", "b.toy": "def b", "c.toy": "import a.toy\nimport b.toy\nuse b" };
    const { workspace, rename } = edit(toy, files);
    for (const path of workspace.paths) assert.deepEqual(workspace.document(path).diagnostics, []);
    await assert.rejects(rename("b"), /taken, at b.toy:1/);
  });

  test("takes a name that is used only in another scope", async () => {
    const text = program("P: PROC = { ‸a: INT ← 1 };\nQ: PROC = { b: INT ← 1 };");
    const renamed = await edit(languages, { "Main.mesa": text }).rename("b");
    assert.deepEqual(renamed, { "Main.mesa": text.replace("‸a", "b") });
  });

  test("may make a declaration fit its uses, in a file that has other errors", async () => {
    assert.deepEqual(await edit(toy, "def ‸clok\nuse clock\nuse other").rename("clock"), {
      "main.toy": "def clock\nuse clock\nuse other",
    });
  });

  test("is refused if it would miss a use or the declaration", async () => {
    const files = (text) => ({ "a.dragon": `${text}\n.include "b.inc"\n`, "b.inc": "there: J here\n" });
    await assert.rejects(edit(languages, files("‸here: J there")).rename("x"), /used at b.inc:1/);
    await assert.rejects(edit(languages, files("here: J ‸there")).rename("x"), /declared at b.inc:1/);
  });
});
