// Other people's designs, as they published them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { outsidePath, sharedFile } from "../../../language/test/support/outside";
import { Recording } from "../../disk/recording";
import { build, wireCircuit } from "../../disk/build";
import { Circuit } from "../../machines/circuit/library";

const scmos = "alu/scmos100.prm";
const sky130 = "course-project/sky130A_tt_nom_27.prm";

/** `values` are IRSIM 9.7.121's, in its linear model, for the nodes in `shown`: each that they take, in turn, after a step. */
const projects = [
  { files: ["alu/ALU.sim", "alu/ALU0.cmd", scmos] },
  {
    files: ["course-project/top.sim", "course-project/project.cmd", sky130],
    remark: "256 assertions passed",
  },
  {
    files: ["serial-adder/SubA.sim", "serial-adder/SubA.txt", scmos],
    shown: "SUM7 SUM6 SUM5 SUM4 SUM3 SUM2 SUM1 SUM0",
    values: "XXXXXXXX 00000000 10000000 01000000 00100000 00010000 10001000 01000100 00100010",
  },
  {
    files: ["serial-adder/SR4.sim", "serial-adder/SR4.txt", scmos],
    shown: "Q0 Q1 Q2 Q3",
    values: "XXXX 1000 0100 0010 0001 1000 1100",
  },
  { files: ["serial-adder/dffP.sim", "serial-adder/dff2.txt", scmos], shown: "Q", values: "X 1 0 1 0 1" },
  {
    files: ["serial-adder/fsm.sim", "serial-adder/fsm.txt", scmos],
    shown: "SA1 SA0 SB1 SB0 SS1 SS0",
    values: "XXXXXX 000000 110000 001100 101001 000000",
  },
  {
    files: ["serial-adder/fullsub.sim", "serial-adder/fullsub.txt", scmos],
    shown: "SUM7 SUM6 SUM5 SUM4 SUM3 SUM2 SUM1 SUM0",
    values: "XXXXXXXX 00000000 10000000 11000000 01100000 00110000 00000000",
  },
  {
    files: ["shift-register/fourbitshift.sim", "shift-register/tb_clock.cmd", sky130],
    shown: "D C B A",
    values: "0000 1000 0100 0010 0001 0000 1000 0100 0010 0001 0000 1000 0100 0010 0001 0000",
    keepGoing: true,
  },
  {
    files: ["shift-register/fourbitshift.sim", "shift-register/tb_renable.cmd", sky130],
    shown: "D C B A",
    values: "0000 1000 0100 0010 0000 1000 0100 0010 0001 0000",
  },
];

const stepLimit = 400;

/** Runs a project, and gives the inputs and the levels of each of its first steps. */
function trace(context, { files, keepGoing = false }, settings = {}) {
  const [netlist, stimulus, parameters] = files.map((file) => sharedFile(context, `corpus/designs/${file}`));
  const recording = Recording.start(
    build(netlist, { stimulus, settings: { model: "resistive", parameters, keepGoing, ...settings } }),
  );
  const { machine } = recording;
  const { circuit } = machine;
  const steps = [];
  for (let moment = 1; moment <= stepLimit; moment++) {
    machine.run({ until: { moment, subStep: 0 } });
    if (machine.point.moment < moment) break;
    const inputs = Array.from(circuit.levels, (_, node) => circuit.inputOf(node));
    while (!machine.atRest) machine.run({ until: { moment, subStep: machine.point.subStep + 1 } });
    steps.push({ inputs, levels: Array.from(circuit.levels, (level) => "01X"[level]) });
  }
  machine.run({});
  return {
    netlist,
    parameters,
    circuit,
    steps,
    summary: machine.summary(),
    failures: machine.transcript.notes("failure"),
  };
}

function valuesOf(circuit, shown, levelsByStep) {
  const nodes = shown.split(" ").map((name) => circuit.names.findNode(name));
  const words = levelsByStep.map((levels) => nodes.map((node) => levels[node]).join(""));
  return words.filter((word, step) => word !== words[step - 1]).join(" ");
}

/** Gives IRSIM the same inputs, and time to settle. By step and node, its levels. */
function levelsInIrsim(irsim, { netlist, parameters, circuit, steps }) {
  const names = Array.from(circuit.levels, (_, node) => circuit.nameOf(node));
  const commands = { 0: "l", 1: "h", X: "u", Z: "x" };
  const script = [
    ...Array.from(circuit.network.fixed, ([node, level]) => `${commands[level]} ${names[node]}`),
    ...steps.flatMap(({ inputs }, step) => [
      ...inputs.flatMap((input, node) =>
        input === (steps[step - 1]?.inputs[node] ?? "Z") ? [] : `${commands[input]} ${names[node]}`,
      ),
      ...["s 1000", "print STEP", ...names.map((name) => `d ${name}`)],
    ]),
  ];
  const input = `${script.join("\n")}\nexit\n`;
  const { stdout } = spawnSync(irsim, [parameters, netlist], { input, encoding: "utf8", maxBuffer: 2 ** 28 });
  return stdout
    .split("STEP")
    .slice(1)
    .map((text) => {
      const levels = new Map(Array.from(text.matchAll(/(\S+)=([01X])/g), ([, name, level]) => [name, level]));
      return names.map((name) => levels.get(name));
    });
}

suite("public IRSIM projects", () => {
  for (const project of projects) {
    const { files, shown, values, remark } = project;

    test(`${files[1]} gives its known values, with its owner's parameters and with ours`, function () {
      const [owners, ours] = [{}, { parameters: "default" }].map((settings) =>
        trace(this, project, settings),
      );
      const gates = [...owners.circuit.levels.keys()].filter(
        (node) => owners.circuit.network.gated.sizeOf(node) > 0,
      );
      const atGates = ({ steps }) => steps.map(({ levels }) => gates.map((node) => levels[node]).join(""));
      assert.deepEqual(atGates(ours), atGates(owners));
      assert.deepEqual([owners.failures, ours.failures], [[], []]);
      if (remark) assert.ok(owners.summary.remarks.includes(remark));
      if (shown)
        assert.equal(
          valuesOf(
            owners.circuit,
            shown,
            owners.steps.map(({ levels }) => levels),
          ),
          values,
        );
    });

    test(`${files[1]} gives every gate the level that IRSIM gives it`, function () {
      const irsim = outsidePath(this, process.env.IRSIM, "IRSIM without Tcl (set IRSIM)");
      const traced = trace(this, project);
      const { circuit, steps } = traced;
      const theirs = levelsInIrsim(irsim, traced);
      assert.equal(theirs.length, steps.length);
      const differences = theirs.flatMap((levels, step) =>
        levels.flatMap((level, node) => {
          const differs =
            level !== "X" && level !== steps[step].levels[node] && circuit.network.gated.sizeOf(node) > 0;
          return differs && !circuit.network.fixed.has(node)
            ? `${circuit.nameOf(node)} at step ${step + 1}`
            : [];
        }),
      );
      assert.deepEqual(differences, []);
      if (shown) assert.equal(valuesOf(circuit, shown, theirs), values);
    });
  }
});

suite("public memories read back what was written", function () {
  this.timeout(300_000);

  test("OpenRAM's, under its own bench", function () {
    const macros = outsidePath(
      this,
      process.env.OPENRAM_MACROS,
      "efabless/sky130_sram_macros_old (set OPENRAM_MACROS)",
    );
    const bench = join(macros, "sky130_sram_1kbyte_1rw1r_8x1024_8/functional_stim.sp");
    const checks = readFileSync(bench, "utf8").matchAll(/CHECK \S+ (\S+) = (\S+)/g);
    const expected = Array.from(checks, ([, name, volts]) => `${name.toLowerCase()} = ${Number(volts > 0)}`);
    const recording = Recording.start(build(bench, { settings: { initialLevel: "any" } }));
    recording.run();
    assert.equal(expected.length, 1152);
    assert.deepEqual(recording.report().output.match(/^\w+ = ./gm), expected);
  });

  test("IHP's, at every address", function () {
    const pdk = outsidePath(this, process.env.IHP_PDK, "IHP's open PDK (set IHP_PDK)");
    const top = "RM_IHPSG13_1P_256x8_c3_bm_bist";
    const netlist = join(pdk, `ihp-sg13g2/libs.ref/sg13g2_sram/cdl/${top}.cdl`);
    const memory = new Circuit(wireCircuit(netlist, { settings: { top, initialLevel: "any" } }).design);
    const bus = (name) => memory.port([7, 6, 5, 4, 3, 2, 1, 0].map((bit) => `A_${name}<${bit}>`).join(" "));
    const access = (address, controls) => {
      bus("ADDR").drive(address);
      memory.port("A_MEN A_WEN A_REN").drive(controls);
      for (const level of [0, 1]) {
        memory.port("A_CLK").drive(level);
        memory.settle();
      }
      return bus("DOUT").read();
    };
    for (const name of ["BIST_ADDR", "BIST_BM", "BIST_DIN", "DIN"]) bus(name).drive(0);
    memory.port("A_BIST_CLK A_BIST_EN A_BIST_MEN A_BIST_REN A_BIST_WEN A_DLY").drive(1);
    bus("BM").drive(0xff);
    access(0, 0b000);
    const words = Array.from({ length: 256 }, (_, address) => (167 * address + 13) % 256);
    words.forEach((word, address) => {
      bus("DIN").drive(word);
      access(address, 0b110);
    });
    assert.deepEqual(
      words.map((_, address) => access(address, 0b101)),
      words,
    );
  });
});
