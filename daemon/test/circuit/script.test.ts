import assert from "node:assert/strict";
import { basename, resolve } from "node:path";
import { blueprintOfFiles, finished, inverter, ring } from "./machine-support";

const gates = `${inverter}n b1 y1 Gnd\nd y1 y1 Vdd\nn b0 y0 Gnd\nd y0 y0 Vdd\nn ck a held\n`;

const report = (script, files = {}) => finished({ "c.sim": gates, "c.cmd": script, ...files }).report();
const output = (script) => report(script).output.trimEnd().split("\n");
const failures = ({ failures }) =>
  failures.map(({ file, line, message }) => `${basename(file)}:${line} ${message}`);

suite("running a script", () => {
  test("inputs take effect at the next step, and a released node keeps its charge", () => {
    assert.deepEqual(
      output("h a\nd a y\ns\nd a y\nx a\ns 2.5\nd a\nu a\ns\nd y").filter((line) => !line.startsWith("time")),
      ["a=X y=X", "a=1 y=0", "a=1", "y=X"],
    );
  });

  test("a global may be named as its label was, with Magic's mark", () => {
    assert.deepEqual(failures(report("h Vdd! a!\nl GND!\ns\nassert y 0")), []);
  });

  test("the watch list is shown after each step unless that is turned off", () => {
    assert.deepEqual(output("stepsize 5\nw a y\nl a\ns\nw -a\ns\ndisplay -automatic\ns"), [
      "a=0 y=1",
      "time = 5.000ns",
      "y=1",
      "time = 10.000ns",
    ]);
  });

  test("c goes on from the phase at which p left off", () => {
    assert.deepEqual(output("clock ck 1 0 0\nw ck\np\nc\np"), [
      "ck=1",
      "time = 10.000ns",
      "ck=1",
      "time = 40.000ns",
      "ck=0",
      "time = 50.000ns",
    ]);
  });

  test("R starts the sequences afresh, and repeats a short one", () => {
    const rows = output("clock ck 1 0\nV b{1:0} 00 01 10\nV a 0 1\nvector out y1 y0 held\nw out\nR\nR 1");
    assert.deepEqual(
      rows.filter((line) => line.startsWith("out")),
      ["out=110", "out=101", "out=010", "out=110"],
    );
  });

  test("a traced node reports each change", () => {
    assert.deepEqual(output("t y\nh a\ns\nl a\ns\nt -y\nh a\ns"), [
      "@ 0.000ns y: X -> 0",
      "@ 10.000ns y: 0 -> 1",
    ]);
  });

  test("a failed assertion is reported at its line, and the script goes on", () => {
    const result = report("set b{1:0} 01\ns\nassert y{1:0} 01 11\n@ more\nprint done", {
      "more.cmd": "\nassert y{1:0} 0x3",
    });
    assert.deepEqual(failures(result), ["more.cmd:2 assertion failed: y{1:0} is 10, expected 11"]);
    assert.deepEqual(
      [result.output, result.exitStatus, result.remarks[0]],
      ["done\n", 1, "1 of 2 assertions failed"],
    );
  });

  test("until runs only the cycles that it needs", () => {
    assert.equal(report("clock ck 1 0\nh a\nuntil held 1 5\nuntil held 1 5").moment, 2);
    assert.deepEqual(failures(report("clock ck 1 0\nh a\nuntil held 0 3")), [
      "c.cmd:3 assertion failed: held is 1, expected 0 after 3 cycles",
    ]);
  });

  test("q leaves a script and exit ends the run", () => {
    const result = report("inner\nprint back\nexit 7\nprint never", {
      "inner.cmd": "print in\nq\nprint never",
    });
    assert.deepEqual([result.output, result.exitStatus, result.stop], ["in\nback\n", 7, "end"]);
  });

  test("saved levels come back, in this run or a later one, with the inputs if asked", () => {
    const first = finished({
      "c.sim": gates,
      "c.cmd": "h a ck\ns\n> state\nl a\ns\n< state\nassert held 1\ninputs",
    });
    assert.deepEqual(
      [failures(first.report()), first.report().output],
      [[], "h inputs:\nl inputs:\nu inputs:\n"],
    );
    const state = first.machine.summary().files[resolve("state")];
    assert.match(report("<< state\ns\ninputs\nd held", { state }).output, /^h inputs: a ck\n[^]*held=1/);
  });

  test("? and ! show the transistors at a node", () => {
    assert.deepEqual(output("h a\nl ck\ns\n? held\n! a"), [
      "held=X is on the channel of",
      "  n gate ck=0, channel a=1 held=X: off (c.sim:7)",
      "a=1 gates",
      "  p gate a=1, channel Vdd=1 y=0: off (c.sim:1)",
      "  n gate a=1, channel y=0 Gnd=0: on (c.sim:2)",
    ]);
  });

  test("an oscillation is a warning, and the run goes on", () => {
    const result = finished({
      "ring.sim": ring,
      "ring.cmd": "l en\ns\nh en\ns\nassert a X\nl en\ns\nassert a 1",
    }).report();
    assert.deepEqual(
      [result.failures, result.exitStatus, result.warnings.map(({ line }) => line)],
      [[], 0, [4]],
    );
    assert.match(result.warnings[0].message, /^oscillation: a, .* became X$/);
  });

  test("an oscillation reaches even a vast limit at once", () => {
    const { warnings } = finished(
      { "c.sim": ring, "c.cmd": "l en\ns\nh en\ns" },
      { stepLimit: 1e12 },
    ).report();
    assert.match(warnings[0].message, /after 1000000000000 waves/);
  });
});

suite("running test vectors", () => {
  test("the clock is pulsed after the inputs are set, and each mismatch is reported", () => {
    const vectors =
      "in: b=(b1 b0) a\nout: ys=(y1 y0) held\nclock: ck\n1 1 | 2 1\n3 0 | (X 1) 1\n(0 U) U | (1 U) U\n.\nignored";
    assert.deepEqual(failures(finished({ "c.sim": gates, "c.oracle": vectors }).report()), [
      "c.oracle:5 assertion failed: ys is 00, expected -1 (column 7)",
      "c.oracle:5 assertion failed: held is 0, expected 1 (column 13)",
    ]);
  });
});

suite("running Thyme's control statements", () => {
  const circuit = `circuit = {
    Vdd, a, y, kept: node;
    n: ETran[a, y, Gnd]; p: CTran[a, y, Vdd];
    ?: RectWave[a | period _ 40ns, width _ 20ns, tRise _ 2ns, tFall _ 2ns, tDelay _ 10ns]
  };`;
  const rows = (controls) =>
    finished({ "c.thy": circuit + controls })
      .report()
      .output.trim()
      .split(/\s*\n\s*/);

  test("print gives a row for each time at which something changed, up to the very end", () => {
    assert.deepEqual(rows("print[a, y]; run[tMax _ 51ns];"), [
      "ns  a  y",
      "0  L  H",
      "11  H  L",
      "31  L  H",
      "51  H  L",
    ]);
  });

  test("each run starts afresh, from the initial conditions", () => {
    assert.deepEqual(
      rows("ic[kept _ 5V]; print[kept, y]; run[tMax _ 12ns]; run[tMin _ 31ns, tMax _ 32ns];").slice(3),
      ["ns  kept  y", "31  H     H"],
    );
  });

  test("dump writes an ic statement that can be read again", () => {
    const [dump] = Object.values(
      finished({ "c.thy": `${circuit} dump; run[tMax _ 12ns];` }).machine.summary().files,
    );
    assert.equal(dump, "ic[\n  y _ 0\n];\n");
    assert.equal(
      blueprintOfFiles({ "c.thy": circuit + dump }).design.netlist.controls.initialLevels.length,
      1,
    );
  });

  test("with no run and no script it settles once", () => {
    const { moment, state } = finished({ "c.thy": circuit }).report();
    assert.deepEqual([moment, state.nodes], [1, { Gnd: "0", Vdd: "1", a: "0", y: "1", kept: "X" }]);
  });
});

suite("a netlist and its stimulus", () => {
  test("either finds the other", () => {
    assert.equal(
      finished({ "c.cmd": "h a\ns\nassert y 0", "c.sim": inverter }).report().remarks[0],
      "1 assertion passed",
    );
    assert.throws(
      () => blueprintOfFiles({ "lone.cmd": "s" }),
      /lone\.cmd has no netlist beside it \(lone\.thy, /,
    );
  });

  test("a wrong name is refused before the run", () => {
    assert.throws(
      () => report("s\nh hedl"),
      /c\.cmd:2:3: there is no node or vector 'hedl'; did you mean 'held'\?/,
    );
  });

  test("a latch that nothing resets is X, unless any state will do to start from", () => {
    const files = { "c.sim": "d q q Vdd 8 2\nd r r Vdd 8 2\ne q r Gnd 2 4\ne r q Gnd 2 4\n" };
    const levelsFrom = (initialLevel) => {
      const { q, r } = finished(files, { initialLevel }).report().state.nodes;
      return q + r;
    };
    assert.deepEqual(["X", "0", "any"].map(levelsFrom), ["XX", "XX", "01"]);
  });

  test("settings bear on the model", () => {
    assert.equal(finished({ "c.sim": gates }, { initialLevel: "0" }).report().state.nodes.y, "1");
    assert.throws(() => finished({ "c.sim": gates }, { classFactor: 1 }), /'classFactor' must be above 1/);
  });
});
