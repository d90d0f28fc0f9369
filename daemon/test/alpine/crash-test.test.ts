import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { projectRoot } from "../../../language/test/support/outside";
import { seed } from "../../../language/test/support/property";
import { saveViolation } from "../../cli/crash-testing";
import { Recording } from "../../disk/recording";
import { crashTest } from "../../machines/alpine/crashtest/crash-test";
import { EmulatedDisk } from "../../machines/alpine/emulated/disk";
import { build } from "../../disk/build";
import { scratchFolder } from "../volume/support";
import { crashRandomWorkloads } from "./crashes";
import { blueprintOf, examplePath } from "./support";

suite("the emulated disk", () => {
  test("a crash keeps what was forced, and keeps, loses or tears the rest", () => {
    const disk = new EmulatedDisk();
    disk.resize("f", 2);
    disk.write("f", 0, new Uint8Array(512).fill(1));
    disk.sync("f");
    disk.write("f", 1, new Uint8Array(512).fill(2));
    const outcomes = Array.from({ length: 40 }, (_, crashSeed) => {
      const { disk: left, unforced } = disk.afterCrash(crashSeed);
      return `${unforced[0].fate}: ${[...new Set(left.read("f", 0, 2))].sort().join("")}`;
    });
    assert.deepEqual([...new Set(outcomes)].sort(), ["kept: 12", "lost: 01", "torn: 012"]);
  });
});

suite("crashtest", () => {
  const scratch = scratchFolder();

  test("random workloads, with the log wrapping, break no promise", () => {
    assert.ok(crashRandomWorkloads(seed, 2500, 250).wrapped > 0);
  });

  test("a transaction in doubt survives every crash", () => {
    const { violation, crashes, duringRecovery } = crashTest(
      build(examplePath("in-doubt/in-doubt.alpine")).design,
      { seeds: 4 },
    );
    assert.equal(violation, undefined);
    assert.ok(crashes > duringRecovery && duringRecovery > 30);
  });

  for (const disable of ["force", "checksums", "undo"]) {
    test(`without the safeguard '${disable}' a violation is found, and its stream shows it`, () => {
      const blueprint = build(examplePath("bank-transfer/bank.alpine"), { settings: { disable } });
      const { violation } = crashTest(blueprint.design);
      const recording = Recording.open(saveViolation(blueprint, violation, join(scratch(), "crash.tgs")));
      recording.seek();
      const { failures } = recording.report();
      assert.equal(failures.length, 1);
      assert.ok(violation.message.endsWith(failures[0].message), violation.message);
    });
  }

  test("several safeguards are switched off by a list, or by a flag for each", () => {
    const path = join(scratch(), "lost.tgs");
    for (const flags of [["--disable=Undo, force"], ["--disable=undo", "--disable=force"]]) {
      const words = ["crashtest", examplePath("bank-transfer/bank.alpine"), "--record", path, ...flags];
      assert.equal(spawnSync(process.execPath, [join(projectRoot, "dist/cli.js"), ...words]).status, 1);
      const recording = Recording.open(path);
      recording.seek();
      assert.match(recording.why("accounts").how, /no transaction has committed it/);
      recording.close();
    }
    assert.deepEqual(blueprintOf("", { disable: "force,undo" }).design.disabled, ["force", "undo"]);
  });

  test("the workload's own failures are reported too", () => {
    assert.match(crashTest(blueprintOf("expect f size 1").design).failures[0].message, /but it is absent/);
  });
});
