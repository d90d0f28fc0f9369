import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { finish } from "../../stream/timeline/task";
import { why } from "../../stream/queries/why";
import { addressesOf, deviceKindNames, deviceKinds } from "../../../language/board/devices";
import { memoryFiles } from "../../../language/source/file-system";
import { Recording } from "../../disk/recording";
import { build } from "../../disk/build";
import { deviceClasses } from "../../machines/devices/classes";
import { jsonChunk, requireChunk } from "../../machines/snapshot";
import { boardOf, linksOf } from "../board/support";
import { machineContract } from "../support/contract";
import { example } from "../support/sandbox";

/** The least that a device can be. A write adds to the total, and a read takes it. */
class Counter {
  registers = { total: 0 };

  read() {
    const { total } = this.registers;
    this.registers.total = 0;
    return total;
  }

  write(_offset, word) {
    this.registers.total += word;
  }

  sourceOf() {
    return "total";
  }

  snapshot() {
    return new Map([["registers", jsonChunk(this.registers)]]);
  }

  restore(snapshot) {
    this.registers = JSON.parse(new TextDecoder().decode(requireChunk(snapshot, "registers")));
  }
}

const program = [
  "LC 5\nIOD 32, 1\nLC 7\nIOD 32, 1",
  "IOD 32, 0\nIOD 17, 1",
  "LC 20\nADDB 3\nIOD 32, 1\nHALT",
].join("\n");

const lone = (name, text, devices = "alpine") =>
  build(`/${name}`, { files: memoryFiles({ [`/${name}`]: text }), settings: { devices } });
const parts = { cpu: { kind: "dragon", program: "main.dragon" }, alpine: { kind: "alpine" } };
const hosts = {
  "a lone Dragon": () => lone("main.dragon", program),
  "a board": () => boardOf({ parts }, { "main.dragon": program }),
};
const start = ({ kind, design }) => kind.start(design, { engine: "compiled" });

suite("a device of a few lines", () => {
  // It takes the volume's place, so that it goes the whole way from a file or a flag without an entry of its own.
  const { alpine } = deviceClasses;
  suiteSetup(() => Object.assign(deviceClasses, { alpine: Counter }));
  suiteTeardown(() => Object.assign(deviceClasses, { alpine }));

  for (const [host, makeBlueprint] of Object.entries(hosts)) {
    machineContract(`${host} with it`, makeBlueprint, ["alpine.total"]);

    test(`is watched on ${host}, through writes and reads`, () => {
      const machine = start(makeBlueprint());
      const triggers = [{ kind: "change", name: "alpine.total" }];
      const seen = [];
      while (machine.run({ triggers }).reason === "triggered")
        seen.push(`${machine.point.moment}: ${machine.inspector.evaluate("alpine.total").value}`);
      // Moment 1 is the jump from the reset vector.
      assert.deepEqual(seen, ["3: 5", "5: 12", "6: 0", "10: 23"]);
      assert.equal(machine.transcript.outputFrom(0), "12");
      const { state } = machine.summary();
      assert.deepEqual((state.devices ?? state.parts).alpine, { total: 23 });
    });

    test(`shows its registers on ${host}`, () => {
      const { inspector } = start(makeBlueprint());
      const scope = inspector.scopes({ thread: inspector.threads().length, depth: 0 }).at(-1);
      const [total] = inspector.children(scope.children.handle, 0, 10);
      assert.deepEqual([total.name, total.value, total.storage], ["total", "0", "alpine.total"]);
      assert.throws(() => inspector.evaluate("alpine.sum"), /'alpine' has no register 'sum'; it has total/);
    });

    test(`answers "why" on ${host} with the instructions behind the word`, () => {
      const recording = Recording.start(makeBlueprint());
      recording.run();
      const hows = Array.from(linksOf(recording.why("alpine.total")), ({ how }) => how);
      assert.match(hows.join("\n"), /^changed by .*IOD.*\ncomputed by ADDB 3\nloaded by .*20/);
    });
  }

  test("lets why cross a read on a board, to the value before the read", () => {
    const recording = Recording.start(hosts["a board"]());
    recording.run({ until: 6 });
    for (const limit of [1, 2]) {
      const [source] = finish(why(recording.timeline, { name: "cpu.Top", limit })).causes;
      assert.deepEqual([source.name, source.value], ["alpine.total", "12"]);
    }
  });

  test("is as new after a power failure, and its thread steps from access to access", () => {
    const machine = start(hosts["a board"]());
    const triggers = [machine.inspector.stride("over", 2)];
    for (const total of ["5", "12", "0", "23"]) {
      machine.run({ triggers });
      assert.equal(machine.inspector.evaluate("alpine.total").value, total);
    }
    machine.apply({ kind: "powerFailure" });
    assert.equal(machine.inspector.evaluate("alpine.total").value, "0");
  });
});

suite("the table of devices", () => {
  test("gives no two kinds the same default address, so that a lone Dragon may have them all", () => {
    const taken = deviceKindNames.flatMap((kind) => addressesOf({ kind, ...deviceKinds[kind] }));
    assert.deepEqual(taken, [...new Set(taken.filter((address) => address >= 32))]);
  });

  test("names its kinds when --devices has another", () => {
    assert.throws(
      () => lone("main.dragon", program, "tape"),
      /there is no device 'tape'; --devices takes alpine/,
    );
  });

  test("gives a lone Dragon the volume that a board has", () => {
    const bank = readFileSync(example("bank/Bank.mesa"), "utf8");
    const board = start(
      boardOf({ parts: { ...parts, cpu: { kind: "dragon", program: "Bank.mesa" } } }, { "Bank.mesa": bank }),
    );
    board.run({});
    const recording = Recording.start(lone("Bank.mesa", bank));
    recording.run();
    assert.equal(recording.machine.transcript.outputFrom(0), board.transcript.outputFrom(0));
    assert.deepEqual(recording.machine.summary().state.devices.alpine, board.summary().state.parts.alpine);
    const { how, place } = recording.why("alpine.books[1]");
    assert.match(how, /^committed by Bank.Transfer$/);
    assert.match(bank.split("\n")[place.line - 1], /Alpine\.Commit/);
  });
});
