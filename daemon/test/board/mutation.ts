import assert from "node:assert/strict";
import fc from "fast-check";
import { board as boardLanguage } from "../../../language/board/language";
import { files, read, sound } from "../../../language/test/board/support";
import { edit } from "../../../language/test/support/editor";
import { mutationsOf } from "../../../language/test/support/mutate";
import { holds } from "../../../language/test/support/property";
import { parse } from "jsonc-parser";
import { designOf, parseDesign } from "../../machines/board/design";
import { BoardMachine } from "../../machines/board/machine";
import { endOf } from "../../machines/point";

/** Gives the board, if there was no error. */
function readOrRefuse(text, others) {
  const { board, diagnostics } = read(text, others);
  const hasError = diagnostics.some(({ severity }) => severity === "error");
  assert.equal(board === undefined, hasError);
  for (const { message } of diagnostics) assert.doesNotMatch(message, /undefined|NaN|\[object|Invalid /);
  return board;
}

export function survivesDamagedText(runs) {
  const property = fc.property(mutationsOf(sound), (text) => {
    readOrRefuse(text);
    const { occurrences } = edit(boardLanguage, text).document;
    assert.ok(occurrences.every(({ span }) => span.start <= span.end));
  });
  holds(property, runs);
}

const keys =
  `kind on first last contents address data write read strobe enable inDoubt clock phases cycles megahertz hold reset
  set registers interrupt shadow processors settings powerFailsAtWrites seed longestTurn from to ready Vdd`.split(
    /\s+/,
  );
const values = [
  ...[
    undefined,
    null,
    true,
    0,
    1,
    2,
    -1,
    0.5,
    16,
    32,
    0.001,
    1e5,
    2 ** 30,
    2 ** 32 - 1,
    1e300,
    [],
    {},
    [1, 0, 1],
  ],
  ...[
    "",
    " ",
    "!",
    "0xFFFFFFFF",
    "0x3FFFFFFF",
    "ready",
    "!ready",
    "clock",
    "Gnd",
    "data{0:7}",
    "data{99999999:0}",
    "*",
  ],
  ...[
    "cpu",
    "chip",
    "other",
    "ram",
    "rom",
    "chip.ready",
    "other.clock",
    "other.",
    "/",
    ...Object.keys(files),
  ],
  ...[
    { ready: 1 },
    [{ set: { clock: 1 }, cycles: 2 }],
    { phases: { ready: [0, 1] } },
    [{ address: 64, strobe: "ready" }],
  ],
];

function containersIn(value) {
  return typeof value === "object" && value ? [value, ...Object.values(value).flatMap(containersIn)] : [];
}

/** Damage to the text seldom gets past JSON, so this changes values. */
export function survivesOddValues(runs) {
  const change = fc.tuple(
    fc.nat(),
    fc.nat(),
    fc.option(fc.constantFrom(...keys), { freq: 2 }),
    fc.constantFrom(...values),
  );
  let ran = 0;
  const property = fc.property(fc.array(change, { minLength: 1, maxLength: 2 }), (changes) => {
    const tree = parse(sound.replace("main.dragon", "stray.dragon"));
    for (const [which, where, newKey, value] of changes) {
      const containers = containersIn(tree);
      const container = containers[which % containers.length];
      const own = Object.keys(container);
      container[newKey ?? own[where % own.length] ?? 0] = structuredClone(value);
    }
    const board = readOrRefuse(JSON.stringify(tree));
    if (!board) return;
    const machine = new BoardMachine(parseDesign(designOf(board)), "reference");
    machine.run({ until: endOf(30) });
    machine.restore(machine.snapshot());
    ran++;
  });
  holds(property, runs);
  assert.ok(ran > runs / 50, `only ${ran} ran`);
}

const hexSamples = [
  "-- A table.\n@0 01 02, 0x03 ; three\n0004: a_b FF // more\n@2 7 # again\n",
  ":020000040000FA\n:03000000010203F7\n:020000020000FC\n:0100050009F1\n:00000001FF\n",
];

/** What is read lies within its memory, on a circuit and on a Dragon. */
export function survivesDamagedContents(runs) {
  const text = sound.replace("table.bin", "table.hex");
  const property = fc.property(fc.oneof(...hexSamples.map(mutationsOf)), (contents) => {
    const board = readOrRefuse(text, { "/table.hex": contents });
    for (const { address, words } of board?.circuits[0].netlist.cells[1].contents ?? [])
      assert.ok(address >= 8 && address + words.length <= 16 && words.every((word) => word < 256));
    const { segments = [] } = board?.dragon.image ?? {};
    segments
      .slice(1)
      .forEach(({ address }, index) =>
        assert.ok(address >= segments[index].address + segments[index].bytes.length),
      );
  });
  for (const sample of hexSamples) assert.ok(readOrRefuse(text, { "/table.hex": sample }));
  holds(property, runs);
}
