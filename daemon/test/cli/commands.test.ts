import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import {
  closeSync,
  openSync,
  readFileSync,
  rmSync,
  readdirSync,
  statSync,
  symlinkSync,
  truncateSync,
} from "node:fs";
import { installedProgram, sharedFile } from "../../../language/test/support/outside";
import { commandLine, endless, eventually, example, useSandbox } from "../support/sandbox";

suite("the command line", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made), { shared: true });

  /** Status 2, nothing on standard output, and one line that says why. */
  async function refuses(args, pattern) {
    const { status, stdout, stderr } = await sandbox.tarragon(...args);
    assert.deepEqual([status, stdout, stderr.trimEnd().split("\n").length], [2, "", 1], stderr);
    assert.match(stderr, pattern);
  }

  test("a run, with or without the daemon, and its replay without sources, give one report on each engine", async () => {
    sandbox.copy("counter");
    const report = await sandbox.json("run", "counter.thy", "--record", "counter.tgs");
    assert.deepEqual(
      [report.machine, report.stop, report.failures, report.state.nodes.q0],
      ["circuit", "end", [], "0"],
    );
    assert.deepEqual(
      await sandbox.json("run", "counter.thy", "counter.cmd", "--no-daemon", "--engine", "reference"),
      report,
    );
    const earlier = await sandbox.json("run", "counter.thy", "--until", "12");
    for (const name of ["counter.thy", "counter.cmd"]) rmSync(sandbox.path(name));
    for (const engine of ["compiled", "reference"]) {
      const { verification, ...replayed } = await sandbox.json(
        "replay",
        "counter.tgs",
        "--verify",
        "--engine",
        engine,
      );
      assert.deepEqual([replayed, verification.parting], [report, undefined]);
    }
    assert.deepEqual(
      [earlier.stop, await sandbox.json("replay", "counter.tgs", "--to", "12")],
      ["limit", earlier],
    );

    const { stdout } = await sandbox.tarragon("events", "counter.tgs", "--only", "q3", "--from", "5");
    assert.deepEqual(
      stdout
        .trimEnd()
        .split("\n")
        .map((line) => JSON.parse(line).name),
      ["q3", "q3"],
    );
    assert.match(
      (await sandbox.tarragon("why", "counter.tgs", "q1", "--at", "12")).stdout,
      /^q1 = 0: .*counter.thy:\d+/,
    );
    await refuses(["why", "counter.tgs", "q11"], /q11/);
    await refuses(["replay", "counter.tgs", "--branch", "2"], /no branch 2/);
  });

  test("one changed assertion of the 6502's gives status 1, with its file and line", async function () {
    const netlist = sharedFile(this, "corpus/chips/6502.sim");
    const lines = readFileSync(sharedFile(this, "corpus/chips/6502.cmd"), "utf8").split("\n");
    const index = lines.findLastIndex((line) => /^assert .*[01]$/.test(line));
    sandbox.write(
      "changed.cmd",
      lines
        .with(
          index,
          lines[index].replace(/.$/, (digit) => 1 - digit),
        )
        .join("\n"),
    );
    const { status, stdout, stderr } = await sandbox.tarragon("run", netlist, "changed.cmd");
    assert.deepEqual([status, stderr.match(/^\S+: failure/gm)], [1, [`changed.cmd:${index + 1}: failure`]]);
    assert.match(stdout, /1 of 6,?137 assertions failed/);
  });

  test("bad sources and wrong calls each get one clear message", async () => {
    sandbox.write("syntax.thy", "circuit = {\n  a, b node;\n};\n");
    sandbox.write("include.thy", "!nowhere\ncircuit = { a: node; };\n");
    sandbox.write(
      "itself.thy",
      "Loop: circuit[a] = { again: Loop[a]; };\ncircuit = { a: node; first: Loop[a]; };\n",
    );
    await refuses(["run", "syntax.thy"], /^syntax.thy:2:\d+: error: expected/);
    await refuses(["run", "include.thy"], /^include.thy:1:\d+: error: .*nowhere/);
    await refuses(["run", "itself.thy"], /^itself.thy:1:\d+: error: .*itself/);
    await refuses(["run", "absent.thy"], /cannot read .*absent.thy: no such file/);
    await refuses(["run", "notes.txt"], /must end in one of/);
    await refuses(
      ["run", example("hello/hello.dragon"), "--record", "no/such/folder.tgs"],
      /cannot write .*no such file or folder/,
    );
    await refuses(["replay", "syntax.thy"], /not a Tarragon stream/);
    assert.equal((await sandbox.tarragon("run", "--until", "soon", "x.thy")).status, 2);
  });

  test("a name that is nearly a file's, or is a folder's, is told so", async () => {
    sandbox.write("adder.thy/notes.txt", "");
    sandbox.copy("hello");
    await refuses(["run", "helo.dragon"], /no such file; did you mean 'hello.dragon'/);
    await refuses(["run", "adder.thy"], /it is a folder/);
  });

  test("a slip on the command line is named", async () => {
    const design = example("counter/counter.thy");
    await refuses(["run", design, "--timing"], /the circuit machine has no setting --timing/);
    await refuses(["why", "q1", "counter.tgs"], /the stream comes first/);
    await refuses(["search", design], /only a board has seeds/);
    assert.match((await sandbox.tarragon("run", design, "--record", "--json")).stderr, /name of a file/);
    const { stderr } = await sandbox.tarragon("run", design, "--until", "3", "--until", "4");
    assert.match(stderr, /--until is given twice, and '4' replaces '3'/);
  });

  test("events are listed for a bus, and for several patterns, and an empty list says why", async () => {
    await sandbox.tarragon("run", example("counter/counter.thy"), "--record", "e.tgs");
    const events = (...flags) => sandbox.tarragon("events", "e.tgs", ...flags);
    const bits = await events("--only", "q0,q1", "--only", "q2", "--only", "q3");
    assert.deepEqual(new Set(bits.stdout.match(/q\d/g)), new Set(["q0", "q1", "q2", "q3"]));
    assert.equal((await events("--only", "q{3:0}")).stdout, bits.stdout);
    assert.match((await events("--only", "nothing")).stderr, /no event matches 'nothing'/);
    assert.match((await events("--from", "1e6")).stderr, /only as far as moment/);
  });

  test("a run that fails says where its stream is", async () => {
    const program = sandbox.write("failing.alpine", 'expect absentee 0 "text"\n');
    const { status, stderr } = await sandbox.tarragon("run", program);
    const [, stream] = stderr.match(/its stream is (.*), until/);
    assert.deepEqual([status, (await sandbox.json("replay", stream)).failures.length], [1, 1]);
  });

  test("no flag writes over a design or a stream", async () => {
    sandbox.copy("counter");
    const other = sandbox.write("other.thy", "-- precious");
    await refuses(["run", "counter.thy", "--vcd", "other.thy"], /--vcd would replace the source other.thy/);
    await refuses(["run", "counter.thy", "--record", "a.tgs", "--vcd", "a.tgs"], /would replace the stream/);
    await refuses(["test", "--junit", "other.thy"], /--junit would replace the source/);
    assert.equal(readFileSync(other, "utf8"), "-- precious");
  });

  test("nor does it through a link", async function () {
    if (process.platform === "win32") this.skip();
    const included = sandbox.write("linked/part.inc", "HALT\n");
    const program = sandbox.write("linked/main.dragon", '.include "part.inc"\n');
    symlinkSync(included, sandbox.path("part.vcd"));
    symlinkSync(program, sandbox.path("report.xml"));
    await refuses(["run", program, "--vcd", "part.vcd"], /--vcd would replace part.vcd/);
    await refuses(["run", program, "--vcd", "part.vcd", "--force"], /would replace the source part.vcd/);
    await refuses(["test", program, "--junit", "report.xml"], /--junit would replace the source report.xml/);
    assert.equal(readFileSync(included, "utf8"), "HALT\n");
  });

  test("a run that is refused leaves the stream that it would have replaced", async () => {
    const run = ["run", example("counter/counter.thy"), "--record", "kept.tgs"];
    await sandbox.tarragon(...run);
    const before = readFileSync(sandbox.path("kept.tgs"));
    for (const waves of ["no/folder.vcd", "kept.tgs", ".", run[1]])
      await refuses([...run, "--vcd", waves], /./);
    assert.deepEqual(readFileSync(sandbox.path("kept.tgs")), before);
  });

  test("a failure begins a line of its own, where it shares a file with the program's output", async () => {
    const program = sandbox.write("fails.dragon", "LC 3\nIOD 17, 1\nLC 1\nIOD 18, 1\n");
    const both = openSync(sandbox.path("both.txt"), "w");
    spawnSync(process.execPath, [commandLine, "run", program, "--no-daemon"], {
      stdio: ["ignore", both, both],
    });
    closeSync(both);
    assert.match(readFileSync(sandbox.path("both.txt"), "utf8"), /^3\n\S*fails.dragon:4: failure.*\nhalted/);
  });

  test("a stream gives the waveforms that its run gave, and is asked why at a sub-step", async () => {
    await sandbox.tarragon("run", example("counter/counter.thy"), "--record", "w.tgs", "--vcd", "live.vcd");
    await sandbox.tarragon("replay", "w.tgs", "--vcd", "again.vcd");
    assert.equal(...["live.vcd", "again.vcd"].map((name) => readFileSync(sandbox.path(name), "utf8")));
    const { at, value } = await sandbox.json("why", "w.tgs", "q1", "--at", "12");
    const valueAt = async (subStep) =>
      (await sandbox.json("why", "w.tgs", "q1", "--at", `${at.moment}.${subStep}`)).value;
    assert.deepEqual([await valueAt(at.subStep - 1), await valueAt(at.subStep)], [String(1 - value), value]);
  });

  test("Ctrl-C gives up long waveforms, and leaves the earlier ones", async function () {
    if (process.platform === "win32") this.skip();
    const waves = sandbox.write("long.vcd", "$version Tarragon 0.2.0 $end\n");
    const program = sandbox.write("long.dragon", endless);
    const command = sandbox.spawn(["run", program, "--until", "5e7", "--vcd", waves]);
    const hasDraft = () => readdirSync(sandbox.folder).some((name) => /^long.vcd.*tmp$/.test(name));
    await eventually(hasDraft);
    command.kill("SIGINT");
    const { status, stderr } = await command.done;
    assert.deepEqual([status, /cut short/.test(stderr), hasDraft()], [130, true, false]);
    assert.equal(readFileSync(waves, "utf8"), "$version Tarragon 0.2.0 $end\n");
  });

  test("a truncated stream gets one clear message", async () => {
    await sandbox.tarragon("run", example("hello/hello.dragon"), "--record", "cut.tgs");
    truncateSync(sandbox.path("cut.tgs"), statSync(sandbox.path("cut.tgs")).size - 3);
    const { status, stderr } = await sandbox.tarragon("replay", "cut.tgs");
    assert.deepEqual([status, stderr.match(/truncated/g).length], [0, 1]);
    truncateSync(sandbox.path("cut.tgs"), 100);
    await refuses(["replay", "cut.tgs"], /cut.tgs is truncated at byte 100/);
  });

  for (const flags of [[], ["--no-daemon"]]) {
    test(`Ctrl-C stops a runaway program and leaves a whole stream ${flags}`, async function () {
      if (process.platform === "win32") this.skip();
      const program = sandbox.write("endless.dragon", `LC 33\nIOD 16, 1\n${endless.replace("start:", "")}`);
      const command = sandbox.spawn(["run", program, "--record", "endless.tgs", ...flags]);
      await eventually(() => command.written.stdout === "!");
      command.kill("SIGINT");
      const { status, stderr } = await command.done;
      const replay = await sandbox.tarragon("replay", "endless.tgs");
      assert.deepEqual([status, replay.status, replay.stderr], [130, 0, stderr]);
    });
  }

  test("what is piped in is typed before the first moment, so the run is the same every time", async () => {
    const command = sandbox.spawn(["run", example("kernel/kernel.dragon"), "--json"]);
    command.stdin.end("hello");
    const report = JSON.parse((await command.done).stdout);
    assert.match(report.output.replaceAll(".", ""), /HELLO/);
    assert.deepEqual(await sandbox.json("run", example("kernel/kernel.dragon"), "--input", "hello"), report);
  });

  test("GTKWave reads the waveforms of each machine", async function () {
    installedProgram(this, "vcd2fst");
    for (const file of ["counter/counter.thy", "hello/hello.dragon", "bank-transfer/bank.alpine"]) {
      await sandbox.tarragon("run", example(file), "--vcd", "waves.vcd");
      execFileSync("vcd2fst", ["waves.vcd", "waves.fst"], { cwd: sandbox.folder });
      const texts = [
        readFileSync(sandbox.path("waves.vcd"), "utf8"),
        String(execFileSync("fst2vcd", [sandbox.path("waves.fst")])),
      ];
      const [ours, theirs] = texts.map((text) => [text.match(/^\$var/gm).length, text.match(/^#\d+/gm)]);
      assert.deepEqual(theirs, ours);
    }
  });

  test("every command's help shows an example", async () => {
    const names = (await sandbox.tarragon("--help")).stdout
      .split("Commands:")[1]
      .split("Examples:")[0]
      .match(/^ {2}[a-z]+/gm);
    for (const name of names.map((found) => found.trim()).filter((found) => found !== "help")) {
      assert.match(
        (await sandbox.tarragon(name, "--help")).stdout,
        new RegExp(`Examples:[^]*tarragon ${name}`),
      );
    }
  });
});
