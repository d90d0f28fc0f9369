import assert from "node:assert/strict";
import { edit, survivesTyping } from "../support/editor";
import { toy } from "./toy";

suite("features that every language gets", () => {
  const files = {
    "main.toy": "import lib.toy\nuse clo‸ck",
    "lib.toy": "def clock\nuse clock",
    "other.toy": "def clock",
  };

  test("definition and hover cross files", () => {
    assert.equal(edit(toy, files).definition(), "lib.toy:1:5 clock");
    assert.equal(edit(toy, files).hover(), "def clock");
  });

  test("definition follows a link", () => {
    assert.equal(edit(toy, { "main.toy": "import li‸b.toy", "lib.toy": "" }).definition(), "lib.toy:1:1");
  });

  test("references leave out another thing of the same name", async () => {
    const expected = ["lib.toy:1:5 clock", "lib.toy:2:5 clock", "main.toy:2:5 clock"];
    assert.deepEqual(await edit(toy, files).references(), expected);
  });

  test("rename changes every file, or refuses a name that cannot be written", async () => {
    assert.deepEqual(await edit(toy, files).rename("phi"), {
      "main.toy": "import lib.toy\nuse phi",
      "lib.toy": "def phi\nuse phi",
    });
    await assert.rejects(edit(toy, files).rename("a b"), /'a b' cannot be a name/);
  });

  test("a diagnostic's fix is offered", () => {
    assert.equal(edit(toy, "def clock\nuse cl‸ok").fixed("Change to 'clock'"), "def clock\nuse clock");
  });

  test("a file of another kind with the same ending is left alone", () => {
    assert.deepEqual(edit(toy, "@echo off\nuse x").diagnostics(), []);
  });

  test("a huge file is not analysed, and says so", () => {
    const text = "def a\nuse b\n".padEnd(4_000_000);
    assert.deepEqual(edit(toy, text).codes(), ["unknown-name"]);
    assert.deepEqual(edit(toy, `${text} `).codes(), ["too-large-to-edit"]);
  });

  test("half-typed text breaks nothing", () => survivesTyping(toy, "import main.toy\ndef a\nuse a"));
});
