// What people's scripts use besides Tcl: the analyzer, logs, and the commands that IRSIM's manual page leaves out.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { memoryFiles } from "../../../language/source/file-system";
import { Loader } from "../../../language/source/loader";
import { sharedFile } from "../../../language/test/support/outside";
import { buildWith } from "../../disk/build";
import { useSandbox } from "../support/sandbox";
import { finished, inverter } from "./machine-support";

const nand = "p a Vdd y 2 8\np b Vdd y 2 8\nn a y m 2 8\nn b m Gnd 2 8\nC c Gnd 50\nC d Gnd 50\n";

const run = (script, settings = {}) => finished({ "c.sim": nand, "c.cmd": script }, settings);
const output = (script, settings = {}) => run(script, settings).report().output.trimEnd().split("\n");

/** `line severity code`, or with the messages. */
function problemsOf(script, settings = {}) {
  const loader = new Loader(memoryFiles({ "c.sim": nand, "c.cmd": script }));
  return buildWith(loader, resolve("c.sim"), { settings }).problems.map(
    ({ line, severity, code, message }) => `${line} ${severity} ${code}: ${message}`,
  );
}
const codesOf = (...args) => problemsOf(...args).map((problem) => problem.split(":")[0]);

suite("the analyzer", () => {
  const signalsOf = (script) =>
    Array.from(
      run(script)
        .vcd()
        .matchAll(/\$var \w+ \d+ \S+ (\S+)/g),
      ([, name]) => name,
    );

  test("it chooses the waveforms, wherever its line stands", () => {
    assert.deepEqual(signalsOf("vector in a b\nana -h in\nw m\nh a b\ns\nanalyzer y"), ["in", "y"]);
    assert.deepEqual(signalsOf("foreach n {b y} {ana $n}; s"), ["b", "y"]);
  });

  test("a script that shows nothing else prints its signals after each settle", () => {
    assert.deepEqual(output("h b\nclock a 0 1\nc\nana a y"), [
      "a=0 y=1",
      "time = 10.000ns",
      "a=1 y=0",
      "time = 20.000ns",
    ]);
  });

  test("in any other it changes no digest, and the last values are told", () => {
    const [without, within] = ["", "ana a b y"].map((line) => run(`${line}\nh a b\ns\nd y`).report());
    assert.deepEqual([within.digest, within.output], [without.digest, "y=0\ntime = 10.000ns\n"]);
    assert.match(within.remarks[0], /^the analyzer ends with a=1 b=1 y=0/);
  });

  test("a wrong name in it does not stop the run", () => {
    assert.deepEqual(codesOf("ana y nothing\ns"), ["1 warning unknown-node"]);
  });
});

suite("a script's log", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made));
  const logsOf = (script) =>
    run(script)
      .machine.summary()
      .logs.map(({ path, text }) => [path, text]);

  test("it has IRSIM's form: vectors first, the latest first, and the time after each step", () => {
    const script =
      "vector in a b\nvector cd c d\nlogfile run.log\nh a b\ns\nw a in y cd\ns\nprint so far\nassert in 01 01\nd y in\nlogfile\ns";
    const lines = [
      "time = 10.000ns",
      "cd=XX in=11 y=0 a=1 ",
      "time = 20.000ns",
      "so far ",
      "(c.cmd, 9): assertion failed on 'in' 1- (0-)",
      "in=11 y=0 ",
      "time = 20.000ns",
    ];
    assert.deepEqual(logsOf(script), [["run.log", lines.map((line) => `| ${line}\n`).join("")]]);
  });

  test("a file that is opened again begins afresh, unless a plus sign stands before it", () => {
    const script = "logfile one\nprint 1\nlogfile two\nprint 2\nlogfile +one\nprint 3\nlogfile two\nprint 4";
    assert.deepEqual(logsOf(script), [
      ["one", "| 1 \n| 3 \n"],
      ["two", "| 4 \n"],
    ]);
  });

  test("a live run saves it from the working folder, and a replay does not", async () => {
    sandbox.write("magic/c.sim", inverter);
    sandbox.write("magic/c.cmd", "logfile logs/new.txt\nh a\ns\nd y\nlogfile +old.txt\nprint more");
    sandbox.write("old.txt", "earlier\n");
    assert.equal((await sandbox.tarragon("run", "magic/c.sim", "--record", "c.tgs")).status, 0);
    assert.equal((await sandbox.tarragon("replay", "c.tgs")).status, 0);
    assert.match(readFileSync(sandbox.path("logs/new.txt"), "utf8"), /^\| y=0 $/m);
    assert.equal(readFileSync(sandbox.path("old.txt"), "utf8"), "earlier\n| more \n");
    assert.ok(!existsSync(sandbox.path("magic/logs")));
  });

  test("it never replaces a file of the design", async () => {
    sandbox.write("c.sim", inverter);
    sandbox.write("c.cmd", "logfile c.sim\ns");
    assert.match((await sandbox.tarragon("run", "c.sim", "--no-daemon")).stderr, /would replace the source/);
    assert.equal(readFileSync(sandbox.path("c.sim"), "utf8"), inverter);
  });

  test("it replaces an earlier log or an empty file, and nothing else", async () => {
    sandbox.write("c.sim", inverter);
    const cases = [
      ["other.cmd", "| only a comment\n", "not a log"],
      ["+old.tgs", "stream", "not a log"],
      ["notes.txt", "| a heading\nh a\n", "not a log"],
      ["table.md", "| a | b |\n", "not a log"],
      ["earlier.log", "| y=0 \r\n| time = 10.000ns\r\n"],
      ["empty.cmd", ""],
    ];
    for (const [name, text, refusal] of cases) {
      sandbox.write(name.replace("+", ""), text);
      sandbox.write("c.cmd", `logfile ${name}\nprint new`);
      const { status, stderr } = await sandbox.tarragon("run", "c.sim", "--no-daemon");
      assert.deepEqual(
        [
          status,
          /which is (.*);/.exec(stderr)?.[1],
          readFileSync(sandbox.path(name.replace("+", "")), "utf8"),
        ],
        refusal ? [2, refusal, text] : [0, undefined, "| new \n"],
      );
    }
  });

  test("saved levels spare another script too, but replace earlier ones of any name", async () => {
    sandbox.write("c.sim", inverter);
    sandbox.write("other.cmd", "h a");
    sandbox.write("c.cmd", "> levels.cmd");
    const run = () => sandbox.tarragon("run", "c.sim", "--no-daemon");
    assert.deepEqual([(await run()).status, (await run()).status], [0, 0]);
    sandbox.write("c.cmd", "> other.cmd");
    assert.match((await run()).stderr, /'>' would replace the source other\.cmd/);
    assert.equal(readFileSync(sandbox.path("other.cmd"), "utf8"), "h a");
  });

  test("that of a public ALU is its owner's, to the letter", async function () {
    const [netlist, script, log] = ["ALU.sim", "ALU0.cmd", "ALU0.txt"].map((name) =>
      sharedFile(this, `corpus/designs/alu/${name}`),
    );
    await sandbox.tarragon("run", netlist, script, "--no-daemon");
    assert.equal(readFileSync(sandbox.path(`logfiles/${basename(log)}`), "utf8"), readFileSync(log, "utf8"));
  });
});

suite("toggle, alias and assertWhen", () => {
  test("toggle drives the opposite of the present level, and warns of X", () => {
    const { output, warnings } = run("l a\nh b\ns\ntoggle a b c\ntoggle a\ns\nd a b c").report();
    assert.deepEqual([output, warnings.map(({ line }) => line)], ["a=1 b=0 c=X\ntime = 20.000ns\n", [4]]);
  });

  test("alias gives a node more names, but joins no two", () => {
    assert.deepEqual(output("alias y out q\nalias in a\nl in\ns\nd out q")[0], "out=1 q=1");
    assert.deepEqual(codesOf("alias a b\nalias no thing"), [
      "1 error bad-alias",
      "2 error unknown-node",
      "2 info keep-going",
    ]);
  });

  test("assertWhen checks once, at the next change to its level", () => {
    const { failures, remarks } = run(
      "h a b\ns\nassertWhen y 0 c 1\nassertWhen d 1 c 1\ns\nl a\ns\nh a\ns\nl a\ns\nh a\ns",
    ).report();
    assert.deepEqual(
      failures.map(({ line, message }) => `${line} ${message}`),
      ["9 assertion failed: c is X, expected 1 when y became 0"],
    );
    assert.match(remarks[0], /never came to be checked, for want of a change of d$/);
  });
});

suite("the slips that IRSIM passes over", () => {
  test("a supply that is absent is a warning", () => {
    const script = "h vccd1 a b\nl vssd1\nh VPWR!\ns\nassert y 0";
    assert.deepEqual(
      codesOf(script),
      [1, 2, 3].map((line) => `${line} warning absent-supply`),
    );
    assert.equal(run(script).report().exitStatus, 0);
  });

  test("the others are errors, unless the run is to keep going", () => {
    const script =
      "h a l b\nl Vdd c\nvector v a nothing\nset v 00\nset a 11\ns -1\nc\nfrob\nd nothing\n@ nowhere\ns\nd y c";
    const lines = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
    const severities = (settings) => codesOf(script, settings).map((code) => code.split(" ", 2).join(" "));
    assert.deepEqual(
      severities({ keepGoing: true }),
      lines.map((line) => `${line} warning`),
    );
    assert.deepEqual(output(script, { keepGoing: true }), ["y=0 c=0", "time = 10.000ns"]);
    assert.equal(severities({})[0], "1 error");
    assert.match(problemsOf(script).at(-1), /info .*--keep-going/);
  });

  test("a command that is ignored says so once, and how it could bear on levels", () => {
    assert.deepEqual(problemsOf("decay 5\ndecay 6\nstats"), [
      "1 warning ignored-command: IRSIM's 'decay' has no effect here: stored charge lasts for ever, where IRSIM would let it become X",
      "3 warning ignored-command: IRSIM's 'stats' has no effect here",
    ]);
  });
});

suite("where IRSIM does not do what its manual says", () => {
  test("an x in set is X, with a warning that IRSIM releases", () => {
    const script = "vector v c d\nset v 10\ns\nset v xx\ns\nd v";
    assert.equal(output(script)[0], "v=XX");
    assert.match(problemsOf(script).join(), /^4 warning .* IRSIM would release it/);
  });

  test("R counts cycles, with a warning that IRSIM counts passes", () => {
    const script = "clock c 0 1\nV a 0 1 1\nR 2\nR";
    assert.equal(run(script).report().state.timeNs, 100);
    assert.match(problemsOf(script).join(), /^3 warning .* IRSIM itself would run 6, [^,]*$/);
  });

  test("0x10 for four bits is bits, with a warning that IRSIM reads a number", () => {
    const script = "vector v a b c d\nset v 0x01\nset v 0x10\ns\nd v";
    assert.equal(output(script)[0], "v=0X10");
    assert.deepEqual(codesOf(script), ["2 warning ambiguous-value", "3 warning ambiguous-value"]);
  });

  test("a shorter clock repeats", () => {
    assert.deepEqual(output("clock a 0 1\nclock b 0 0 1 1\nc\nd a b"), ["a=1 b=1", "time = 40.000ns"]);
  });

  test("until gives up after its count, and tells that IRSIM runs one more", () => {
    const { state, remarks } = run("clock c 0 1\nl a\ns\nuntil a 1 3").report();
    assert.equal(state.timeNs, 70);
    assert.match(remarks[0], /^c\.cmd:4: warning: 'until' gave up after 3 cycles.* one more$/);
  });
});
