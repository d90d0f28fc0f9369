import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { commandLine, useSandbox } from "../support/sandbox";

const writers = {
  flatten: ["flatten", "counter.thy", "-o"],
  run: ["run", "counter.thy", "--no-daemon", "--vcd"],
  replay: ["replay", "counter.tgs", "--vcd"],
  test: ["test", "counter.cmd", "--junit"],
  record: ["run", "counter.thy", "--no-daemon", "--record"],
};

const heading = "| units: 100 tech: scmos format: MIT\n";

suite("outputs", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made));
  setup(() => sandbox.copy("counter"));

  const read = (name) => readFileSync(sandbox.path(name), "utf8");
  const statusOf = async (...args) => (await sandbox.tarragon(...args)).status;

  /** `$@` in the line is the command. */
  function inShell(line, args) {
    const options = { cwd: sandbox.folder, env: sandbox.environment, encoding: "utf8" };
    return spawnSync("sh", ["-c", line, "sh", process.execPath, commandLine, ...args], options);
  }

  for (const [name, args] of Object.entries(writers)) {
    test(`${name} replaces an empty file or its own output, and another only if forced`, async () => {
      if (name === "replay") await sandbox.tarragon(...writers.record, "counter.tgs");
      sandbox.write("boot.hex", "0a 0b\n");
      const { status, stderr } = await sandbox.tarragon(...args, "boot.hex");
      assert.deepEqual([status, read("boot.hex")], [2, "0a 0b\n"]);
      assert.match(stderr, /boot.hex.*give --force/);
      assert.equal(await statusOf(...args, "boot.hex", "--force"), 0);
      assert.notEqual(read("boot.hex"), "0a 0b\n");
      assert.equal(await statusOf(...args, "boot.hex"), 0);
      sandbox.write("empty", "");
      assert.deepEqual([await statusOf(...args, "empty"), read("empty") === ""], [0, false]);
    });
  }

  test("an output of another kind is spared, and what it is made from even if forced", async () => {
    await sandbox.tarragon(...writers.test, "report");
    assert.equal(await statusOf(...writers.run, "report"), 2);
    const design = read("counter.thy");
    for (const args of [writers.flatten, writers.run, writers.record])
      assert.equal(await statusOf(...args, "counter.thy", "--force"), 2);
    assert.equal(read("counter.thy"), design);
  });

  test("flatten knows each of its formats again, however long", async () => {
    const transistors = Array.from(
      { length: 40_000 },
      (_, index) => `n gate${index} à${index} Gnd 2 4.5 ${index} -3\n`,
    );
    sandbox.write("long.sim", `${transistors.join("")}r à1 à2 1e-7\nC à1 Gnd 0.25\n= à1 alias\n`);
    for (const args of [
      ...["sim", "spice", "v", "json"].map((ending) => ["counter.thy", "-o", `out.${ending}`]),
      ["long.sim", "-o", "longer.sim"],
    ])
      assert.deepEqual(
        [await statusOf("flatten", ...args), await statusOf("flatten", ...args)],
        [0, 0],
        args[2],
      );
  });

  test("flatten knows a .sim file of release 0.2.0, which has no mark", async () => {
    sandbox.write("not.sim", "p a Vdd y 2 8\nn a y Gnd 2 6\n");
    for (const old of ["p a Vdd y 2 8\nn a y Gnd 2 4\n", "n d bit0/q Gnd 2 4\n"]) {
      sandbox.write("old.sim", heading + old);
      assert.equal(await statusOf("flatten", "not.sim", "-o", "old.sim"), 0);
    }
  });

  test("flatten spares a netlist that a person or Magic wrote", async () => {
    for (const [name, text] of [
      ["hand.spice", "* by hand\nM1 a b 0 0 nmos\n"],
      ["hand.sim", "n a b Gnd\n"],
      ["plain.sim", `${heading}p a Vdd b 2 8\nn a b Gnd 2 4\n`],
      ["noted.sim", `${heading}| the pull-down\nn a b Gnd 2 4\n`],
      ["magic.sim", `${heading}n a b Gnd 2 4 10 -3\nR b 47\n`],
      ["lean.sim", `${heading}n a b GND 2 4 10 -3\n`],
    ]) {
      sandbox.write(name, text);
      assert.deepEqual([await statusOf(...writers.flatten, name), read(name)], [2, text]);
    }
  });

  test("the files of a script follow the same rule", async () => {
    sandbox.write("counter.cmd", "s\n> Stack.df\n");
    sandbox.write("Stack.df", "Directory [Lab]<Stack>\n");
    assert.deepEqual(
      [await statusOf("run", "counter.thy"), read("Stack.df")],
      [2, "Directory [Lab]<Stack>\n"],
    );
    assert.equal(await statusOf("run", "counter.thy", "--force"), 0);
    assert.match(read("Stack.df"), /^\| level/);
  });

  suite("on a POSIX system", () => {
    setup(function () {
      if (process.platform === "win32") this.skip();
    });

    test("a write that fails leaves the earlier output, and nothing else", async () => {
      for (const args of [writers.flatten, writers.run]) {
        const name = `${args[0]}.v`;
        await sandbox.tarragon(...args, name);
        const before = [read(name), readdirSync(sandbox.folder)];
        const { status, stderr } = inShell(`trap '' XFSZ; ulimit -f 1; "$@"`, [...args, name]);
        assert.deepEqual([status, read(name), readdirSync(sandbox.folder)], [2, ...before]);
        assert.match(stderr, /cannot write .*larger than/);
      }
    });

    test("a link stays a link, even to a file that is yet to be made, and the file keeps its mode", async () => {
      symlinkSync("real.sim", sandbox.path("link.sim"));
      await sandbox.tarragon(...writers.flatten, "link.sim");
      chmodSync(sandbox.path("real.sim"), 0o660);
      assert.equal(await statusOf(...writers.flatten, "link.sim"), 0);
      assert.ok(lstatSync(sandbox.path("link.sim")).isSymbolicLink());
      assert.equal(statSync(sandbox.path("real.sim")).mode & 0o777, 0o660);
    });

    test("a device, a pipe and standard output are written to, and not replaced", async () => {
      const { stdout: netlist } = await sandbox.tarragon("flatten", "counter.thy");
      assert.equal(await statusOf(...writers.flatten, "/dev/null"), 0);
      assert.equal((await sandbox.tarragon(...writers.flatten, "/dev/stdout")).stdout, netlist);
      assert.equal(inShell(`mkfifo pipe; cat pipe & "$@" pipe; wait`, writers.flatten).stdout, netlist);
      inShell(`echo first > log; "$@" /dev/stdout >> log`, writers.flatten);
      assert.equal(read("log"), `first\n${netlist}`);
    });
  });
});
