import assert from "node:assert/strict";
import { textOf } from "../../source/source-file";
import { read, sound } from "./support";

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
    ['"netlist"', '"netlst": 1, "netlist"', '"netlst"', /means nothing here; did you mean 'netlist'/],
    ['"disk"', '"constructor"', '"constructor"', /cannot be a key/],
    ['"main.dragon"', '"main.dragon", "processors": 17', "17", /'processors' should be at most 16, not 17/],
    ['"main.dragon"', "[]", '"program"', /should be a text in quotes, not a list/],
    ["[0, 1]", "[]", '"clock"', /should not be empty/],
    ['"wires": [', '"wires" [', "[", /not JSON: colon expected/],
  ];
  for (const [from, to, marked, pattern] of mistakes) {
    test(`${to || "leaving out the program"} is reported once, at its place`, () => {
      const { board, diagnostics } = read(sound.replace(from, to));
      assert.deepEqual([board, diagnostics.map(({ span }) => textOf(span))], [undefined, [marked]]);
      assert.match(diagnostics[0].message, pattern);
    });
  }

  test("nesting and length have limits", () => {
    assert.match(read("[".repeat(100_000)).diagnostics[0].message, /nested far too deeply/);
    assert.match(read(sound.padEnd(300_000)).diagnostics[0].message, /at most 250,000 characters/);
  });

  test("a Dragon needs something to run", () => {
    const parts = { cpu: { kind: "dragon", program: "empty.dragon" } };
    assert.equal(read(JSON.stringify({ parts })).diagnostics[0].code, "empty-program");
  });

  test("takes a circuit's settings as a run does", () => {
    const { board } = read(
      sound.replace('"hold": { "write"', '"settings": { "initialLevel": "any" }, "hold": { "write"'),
    );
    assert.equal(board.circuits[1].settings.initialLevel, "any");
  });

  test("of a word that a Dragon's contents give twice, the later counts, however many runs there are", () => {
    const text = sound.replace("table.bin", "big.hex").replace('"0x8000"', '"0x100000"');
    const { segments } = read(text, { "/big.hex": "@1 5 6 @0 1 2" }).board.dragon.image;
    assert.deepEqual([...segments.at(-1).bytes], [0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 6]);
    const scattered = Array.from({ length: 200_000 }, (_, index) => `@${(2 * index).toString(16)} 1\n`).join(
      "",
    );
    assert.equal(read(text, { "/big.hex": scattered }).board.dragon.image.segments.length, 200_002);
  });

  const doubts = [
    [
      '"other": {',
      '"idle": { "kind": "circuit", "netlist": "chip.thy", "hold": { "clock": 0 } }, "other": {',
      '"idle"',
      /nothing is joined/,
    ],
    ['"write": 0, "clock": 0', '"write": 0', '"other"', /nothing drives 'clock'/],
    [
      '"hold": { "address{3:0}": 0 }',
      '"hold": { "address{3:2}": 0 }',
      '"chip"',
      /nothing drives 'address1', 'address0'/,
    ],
    ["[0, 1]", "[1]", '"phases"', /never changes/],
    ['"write": 0,', '"write": 0, "Gnd": 1,', "1", /names a supply/],
    ['"write": "write"', '"write": "write write"', '"write write"', /one pin twice/],
    ['"clock": 0 }', '"clock": 0 }, "reset": [{ "set": { "write": 1 } }]', "1", /in 'hold' too/],
    ['"registers": [', '"registers": [{ "address": 50 }, ', "{", /has no pins/],
    [', "contents": "table.hex"', "", '"high"', /no 'contents'/],
    ['"0x8000"', '"0x40810"', '"0x40810"', /read-only, 0x40800 to 0x40BFF, and so also what is at 0x40800/],
    ['"on": "cpu"', '"on": "cpu", "inDoubt": 0', "0", /never in doubt/],
    ["main.dragon", "stray.dragon", "IOD 41, 0", /nothing at IO address 41 \(0x29\), so this reads 0/],
  ];
  for (const [from, to, marked, pattern] of doubts) {
    test(`${to || "leaving out a ROM's contents"} is read, with one warning`, () => {
      const { board, diagnostics } = read(sound.replace(from, to));
      assert.deepEqual([board !== undefined, diagnostics.map(({ span }) => textOf(span))], [true, [marked]]);
      assert.match(diagnostics[0].message, pattern);
    });
  }
});
