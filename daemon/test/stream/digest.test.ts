import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { memoryFiles } from "../../../language/source/file-system";
import { build, digestOf, Recording } from "../../index";
import { example } from "../support/sandbox";

const filesOf = (name) =>
  Object.fromEntries(
    readdirSync(example(name)).map((file) => [file, readFileSync(example(`${name}/${file}`))]),
  );

const inverter = "p a Vdd y 2 8\nn a y Gnd 2 4\n";

/** The first file of each is the one that is run. */
const designs = {
  "a workload with a warning": { "deadlock.alpine": "", ...filesOf("deadlock") },
  "a program that fails": { "a.dragon": "LC 1\nIOD 18, 1\n" },
  "a board whose part fails": {
    "a.board.json": '{ "parts": { "cpu": { "kind": "dragon", "program": "a.dragon" } } }',
    "a.dragon": "LC 1\nIOD 18, 1\n",
  },
  "a script with many failures": { "a.sim": inverter, "a.cmd": `h a\ns\n${"assert y 1\n".repeat(300)}` },
  "a script that writes files": {
    "a.sim": inverter,
    "a.cmd": "logfile a.log\nh a\ns\nassert y 1\n> a.state\n",
  },
  "a script in Tcl": { "a.sim": inverter, "a.cmd": "foreach v {0 1} { h a; s; assert y $v }\n" },
};

function runIn(folder, files) {
  const placed = Object.entries(files).map(([name, text]) => [join(folder, name), text]);
  const recording = Recording.start(build(placed[0][0], { files: memoryFiles(Object.fromEntries(placed)) }));
  recording.run();
  return recording;
}

suite("a digest", () => {
  for (const [name, files] of Object.entries(designs)) {
    test(`of ${name} is the same in any folder`, () => {
      const [here, there] = ["/a", '/some "other"/földer'].map((folder) => runIn(folder, files));
      const { digest, failures, warnings } = there.report();
      assert.match([...failures, ...warnings][0].file, /földer/);
      assert.deepEqual([here.report().digest, digestOf(there.machine.snapshot())], [digest, digest]);
    });
  }

  test("still tells where a failure was", () => {
    const digests = [{ "a.cmd": "assert y 1" }, { "a.cmd": "\nassert y 1" }, { "a.irsim": "assert y 1" }].map(
      (script) => runIn("/a", { "a.sim": inverter, ...script }).report().digest,
    );
    assert.equal(new Set(digests).size, 3);
  });

  test("that release 0.2.0 gave for a run with a warning is given again by its stream, which verifies", () => {
    const recording = Recording.open(join(__dirname, "../fixtures/format-1/warning.tgs"));
    recording.seek();
    const { digest, warnings } = recording.report();
    assert.deepEqual([digest, warnings.length > 0], ["67a6f4b050ff6204673cb39084d9751d", true]);
    assert.deepEqual([recording.notices, recording.verify()], [[], { matched: 1 }]);
  });
});
