import assert from "node:assert/strict";
import { board } from "../../board/language";
import { edit, survivesTyping } from "../support/editor";

const text = `{
  "parts": {
    "chip": { "kind": "circuit", "netlist": "chip.thy", "hold": { "redy": 1 } },
    "rom": { "kind": "rom", "on": "ch‸ip", "address": "a", "data": "b" }
  },
  "wires": [{ "from": "chip.a", "to": "chip.b" }]
}`;
const fixture = { "main.board.json": text, "chip.thy": "circuit = { a, b, ready: node; };" };

suite("a board in the editor", () => {
  test("has an outline, links to its files, and a fix for a misspelled pin", () => {
    assert.match(String(edit(board, fixture).outline()), /chip[^]*rom/);
    assert.deepEqual(edit(board, fixture).links(), ["chip.thy -> chip.thy"]);
    const atThePin = { ...fixture, "main.board.json": text.replace("‸", "").replace("redy", "re‸dy") };
    assert.deepEqual(edit(board, atThePin).fixes(), ["Change to 'ready'"]);
  });

  test("renames a part wherever it is named", async () => {
    const renamed = (await edit(board, fixture).rename("cpu"))["main.board.json"];
    assert.deepEqual([renamed.match(/"cpu/g).length, renamed.match(/chip/g).length], [4, 1]);
  });

  test("survives being typed", () => survivesTyping(board, text.replace("‸", ""), 3));
});
