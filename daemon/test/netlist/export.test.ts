// The examples, exported, give the same logic values in other simulators as they do here.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { netlistOf, written } from "../../../language/test/netlist/support";
import { installedProgram } from "../../../language/test/support/outside";
import { twoInverters } from "../../../language/test/thyme/support";
import { endOf } from "../../machines/point";
import { example } from "../circuit/machine-support";

const stepNs = 200;

const examples = {
  counter: { inputs: /^(clock|reset|enable)$/, outputs: /^(q|carry|overflow)/ },
  "shift-register": { inputs: /^(in|phi)/, outputs: /^q/ },
  "static-ram": { inputs: /^(clock|write|a|in)/, outputs: /^(out|word)/ },
  "charge-sharing": { inputs: /^(clock|a|b)$/, outputs: /^(out|held|between)/ },
};

/** The level of each node of the top circuit after each settle of the example's script. */
function traceOf(name) {
  const { kind, design } = example(name);
  const { netlist } = design;
  const machine = kind.start(design, { engine: "reference" });
  const steps = [];
  for (let moment = 1; ; moment++) {
    machine.run({ until: endOf(moment) });
    if (machine.point.moment < moment) break;
    steps.push(machine.summary().state.nodes);
  }
  const named = (pattern) => Object.keys(steps[0]).filter((node) => pattern.test(node));
  return { netlist, steps, inputs: named(examples[name].inputs), outputs: named(examples[name].outputs) };
}

/** Where we say X, the real circuit has some level, and any will do. */
function assertAgrees({ steps, outputs }, rows, { unknownsToo = false } = {}) {
  const expected = steps.map((levels) => outputs.map((node) => levels[node]).join(""));
  const masked = rows.map((row, step) =>
    unknownsToo ? row : row.replace(/./g, (level, index) => (expected[step][index] === "X" ? "X" : level)),
  );
  assert.ok(steps.length >= 5 && expected.join().includes("1"));
  assert.deepEqual(masked, expected, `the columns are ${outputs.join(" ")}`);
}

suite("exported circuits", function () {
  this.timeout(120_000);
  let folder;
  setup(() => (folder = mkdtempSync(join(tmpdir(), "tarragon-export-"))));
  teardown(() => rmSync(folder, { recursive: true }));
  const write = (name, text) => writeFileSync(join(folder, name), text);
  const execute = (program, ...args) =>
    execFileSync(program, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });

  /** The levels of `outputs` just before the end of each step. */
  function inNgspice(ngspice, netlist, sources, outputs, count, lengthNs) {
    write("circuit.spice", written(netlist, "spice").text.replace(/^\.(tran|print).*\n/gm, ""));
    const analysis = [
      `tran ${lengthNs / 10}n ${count * lengthNs}n`,
      "linearize",
      "set wr_singlescale",
      `wrdata volts ${outputs.map((node) => `v("${node}")`).join(" ")}`,
    ];
    write(
      "bench.cir",
      [
        "bench",
        ".include circuit.spice",
        ...sources,
        ".control",
        ...analysis,
        "quit",
        ".endc",
        ".end",
        "",
      ].join("\n"),
    );
    execute(ngspice, "-b", "bench.cir");
    const samples = readFileSync(join(folder, "volts"), "utf8")
      .trim()
      .split("\n")
      .filter((_, index) => index % 10 === 9);
    return samples.map((line) =>
      line
        .trim()
        .split(/\s+/)
        .slice(1)
        .map((volts) => (volts > 3.5 ? "1" : volts < 1.5 ? "0" : "X"))
        .join(""),
    );
  }

  function inIcarus(iverilog, netlist, bench) {
    write("circuit.v", written(netlist, "verilog").text);
    write("bench.v", ["`timescale 1ns / 1ps", "module bench;", ...bench, "endmodule", ""].join("\n"));
    execute(iverilog, "-o", "bench.vvp", "circuit.v", "bench.v");
    return execute("vvp", "-n", "bench.vvp")
      .toUpperCase()
      .match(/^[01XZ]+$/gm);
  }

  for (const name of Object.keys(examples)) {
    test(`${name} in ngspice`, function () {
      const ngspice = installedProgram(this, "ngspice");
      const trace = traceOf(name);
      const sources = trace.inputs.map((input) => {
        const volts = trace.steps.map((levels) => (levels[input] === "1" ? 5 : 0));
        const points = volts.map(
          (value, step) => `${step * stepNs + 1}n ${value} ${(step + 1) * stepNs}n ${value}`,
        );
        return `V${input} ${input} 0 PWL(${points.join(" ")})`;
      });
      assertAgrees(
        trace,
        inNgspice(ngspice, trace.netlist, sources, trace.outputs, trace.steps.length, stepNs),
      );
    });

    test(`${name} in Icarus Verilog`, function () {
      const iverilog = installedProgram(this, "iverilog");
      const trace = traceOf(name);
      const { inputs, outputs, steps } = trace;
      const show = `$display("%b", {${outputs.map((node) => `circuit.${node}`).join(", ")}});`;
      const bench = [
        `reg [0:${inputs.length - 1}] levels; wire [0:${inputs.length - 1}] pins = levels;`,
        `${name.replace("-", "_")} circuit (${inputs.map((input, index) => `.${input}(pins[${index}])`).join(", ")});`,
        "initial begin",
        ...steps.map((levels) => `levels = 'b${inputs.map((input) => levels[input]).join("")}; #10 ${show}`),
        "end",
      ];
      assertAgrees(trace, inIcarus(iverilog, trace.netlist, bench), { unknownsToo: true });
    });
  }

  test("generators keep their times", function () {
    const netlist = netlistOf({ "buffer.thy": twoInverters });
    const expected = ["010", "101", "101", "010", "010", "101"];
    assert.deepEqual(
      inNgspice(installedProgram(this, "ngspice"), netlist, [], ["a", "b/mid", "y"], 6, 10),
      expected,
    );
    const show = '$display("%b", {circuit.a, circuit.\\b/mid , circuit.y});';
    const bench = ["buffer circuit ();", `initial begin repeat (6) #10 ${show} $finish; end`];
    assert.deepEqual(inIcarus(installedProgram(this, "iverilog"), netlist, bench), expected);
  });

  test("no name is mistaken for anything else", function () {
    const names = ["wire", "$a b$", '$`include "x"$', "$/*$", "$0$", "gnd", "A", "a", "$.end;é$", "$x\\$"];
    const gates = names.slice(1).map((name, index) => `?: Inv[${names[index]}, ${name}];`);
    const inverter = "Inv: circuit[i, o] = { n: ETran[i, o, Gnd]; p: CTran[i, o, Vdd] };";
    const netlist = netlistOf({
      "odd.thy": `-- tarragon-ignore-file false-supply
        Vdd, last, ${names.join(", ")}: node; ${inverter} ?: DC[wire]; ${gates.join("")} ?: Inv[${names.at(-1)}, last]`,
    });
    assert.deepEqual(inNgspice(installedProgram(this, "ngspice"), netlist, [], ["last"], 1, 10), ["1"]);
    assert.deepEqual(
      inIcarus(installedProgram(this, "iverilog"), netlist, [
        'odd circuit (); initial #1 $display("%b", circuit.last);',
      ]),
      ["1"],
    );
  });
});
