import assert from "node:assert/strict";
import { sim } from "../../circuit/editor/sim/language";
import { irsim, oracle } from "../../circuit/editor/stimulus/language";
import { thyme } from "../../circuit/editor/thyme/language";
import { edit, survivesTyping } from "../support/editor";
import { checkScopes } from "../support/grammar";
import { netlist, sampleScript, sampleVectors } from "./support";

const languages = [irsim, oracle, thyme, sim];
const chip = `Not: circuit[in, out] = { inner: node; n: ETran[in, out, Gnd] };
circuit = { clock, q{3:0}: node; first: Not[clock, q0]; rest{1:2}: Not[clock, q{1:2}] };`;

const script = (text, others = {}, settings = {}) =>
  edit(languages, { "chip.cmd": text, "chip.thy": chip, ...others }, settings);
const vectors = (text) => edit(languages, { "chip.oracle": text, "chip.thy": chip });

suite("editing a script", () => {
  test("names are checked against the netlist beside it, with a fix", () => {
    const editor = script("h clokc first/inner");
    assert.deepEqual(editor.codes(), ["unknown-node"]);
    assert.equal(editor.fixed("Change to 'clock'"), "h clock first/inner");
  });

  test("with no netlist, or a broken one, only its own text is checked", () => {
    assert.deepEqual(edit(languages, "vector v bus\nset v 0101\nc\nh\n").codes(), ["wrong-arguments"]);
    assert.deepEqual(script("h anything", { "chip.thy": "circuit = {" }).codes(), []);
  });

  test("a script that another calls is checked as a part of it", () => {
    const editor = script("vector low q1 q0\n@ part", { "part.cmd": "set l‸ow 01\nh nothing" });
    assert.deepEqual(editor.codes(), ["unknown-node"]);
    assert.equal(editor.definition(), "chip.cmd:1:8 low");
  });

  test("a setting may name its netlist", () => {
    const settings = { "stimulus.netlists": { "long-*.cmd": "chip.thy" } };
    assert.deepEqual(edit(languages, { "long-run.cmd": "h nothing", "chip.thy": chip }, settings).codes(), [
      "unknown-node",
    ]);
  });

  test("a batch file is left alone", () => {
    assert.deepEqual(script("@echo off\nnode %~dp0\\cli.js %*").codes(), []);
    assert.deepEqual(script("MEMORY\n{\n  RAM : origin = 0\n}\nSECTIONS { }").codes(), []);
  });

  test("each part of a path leads to its declaration", () => {
    assert.equal(script("d fi‸rst/inner").definition(), "chip.thy:2:34 first");
    assert.equal(script("d rest{1:2}/inn‸er").definition(), "chip.thy:1:27 inner");
    assert.deepEqual(script("@ part", { "part.cmd": "s" }).links(), ["part -> part.cmd"]);
  });

  test("renaming crosses between a netlist, its script and its vectors", async () => {
    const renamed = await script("w ‸q3 q{1:0} q clock", { "chip.oracle": "out: low=(q1 q0)" }).rename(
      "count",
    );
    assert.equal(renamed["chip.cmd"], "w count3 count{1:0} count clock");
    assert.equal(renamed["chip.oracle"], "out: low=(count1 count0)");
    assert.match(renamed["chip.thy"], /clock, count\{3:0\}: node/);
    assert.deepEqual(await script("vector v q1 q0\nset ‸v 01").rename("low"), {
      "chip.cmd": "vector low q1 q0\nset low 01",
    });
  });

  test("a node that a range stands for cannot be renamed", async () => {
    const editor = edit(languages, { "chip.cmd": "h ‸a1\nl a{3:0}", "chip.sim": netlist });
    await assert.rejects(editor.rename("b"), /'a\{3:0\}' stands for it/);
  });

  test("completion offers what the argument takes", () => {
    assert.ok(script("as‸").completions().includes("assert"));
    assert.deepEqual(script("vector v q0\nw first/‸").completions().sort(), ["in", "inner", "out"]);
    assert.deepEqual(
      ["v", "clock", "first", "later"].map((name) =>
        script("vector v q0\nset ‸\nvector later q1").completions().includes(name),
      ),
      [true, true, true, false],
    );
    assert.deepEqual(script("@ ‸", { "part.cmd": "" }).completions(), ["part.cmd"]);
    assert.deepEqual([script("set q ‸").completions(), script("| h ‸").completions()], [[], []]);
  });

  test("signature help tells a mask from a value", () => {
    assert.equal(script("assert q ‸").signature(), "assert vector [mask] [value] @ [value]");
    assert.equal(script("assert q ‸0011 0001").signature(), "assert vector [mask] [value] @ [mask]");
    assert.equal(script("vector v q0 \\\n q1 ‸").signature(), "vector name node... @ node...");
  });

  test("hover tells of a command, a vector and a node", () => {
    assert.match(script("‸x q0").hover(), /^x node\.\.\.\nReleases/);
    assert.equal(script("vector v q1 q0\nd ‸v").hover(), "vector v (2 bits)\n2 nodes: q1 q0");
    assert.match(script("d first/o‸ut").hover(), /^q0\n[^]*Pulled down by/);
  });

  test("it has an outline, folds under comments, and long values in hexadecimal", () => {
    const editor = script("| setup\nvector v q q\nclock clock 0 1\n\n| go\nset v 00101111\nc");
    assert.deepEqual(
      [editor.outline(), editor.folds()],
      [
        ["field v", "event clock"],
        ["1-3", "5-7"],
      ],
    );
    assert.match(editor.hinted(), /00101111« = 0x2F»/);
  });

  test("every feature survives typing", () => survivesTyping(irsim, sampleScript));

  test("it is highlighted", () =>
    checkScopes("irsim", `${sampleScript}l #odd\n`, {
      "| A comment": "comment",
      vector: "storage.type",
      a: "entity.name",
      "{3:0}": "constant.other.range",
      out: "variable",
      "0x2": "constant.numeric",
      assert: "keyword.control",
      inner: "string.unquoted.path",
      done: "string",
      "#odd": "variable",
    }));
});

suite("editing test vectors", () => {
  const headed = "in: clock\nout: low=(q1 q0) q3\n";

  test("columns are checked, completed and outlined", () => {
    assert.deepEqual(vectors("in: clokc").codes(), ["unknown-node"]);
    assert.ok(vectors("out: low=(q1 ‸").completions().includes("q0"));
    assert.deepEqual(vectors("o‸").completions(), ["in:", "out:", "clock:"]);
    assert.deepEqual(vectors(headed).outline(), [
      "label in",
      "  variable clock",
      "label out",
      "  field low",
      "  variable q3",
    ]);
  });

  test("a value knows its column", () => {
    assert.equal(vectors(`${headed}1 | (1 0) ‸`).signature(), "clock | low q3 @ q3");
    assert.equal(vectors(`${headed}1 | ‸2 X`).hover(), "low = 2");
    assert.equal(vectors(`${headed}1 | 2 X`).hinted(), `${headed}«clock:»1 | «low:»2 «q3:»X`);
  });

  test("every feature survives typing", () => survivesTyping(oracle, sampleVectors));

  test("they are highlighted", () =>
    checkScopes("oracle", `${sampleVectors}after`, {
      "-- A comment": "comment",
      "in:": "keyword",
      a: "entity.name",
      a3: "variable",
      F: "constant.numeric",
      X: "constant.language",
      after: "comment",
    }));
});
