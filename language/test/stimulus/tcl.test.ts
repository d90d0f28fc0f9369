import assert from "node:assert/strict";
import { sim } from "../../circuit/editor/sim/language";
import { irsim } from "../../circuit/editor/stimulus/language";
import { edit, survivesTyping } from "../support/editor";
import { checkScopes } from "../support/grammar";
import { netlist, read, sampleScript, sampleTcl } from "./support";

const oddNames = { "chip.sim": `${netlist}\nn x$1 Vdd Gnd\nn $abc$7 Vdd Gnd\nn a;b Vdd Gnd` };
const reading = (text, others = {}) => read({ "main.cmd": text, ...oddNames, ...others });
const isTcl = (text, others = {}) => reading(text, others).stimulus.program !== undefined;
const problemsOf = (text, others = {}) =>
  reading(text, others).problems.map((problem) => problem.replace("main.cmd:", ""));

suite("telling Tcl from a plain script", () => {
  test("a script that makes sense without Tcl is plain, whatever marks it has", () => {
    const plain = [
      sampleScript,
      "h x$1 $abc$7 bit[0] bit[1:0] a;b x$*\nw -x$1",
      'print $a; [b] "c',
      "h out ;# a remark",
      "vector {v} a0\nset {v} 1",
      "powlogfile $log\npath {bit[0]}",
    ];
    for (const text of plain) assert.deepEqual([isTcl(text), reading(text).hasErrors], [false, false], text);
    assert.equal(isTcl("list\nzoom", { "list.cmd": "s", "zoom.cmd": "s" }), false);
    assert.equal(reading("zoom", { "zoom.cmd": "s" }).actions.at(-1).kind, "step");
  });

  test("a slip in a plain script leaves it plain", () => {
    for (const text of ["h bit[7]", "h b{3:0}", "set nothing 1", "; a remark"])
      assert.equal(isTcl(text), false, text);
  });

  test("one line of Tcl is enough, even in a script that is called", () => {
    for (const text of [
      "h out; s",
      "h {bit[0]}",
      "set n 1\nprint $n",
      "model linear; s",
      "ana out; s",
      "puts hi",
    ])
      assert.deepEqual([isTcl(text), reading(text).hasErrors], [true, false], text);
    assert.equal(isTcl("@ part", { "part.cmd": "foreach n {1} {s}" }), true);
  });
});

suite("reading a script in Tcl", () => {
  test("what is right raises nothing", () => {
    const right = [
      sampleTcl,
      "h x$1 bit[0] $abc$7; puts [query x$1][query bit[1]]",
      "proc early {} {late; c; assert v 1}\nproc late {} {}\nvector v out; clock clock 0 1; early",
      "foreach n {0 1} {vector v$n a$n}\nsetvector v1 1",
      "set nodes {a1 a0}\neval vector v $nodes\nsetvector v 01",
      "proc bus {name} {vector $name a1 a0}\nbus v\nassert v 01",
      "if {[query out]} {vector v a0} else {vector v a1 a0}\nsetvector v 1",
      "set out 5; set a0 1; puts $a0",
      "every 1 {d later}\nvector later a0",
    ];
    for (const text of right) assert.deepEqual(problemsOf(text), [], text);
  });

  test("a name or a value that is spelled out is checked, wherever it stands", () => {
    const text =
      "foreach i {1} {\n  h resett $i\n  puts [query otu]\n}\nproc f {} {assert out 2}\nf\nevery 1 {toggle clok}\nchek";
    assert.deepEqual(
      problemsOf(text).map((problem) => problem.split(": ")[0]),
      ["2:5 unknown-node", "3:15 unknown-node", "5:23 bad-value", "7:17 unknown-node", "8:1 unknown-command"],
    );
    assert.ok(reading("while 1 {h nothing}").hasErrors);
  });

  test("a slip that the run may never come to is only a warning", () => {
    for (const text of [
      "proc unused {} {h nothing}",
      "if 0 {h nothing}",
      "catch {exec ls}",
      "s; exit\nnotes",
    ])
      assert.deepEqual([problemsOf(text).length, reading(text).hasErrors], [1, false], text);
  });

  test("malformed Tcl, and the rest of Tcl, are refused by name", () => {
    const refusals = {
      "foreach i {1} {\n  s": "1:15 syntax: this '{' is never closed",
      'puts "a': "1:6 syntax: this '\"' is never closed",
      "if {1}{s}": "1:7 syntax: a space must follow the '}' that ends a word",
      "while {out == 1} {s}": "1:8 syntax: 'out' is no operand: write $out, [query out] or \"out\"",
      "for {} {1} {}": "1:1 syntax: expected 'for start condition next body'",
      "puts [exec ls]":
        "1:7 unsupported-tcl: Tcl's 'exec' is not supported; a script cannot reach other programs",
      "source $name":
        "1:8 unsupported-tcl: the name of a script must be spelled out, so that the run's stream can hold its text",
    };
    for (const [text, problem] of Object.entries(refusals)) assert.deepEqual(problemsOf(text), [problem]);
  });

  test("deep nesting is refused, and overflows no stack", () => {
    const deep = (open, close) => open.repeat(5000) + "1" + close.repeat(5000);
    for (const text of [
      `puts ${deep("[list ", "]")}`,
      `expr {${deep("(", ")")}}`,
      deep("while 1 {", "}"),
      `expr ${deep("-", "")}`,
    ])
      assert.match(problemsOf(text).join(), /nested more than 200 deep/);
  });
});

suite("editing a script in Tcl", () => {
  const script = (text) => edit([irsim, sim], { "chip.cmd": text, "chip.sim": netlist });

  test("it is recognized, and checked with or without a netlist", () => {
    assert.deepEqual(script(sampleTcl).codes(), []);
    assert.deepEqual(edit([irsim], sampleTcl).codes(), []);
    const mostlyTcl = "proc f {} {\nincr n\n}\nf\nf\nf\nforeach i {1} {\nputs $i\n}\nif 1 {\n}\nh {resett}";
    assert.equal(script(mostlyTcl).fixed("Change to 'reset'"), mostlyTcl.replace("resett", "reset"));
  });

  test("a node is renamed inside bodies and brackets, but not behind the back of a name that is put together", async () => {
    const renamed = await script("while {[query ‸out]} {h {out}; l out}").rename("done");
    assert.equal(renamed["chip.cmd"], "while {[query done]} {h {done}; l done}");
    await assert.rejects(script("h ‸a1\nforeach i {1} {l a$i}").rename("b"), /'a\$i' stands for it/);
    await assert.rejects(script("h ‸bit[0]; l bit\\[0]").rename("b"), /stands for it/);
  });

  test("hover, completion and signatures know where each command begins", () => {
    assert.match(script("s; fore‸ach i {} {}").hover(), /^foreach variable list/);
    assert.match(script("if 1 {‸x out}").hover(), /^x node/);
    assert.equal(script("if 1 {\n  s; setvector ‸").signature(), "setvector vector value @ vector");
    assert.ok(script("puts [query ‸").completions().includes("reset"));
    assert.ok(script("proc tick {} {}\nwhile 1 {ti‸").completions().includes("tick"));
  });

  test("procedures are outlined, and found from their calls", () => {
    assert.deepEqual(script(sampleTcl).outline(), ["field a", "field bits", "function check"]);
    assert.equal(script(sampleTcl.replace("  check 1", "  ch‸eck 1")).definition(), "chip.cmd:3:6 check");
  });

  test("every feature survives typing", () => survivesTyping(irsim, sampleTcl));

  test("it is highlighted", () =>
    checkScopes("irsim", sampleTcl, {
      bits: "entity.name",
      "{bit[1]}": "variable",
      check: "entity.name.function",
      if: "keyword.control",
      query: "keyword",
      $value: "variable",
      "out is": "string",
      else: "keyword.control",
      toggle: "keyword",
      "# a comment": "comment",
      format: "support.function",
      s: "keyword.control",
    }));
});
