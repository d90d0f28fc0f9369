import assert from "node:assert/strict";
import { daemonStatus } from "../../client/index";
import { heapLimitMbIn } from "../../service/workers";
import { example, useSandbox } from "../support/sandbox";

suite("the daemon's memory", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made));

  test("in Electron, two runs at their limit leave room for the rest in its 4 GB", () => {
    assert.ok(2 * heapLimitMbIn({ ...process.versions, electron: "34.5.1" }) <= 4096 - 1024);
    assert.equal(heapLimitMbIn(process.versions), 4096);
  });

  test("a run that passes its limit is told so, and costs no other", async () => {
    sandbox.environment.TARRAGON_HEAP_MB = "64";
    const { pid } = await sandbox.json("daemon", "start");
    const client = await sandbox.client();
    const { run } = await client.start({ program: example("counter/counter.thy") });
    const program = sandbox.write("large.dragon", "LC 1\nDIS\n".repeat(200_000));
    await assert.rejects(client.start({ program }), /needs more than its 64 MB of memory; TARRAGON_HEAP_MB/);
    assert.equal((await run.call("travel", {})).halt.reason, "end");
    assert.equal((await daemonStatus(sandbox.home)).pid, pid);
  });
});
