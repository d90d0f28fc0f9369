import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { useSandbox } from "../support/sandbox";

suite("odd files on the command line", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made));
  setup(function () {
    if (process.platform === "win32") this.skip();
  });

  test("a file that hardly looks like ours is checked if it is named, and not for being in a folder", async () => {
    sandbox.write("odd/broken.alpine", "frobnicate the books\nwibble 3 4\n");
    const named = await sandbox.tarragon("check", "odd/broken.alpine");
    assert.deepEqual([named.status, /broken.alpine:1:1: error/.test(named.stdout + named.stderr)], [1, true]);
    assert.doesNotMatch(JSON.stringify(await sandbox.tarragon("check", "odd")), /broken.alpine:/);
  });

  test("control characters in the names of nodes and files are spelled out by every command", async () => {
    const node = "\x1b]0;T\x07\x9b31mred";
    const stem = "odd\x1b[2J";
    sandbox.write(`${stem}.sim`, `p in Vdd ${node} 2 8\nn in ${node} Gnd 2 4\n`);
    sandbox.write(`${stem}.cmd`, "w *\nh in\ns\nassert in 0\n");
    for (const args of [
      ["run", `${stem}.sim`, "--no-daemon", "--record", "odd.tgs"],
      ["replay", "odd.tgs", "--to", "1"],
      ["replay", "odd.tgs", "--json"],
      ["events", "odd.tgs"],
      ["why", "odd.tgs", node],
      ["flatten", `${stem}.sim`],
      ["test"],
    ]) {
      const { stdout, stderr } = await sandbox.tarragon(...args);
      assert.doesNotMatch(stdout + stderr, /[^\P{Cc}\n]/u, args[0]);
      assert.match(stdout + stderr, /\\x1b|\\u001b/, args[0]);
    }
    assert.ok((await sandbox.json("replay", "odd.tgs")).output.includes(node));
  });

  test("a program that is run keeps its console's control characters", async () => {
    const program = sandbox.write("a.dragon", "LC 27\nIOD 16, 1\nHALT\n");
    assert.equal((await sandbox.tarragon("run", program, "--no-daemon")).stdout, "\x1b");
  });

  test("what a linked file names is found beside it, or else beside its target", async () => {
    const files = {
      "a.thy":
        'library[part];\ncircuit = { a, d{7:0}: node; m: Rom[a, d{7:0} | addressBits ← 1; contents: "a.hex"] };',
      "part.thy": "Vdd: node;",
      "a.hex": "a5 3c",
      "a.cmd": "@ more.cmd\n@ own.cmd",
      "more.cmd": "print far",
      "own.cmd": "print wrong",
      "a.dragon": '.include "b.inc"\n',
      "b.inc": "HALT\n",
    };
    for (const [name, text] of Object.entries(files)) sandbox.write(`far/${name}`, text);
    for (const name of ["a.thy", "a.cmd", "a.dragon"]) symlinkSync(`far/${name}`, sandbox.path(name));
    sandbox.write("own.cmd", "print near");
    assert.equal((await sandbox.json("run", "a.thy", "--no-daemon")).output, "far\nnear\n");
    assert.equal((await sandbox.json("run", "a.dragon", "--no-daemon")).stop, "halt");
    assert.equal((await sandbox.tarragon("check", "a.thy", "a.dragon")).status, 0);
  });
});
