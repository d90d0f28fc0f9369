import assert from "node:assert/strict";
import { wireCircuit } from "../../disk/build";
import { memoryFiles } from "../../../language/source/file-system";
import { Recording } from "../../disk/recording";
import { Circuit, circuitKind, registerBehaviour } from "../../machines/circuit/library";
import { blueprintOfFiles, finished, inverter, ring } from "./machine-support";

function passes(files, settings = {}) {
  const { failures, remarks, digest } = finished(files, settings).report();
  assert.deepEqual(failures, []);
  assert.match(remarks[0], /passed$/);
  return digest;
}

const wired = (netlist, wiring = {}) =>
  wireCircuit("c.sim", { ...wiring, files: memoryFiles({ "c.sim": netlist }) });

registerBehaviour({
  name: "TestCounter",
  version: 3,
  requiredPins: ["clock", "q"],
  initialize: () => ({ clock: false, count: 0 }),
  evaluate(cell) {
    const { pins, state } = cell;
    const clock = pins.clock.read() === 1;
    if (clock && !state.clock && ++state.count === 3) cell.stop("three");
    state.clock = clock;
    pins.q.drive(state.count);
  },
});

const counter = { name: "count", behaviour: "TestCounter", pins: { clock: "y", q: "q{1:0}" } };
const counted = `${inverter}C q1 1\nC q0 1`;

suite("the built-in cells", () => {
  const nodes = "a{1:0}, d{3:0}, w, en: node;";

  test("a RAM stores, drives, and is X where nothing was stored", () => {
    passes({
      "c.thy": `circuit = { ${nodes} ram: Ram[a{1:0}, d{3:0}, w | addressBits _ 2] };`,
      "c.cmd":
        "set a 10\nset d 01X1\nh w\ns\nl w\nx d\nset a 00\ns\nassert d XXXX\nset a 10\ns\nassert d 01X1",
    });
  });

  test("a write in doubt leaves a RAM's contents alone", () => {
    passes({
      "c.thy": `circuit = { ${nodes} ram: Ram[a{1:0}, d{3:0}, w | addressBits _ 2; contents: "c.hex"] };`,
      "c.hex": "1: 9",
      "c.cmd": "set a 01\nset d 0000\ns\nset a X1\nh w\ns\nl w\nx d\nset a 01\ns\nassert d 1001",
    });
  });

  test("a ROM lets go of its data unless it is enabled", () => {
    passes({
      "c.thy": `circuit = { ${nodes} rom: Rom[a{1:0}, d{3:0}, en | addressBits _ 2; contents: "c.hex"] };`,
      "c.hex": "3 C",
      "c.cmd": "set a 01\nh en\ns\nassert d 0xC\nl en\nset a 00\ns\nassert d 0xC\nh en\ns\nassert d 0x3",
    });
  });

  test("a pin may be active low", () => {
    passes({
      "c.thy": `circuit = { ${nodes} rom: Rom[a{1:0}, d{3:0}, en | addressBits _ 2; contents: "c.hex", activeLow: enable] };`,
      "c.hex": "3",
      "c.cmd": "set a 00\nh en\ns\nassert d XXXX\nl en\ns\nassert d 0x3",
    });
  });

  test("a register after a doubtful edge keeps only the bits that agree", () => {
    passes({
      "c.thy": "circuit = { d{1:0}, q{1:0}, ck: node; r: Register[d{1:0}, q{1:0}, ck] };",
      "c.cmd":
        "l ck\nset d 10\ns\nassert q XX\nh ck\ns\nset d 11\nl ck\ns\nassert q 10\nu ck\ns\nassert q 1X",
    });
  });

  test("one test passes on transistors and, under a cut set, on their behaviour", () => {
    const files = {
      "c.thy": `Vdd: node;
        Not: circuit[a, y] = { p: CTran[a, Vdd, y]; n: ETran[a, y, Gnd] };
        Flop: circuit[d, q, clock] = {
          low, first, middle, second: node;
          i: Not[clock, low]; take: ETran[low, d, first]; j: Not[first, middle]; give: ETran[clock, middle, second]; k: Not[second, q]
        };
        circuit = { d, q, ck: node; u: Flop[d, q, ck; behaviour: Register, cutSet: fast] };`,
      "c.cmd": "clock ck 0 1\nh d\nc\nassert q 1\nl d\np\nassert q 1\np\nassert q 0",
    };
    assert.notEqual(passes(files), passes(files, { cutSet: "fast" }));
    assert.throws(
      () => blueprintOfFiles({ ...files, "c.cmd": "d u/first" }, { cutSet: "fast" }),
      /'u\/first' is inside 'u'/,
    );
  });
});

suite("a behaviour from a program", () => {
  const blueprint = () =>
    wired(counted, { cells: [counter], script: "clock a 1 0\nc 3\nassert q{1:0} 11\nc" });

  test("steps backwards with its state, and may stop the run or fail it", () => {
    const recording = Recording.start(blueprint());
    const halt = recording.run({ breakpoints: [{ id: 1, trigger: { kind: "event", event: "cell" } }] });
    assert.deepEqual([halt.detail, recording.position.moment], ["count: three", 6]);
    recording.seek(3);
    assert.equal(recording.machine.inspector.evaluate("q").value, "0x1");
    recording.run();
    assert.deepEqual(
      recording.report().failures.map(({ message }) => message),
      ["count: three", "count: 'q' has 2 bits, and cannot be given 4"],
    );
  });

  test("is recorded by name and version, and does not run as another", () => {
    const { design } = blueprint();
    assert.deepEqual(design.behaviourVersions, [3]);
    assert.throws(
      () => circuitKind.start({ ...design, behaviourVersions: [2] }, { engine: "compiled" }),
      /needs version 2 of the behaviour 'TestCounter', which is not registered \(only version 3\)/,
    );
  });

  test("a cell that does not fit is refused in plain words", () => {
    const refusal = (cell) => () => wired(counted, { cells: [{ ...counter, ...cell }] });
    assert.throws(refusal({ behaviour: "Rum" }), /no behaviour 'Rum'; did you mean 'Ram'\?/);
    assert.throws(refusal({ pins: { clock: "y" } }), /has no pin 'q'/);
    assert.throws(refusal({ pins: { clock: "y", q: "q{2:0}" } }), /no node or vector 'q2'/);
    assert.throws(refusal({ name: "y" }), /the name 'y' is taken/);
    const rom = (pin) => refusal({ behaviour: "Rom", pins: { address: "q0", data: "q1", [pin]: "y" } });
    assert.throws(rom("enabel"), /no use for a pin 'enabel'; did you mean 'enable'\?/);
    assert.doesNotThrow(rom("supply"));
  });
});

suite("a circuit driven by a program", () => {
  test("checks expected ports, and that forced ones were let go", () => {
    const circuit = new Circuit(wired("n g y Gnd\nC z 1").design);
    circuit.port("g").drive(0);
    circuit.port("y").drive(1, "force");
    circuit.port("z").expect("X");
    assert.deepEqual(circuit.settle().failures, []);
    circuit.port("g").drive(1);
    circuit.port("z").expect(0);
    assert.deepEqual(circuit.settle().failures, ["y is 0, expected 1", "z is X, expected 0"]);
  });

  test("names the nodes that oscillate", () => {
    const circuit = new Circuit(wired(ring).design);
    circuit.port("en").drive(0);
    assert.deepEqual(circuit.settle().oscillating, []);
    circuit.port("en").drive(1);
    assert.ok(circuit.settle().oscillating.includes("b"));
  });

  test("a state point brings back levels, ports and cells, as often as asked", () => {
    const circuit = new Circuit(wired(counted, { cells: [counter] }).design, { statePoints: 2 });
    const cycle = () =>
      [1, 0].map(
        (level) => (circuit.port("a").drive(level), circuit.settle(), circuit.port("q{1:0}").read()),
      );
    cycle();
    circuit.saveState(1);
    for (let round = 0; round < 2; round++) {
      assert.deepEqual(cycle(), [1, 2]);
      circuit.restoreState(1);
    }
    assert.throws(() => circuit.restoreState(0), /nothing has been saved at state point 0/);
    assert.throws(() => circuit.saveState(2), /there is no state point 2/);
    circuit.initialize();
    assert.equal(circuit.port("a y q1 q0").read(), "XXXX");
  });

  test("can be taken a wave at a time, but not changed in the middle", () => {
    const circuit = new Circuit(wired(inverter).design);
    circuit.port("a").drive(1);
    circuit.schedule();
    circuit.machine.run({ triggers: [{ kind: "change", name: "y" }] });
    assert.deepEqual([circuit.machine.point, circuit.port("y").read()], [{ moment: 1, subStep: 1 }, 0]);
    assert.throws(() => circuit.port("a").drive(0), /in the middle of a settle/);
  });
});
