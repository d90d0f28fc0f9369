import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { memoryFiles } from "../../../language/source/file-system";
import { build } from "../../disk/build";
import { endOf } from "../../machines/point";
import { anchorInputs, carryInputs } from "../../stream/queries/diff/carry";
import { compare } from "../../stream/queries/diff/compare";
import { firstOddInput } from "../../stream/queries/diff/inputs";
import { finish } from "../../stream/timeline/task";
import { Timeline } from "../../stream/timeline/timeline";
import { example } from "../support/sandbox";
import { go, poke, sumProgram } from "./support";

const read = (path) => readFileSync(example(path), "utf8");
const counter = { "/c.thy": read("counter/counter.thy"), "/c.cmd": read("counter/counter.cmd") };
const bank = { "/b.alpine": read("bank-transfer/bank.alpine") };
const sum = { "/s.dragon": sumProgram(5) };
const echo = {
  "/e.dragon":
    "next: IOD 16, 0\nDUP\nJEBB '.', done\nADDB 1\nDUP\nJEBB 0, idle\nSUBB 1\nIOD 16, 1\nJ next\nidle: DIS\nJ next\ndone: HALT\n",
};

function timelineOf(files) {
  return new Timeline(build(Object.keys(files)[0], { files: memoryFiles(files) }));
}

/** Records a run, makes each edit to its files, and compares. `drive` may give the first run inputs. */
function afterEditing(files, edits, drive = (timeline) => go(timeline)) {
  const before = timelineOf(files);
  drive(before);
  const edit = (text) => edits.reduce((edited, [from, to]) => edited.replaceAll(from, to), text);
  const now = timelineOf(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, edit(text)])));
  const { branch } = before.head;
  const unapplied = finish(carryInputs(now, finish(anchorInputs(before, branch))));
  const difference = finish(
    compare({ timeline: before, branch, until: branch.frontier }, { timeline: now, branch: now.head.branch }),
  );
  return { ...difference, unapplied };
}

const same = { unapplied: [] };

suite("comparing two versions", () => {
  test("comments and blank lines make no difference, on any machine", () => {
    for (const files of [counter, bank, sum])
      assert.deepEqual(
        afterEditing(files, [
          ["\n", "\n\n"],
          ["-- ", "-- so, "],
        ]),
        same,
      );
  });

  test("a changed transistor shows as the first port to differ, with its time and its declaration", () => {
    const { message, moment, place } = afterEditing(counter, [
      ["clear: Nand[sum, notReset", "clear: Nand[carryIn, notReset"],
    ]);
    assert.deepEqual([message, moment, place.file], ["q3 is now 0 at 10 ns; it was X", 2, resolve("/c.thy")]);
  });

  test("a renamed node or vector is no difference where it is watched, traced or printed, but its value is", () => {
    const long = "aNameSoLongThatItMakesTheLineBreakSoonerThanItDidBeforeItWasChanged";
    for (const watch of ["w reset enable q overflow", "w *", "t enable overflow"]) {
      const files = { ...counter, "/c.cmd": counter["/c.cmd"].replace(/^w .*/m, watch) };
      for (const edit of [
        ["enable", "on"],
        ["enable", "enabled"],
        ["overflow", long],
        [/ q(?= |$)/gm, " count"],
      ])
        assert.deepEqual(afterEditing(files, [edit]), same, `${watch}: ${edit}`);
    }
    const table = {
      "/t.thy":
        "Vdd: node;\ncircuit = { a, y: node; g: RectWave[a]; n: ETran[a, y, Gnd]; };\nprint[a, y];\nrun[tMax ← 60ns];",
    };
    assert.deepEqual(afterEditing(table, [[/\ba\b/g, "longer"]]), same);
    const inverter = { "/i.sim": "p a Vdd y 2 8\nn a y Gnd 2 4\n", "/i.cmd": "w y\nh a\ns\n" };
    assert.match(
      afterEditing(inverter, [
        [" y", " out"],
        ["Gnd", "Vdd"],
      ]).message,
      /"out=1".*it was "y=0"/,
    );
    assert.equal(afterEditing(inverter, [["w y", "w a"]]).kind, "output");
  });

  test("a node that only one version has is left out", () => {
    assert.deepEqual(afterEditing(counter, [["notReset", "running"]]), same);
  });

  test("a program that takes more instructions to say the same does not differ, and one that says more does", () => {
    assert.deepEqual(afterEditing(sum, [["LC '.'", "LC 0\nDIS\nLC '.'"]]), same);
    const { message, place } = afterEditing(sum, [["LC 5", "LC 6"]]);
    assert.deepEqual([message, place.line], ['the output is now "......" at moment 60; it was "....."', 10]);
  });

  test("a program that no longer ends, or ends otherwise, differs in that", () => {
    assert.match(
      afterEditing(sum, [["HALT", "spin: J spin"]]).message,
      /^the run is now still going at moment 10,000,\d+; it was over, with no failures/,
    );
    assert.match(afterEditing(sum, [["HALT", "LC 1\nIOD 18, 1"]]).message, /now over, with 1 failure/);
  });

  test("a recording that was cut short is compared as far as it goes", () => {
    assert.deepEqual(
      afterEditing(sum, [["LC 5", "LC 6"]], (timeline) => go(timeline, { until: 30 })),
      same,
    );
    assert.deepEqual(
      afterEditing(counter, [["c 10", "c 11"]], (timeline) => go(timeline, { until: 12 })),
      same,
    );
  });

  test("committed pages are compared in order, and what is never committed is not", () => {
    assert.match(
      afterEditing(bank, [['pay accounts 1 "80"', 'pay accounts 1 "81"']]).message,
      /^accounts\[1\] is now "81" at moment 12; it was "80"/,
    );
    assert.deepEqual(afterEditing(bank, [['"20"', '"25"']]), same);
  });

  test("typed characters come at the same console read, however many instructions that now takes", () => {
    const type = (timeline) => {
      for (const [until, text] of [
        [100, "ab"],
        [400, "c."],
      ]) {
        go(timeline, { until });
        timeline.apply({ kind: "type", text });
      }
      go(timeline);
    };
    const countingReads = [["idle: DIS", "idle: DIS\nLC 45\nIOD 16, 1"]];
    const files = { "/e.dragon": echo["/e.dragon"].replace(...countingReads[0]) };
    assert.deepEqual(afterEditing(files, [["next: ", "next: LC 0\nDIS\n"]], type), same);
  });

  test("a poke is made at the same time and by name, and one whose node is gone is said not to apply", () => {
    const drive = (timeline) => {
      go(timeline, { until: 10 });
      poke(timeline, "notReset", 0);
      go(timeline);
    };
    assert.deepEqual(afterEditing(counter, [["-- ", "-- so, "]], drive), same);
    const { unapplied, message } = afterEditing(counter, [["notReset", "running"]], drive);
    assert.match(unapplied.join(), /given at \d+ ns, no longer applies: .*notReset/);
    assert.match(message, /^q\d is now/);
  });

  test("two branches that look alike differ in what they were given", () => {
    const timeline = timelineOf(sum);
    go(timeline);
    finish(timeline.seek(endOf(20)));
    poke(timeline, "total", 9);
    go(timeline);
    const [before, now] = timeline.history.branches.map((branch) => ({
      timeline,
      branch,
      until: branch.frontier,
    }));
    assert.equal(finish(compare(before, now)), undefined);
    assert.equal(firstOddInput(before.branch, now.branch).moment, 20);
  });
});
