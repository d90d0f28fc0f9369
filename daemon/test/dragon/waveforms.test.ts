import assert from "node:assert/strict";
import { memoryFiles } from "../../../language/source/file-system";
import { build, Recording } from "../../index";
import { sumProgram } from "../stream/support";

function started(name, text) {
  return Recording.start(build(name, { files: memoryFiles({ [name]: text }) }));
}

suite("a Dragon's waveforms", () => {
  test("the usual registers are sampled as an expression would read them, without reading one", () => {
    const recording = started("/a.dragon", sumProgram(5));
    const { inspector } = recording.machine;
    const names = inspector.signals().map(({ name }) => name);
    for (let moment = 1; moment < 40; moment++) {
      recording.run({ until: moment });
      const expected = names.map((name) => inspector.sample(`(${name})`));
      inspector.watched = () => assert.fail("a name was read as an expression");
      assert.deepEqual(
        names.map((name) => inspector.sample(name)),
        expected,
      );
      delete inspector.watched;
    }
  });

  test("a variable that has a register's name is still what the name means", () => {
    const recording = started("/A.mesa", "A: PROGRAM = BEGIN\n  Status: INT ← 0;\n  Status ← 77;\nEND.\n");
    recording.run();
    assert.equal(parseInt(recording.machine.inspector.sample("Status"), 2), 77);
  });
});
