import assert from "node:assert/strict";
import { basename } from "node:path";
import { sim } from "../../circuit/editor/sim/language";
import { spice } from "../../circuit/editor/spice/language";
import { checkPaths } from "../../editor/check";
import { thyme } from "../../circuit/editor/thyme/language";
import { edit } from "../support/editor";
import { sharedFile } from "../support/outside";
import { exampleSources } from "./samples";

const examples = exampleSources();
const inSim = (text, script = undefined) =>
  edit(sim, { "a.sim": text, ...(script && { "a.cmd": script }) })
    .diagnostics()
    .map((line) => line.replace(/^a.sim:/, ""));
const codesInSim = (text, script = undefined) =>
  inSim(text, script).map((line) => /(?:error|warning) ([a-z-]+):/.exec(line)[1]);
/** An example, with some text replaced in one of its files. */
function changed(name, from, to, file = name) {
  assert.ok(examples[file].includes(from));
  return edit(thyme, { [name]: "", ...examples, [file]: examples[file].replace(from, to) });
}
const reader = "p y Vdd z\nn y z Gnd\n";

suite("rule checks", () => {
  test("the sound examples break no rule, and the unsound one breaks its own", () => {
    for (const name of Object.keys(exampleSources(".thy"))) {
      assert.deepEqual(
        changed(name, "", "").codes(),
        name === "charge-sharing.thy" ? ["charge-sharing"] : [],
        name,
      );
    }
  });

  test("a fault in a definition is reported there, once", () => {
    assert.deepEqual(
      changed(
        "counter.thy",
        "upA: CTran[a, Vdd, out | W ← 12];\n  upB: CTran[b, Vdd, out | W ← 12];",
        "",
      ).diagnostics(),
      [
        "counter.thy:12:3 downA: ETran[a, out, between | W ← 8]: warning no-pull-up: " +
          "this pulls 'bit0/sum' down, but nothing can pull it up (and 19 more instances)",
      ],
    );
  });

  test("a floating gate", () => {
    assert.deepEqual(changed("counter.thy", "clear: Nand[sum, notReset, notNext];", "").codes(), [
      "floating-gate",
    ]);
    assert.deepEqual(codesInSim("p a_1# Vdd y\nn a_1# y Gnd"), ["floating-gate"]);
  });

  test("a node of the top circuit may be an input, unless the stimulus or the generators show that it is none", () => {
    const nand = "p a Vdd y\np b Vdd y\nn a y m\nn b m Gnd";
    assert.deepEqual([inSim(nand), inSim(nand, "h a b\ns"), inSim(nand, "vector v a b")], [[], [], []]);
    assert.deepEqual(inSim(nand, "h a\ns\nassert b 1"), [
      "2:3 b: warning floating-gate: 'b' is the gate of 2 transistors, but nothing in the circuit or its stimulus drives it",
    ]);
    assert.deepEqual(
      edit(thyme, "a, b, y, Vdd: node; ?: DC[a]; ?: CTran[a, Vdd, y]; ?: ETran[b, y, Gnd]").codes(),
      ["floating-gate"],
    );
  });

  test("undriven and unused nodes", () => {
    assert.deepEqual(codesInSim(`n g x y\n${reader}`, "h g\ns"), ["undriven-node"]);
    assert.deepEqual(codesInSim(`${reader}n g z lost#`), ["unused-node"]);
    assert.deepEqual(changed("counter.thy", "middle: node", "middle, spare: node").diagnostics(), [
      "counter.thy:29:11 spare: warning unused-node: 'spare' is declared, but nothing uses it",
    ]);
  });

  test("paths that short the supplies", () => {
    assert.deepEqual(inSim("r Vdd m 0\nn Vdd m Gnd"), [
      "1:1 r Vdd m 0: error supply-short: this shorts 'Vdd' to 'Gnd' all the time",
    ]);
    assert.match(
      inSim("p reset Vdd GND")[0],
      /warning supply-short: this shorts 'Vdd' to 'GND' whenever 'reset' is low$/,
    );
    assert.deepEqual(codesInSim("n a Vdd y\nn a y Gnd"), ["supply-short"]);
    assert.match(
      inSim("p a Vdd y\np b Vdd y\nn a y Gnd\nn b y Gnd")[0],
      /'y' is pulled up and down at once.* 'a' is high and 'b' is low$/,
    );
  });

  test("what only looks like a short", () => {
    const sound = {
      "a divider": "r Vdd m 10k\nr m Gnd 10k",
      "a clamp that is tied off": "n Gnd Vdd Gnd",
      "pseudo-nMOS, with an input tied high": "p Gnd Vdd y 8 2\nn Vdd y Gnd 2 4",
      "a driver with three states": "p up Vdd y\nn down y Gnd",
      "a decoupling pair": "p a Vdd b\nn b a Gnd",
    };
    for (const [name, text] of Object.entries(sound)) assert.deepEqual(inSim(text), [], name);
  });

  test("a gate with no pull-up or no pull-down", () => {
    assert.deepEqual(inSim("n a y m\nn b m Gnd"), [
      "1:1 n a y m: warning no-pull-up: this pulls 'y' down, but nothing can pull it up",
    ]);
    assert.deepEqual(codesInSim(`d y y Vdd\n${reader}`), ["no-pull-down"]);
    assert.deepEqual(inSim(`n load d y\nn clear y Gnd\n${reader}`), []);
    assert.deepEqual(inSim("n a y Gnd", "h a y\ns"), []);
  });

  test("nMOS ratios", () => {
    const nand = (width) => `d y y Vdd 4 2\ne a y m 2 ${width}\ne b m Gnd 2 ${width}`;
    assert.deepEqual(inSim(nand(8)), []);
    assert.match(
      inSim(nand(4))[0],
      /bad-ratio: the load on 'y' has a ratio of 2:1 to its pull-down, and needs 4:1/,
    );
    assert.deepEqual(inSim("d y y Vdd 4 2\ne a y Gnd 2 2\ne a y Gnd 2 2"), []);
    const [message, ...rest] = changed(
      "shift-register.thy",
      "ratio ← 8",
      "ratio ← 4",
      "nmos.thy",
    ).diagnostics();
    assert.match(
      message,
      /^nmos.thy:5:3 .* needs 8:1, since 'stage0\/second\/stored' comes through a pass transistor.*7 more instances/,
    );
    assert.deepEqual(rest, []);
  });

  test("a tied-on load must lose to its pull-down as it would in a run", () => {
    const nand = (width) => `p Gnd Vdd y 2 2\nn a y m 2 ${width}\nn b m Gnd 2 ${width}`;
    assert.deepEqual(inSim(nand(4)), []);
    assert.match(
      inSim(nand(2))[0],
      /bad-ratio: the load on 'y' has 30 kΩ and its pull-down 24 kΩ, so it falls only to 2.2 V/,
    );
  });

  test("each cure for shared charge ends the warning", () => {
    const cured = (from, to) => changed("charge-sharing.thy", from, to).codes();
    assert.deepEqual(cured("300fF", "10fF"), []);
    assert.deepEqual(cured("  up:", "  inner: CTran[clock, Vdd, between];\n  up:"), []);
    assert.deepEqual(cured("  up:", "  keeper: CTran[out, Vdd, held | L ← 16];\n  up:"), []);
    assert.deepEqual(cured("300fF", "40fF"), ["charge-sharing"]);
  });

  test("a failed assertion does not hide the other rules", () => {
    const text =
      "Vdd: node; T: circuit[a | W] asserts[W > 1] = { g: node; t: ETran[g, a, Vdd]; u: CTran[g, a, Gnd] }; circuit = { a: node; t: T[a | W ← 1] }";
    assert.deepEqual(edit(thyme, text).codes().slice(0, 2), ["failed-assertion", "floating-gate"]);
  });

  test("the 6502 has no error, and few warnings", function () {
    const { diagnostics } = checkPaths([sim], [sharedFile(this, "corpus/chips/6502.sim")]);
    assert.ok(diagnostics.length > 0 && diagnostics.length <= 20);
    assert.ok(
      diagnostics.every(({ severity, file }) => severity === "warning" && basename(file) === "6502.sim"),
    );
  });
});

suite("silencing a rule", () => {
  const faulty = [
    [thyme, "y, a: node;\n  t: ETran[a, y, Gnd];\n"],
    [sim, "| units: 100\nn a y Gnd"],
    [spice, "* title\nM1 y a\n+ 0 0 nfet\n"],
  ];

  test("the quick fixes work in every format", () => {
    for (const [language, text] of faulty) {
      for (const title of ["Silence 'no-pull-up' here", "Silence 'no-pull-up' in this file"]) {
        assert.deepEqual(
          edit(language, edit(language, text).fixed(title)).diagnostics(),
          [],
          `${language.id}: ${title}`,
        );
      }
      assert.deepEqual(edit(language, text, { "netlist.ignoredRules": ["no-pull-up"] }).codes(), []);
    }
  });

  test("a comment covers its own line or instance, and only the rule that it names", () => {
    const text = (code) =>
      `Pull: circuit[a, y] = { t: ETran[a, y, Gnd] };\na, x, y: node;\none: Pull[a, x]; -- tarragon-ignore ${code}: open drain\n`;
    assert.deepEqual(edit(thyme, text("no-pull-up").replace(", y: node", ": node")).codes(), []);
    assert.deepEqual(edit(thyme, text("bad-ratio").replace(", y: node", ": node")).codes(), ["no-pull-up"]);
    assert.match(
      edit(thyme, `${text("no-pull-up")}two: Pull[a, y]`)
        .diagnostics()
        .join(),
      /this pulls 'y' down, but nothing can pull it up$/,
    );
  });
});
