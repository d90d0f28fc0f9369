import assert from "node:assert/strict";
import fc from "fast-check";
import { readBoard } from "../../board/read";
import { Diagnostics } from "../../source/diagnostics";
import { memoryFiles } from "../../source/file-system";
import { Loader } from "../../source/loader";
import { textOf } from "../../source/source-file";
import { mutationsOf } from "../support/mutate";
import { holds } from "../support/property";

const files = {
  "/chip.thy":
    "circuit = { address{3:0}, data{7:0}, clock, write, ready: node; pull: ETran[clock, ready, Gnd]; };",
  "/main.dragon": "HALT",
  "/table.hex": "1 2 3",
  "/table.bin": Uint8Array.of(1, 2, 3, 4),
};

const sound = `{ // A comment.
  "parts": {
    "cpu": { "kind": "dragon", "program": "main.dragon" },
    "chip": {
      "kind": "circuit", "netlist": "chip.thy",
      "clock": { "phases": { "clock": [0, 1] } },
      "registers": [{ "address": 40, "write": "write", "read": "data{7:0}" }]
    },
    "other": { "kind": "circuit", "netlist": "chip.thy", "hold": { "write": 0 } },
    "low": { "kind": "ram", "on": "chip", "address": "address{3:0}", "data": "data{7:0}", "write": "!write", "last": 7 },
    "high": { "kind": "rom", "on": "chip", "address": "address{3:0}", "data": "data{7:0}", "first": "0x8", "contents": "table.hex" },
    "table": { "kind": "rom", "on": "cpu", "first": "0x8000", "contents": "table.bin" },
    "disk": { "kind": "alpine" },
  },
  "wires": [{ "from": "chip.address{3:0}", "to": "other.address{3:0}" }]
}`;

function read(text) {
  const [loader, diagnostics] = [
    new Loader(memoryFiles({ ...files, "/x.board.json": text })),
    new Diagnostics(),
  ];
  return {
    board: readBoard(loader.require("/x.board.json"), loader, diagnostics),
    diagnostics: diagnostics.all,
  };
}

suite("reading a board", () => {
  test("finds every pin, and puts each memory's contents at its addresses", () => {
    const { board, diagnostics } = read(sound);
    assert.deepEqual(diagnostics, []);
    assert.deepEqual(board.circuits[0].netlist.cells[1].contents, [
      { address: 8, words: Uint32Array.of(1, 2, 3) },
    ]);
    assert.deepEqual(board.dragon.image.segments[0], { address: 0x20000, bytes: Uint8Array.of(1, 2, 3, 4) });
    assert.deepEqual([board.dragon.image.readOnlyPages, board.circuits[0].socket.stepPs], [[32], 500_000]);
  });

  const mistakes = [
    ['"read": "data{7:0}"', '"read": "redy"', "redy", /no node or vector 'redy'; did you mean 'ready'/],
    ['"clock": [0', '"clok": [0', "clok", /did you mean 'clock'/],
    [
      "other.address{3:0}",
      "other.data{7:0}",
      '"other.data{7:0}"',
      /has 8 bits, but 'chip.address\{3:0\}' has 4 bits/,
    ],
    ['"!write"', '"data{1:0}"', '"data{1:0}"', /has 2 bits, but a memory's write has 1 bit/],
    ['"write": 0', '"write": 2', "2", /2 does not fit in 1 bit/],
    ['"0x8"', '"0x7"', '"0x7"', /'high' \(0x7 to 0xF\) overlaps 'low' \(0x0 to 0x7\)/],
    ['"address": 40', '"address": 17', "17", /overlaps the Dragon's own devices/],
    [
      '"kind": "alpine"',
      '"kind": "alpine", "address": 33',
      "33",
      /'disk' \(0x21 to 0x28\) overlaps a register of 'chip' \(0x28\)/,
    ],
    ['"0x8000"', '"0x40800"', '"0x40800"', /overlaps the program/],
    ['"0x8"', '"0xE"', '"table.hex"', /do not fit between 0xE and 0xF/],
    ['"hold": { "write"', '"hold": { "address0"', '"other.address{3:0}"', /line 9 drives/],
    ['"on": "cpu"', '"on": "cpy"', '"cpy"', /did you mean 'cpu'/],
    ['"main.dragon"', '"gone.dragon"', '"gone.dragon"', /no such file/],
    ['"hold"', '"held"', '"held"', /'held' means nothing here/],
    ['"kind": "alpine"', '"kind": "tape"', '"tape"', /'kind' should be .*"alpine".*, not "tape"/],
    [', "program": "main.dragon"', "", '"cpu"', /'program' is missing/],
    ['"other": {', '"chip": {', '"chip"', /given twice/],
    ['"wires": [', '"wires" [', "[", /not JSON: colon expected/],
  ];
  for (const [from, to, marked, pattern] of mistakes) {
    test(`${to || "leaving out the program"} is reported once, at its place`, () => {
      const { board, diagnostics } = read(sound.replace(from, to));
      assert.deepEqual([board, diagnostics.map(({ span }) => textOf(span))], [undefined, [marked]]);
      assert.match(diagnostics[0].message, pattern);
    });
  }

  test("a mutated file is read or refused, and nesting has a limit", () => {
    holds(
      fc.property(mutationsOf(sound), (text) => {
        const { board, diagnostics } = read(text);
        assert.equal(
          board === undefined,
          diagnostics.some(({ severity }) => severity === "error"),
        );
      }),
      300,
    );
    assert.match(read("[".repeat(100_000)).diagnostics[0].message, /nested far too deeply/);
  });
});
