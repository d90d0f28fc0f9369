// The counts were worked out by hand from the specification's cycle model. Each program begins at 0x101020, the
// start of a cache line. Its first fetch takes 1 + 3 + 4 + 4 = 12 cycles, and leaves the bus busy until cycle 14.
import assert from "node:assert/strict";
import { Cache } from "../../machines/dragon/timing/cache";
import { exampleText, run } from "./support";

function counts(text, expected) {
  const { timing } = run(`.org 0x101020; ${text}`, { timing: true });
  assert.deepEqual(
    Object.fromEntries(Object.keys(expected).map((name) => [name, timing[name]])),
    expected,
    text,
  );
}

suite("the Dragon's cycle model", () => {
  test("a miss waits for the bus, and costs more for a dirty victim or a new page", () => {
    const bus = { busFree: 0 };
    const cache = new Cache(2, bus);
    const accesses = [
      [0, 0, true, 3 + 4 + 4],
      [3, 11, false, 0],
      [4, 12, false, 2 + 3 + 4],
      [1024, 100, false, 3 + 4 + 6 + 4],
      [8, 200, false, 3 + 4],
      [4, 300, false, 3 + 4],
    ];
    for (const [address, now, isStore, rejects] of accesses)
      assert.equal(cache.access(address, now, isStore), rejects);
    assert.equal(bus.busFree, 310);
    assert.deepEqual(
      { ...cache.counters },
      { probes: 6, misses: 5, mapMisses: 2, dirtyWrites: 1, rejectCycles: 51 },
    );
  });

  test("straight code runs at a cycle an instruction, once it is being read ahead", () => {
    counts("J1", { cycles: 13, fetchCycles: 12, instructions: 1, instructionBytes: 1 });
    counts("J1; J1; J1; J1; J1; J1; J1; J1", { cycles: 20, fetchCycles: 12 });
    counts("J5", { cycles: 14, fetchCycles: 13, instructionBytes: 5 });
  });

  test("a jump costs a refill, and a wrong prediction three cycles more", () => {
    counts("JB 3; J1; J1", { cycles: 15 });
    counts("RJEBJ CONSTANT 0, CONSTANT 0, 4; J1; J1", { cycles: 15, mispredictions: 0 });
    counts("RJEB CONSTANT 0, CONSTANT 0, 4; J1; J1", { cycles: 18, mispredictions: 1 });
    counts("RJNEB CONSTANT 0, CONSTANT 0, 4; J1", { cycles: 14, mispredictions: 0 });
    counts("RJNEBJ CONSTANT 0, CONSTANT 0, 4; J1", { cycles: 18, mispredictions: 1 });
  });

  test("slow instructions", () => {
    counts("ION 200, 0", { cycles: 16 });
    counts("SIP SLimit", { cycles: 16 });
    counts("SIP Field", { cycles: 13 });
    counts("LC1; JSR; J1", { cycles: 13 + 4 + 1 + 1 });
    counts("CST 0", { cycles: 12 + (2 + 11) + 3 });
  });

  test("a word that was just loaded comes a cycle late", () => {
    counts("LRI0 0; DUP", { cycles: 12 + (2 + 11) + 1 + 2, loadInterlockCycles: 1 });
    counts("LRI0 0; LC1", { cycles: 12 + (2 + 11) + 1 + 1, loadInterlockCycles: 0 });
  });

  test("a call, return or trap within three instructions of the last waits two cycles", () => {
    counts("LFC 3", { cycles: 15, callInterlockCycles: 2 });
    counts("J1; J1; J1; LFC 3", { callInterlockCycles: 0 });
    counts("J1; J1; J1; LFC 4; HALT; J1; J1; RETN", { callInterlockCycles: 2 });
    counts("J1; J1; J1; LFC 4; HALT; J1; J1; J1; RETN", { callInterlockCycles: 0 });
    counts("BC", { cycles: 12 + 4 + 2, instructions: 1 });
  });

  test("it changes no result, and its profile accounts for every cycle", () => {
    const text = exampleText("fibonacci", { wanted: 14 });
    const [plain, { timing, machine, ...timed }] = [run(text), run(text, { timing: true })];
    assert.deepEqual([timed.output, timed.stack, timed.moment], [plain.output, plain.stack, plain.moment]);
    assert.equal(
      timing.procedures.reduce((sum, { cycles }) => sum + cycles, 0),
      timing.cycles,
    );
    assert.equal(timing.procedures[0].name, "Fibonacci");
    assert.ok(timing.ifuStackOverflows > 0);
    const entry = text.split("\n").findLastIndex((line) => line.includes("ALS 0")) + 1;
    assert.equal(
      timing.lines.find(({ line, file }) => line === entry && file.endsWith("main.dragon")).steps,
      2 * 610 - 1,
    );
    assert.match(
      machine.summary().remarks.join("\n"),
      /\d+ cycles for \d+ instructions[^]*% +\d+ {2}Fibonacci/,
    );
  });
});
