import assert from "node:assert/strict";
import { sharedFile } from "../../../language/test/support/outside";
import { Recording } from "../../disk/recording";
import { build } from "../../disk/build";
import { drawAnswer } from "../../stream/queries/why-text";
import { example, finished, inverter, linksOf, ring } from "./machine-support";

/** The answer as an outline. A link that is only control is marked. */
function told(link, indent = "") {
  const line = `${indent}${link.role === "control" ? "control " : ""}${link.name}=${link.value}: ${link.how}`;
  return [line, ...(link.causes ?? []).flatMap((cause) => told(cause, `${indent}  `))];
}

function why(netlist, script, name, settings = {}) {
  return told(finished({ "c.sim": netlist, "c.cmd": script }, settings).why(name));
}

function birthOf(netlist, script, name, settings = {}) {
  const births = why(netlist, script, name, settings).filter((line) => line.includes("born"));
  assert.equal(births.length, 1, births.join("\n"));
  return births[0].trim();
}

suite("why a node has its level", () => {
  test("a contest is told in volts and ohms, with the path that lost", () => {
    assert.equal(
      why("p Gnd Vdd y 8 2\nn a y m 2 4\nn a m Gnd 2 4", "l a\ns\nh a\ns", "y")[0],
      "y=0: pulled low along Gnd → m → y, when a rose and turned on c.sim:2; that leaves 0.455 V of 5, by 12 kΩ against 120 kΩ high from Vdd through c.sim:1",
    );
  });

  test("so is one that began after the node took its level, and left it there", () => {
    assert.match(
      why("p Gnd Vdd y 2 8\nn a y Gnd 2 2", "l a\ns\nh a\ns", "y")[0],
      /; at moment 2 it is pulled high through c.sim:1; that leaves 3.08 V of 5, by 7.5 kΩ against 12 kΩ low from Gnd through c.sim:2$/,
    );
  });

  test("an input that has been let go is told from what holds it now", () => {
    assert.equal(
      why(`${inverter}p y Vdd a\nn y a Gnd`, "h a\ns\nx a\ns", "a")[0],
      "a=1: an input, driven by the script; at moment 2 it is pulled high through c.sim:3",
    );
  });

  test("the charge-sharing example leads to the two nodes that shared", () => {
    const recording = Recording.start(example("charge-sharing"));
    recording.run();
    const answer = recording.why("out");
    assert.deepEqual(told(answer), [
      "out=1: pulled high through up, when held fell and turned on up",
      "  held=0: shared charge: between (300 fF) outweighed held (37.4 fF) through passA, when a rose and turned on passA; that leaves 0.555 V of 5",
      "    between=0: pulled low along Gnd → foot → between, when b rose and turned on passB",
      "      clock=1: an input, driven by the script",
      "      b=1: an input, driven by the script",
      "    control a=1: an input, driven by the script",
    ]);
    const placed = linksOf(answer).map(
      ({ at, place }) => `${at.moment} ${place.file.slice(-3)}:${place.line}`,
    );
    assert.deepEqual(placed, ["6 thy:20", "6 thy:13", "2 thy:14", "2 cmd:8", "2 cmd:8", "6 cmd:22"]);
  });

  test("a load pulls up when its pull-down turns off", () => {
    assert.deepEqual(why("d y y Vdd\ne a y Gnd", "h a\ns\nl a\ns", "y"), [
      "y=1: pulled high through c.sim:1, when a fell and turned off c.sim:2",
      "  a=0: an input, driven by the script",
    ]);
  });

  test("a stored level leads back to when it was stored, whatever came since", () => {
    const [, data, control] = linksOf(
      finished({ "c.sim": "n g d s", "c.cmd": "h d\nl g\ns\nh g\ns\nl g\ns\nl d\ns" }).why("s"),
    );
    assert.deepEqual([data.name, data.value, data.role, data.place.line], ["d", "1", "data", 1]);
    assert.deepEqual(
      [control.name, control.value, control.role, control.place.line],
      ["g", "1", "control", 4],
    );
  });

  test("the datum comes before the gate that has just let it through", () => {
    assert.deepEqual(
      why("n d inner Gnd\nd inner inner Vdd\nn g inner s", "h d\nl g\ns\nh g\ns", "s").slice(1),
      ["  d=1: an input, driven by the script", "  control g=1: an input, driven by the script"],
    );
  });

  test("a cause that is met twice is explained where it is read first", () => {
    const superBuffer =
      "d b b Vdd\ne a b Gnd\nd c c Vdd\ne b c Gnd\nn b Vdd y\nn c y Gnd\nn b y z\nn c z Gnd";
    const answer = finished({ "c.sim": superBuffer, "c.cmd": "h a\ns\nl a\ns" }).why("y");
    const outline = drawAnswer(answer, () => "").replace(/: .*\]/g, "");
    assert.equal(outline, "y = 1\n├ c = 0\n│ ↳ b = 1\n│ ↳ a = 0\n└ b = 1 (explained above)\n");
  });

  test("a precharged 1 leads to the gate that did not pull it low", () => {
    const bus = "p pre Vdd bus\nn select bus inner\nn datum inner Gnd\nC bus 100";
    const answer = why(bus, "l pre select datum\ns\nh pre\ns\nh select\ns", "bus");
    assert.match(answer[0], /at moment 3 it is joined to nodes that nothing pulls low$/);
    assert.equal(answer[1], "  datum=0: an input, driven by the script");
  });

  test("a bus leads to the bits that changed last", () => {
    assert.deepEqual(why("n a1 y Gnd\nn a0 y Gnd", "set a{1:0} 00\ns\nset a{1:0} 10\ns", "a"), [
      "a=0x2: a1 changed last",
      "  a1=1: an input, driven by the script",
    ]);
  });

  test("a level read from a RAM leads through its word to what was written", () => {
    const recording = finished({
      "c.thy": "circuit = { a{1:0}, d{1:0}, w: node; ram: Ram[a{1:0}, d{1:0}, w | addressBits _ 2] };",
      "c.cmd": "set a 01\nset d 10\nh w\ns\nl w\nset d 00\ns\nx d\ns",
    });
    const trail = linksOf(recording.why("d1"), "data");
    assert.deepEqual(
      trail.map(({ name }) => name),
      ["d1", "ram[0x1]", "d{1:0}", "d1", "d0"],
    );
    assert.equal(trail[3].place.line, 2);
  });

  test("a poke is named as the cause", () => {
    const recording = finished({ "c.sim": inverter, "c.cmd": "l a\ns\ns" });
    recording.seek(1);
    recording.apply({ kind: "poke", name: "a", value: "1" });
    recording.run();
    assert.equal(told(recording.why("y"))[1], "  a=1: set from outside the run");
  });

  test("each bit that the 6502 loads into its accumulator leads to its data pin", function () {
    const recording = Recording.start(build(sharedFile(this, "corpus/chips/6502.sim")));
    recording.run({ until: 103 });
    // LDA #$04 over $F8: bit 2 rises, and the five above it fall.
    assert.equal(recording.machine.inspector.evaluate("a").value, "0x04");
    for (const bit of [2, 3, 4]) {
      const answer = recording.why(`a${bit}`);
      assert.equal(linksOf(answer).find(({ causes }) => !causes?.length).name, `db${bit}`, "the first trail");
      const pins = linksOf(answer, "data").filter(({ name }) => /^db\d$/.test(name));
      assert.deepEqual([pins[0].name, pins[0].value], [`db${bit}`, answer.value]);
      assert.ok(pins[0].at.moment >= 99 && /6502\.cmd$/.test(pins[0].place.file));
    }
  });
});

suite("where an X was born", () => {
  const buffer = `${inverter}p y Vdd z\nn y z Gnd\n`;

  test("at an input that was never driven", () => {
    assert.deepEqual(why(buffer, "s\ns", "z"), [
      "z=X: y is X, so c.sim:3 may or may not conduct",
      "  y=X: a is X, so c.sim:1 may or may not conduct",
      "    a=X: X was born here, never driven: no path has yet brought it a level",
    ]);
  });

  test("in a latch that was never set", () => {
    assert.match(
      birthOf(`${buffer}p z Vdd w\nn z w Gnd\n= z a`, "s", "w"),
      /^[az]=X: .*never driven.* in a loop with y/,
    );
  });

  test("in a fight", () => {
    assert.equal(
      birthOf(`${buffer}n up Vdd a\nn down a Gnd`, "h up\nl down\ns\nh down\ns", "z", { model: "ladder" }),
      "a=X: X was born here, in a fight of equals: high from Vdd through c.sim:5, and low from Gnd through c.sim:6",
    );
  });

  test("in an exact tie of resistances, or of charges", () => {
    assert.equal(
      birthOf(`${buffer}p up Vdd a 2 5\nn down a Gnd 2 2`, "l up down\ns\nh down\ns", "z"),
      "a=X: X was born here, in a fight of equals: 12 kΩ high from Vdd through c.sim:5, against 12 kΩ low from Gnd through c.sim:6; that leaves 2.5 V of 5",
    );
    assert.equal(
      birthOf("n g a b\nC a 100\nC b 100", "h a\nl b g\ns\nx a b\nh g\ns", "a"),
      "a=X: X was born here, of shared charge: a (100 fF) held 1 and b (100 fF) held 0, and neither outweighs the other; that leaves 2.5 V of 5",
    );
  });

  test("of shared charge", () => {
    assert.match(
      birthOf(`${buffer}n g a b\nC a 100\nC b 150`, "h a\nl b g\ns\nx a b\nh g\ns", "z", { model: "ladder" }),
      /^a=X: X was born here, of shared charge: a \(128 fF\) held 1 and b \(150 fF\) held 0/,
    );
  });

  test("of oscillation", () => {
    assert.match(
      birthOf(ring, "l en\ns\nh en\ns", "c"),
      /of oscillation: it was still changing after 128 waves/,
    );
  });

  test("at a line of the script", () => {
    assert.equal(
      birthOf(buffer, "h a\ns\nu a\ns", "z"),
      "a=X: X was born here: an input, driven by the script",
    );
  });
});
