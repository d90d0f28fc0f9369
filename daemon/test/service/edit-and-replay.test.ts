import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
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
  async function watching(client, request = {}) {
    const trials = [];
    const options = { signal: new AbortController().signal, onPart: (trial) => trials.push(trial) };
    client.watch({ program: sandbox.path("counter.thy"), ...request }, options).catch(() => {});
    await eventually(() => trials[0]);
    const save = (text, name = "counter.thy") => {
      const count = trials.length;
      sandbox.write(name, text);
      return eventually(() => trials[count]);
    };
    return Object.assign(save, { first: trials[0] });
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

  test("a difference at time 0 is placed where the two have settled, and do differ", async () => {
    await sandbox.tarragon("run", "counter.thy", "--model", "ladder", "--record", "good.tgs", "--no-daemon");
    const client = await sandbox.client();
    const save = await watching(client, { settings: { model: "ladder" } });
    const { difference } = await save(original.replace("downB: ETran[b,", "downB: ETran[a,"));
    const values = [];
    for (const stream of [difference.now, difference.before]) {
      const run = await client.open(stream);
      await run.call("seek", { moment: difference.moment });
      values.push((await run.call("evaluate", { expression: difference.name })).value);
    }
    assert.deepEqual([difference.moment, values], [1, ["X", "0"]]);
    assert.equal((await sandbox.json("diff", "good.tgs", "counter.thy")).moment, 1);
  });

  for (const [name, before] of Object.entries({
    missing: undefined,
    empty: "",
    "only a comment": "| To do.\n",
  })) {
    test(`the first save of a script that was ${name} is no difference, and the second may be`, async () => {
      const script = readFileSync(sandbox.path("counter.cmd"), "utf8");
      if (before === undefined) rmSync(sandbox.path("counter.cmd"));
      else sandbox.write("counter.cmd", before);
      const save = await watching(await sandbox.client());
      const { difference, moment } = await save(script, "counter.cmd");
      assert.deepEqual([difference, moment], [undefined, 40]);
      assert.equal(
        (await save(script.replace("h enable", "l enable"), "counter.cmd")).difference.kind,
        "port",
      );
    });
  }

  test("a run whose time is up says where it was, and one that ends or waits for a key does not", async () => {
    const client = await sandbox.client();
    assert.equal((await watching(client)).first.unfinished, undefined);
    const waiting = sandbox.write("key.dragon", "next: IOD 16, 0\nDIS\nJ next\n");
    assert.equal((await watching(client, { program: waiting })).first.unfinished, undefined);
    sandbox.write("counter.cmd", "clock clock 0 1\nh reset\nc 1000000000\nassert q0 1\n");
    const { unfinished, stop } = (await watching(client, { limitMs: 500 })).first;
    assert.deepEqual([stop, unfinished.file, unfinished.line], ["limit", sandbox.path("counter.cmd"), 3]);
    assert.match(unfinished.message, /still running here after 0.5 s/);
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
