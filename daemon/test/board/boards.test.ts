import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import fc from "fast-check";
import { sharedFile } from "../../../language/test/support/outside";
import { holds, seed } from "../../../language/test/support/property";
import { Recording } from "../../disk/recording";
import { build } from "../../disk/build";
import { engines } from "../../machines/machine-kind";
import { questionFor, why } from "../../stream/queries/why";
import { finish } from "../../stream/timeline/task";
import { example, useSandbox } from "../support/sandbox";
import { boardOf, linksOf, timerBoard } from "./support";

const read = (path) => readFileSync(example(path), "utf8");

function finished(blueprint, options) {
  const recording = Recording.start(blueprint, options);
  recording.run();
  return recording;
}

suite("boards", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made));

  /** Runs an example, and sees its stream replay to the same digest on each engine. */
  function replayed(file, settings) {
    const record = sandbox.path("board.tgs");
    const recording = finished(build(example(file), { settings }), { record });
    recording.close();
    for (const engine of engines) {
      const { matched, parting } = Recording.open(record, { engine }).verify();
      assert.deepEqual([matched > 0, parting], [true, undefined]);
    }
    return recording;
  }

  test("the 6502 with a RAM, and no script, gives every field of its reference trace", function () {
    const [netlist, program, trace] = [".sim", "-program.hex", "-trace.tsv"].map((ending) =>
      readFileSync(sharedFile(this, `corpus/chips/6502${ending}`), "utf8"),
    );
    // It is the manual's own board.
    const text = /```jsonc\n(\/\/ 6502[^]*?)```/.exec(readFileSync(example("../docs/boards.md"), "utf8"))[1];
    const recording = Recording.start(
      boardOf({}, { "test.board.json": text, "6502.sim": netlist, "6502-program.hex": program }),
    );
    const [heading, ...rows] = trace
      .split("\n")
      .filter((line) => /^[^#]/.test(line))
      .map((line) => line.split("\t"));
    const settlesOfReset = 18;
    assert.equal(rows.length, 2000);
    rows.forEach((row, halfCycle) => {
      recording.run({ until: settlesOfReset + halfCycle + 1 });
      for (const [column, field] of heading.entries()) {
        if (column === 0 || row[column].includes("-")) continue;
        const { value } = recording.machine.inspector.evaluate(
          `cpu.${field === "pc" ? "{pch, pcl}" : field}`,
        );
        assert.equal(Number(value), parseInt(row[column], 16), `${field} at half-cycle ${halfCycle}`);
      }
    });
    assert.equal(recording.report().stop, "end");
  });

  test("the shadows agree with a Mesa program, and with random additions and field operations", () => {
    const text = "Every sum and every shift is done twice: by the Dragon, and by its transistors.";
    const [low, high] = [...Buffer.from(text)].reduce(
      ([low, high], code) => [(low + code) & 0xffff, (high + low + code) & 0xffff],
      [0, 0],
    );
    assert.equal(replayed("shadow/shadow.board.json").report().output, `${high * 65536 + low}\n`);

    const lines = fc
      .sample(
        fc.noBias(
          fc.tuple(
            fc.integer(),
            fc.integer(),
            fc.nat(0x1fff),
            fc.constantFrom("RUADD", "RUSUB", "RVSUB", "RFU"),
          ),
        ),
        { seed, numRuns: 120 },
      )
      .map(
        ([a, b, field, name]) =>
          `LC ${field}; SIP Field; LC ${a}; LC ${b}; ${name} Under, Under, PopTop; DIS`,
      );
    const files = Object.fromEntries(
      ["adder", "full-adder", "field-unit"].map((name) => [`${name}.thy`, read(`shadow/${name}.thy`)]),
    );
    const board = read("shadow/shadow.board.json").replace("Checksum.mesa", "random.dragon");
    const recording = finished(
      boardOf({}, { ...files, "test.board.json": board, "random.dragon": lines.join("\n") }),
    );
    assert.deepEqual([recording.report().stop, recording.report().failures], ["halt", []]);
    assert.ok(recording.events({ only: "field.result17" }).length > 10);
  });

  test("a wiring fault stops the run at the first instruction that it affects, and why leads back to the Mesa line", () => {
    const recording = replayed("shadow/miswired.board.json");
    const { stop, failures, moment } = recording.report();
    assert.deepEqual([stop, failures[0].line], ["fault", 12]);
    assert.match(failures[0].message, /lowest wrong bit is adder.sum13$/);

    const sound = Recording.start(build(example("shadow/shadow.board.json")));
    const differs = () => sound.machine.inspector.evaluate("adder.c12 != c13").holds;
    while (!differs()) sound.run({ until: sound.position.moment + 1 });
    assert.equal(sound.position.moment, moment);

    const links = [...linksOf(recording.why("adder.sum13"))];
    assert.ok(links.some(({ name }) => name === "adder.c12"));
    assert.ok(
      links.some(
        ({ name, place }) =>
          !name.startsWith("adder.") && /Checksum.mesa$/.test(place?.file) && place.line === 11,
      ),
    );
  });

  test("why speaks of gates and of Mesa's names, folds a loop, and leaves nothing bare at any limit", () => {
    const recording = finished(build(example("shadow/miswired.board.json")));
    const links = [...linksOf(recording.why("adder.sum13"))];
    const [{ how, place, causes }] = links;
    assert.deepEqual(
      [how, basename(place.file), place.line, causes.map(({ name }) => name)],
      ["driven high by the Xor bit13/whole", "full-adder.thy", 7, ["adder.c12", "adder.bit13/notPropagated"]],
    );
    const ofProcessor = links.filter(({ name }) => !name.startsWith("adder.")).map(({ name }) => name);
    assert.ok(ofProcessor.includes("cpu.low") && ofProcessor.includes("cpu.high"));
    assert.doesNotMatch(ofProcessor.join(" "), /Stack\[|Mem\[|Aux\[|base|a part of/);

    const folded = links.find((link) => link.folded && link.name === "cpu.low");
    const unfolded = finish(why(recording.timeline, questionFor(folded)));
    assert.deepEqual([unfolded.value, unfolded.causes[0].name], [folded.value, "cpu.low"]);

    for (const limit of [1, 5, 11, 12, 13, 14, 20])
      for (const link of linksOf(finish(why(recording.timeline, { name: "adder.sum13", limit }))))
        assert.ok(link.value !== "?" && link.how !== "" && (link.place || link.causes), JSON.stringify(link));
  });

  test("why shows a gate's inputs as they were at one time, and says when", () => {
    const files = {
      "gates.thy": read("shadow/gates.thy"),
      "top.thy": "!gates\ncircuit = { a, b, y, n: node; x: Xor[a, b, y, n]; };",
      "main.dragon": "LC 1; IOD 40, 1; LC 3; IOD 40, 1; LC 0; IOD 40, 1; HALT",
    };
    const chip = {
      kind: "circuit",
      netlist: "top.thy",
      registers: [{ address: 40, write: "a b", read: "y" }],
    };
    const recording = finished(
      boardOf({ parts: { cpu: { kind: "dragon", program: "main.dragon" }, chip } }, files),
    );
    const { how, causes } = recording.why("chip.y");
    assert.match(how, /^driven low by the Xor x, and still so at moment \d+$/);
    assert.deepEqual(causes.map(({ name, value }) => `${name} = ${value}`).sort(), [
      "chip.a = 0",
      "chip.b = 0",
    ]);
  });

  test("why finds the write to a Mesa global, whichever processor made it", () => {
    const program = `DIRECTORY Dragon;
Main: CEDAR PROGRAM IMPORTS Dragon = BEGIN
last: INT;
IF Dragon.ReadIO[20] = 1 THEN {THROUGH [0..500) DO ENDLOOP; last ← 7};
END.`;
    const cpu = { kind: "dragon", program: "Main.mesa", processors: 2 };
    const { name, value, place } = finished(boardOf({ parts: { cpu } }, { "Main.mesa": program })).why(
      "cpu0.last",
    );
    assert.deepEqual([name, value, place.line], ["cpu1.last", "7", 4]);
  });

  test("the bank's books balance after each power failure, wherever it falls", () => {
    const recording = replayed("bank/bank.board.json");
    const { output, moment, exitStatus, state } = recording.report();
    assert.deepEqual(
      [output.match(/after \d+/g), exitStatus],
      [["after 0", "after 3", "after 8", "after 12"], 0],
    );
    const property = fc.property(fc.noBias(fc.nat(moment)), fc.nat(), (when, seed) => {
      recording.seek(when, 0);
      recording.apply({ kind: "powerFailure", seed });
      recording.run();
      assert.deepEqual(
        [recording.report().exitStatus, recording.report().state.parts.disk],
        [0, state.parts.disk],
      );
    });
    holds(property, 12);
  });

  test("a search over seeds finds the lost update and keeps it, and CST cures it", async () => {
    const { seed, stream, failures } = await sandbox.json("search", example("race/race.board.json"));
    assert.ok(seed > 1);
    assert.deepEqual(
      (await sandbox.json("replay", stream, "--verify", "--engine", "reference")).failures,
      failures,
    );
    assert.ok(parseInt(replayed("race/race.board.json", { seed }).report().output) < 12);
    assert.equal(replayed("race/cured.board.json", { seed }).report().output, "12\n");
    assert.deepEqual(await sandbox.json("search", example("race/cured.board.json"), "--seeds", "20"), {
      tried: 20,
      seed: null,
      stream: null,
      failures: [],
    });
  });

  test("a clocked device interrupts, and why crosses a register, a wire and a register again", () => {
    const recording = finished(timerBoard());
    assert.deepEqual(
      recording.machine.inspector.threads().map(({ name }) => name),
      ["cpu", "timer", "invert"],
    );
    assert.equal(recording.report().stop, "halt");
    recording.run({ backwards: true, step: "in" });
    const names = [...linksOf(recording.why("cpu.Top"))].map(({ name }) => name);
    assert.ok(
      names.some((name) => /^invert.in/.test(name)) && names.some((name) => /^timer.q/.test(name)),
      String(names),
    );
    recording.seek(60);
    assert.deepEqual(
      [...linksOf(recording.why("timer.enable"))].map(({ name, place }) => [
        name.replace(/\[\d+\]/, ""),
        place?.line,
      ]),
      [
        ["timer.enable", undefined],
        ["IO", 4],
        ["cpu.Stack", 3],
      ],
    );
  });

  test("a strobe clocks a device that has no clock of its own", () => {
    const device = {
      kind: "circuit",
      netlist: "counter.thy",
      reset: [{ set: { reset: 1, clock: 0 } }, { set: { clock: 1 } }, { set: { reset: 0, clock: 0 } }],
    };
    const registers = [{ address: 40, write: "enable", strobe: "clock", read: "q{3:0}" }];
    const program = "LC 1; IOD 40, 1; LC 0; IOD 40, 1; LC 1; IOD 40, 1; IOD 40, 0; IOD 17, 1";
    const parts = { cpu: { kind: "dragon", program: "main.dragon" }, device: { ...device, registers } };
    assert.equal(finished(boardOf({ parts }, { "main.dragon": program })).report().output, "2");
  });

  test("memories that share a bus each answer to their own addresses", () => {
    const rom = { kind: "rom", on: "chip", address: "q{3:0}", data: "d{3:0}" };
    const netlist = read("counter/counter.thy").replace("overflow: node", "overflow, d{3:0}: node");
    const chip = {
      kind: "circuit",
      netlist: "bus.thy",
      hold: { enable: 1 },
      clock: { phases: { clock: [0, 1] }, cycles: 3 },
      reset: [{ set: { reset: 1 }, cycles: 1 }, { set: { reset: 0 } }],
    };
    const parts = {
      chip,
      low: { ...rom, last: 1, contents: "low.hex" },
      high: { ...rom, first: 2, contents: "high.hex" },
    };
    const recording = Recording.start(
      boardOf({ parts }, { "bus.thy": netlist, "low.hex": "A B", "high.hex": "C D" }),
    );
    const words = [4, 6, 8, 10].map(
      (until) => (recording.run({ until }), recording.machine.inspector.evaluate("d{3:0}").value),
    );
    assert.deepEqual(words, ["0xA", "0xB", "0xC", "0xD"]);
  });

  test("wires that never settle are a fault, and no hang", () => {
    const ring = { kind: "circuit", netlist: "ring.thy", registers: [{ address: 40, write: "go" }] };
    const files = {
      "ring.thy": "!gates\ncircuit = { go, in, out: node; gate: Nand[go, in, out]; };",
      "main.dragon": "LC 1; IOD 40, 1; LC 2",
    };
    const board = {
      parts: { cpu: { kind: "dragon", program: "main.dragon" }, ring },
      wires: [{ from: "ring.out", to: "ring.in" }],
    };
    assert.match(finished(boardOf(board, files)).report().failures[0].message, /loop that never settles/);
  });

  test("a processor that stops without being run gives its cause, once", () => {
    const parts = { cpu: { kind: "dragon", program: "main.dragon" } };
    const { stop, failures } = finished(
      boardOf({ parts }, { "main.dragon": ".org 0x101020; RETN" }),
    ).report();
    assert.deepEqual([stop, failures.length], ["fault", 1]);
    assert.match(failures[0].message, /^cpu: the machine stopped: a return found the IFU stack empty/);
  });
});
