import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { eventually, useSandbox } from "../support/sandbox";

const miswiring = ["clear: Nand[sum, notReset", "clear: Nand[carryIn, notReset"];

suite("edit and replay", () => {
  let sandbox;
  let original;
  useSandbox((made) => (sandbox = made));
  setup(() => {
    sandbox.copy("counter");
    original = readFileSync(sandbox.path("counter.thy"), "utf8");
  });

  /** Gives a function that saves the netlist, and returns the trial of that. */
  async function watching(client) {
    const trials = [];
    const options = { signal: new AbortController().signal, onPart: (trial) => trials.push(trial) };
    client.watch({ program: sandbox.path("counter.thy") }, options).catch(() => {});
    await eventually(() => trials[0]);
    return (text) => {
      const count = trials.length;
      sandbox.write("counter.thy", text);
      return eventually(() => trials[count]);
    };
  }

  test("a save says where behaviour first differs; a comment, or undoing the edit, says nothing", async () => {
    const client = await sandbox.client();
    const save = await watching(client);
    assert.equal((await save(`-- A comment.\n${original}`)).difference, undefined);

    const { difference, failures } = await save(original.replace(...miswiring));
    assert.deepEqual([difference.message, failures[0].line], ["q3 is now 0 at 10 ns; it was X", 10]);
    for (const [stream, value] of [
      [difference.now, "0"],
      [difference.before, "X"],
    ]) {
      const run = await client.open(stream);
      await run.call("seek", { moment: difference.moment });
      assert.deepEqual(
        [(await run.call("evaluate", { expression: "q3" })).value, run.description.isFromStream],
        [value, false],
      );
    }

    const undone = await save(original);
    assert.deepEqual([undone.difference, undone.failures], [undefined, []]);
  });

  test("the inputs of the last run are replayed, and those that no longer apply are named", async () => {
    const client = await sandbox.client();
    const { run } = await client.start({ program: sandbox.path("counter.thy") });
    await run.call("travel", { until: 10 });
    await run.call("assign", { expression: "notReset", value: "0" });
    const save = await watching(client);
    const { unapplied, difference, failures } = await save(original.replaceAll("notReset", "running"));
    assert.deepEqual([unapplied.length, difference.kind, failures], [1, "port", []]);
  });

  test("the command line compares a stream with a design, or with another stream", async () => {
    await sandbox.tarragon("run", "counter.thy", "--record", "good.tgs", "--no-daemon");
    sandbox.write("miswired.thy", original.replace(...miswiring));
    await sandbox.tarragon("run", "miswired.thy", "counter.cmd", "--record", "bad.tgs", "--no-daemon");
    assert.deepEqual(await sandbox.tarragon("diff", "good.tgs", "counter.thy"), {
      status: 0,
      stdout: "no difference\n",
      stderr: "",
    });
    const { status, stdout } = await sandbox.tarragon("diff", "good.tgs", "miswired.thy");
    assert.deepEqual(
      [status, stdout],
      [1, "miswired.thy:55: q3 is now 0 at 10 ns; it was X\nfirst difference at moment 2\n"],
    );
    assert.equal((await sandbox.json("diff", "good.tgs", "bad.tgs")).moment, 2);
  });
});
