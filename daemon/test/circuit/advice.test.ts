import assert from "node:assert/strict";
import { finished, inverter } from "./machine-support";

const remarksOn = (files) => finished(files).report().remarks;
const remarksOnScript = (script) => remarksOn({ "c.sim": inverter, "c.cmd": script });

suite("advice at the end of a circuit's run", () => {
  test("a run that went well gets none", () => {
    assert.deepEqual(remarksOnScript("h a\ns\nl a\nassert y 0"), ["1 assertion passed", "simulated 10 ns"]);
  });

  test("a netlist with no stimulus says where one goes", () => {
    assert.match(remarksOn({ "c.sim": inverter }).join(), /^there is no stimulus.* beside it as c\.cmd/);
    assert.match(remarksOn({ "c.thy": "circuit = { a: node; ?: RectWave[a] };" }).join(), /add a 'run'/);
  });

  test("a script that never steps is told so", () => {
    assert.match(remarksOnScript("h a\nassert y 0")[1], /^nothing was simulated/);
    assert.match(remarksOnScript("h a\nd y")[0], /^nothing was simulated/);
  });

  test("an assertion that fails before the step is pointed out, and one that fails after it is not", () => {
    assert.match(
      remarksOnScript("h a\ns\nl a\nassert y 1")[1],
      /set at c\.cmd:3 had not yet acted at c\.cmd:4/,
    );
    assert.equal(remarksOnScript("h a\ns\nassert y 1").length, 2);
  });

  test("the reference engine says that it stood in", () => {
    const { Memory } = WebAssembly;
    WebAssembly.Memory = function () {
      throw new RangeError("could not allocate memory");
    };
    try {
      assert.match(remarksOnScript("h a\ns\nassert y 0").join(), /passed.*the slower reference engine ran/);
    } finally {
      WebAssembly.Memory = Memory;
    }
  });
});
