import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { projectRoot } from "../../../language/test/support/outside";
import { useSandbox } from "../support/sandbox";

suite("flattening to a file", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made));
  const textOf = (name) => readFileSync(sandbox.path(name), "utf8");

  test("writes what would be printed, in the format of its ending, over an earlier export", async () => {
    sandbox.copy("counter");
    sandbox.write("counter.spice", "* earlier, flattened by Tarragon\n");
    const printed = await sandbox.tarragon("flatten", "counter.thy", "--format", "spice");
    const saved = await sandbox.tarragon("flatten", "counter.thy", "-o", "counter.spice");
    assert.deepEqual([saved.status, saved.stdout, textOf("counter.spice")], [0, "", printed.stdout]);
  });

  test("the manual's program does the same through the library", () => {
    const [, code] = /^```js\n([^]*?)^```/m.exec(readFileSync(join(projectRoot, "docs/netlists.md"), "utf8"));
    const library = JSON.stringify(pathToFileURL(join(projectRoot, "dist/index.js")));
    const program = sandbox.write("example.mjs", code.replace('"tarragon"', library));
    assert.match(
      execFileSync(process.execPath, [program], { cwd: projectRoot, encoding: "utf8" }),
      /^p clock Vdd/m,
    );
  });

  test("does not take the next flag for the name of its output", async () => {
    const { status, stderr } = await sandbox.tarragon(
      "flatten",
      sandbox.write("c.sim", "n a b c"),
      "-o",
      "--help",
    );
    assert.deepEqual([status, /must be the name of a file/.test(stderr)], [2, true]);
  });

  test("replaces neither a file that it read nor a source of another kind", async () => {
    const files = { "a.sim": "@ b.sim", "b.sim": "n a b c", "a.cmd": "s" };
    for (const [name, text] of Object.entries(files)) sandbox.write(name, text);
    for (const [name, text] of Object.entries(files)) {
      const { status, stderr } = await sandbox.tarragon("flatten", "a.sim", "-o", name);
      assert.match(stderr, /would replace the source/);
      assert.deepEqual([status, textOf(name)], [2, text]);
    }
  });
});
