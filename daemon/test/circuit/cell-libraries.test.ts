// Public cell libraries: each cell's transistors beside its own Verilog, which Icarus runs.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { wireCircuit } from "../../disk/build";
import { installedProgram, outsidePath } from "../../../language/test/support/outside";
import { seed } from "../../../language/test/support/property";
import { Circuit } from "../../machines/circuit/library";

const stepCount = 300;
/** A cell needs this many steps, at most, to be set to a known state. */
const warmUpSteps = 100;

const sky130Exceptions = [
  // A block of other cells, which its files do not include.
  "sky130_fd_sc_hd__macro_sparecell",
  // Its netlist has a_424_82# where it means VGND, so nothing can pull the output low. In ngspice it stays high too.
  "sky130_fd_sc_hd__lpflow_lsbuf_lh_isowell_4",
];

let scratch;

const read = (path) => readFileSync(path, "utf8");

/** Icarus ignores timing checks, and so leaves the delayed copies of inputs undriven. */
function withoutTiming(verilog) {
  return verilog
    .replace(/\/\*[^]*?\*\/|\/\/.*|\bspecify\b[^]*?\bendspecify\b|^\s*wire delayed_.*/gm, "")
    .replace(/\bdelayed_/g, "");
}

function portsOf(verilog, module) {
  const [body] = new RegExp(String.raw`\bmodule\s+${module}\b[^]*?\bendmodule`).exec(verilog) ?? [""];
  const named = (direction) =>
    [...body.matchAll(new RegExp(String.raw`\b${direction}\s+([^;]+);`, "g"))].flatMap(([, list]) =>
      list.match(/\w+/g),
    );
  return { inputs: named("input"), outputs: named("output") };
}

/** One input changes at each step. Resets are active half the time, so a long walk is needed to clock data through. */
function walkOver(inputs) {
  const flips = fc.sample(fc.noBias(fc.nat(Math.max(inputs.length - 1, 0))), { seed, numRuns: stepCount });
  let word = 0;
  return flips.map((bit) => (word ^= 1 << bit));
}

function runVerilog({ verilog, folder, module }, { inputs, outputs }, words) {
  const pins = [
    ...inputs.map((pin, bit) => `.${pin}(word[${bit}])`),
    ...outputs.map((pin) => `.${pin}(${pin})`),
  ];
  const steps = words.map((word) => `word = ${word}; #10 $display("%b", {${outputs}});`);
  const bench = `module bench; reg [15:0] word; wire ${outputs}; ${module} it(${pins}); initial begin #1 word = 0; #10 ${steps.join("\n")} end endmodule`;
  writeFileSync(
    join(scratch, "bench.v"),
    `\`define UNIT_DELAY\n${verilog}\n\`default_nettype wire\n${bench}`,
  );
  execFileSync("iverilog", ["-I", folder, "-s", "bench", "-o", "bench", "bench.v"], { cwd: scratch });
  return execFileSync("vvp", ["bench"], { cwd: scratch, encoding: "utf8" }).trim().split("\n");
}

function runTransistors({ spice, top }, { inputs, outputs }, words) {
  const circuit = new Circuit(wireCircuit(spice, { settings: { top } }).design);
  // The low-power cells have a second supply, which their Verilog takes for granted.
  for (const [pin] of read(spice)
    .match(/^\.subckt.*/im)[0]
    .matchAll(/\b(KAPWR|LOWLVPWR|VPWRIN)\b/g))
    circuit.port(pin).drive(1);
  const levels = [0, ...words].map((word) => {
    inputs.forEach((pin, bit) => circuit.port(pin).drive((word >> bit) & 1));
    circuit.settle();
    return outputs.map((pin) => circuit.port(pin).read()).join("");
  });
  return { levels: levels.slice(1), warnings: circuit.machine.transcript.notes("warning") };
}

/** Wherever the Verilog has a 0 or a 1, so must the transistors. Undefined if the cell has no output. */
function faultsOf(cell) {
  const ports = portsOf(cell.verilog, cell.module);
  if (ports.outputs.length === 0) return undefined;
  const words = walkOver(ports.inputs);
  const expected = runVerilog(cell, ports, words);
  const { levels, warnings } = runTransistors(cell, ports, words);
  const differs = (bits, step) =>
    [...bits].some(
      (bit, at) =>
        "01".includes(bit) && levels[step][at] !== bit && (levels[step][at] !== "X" || step >= warmUpSteps),
    );
  const step = expected.findIndex(differs);
  return [
    ...(expected.some((bits) => /[01]/.test(bits)) ? [] : ["its Verilog gives no level"]),
    ...(step < 0 ? [] : [`${ports.outputs} are ${levels[step]}, not ${expected[step]}, at step ${step}`]),
    ...warnings.slice(0, 1).map(({ message }) => message),
  ].map((fault) => `${cell.top}: ${fault}`);
}

function checkCells(context, cells, leastCount) {
  installedProgram(context, "iverilog");
  const faults = cells.map(faultsOf).filter(Boolean);
  assert.deepEqual(faults.flat(), []);
  assert.ok(faults.length >= leastCount, `only ${faults.length} cells were compared`);
}

/** For a library that is one file of each kind. */
function cellsIn(spice, ...verilogFiles) {
  const verilog = withoutTiming(verilogFiles.map(read).join("\n"));
  const names = [...read(spice).matchAll(/^\.subckt\s+(\w+)/gim)].map(([, name]) => name);
  return names.map((name) => ({ spice, top: name, verilog, module: name, folder: "." }));
}

suite("cell libraries match their Verilog", function () {
  this.timeout(600_000);
  suiteSetup(() => (scratch = mkdtempSync(join(tmpdir(), "tarragon-cells-"))));
  suiteTeardown(() => rmSync(scratch, { recursive: true }));

  for (const name of ["osu018", "osu035", "osu050"]) {
    test(`Oklahoma State's ${name}`, function () {
      const folder = outsidePath(
        this,
        `/usr/share/qflow/tech/${name}`,
        `Debian's package qflow-tech-${name}`,
      );
      const [spice, verilog] = [".sp", ".v"].map((ending) =>
        join(
          folder,
          readdirSync(folder).find((file) => file.endsWith(ending)),
        ),
      );
      checkCells(this, cellsIn(spice, verilog), 30);
    });
  }

  test("IHP's sg13g2", function () {
    const pdk = outsidePath(this, process.env.IHP_PDK, "IHP's open PDK (set IHP_PDK)");
    const folder = join(pdk, "ihp-sg13g2/libs.ref/sg13g2_stdcell");
    const verilog = ["udp", "stdcell"].map((part) => join(folder, `verilog/sg13g2_${part}.v`));
    checkCells(this, cellsIn(join(folder, "spice/sg13g2_stdcell.spice"), ...verilog), 70);
  });

  test("SkyWater's sky130_fd_sc_hd", function () {
    const root = join(outsidePath(this, process.env.SKY130_HD, "SkyWater's cells (set SKY130_HD)"), "cells");
    const cells = readdirSync(root).flatMap((kind) => {
      const folder = join(root, kind);
      const module = `sky130_fd_sc_hd__${kind}`;
      const model = join(folder, `${module}.functional.v`);
      const netlists = existsSync(model) ? readdirSync(folder).filter((file) => file.endsWith(".spice")) : [];
      return netlists.map((file) => {
        return {
          spice: join(folder, file),
          top: file.replace(".spice", ""),
          verilog: withoutTiming(read(model)),
          module,
          folder,
        };
      });
    });
    checkCells(
      this,
      cells.filter(({ top }) => !sky130Exceptions.includes(top)),
      400,
    );
  });
});
