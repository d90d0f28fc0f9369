import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { sharedFile } from "../../../language/test/support/outside";
import { Recording } from "../../disk/recording";
import { build } from "../../machines/build";
import { engines } from "../../machines/machine-kind";
import { finished } from "./machine-support";

suite("the 6502", () => {
  test("passes its script from all-X, with one digest on both engines", function () {
    const blueprint = build(sharedFile(this, "corpus/chips/6502.sim"));
    const [first, second] = engines.map((engine) => {
      const recording = Recording.start(blueprint, { engine });
      assert.equal(recording.machine.inspector.evaluate("pcl").value, "0bXXXXXXXX");
      recording.run();
      return recording.report();
    });
    assert.deepEqual([first.failures, first.warnings, first.exitStatus], [[], [], 0]);
    assert.equal(first.remarks[0], "6137 assertions passed");
    assert.deepEqual(first, second);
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
