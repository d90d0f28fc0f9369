import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { endless, useSandbox } from "../support/sandbox";

const gate = `Vdd: node;
circuit = {
  in, out, idle: node;
  up: CTran[in, Vdd, out];
  down: ETran[in, out, Gnd];
};
`;
const checks = (high) => `l in idle\ns\nassert out ${high}\nh in\ns\nassert out 0\n`;
const echo = "start: IOD 16, 0\n       IOD 16, 1\n       HALT\n";

/** The loop is long enough to be translated, so that what follows it is found by a breakpoint. */
const branching = `start: LC 0
loop:  ADDB 1
       DUP
       JNE 200, loop
       LC 0
long:  ADDB 1
       DUP
       LIQB 100000
       SUB
       JNE 0, long
       LC 0
       IOD 18, 1
       LC 1
`;

suite("tarragon test", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made));
  const write = (files) => Object.entries(files).forEach(([name, text]) => sandbox.write(name, text));
  const verdicts = ({ tests }) => tests.map(({ name, verdict }) => `${name} ${verdict}`);

  test("finds the designs that have checks, and shards take each once", async () => {
    write({
      "a/gate.thy": gate,
      "a/gate.cmd": checks(1),
      "a/unchecked.thy": gate,
      "a/unchecked.cmd": "l in\ns\n",
      "a/helper.cmd": "assert out 1\n",
      "build.cmd": "@echo off\n",
      "log.alpine": "expect f absent\n",
      "echo.dragon": echo,
      "echo.input": "x",
      "echo.expected": "x\r\n",
      "latest.dragon": endless,
      "SumTest.mesa": "SumTest: PROGRAM = { IF 1 + 1 # 2 THEN ERROR }.",
    });
    const shards = await Promise.all(["1/2", "2/2"].map((shard) => sandbox.json("test", "--shard", shard)));
    assert.deepEqual(shards.map(verdicts), [
      ["SumTest.mesa passed", "echo.dragon passed"],
      ["a/gate.cmd passed", "log.alpine passed"],
    ]);
    assert.equal(existsSync(sandbox.home.addressFile), false);
  });

  test("a failure gives status 1, its line, a report and a stream, which goes once it passes", async () => {
    write({
      "a&b/gate.thy": gate,
      "a&b/gate.cmd": checks(0),
      "echo.dragon": echo,
      "echo.input": "\x01",
      "echo.expected": "<",
    });
    const { status, stdout } = await sandbox.tarragon("test", "--junit", "out/results.xml");
    assert.equal(status, 1);
    assert.match(
      stdout,
      /FAILED a&b\/gate.cmd .*\n.*gate.cmd:3: failure: .*expected 0\n[^]*0 passed, 2 failed/,
    );
    assert.match(stdout, /echo.expected:1: failure: printed "\\u0001", expected "<"/);

    const report = readFileSync(sandbox.path("out/results.xml"), "utf8");
    assert.match(report, /<testsuite name="tarragon" tests="2" failures="2" errors="0"/);
    assert.match(report, /<testcase classname="a&#38;b" name="gate.cmd".*\n.*<failure message=/);
    assert.ok(!report.includes("\x01") && !report.includes('"<"'));

    const stream = "failed-runs/a&b/gate.cmd.tgs";
    assert.equal((await sandbox.json("replay", stream)).failures[0].line, 3);
    write({ "a&b/gate.cmd": checks(1) });
    assert.equal((await sandbox.tarragon("test", "a&b")).status, 0);
    assert.equal(existsSync(sandbox.path(stream)), false);
  });

  test("GitLab is given an attachment's path from the project's folder", async () => {
    write({ "gate.thy": gate, "gate.cmd": checks(0) });
    sandbox.environment.CI_PROJECT_DIR = sandbox.folder;
    await sandbox.tarragon("test", "--junit", "results.xml");
    assert.ok(
      readFileSync(sandbox.path("results.xml"), "utf8").includes("[[ATTACHMENT|failed-runs/gate.cmd.tgs]]"),
    );
  });

  test("another tool's file is no test", async () => {
    write({
      "gate.thy": gate,
      "gate.cmd": checks(1),
      "Dockerfile.alpine": "FROM alpine\nRUN apk add \\\n  expect \\\n  curl\n",
    });
    assert.deepEqual(
      (await sandbox.json("test")).tests.map(({ name }) => name),
      ["gate.cmd"],
    );
  });

  test("a design that never ends fails, and one that cannot be built gives status 2", async () => {
    write({ "loop.test.dragon": endless, "gate.thy": "circuit = {", "gate.cmd": checks(1) });
    const { status, stdout } = await sandbox.tarragon("test", "--timeout", "0.2");
    assert.equal(status, 2);
    assert.match(stdout, /still running after 0.2 s/);
    assert.match(stdout, /BROKEN gate.cmd .*\n.*gate.thy:1: /);
  });

  test("coverage names the lines that were not executed and the nodes that did not toggle", async () => {
    const blocked =
      'begin T\ncreate T f 1\ncommit T\nbegin U\nbegin V\nwrite U f 0 "u"\nwrite V f 0 "v"\ncommit V\nexpect f size 1\n';
    write({
      "gate.thy": gate,
      "gate.cmd": `${checks(1)}exit\ns\n`,
      "branch.dragon": branching,
      "log.alpine": blocked,
    });
    const { coverage } = await sandbox.json("test", "--coverage");
    const named = (wanted) =>
      coverage
        .filter(({ isCovered }) => isCovered === wanted)
        .map(({ file, line, node }) => node ?? `${basename(file)}:${line}`);
    assert.deepEqual(named(false), ["branch.dragon:13", "gate.cmd:8", "idle", "log.alpine:8"]);
    for (const name of ["branch.dragon:12", "gate.cmd:6", "out", "log.alpine:9"])
      assert.ok(named(true).includes(name), name);
  });

  test("a board with a shadow is a test, and covers its program and its circuits", async () => {
    sandbox.copy("shadow");
    const report = await sandbox.json("test", "--coverage");
    assert.deepEqual(verdicts(report), ["miswired.board.json failed", "shadow.board.json passed"]);
    const covered = report.coverage.filter(({ isCovered }) => isCovered);
    assert.ok(covered.some(({ file }) => file.endsWith("Checksum.mesa")));
    assert.ok(covered.some(({ node }) => node === "sum0"));
  });

  test("a script that has checks but no netlist is named", async () => {
    sandbox.write("tb_inv.cmd", "h a\ns\nassert y 1");
    sandbox.write("start.cmd", "@echo off\ncall build.bat");
    sandbox.write("look.cmd", "h a\ns\nd y");
    const named = ({ stderr }) => stderr.match(/\S+(?= has checks but no netlist.*\| tarragon: )/g);
    assert.deepEqual(named(await sandbox.tarragon("test")), ["tb_inv.cmd"]);
    sandbox.write("inv.sim", "p a Vdd y 2 8\nn a Gnd y 2 4");
    sandbox.write("inv.cmd", "@ parts/low.cmd");
    sandbox.write("parts/low.cmd", "l a\ns\nassert y 1");
    const result = await sandbox.tarragon("test");
    assert.deepEqual([result.status, named(result)], [0, ["tb_inv.cmd"]]);
  });

  test("a wrong call gives status 2", async () => {
    const [empty, shard] = await Promise.all([
      sandbox.tarragon("test"),
      sandbox.tarragon("test", "--shard", "3/2"),
    ]);
    assert.deepEqual([empty.status, shard.status], [2, 2]);
    assert.match(empty.stderr, /no design in \. has checks/);
    assert.match(shard.stderr, /K from 1 to N/);
  });
});
