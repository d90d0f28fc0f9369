import assert from "node:assert/strict";
import { resolve } from "node:path";
import { Recording } from "../../disk/recording";
import { example, finished, inverter, ring, started } from "./machine-support";

const stackOf = ({ machine }) =>
  machine.inspector.frames(1, 10).map(({ name, place }) => `${name} @${place?.line}`);
const valueOf = ({ machine }, expression, depth = 0) =>
  machine.inspector.evaluate(expression, { thread: 1, depth }).value;
const until = (recording, trigger, backwards = false) =>
  recording.run({
    backwards,
    breakpoints: [{ id: 1, trigger: recording.machine.inspector.resolve(trigger) }],
  });

/** The rows under a path of names in the Variables pane, as `name=value`. */
function opened({ machine: { inspector } }, ...path) {
  let rows = inspector.scopes({ thread: 1, depth: 0 });
  for (const step of path)
    rows = inspector.children(rows.find(({ name }) => name === step).children.handle, 0, 1000);
  return rows.map(({ name, value }) => `${name}=${value}`);
}

function typed(recording, line) {
  const { reply, input, runUntil } = recording.machine.inspector.command(line);
  if (input) recording.apply(input);
  if (runUntil) recording.run({ stride: runUntil });
  return reply;
}

suite("stepping through a circuit", () => {
  const files = {
    "c.sim": inverter,
    "c.cmd": "clock a 0 1\n@ inner\nc 2\nprint done",
    "inner.cmd": "print in\ns",
  };
  const steps = (recording, count, journey) =>
    Array.from(
      { length: count },
      () => (recording.run(journey), `${recording.position.moment} ${stackOf(recording)[0]}`),
    );

  test("over is one line or clock edge, passes a called script, and has a mirror", () => {
    const recording = started(files);
    const forwards = steps(recording, 6, { step: "over" });
    assert.deepEqual(forwards, [
      "0 c.cmd @2",
      "1 c.cmd @3",
      "2 c.cmd @3",
      "3 c.cmd @3",
      "4 c.cmd @3",
      "5 c.cmd @4",
    ]);
    assert.deepEqual(steps(recording, 5, { step: "over", backwards: true }), forwards.slice(0, 5).reverse());
  });

  test("in enters a script, and out leaves it or finishes a line of many edges", () => {
    const recording = started(files);
    steps(recording, 2, { step: "in" });
    assert.deepEqual(stackOf(recording), ["inner.cmd @1", "c.cmd @2"]);
    assert.deepEqual(steps(recording, 1, { step: "out" }), ["1 c.cmd @3"]);
    recording.run({ step: "over" });
    assert.deepEqual(steps(recording, 1, { step: "out" }), ["5 c.cmd @4"]);
  });

  test("in a settle the stack is the instance path, and each frame has its own names", () => {
    const recording = Recording.start(example("counter"));
    const halt = until(recording, { kind: "change", name: "q2" });
    assert.equal(halt.detail, "q2 went from X to 0");
    assert.deepEqual(
      stackOf(recording).map((frame) => frame.replace(/ @\d+$/, "")),
      [
        "bit2/state/slave/drive: Inverter (q2 X → 0)",
        "bit2/state/slave: Latch",
        "bit2/state: FlipFlop",
        "bit2: Stage",
        "counter",
        "counter.cmd",
      ],
    );
    assert.deepEqual(
      [valueOf(recording, "in"), valueOf(recording, "stored", 1), valueOf(recording, "reset", 1)],
      ["1", "1", "1"],
    );
    assert.ok(opened(recording, "Changed by this wave").includes("q2=0"));
  });
});

suite("breakpoints on a circuit", () => {
  const files = { "c.sim": ring, "c.cmd": "l en\ns\n| comment\nassert a 0\nh en\ns" };
  const stopFor = (trigger) => {
    const recording = started(files);
    const { detail } = until(recording, trigger);
    return [recording.position.moment, stackOf(recording).at(-1), detail];
  };

  test("a script's line moves down to the next command", () => {
    assert.deepEqual(stopFor({ kind: "line", file: resolve("c.cmd"), line: 3 }), [1, "c.cmd @4", undefined]);
    assert.equal(
      started(files).machine.inspector.resolve({ kind: "line", file: resolve("c.cmd"), line: 7 }),
      undefined,
    );
  });

  test("a netlist's line stops when its transistor switches, and a function is a node", () => {
    assert.equal(stopFor({ kind: "line", file: resolve("c.sim"), line: 7 })[2], "b went from X to 0");
    assert.equal(stopFor({ kind: "function", name: "c" })[2], "c went from X to 1");
  });

  test("a failed assertion, an X and an oscillation each stop", () => {
    assert.equal(stopFor({ kind: "event", event: "assertion" })[2], "assertion failed: a is 1, expected 0");
    assert.match(stopFor({ kind: "event", event: "unknown" })[2], /became X$/);
    assert.match(stopFor({ kind: "event", event: "oscillation" })[2], /^oscillation/);
  });
});

suite("values in a circuit", () => {
  const chip = {
    "c.sim": ["a0", "a1", "a2", "a3", "#op-T0+", "x/y", "d[0]", "d[1]", "loose"]
      .map((name) => `C ${name} 1`)
      .join("\n"),
    "c.cmd": "vector top a3 a2\nset a{3:0} 1010\nh #op-T0+ x/y d[1]\ns",
  };

  test("expressions take buses as numbers, odd names as names, and X as a value", () => {
    const recording = finished(chip);
    const cases = {
      a: "0xA",
      "a{0:3}": "0x5",
      "a + 2*top": "14",
      "a[1]": "1",
      "~a & 0b0110": "0x4",
      "a & ~2": "0x8",
      "a & (~1 & ~2)": "0x8",
      "a[3:1]": "0x5",
      "(a + 1)[1:0]": "0x3",
      "{top, a0}": "0x4",
      "#op-T0+&&x/y": "1",
      "a/2 - 6": "-1",
      "d[1:0]": "0b1X",
      "d == 0b1X && loose == X && a != X": "1",
      "d + 1": "X",
      "loose || a": "1",
      "time + moment": "11",
    };
    assert.deepEqual(
      Object.fromEntries(Object.keys(cases).map((text) => [text, valueOf(recording, text)])),
      cases,
    );
    assert.equal(recording.machine.inspector.evaluate("loose").holds, false);
  });

  test("a wrong expression says what is wrong", () => {
    const recording = finished(chip);
    assert.throws(() => valueOf(recording, "a + lose"), /no node or vector 'lose'; did you mean 'loose'/);
    assert.throws(() => valueOf(recording, "(a"), /expected '\)' at the end/);
    assert.throws(() => valueOf(recording, "a[4]"), /there is no bit 4/);
    assert.throws(() => valueOf(recording, "a{4:0}"), /'a4'/);
    assert.throws(() => valueOf(recording, "a[0:3]"), /as in \[3:0\]/);
    assert.throws(() => valueOf(recording, "a = 1"), /'==' compares/);
    assert.throws(() => valueOf(recording, "( ".repeat(499)), /nested at most 32 deep/);
    assert.throws(() => valueOf(recording, "a".repeat(1001)), /at most 1,000 characters$/);
  });

  test("a handle from another run is refused", () => {
    const { inspector } = finished(chip).machine;
    for (const handle of [
      '["instance",77]',
      '["transistor",0]',
      '["cell",0]',
      '["bits",[999]]',
      '["bits",[[1]',
    ])
      assert.throws(() => inspector.children(handle, 0, 3), /no longer there/);
  });

  test("numbered nodes are shown as a bus, which opens into its bits", () => {
    const recording = finished(chip);
    assert.deepEqual(opened(recording, "Nodes").slice(0, 2), ["a{3:0}=0xA", "d[1:0]=0b1X"]);
    assert.deepEqual(opened(recording, "Vectors and watches", "top"), ["a3=1", "a2=0"]);
  });

  test("instances open down to their transistors, and a large memory by ranges", () => {
    const counter = Recording.start(example("counter"));
    counter.run();
    assert.deepEqual(opened(counter, "Nodes", "clockInverter", "(transistors)"), [
      "clockInverter/up=off",
      "clockInverter/down=on",
    ]);
    const memory = finished({
      "c.thy": "circuit = { a{23:0}, d, w: node; ram: Ram[a{23:0}, d, w | addressBits _ 24] };",
    });
    assert.equal(
      opened(memory, "Nodes", "ram", "[0x10000..0x1FFFF]", "[0x10200..0x102FF]")[3],
      "[0x10203]=X",
    );
  });

  test("a value set in the past flips a latch, on a new branch", () => {
    const recording = started({
      "c.sim": `${inverter}p y Vdd a\nn y a Gnd`,
      "c.cmd": "l a\ns\nx a\ns\ns\ns",
    });
    recording.run();
    recording.seek(2);
    recording.apply(recording.machine.inspector.assignment("a", "y"));
    recording.run();
    assert.deepEqual(
      [valueOf(recording, "{a, y}"), recording.machine.inspector.evaluate("a").type],
      ["0x2", "node"],
    );
    recording.seek(4, 0);
    assert.equal(valueOf(recording, "{a, y}"), "0x1");
  });

  test("what cannot be set is refused", () => {
    const { inspector } = finished({ "c.sim": inverter }).machine;
    assert.throws(() => inspector.assignment("Vdd", "0"), /is a supply/);
    assert.throws(() => inspector.assignment("a", "2"), /2 does not fit in 1 bit/);
    assert.throws(() => inspector.assignment("a + 1", "0"), /is no node/);
  });

  test("its ports are what the script checks, then the rest of the top circuit", () => {
    const { inspector } = finished({ "c.sim": inverter, "c.cmd": "h a\ns\nassert y 0" }).machine;
    assert.deepEqual(
      inspector.ports().map(({ name, value }) => `${name}=${value}`),
      ["y=0", "a=1"],
    );
  });

  test("the picture has the transistors round a node", () => {
    const { nodes, transistors } = finished({
      "c.sim": `${inverter}n y z Gnd`,
      "c.cmd": "h a\ns",
    }).machine.inspector.picture("y");
    assert.deepEqual(
      nodes.map(({ name, level, role }) => `${name}=${level} ${role}`),
      ["y=0 node", "Vdd=1 supply", "a=1 input", "Gnd=0 supply", "z=X node"],
    );
    assert.deepEqual(
      transistors.map(({ type, gate, conduction, relation }) =>
        [type, nodes[gate].name, conduction, relation].join(" "),
      ),
      ["p a off channel", "n a on channel", "n y off gated"],
    );
  });
});

suite("the console of a circuit", () => {
  test("takes IRSIM's commands, even after the script, and they replay", () => {
    const recording = finished({ "c.sim": inverter, "c.cmd": "h a\ns" });
    for (const line of ["vector both a y", "clock a 1 0", "c 2"]) typed(recording, line);
    assert.deepEqual(
      [recording.position.moment, typed(recording, "d both")],
      [5, "both=01\ntime = 50.000ns"],
    );
    assert.equal(typed(recording, "assert y 0"), "y is 1, expected 0");
    assert.equal(recording.machine.inspector.evaluate("both").storage, "{a, y}");
    recording.seek(2);
    assert.equal(valueOf(recording, "both"), "0x2");
  });

  test("leaves expressions alone, and refuses files", () => {
    const { inspector } = finished({ "c.sim": ring }).machine;
    assert.deepEqual(
      ["a", "c == 1"].map((line) => inspector.command(line)),
      [undefined, undefined],
    );
    assert.throws(() => inspector.command("@ other"), /'@' works only in a script/);
    assert.throws(() => inspector.command("h nowhere"), /no node or vector 'nowhere'/);
  });
});
