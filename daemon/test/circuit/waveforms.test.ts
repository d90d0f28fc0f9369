import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installedProgram } from "../../../language/test/support/outside";
import { Recording } from "../../disk/recording";
import { example, finished, inverter, started } from "./machine-support";

function inFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "tarragon-"));
  try {
    work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

suite("the waveforms of a circuit", () => {
  /** `time name=value` for each change. */
  function changesIn(vcd) {
    const names = new Map(
      Array.from(vcd.matchAll(/\$var \w+ \d+ (\S+) (\S+)/g), ([, code, name]) => [code, name]),
    );
    let time;
    return vcd
      .split("$enddefinitions $end")[1]
      .split("\n")
      .flatMap((line) => {
        if (line.startsWith("#")) time = line.slice(1);
        const [, value, code] = /^b(\S+) (\S+)$/.exec(line) ?? /^([01x])(\S+)$/.exec(line) ?? [];
        return value ? `${time} ${names.get(code)}=${value}` : [];
      });
  }

  const vcd = () =>
    finished({ "c.sim": inverter, "c.cmd": "vector both a y\nl a\ns 2.5\ns\nh a\ns" }).vcd({
      names: ["both", "y"],
    });

  test("a level changes at the start of its step", () => {
    assert.match(vcd(), /\$timescale 1 ps/);
    assert.deepEqual(changesIn(vcd()), ["0 both=01", "0 y=1", "12500 both=10", "12500 y=0"]);
  });

  test("they last as long as the run", () => {
    const endOf = (files) => finished(files).vcd().trimEnd().split("\n").at(-1);
    assert.equal(endOf({ "c.sim": inverter, "c.cmd": "l a\ns\nh a\ns 100" }), "#110000");
    assert.equal(endOf({ "c.sim": inverter, "c.cmd": "l a\ns 100\nh a\ns 1" }), "#101000");
    assert.equal(endOf({ "c.sim": inverter }), "#1");
  });

  const oddNames = ["a0", "a1", "b[0]", "b[1]", "c<0>", "c<1>", "d[5]", "e:f", "g[1][x]", "h[2]/ü$end"];
  const oddVcd = () => finished({ "c.sim": oddNames.map((name) => `n ${name} y Gnd\n`).join("") }).vcd();

  test("a name is a Verilog identifier, with its bits apart", () => {
    assert.deepEqual(
      Array.from(oddVcd().matchAll(/\$(?:var wire \d+ \S+|scope module) (.*) \$end/g), ([, name]) => name),
      [
        "circuit",
        "a [1:0]",
        "b [1:0]",
        "c [1:0]",
        "y",
        "\\d[5]",
        "\\e:f",
        "\\g[1][x]",
        "h[2]",
        "\\%C3%BC%24end",
      ],
    );
  });

  // vcd2fst takes any name. vcd2vzt refuses what the viewer refuses, and needs no display.
  test("GTKWave reads every name", function () {
    const converter = installedProgram(this, "vcd2vzt");
    inFolder((folder) => {
      writeFileSync(join(folder, "c.vcd"), oddVcd());
      const { status, stdout, stderr } = spawnSync(converter, ["c.vcd", "c.vzt"], { cwd: folder });
      assert.equal(status, 0);
      assert.doesNotMatch(`${stdout}${stderr}`, /error|unknown/i);
    });
  });

  test("by default they show what is plotted, or else the script's vectors and the top circuit", () => {
    const names = ({ machine }) => machine.inspector.signals().map(({ name }) => name);
    assert.deepEqual(names(Recording.start(example("counter"))).slice(0, 3), ["q", "clock", "reset"]);
    assert.deepEqual(names(started({ "c.thy": "circuit = { a, b: node }; plot[b];" })), ["b"]);
  });

  test("GTKWave's converters keep the times", function () {
    const [toFst, toVcd] = ["vcd2fst", "fst2vcd"].map((name) => installedProgram(this, name));
    inFolder((folder) => {
      const [written, packed] = ["c.vcd", "c.fst"].map((name) => join(folder, name));
      writeFileSync(written, vcd());
      execFileSync(toFst, [written, packed]);
      const changes = changesIn(execFileSync(toVcd, [packed], { encoding: "utf8" }));
      assert.deepEqual(changes.slice(-2).sort(), ["12500 both=10", "12500 y=0"]);
    });
  });
});
