import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { sharedFile } from "../../../language/test/support/outside";
import { Recording } from "../../disk/recording";
import { build, wireCircuit } from "../../disk/build";
import { engines } from "../../machines/machine-kind";
import { finished } from "./machine-support";

const settlesOfReset = 18;

function wired6502(context, cycles) {
  return wireCircuit(sharedFile(context, "corpus/chips/6502.sim"), {
    cells: [
      {
        name: "ram",
        behaviour: "Ram",
        pins: { address: "ab{15:0}", data: "db{7:0}", write: "rw", enable: "clk0" },
        activeLow: ["write"],
        parameters: { inDoubt: 0 },
        contents: sharedFile(context, "corpus/chips/6502-program.hex"),
      },
    ],
    script: `l res clk0 so
      h rdy irq nmi
      s
      clock clk0 1 0
      c 8
      h res
      s
      c ${cycles}`,
  });
}

suite("the 6502", () => {
  test("passes its script from all-X, with one digest on both engines", function () {
    const blueprint = build(sharedFile(this, "corpus/chips/6502.sim"));
    const [first, second] = engines.map((engine) => {
      const recording = Recording.start(blueprint, { engine });
      assert.equal(recording.machine.inspector.evaluate("pcl").value, "0bXXXXXXXX");
      recording.run();
      return recording.report();
    });
    assert.deepEqual([first.failures, first.exitStatus], [[], 0]);
    // Its buses are precharged while a register is still driving them, and at reset one latch meets a large charge.
    for (const { message } of first.warnings)
      assert.match(message, /^close contest: (n854 .* latch|.* high from Vdd .*(idb|adh|sb)\d)/);
    assert.equal(first.remarks[0], "6,137 assertions passed");
    assert.deepEqual(first, second);
  });

  test("wired to a RAM cell, gives every field of the reference trace", function () {
    const recording = Recording.start(wired6502(this, 1000));
    const [heading, ...rows] = readFileSync(sharedFile(this, "corpus/chips/6502-trace.tsv"), "utf8")
      .split("\n")
      .filter((line) => line !== "" && !line.startsWith("#"))
      .map((line) => line.split("\t"));
    assert.equal(rows.length, 2000);
    rows.forEach((row, halfCycle) => {
      recording.run({ until: settlesOfReset + halfCycle + 1 });
      heading.forEach((field, column) => {
        if (column === 0 || row[column].includes("-")) return;
        const { value } = recording.machine.inspector.evaluate(field === "pc" ? "{pch, pcl}" : field);
        assert.equal(Number(value), parseInt(row[column], 16), `${field} at half-cycle ${halfCycle}`);
      });
    });
  });

  test("fails at the one assertion that was changed", function () {
    const [netlist, script] = ["sim", "cmd"].map((ending) =>
      readFileSync(sharedFile(this, `corpus/chips/6502.${ending}`), "utf8"),
    );
    const lines = script.split("\n");
    const changed = lines.lastIndexOf("assert rw 1");
    const { failures, exitStatus } = finished({
      "chip.sim": netlist,
      "chip.cmd": lines.with(changed, "assert rw 0").join("\n"),
    }).report();
    assert.equal(exitStatus, 1);
    assert.deepEqual(
      failures.map(({ line, message }) => [line, message]),
      [[changed + 1, "assertion failed: rw is 1, expected 0"]],
    );
    assert.match(failures[0].file, /chip\.cmd$/);
  });
});
