import assert from "node:assert/strict";
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { daemonStatus, stopDaemon } from "../../client/index";
import { Recording } from "../../disk/recording";
import { sumProgram } from "../stream/support";
import { endless, eventually, useSandbox } from "../support/sandbox";

const valueOf = async (run, expression) => parseInt((await run.call("evaluate", { expression })).value);

suite("runs in the daemon", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made));

  async function started(text, more = {}) {
    const client = await sandbox.client();
    const { run, problems } = await client.start({ program: sandbox.write("main.dragon", text), ...more });
    assert.deepEqual(problems, []);
    return { client, run };
  }

  test("SIGKILL in mid-run loses no acknowledged input, and the next client gets the run back", async () => {
    const { client, run } = await started(endless);
    run.call("travel", {}).catch(() => {});
    const acknowledged = [];
    for (const text of "abcde") {
      const input = { kind: "type", text };
      acknowledged.push({ ...(await run.call("input", { input })).position, input });
    }
    const { pid } = await daemonStatus(sandbox.home);
    process.kill(pid, "SIGKILL");
    client.close();

    const next = await sandbox.client();
    assert.notEqual((await daemonStatus(sandbox.home)).pid, pid);
    const [listed] = await next.runs();
    const back = await next.attach(listed.id);
    assert.deepEqual((await back.call("overview", {})).inputs, acknowledged);
    assert.ok((await back.call("state", {})).position.moment >= acknowledged.at(-1).moment);
  });

  test("a client whose daemon dies carries on from the same moment", async () => {
    const { run } = await started(sumProgram());
    await run.call("travel", {});
    await run.call("seek", { moment: 100 });
    const before = await valueOf(run, "total");
    await sandbox.killDaemon();
    assert.equal(await valueOf(run, "total"), before);
    assert.equal((await run.call("state", {})).position.moment, 100);
  });

  test("a newer client replaces an older daemon, whose clients lose nothing", async () => {
    const { run } = await started(sumProgram());
    await run.call("travel", { until: 100 });
    await run.call("assign", { expression: "total", value: "5000" });
    const address = sandbox.home.readAddress();
    writeFileSync(sandbox.home.addressFile, JSON.stringify({ ...address, release: "0.0.9" }));
    await sandbox.client();
    assert.notEqual(sandbox.home.readAddress().pid, address.pid);
    assert.equal(await valueOf(run, "total"), 5000);
  });

  test("a daemon that was stopped on purpose is not started again by a run that was going", async () => {
    const { run } = await started(endless);
    const refused = assert.rejects(run.call("travel", {}), /the daemon was stopped/);
    await stopDaemon(sandbox.home);
    await refused;
    assert.equal(await daemonStatus(sandbox.home), undefined);
  });

  test("several clients share a run: one sees, and pauses, what another has set going", async () => {
    const { run } = await started(endless);
    const other = await (await sandbox.client()).attach(run.id);
    const states = [];
    other.call("follow", {}, { onPart: (state) => states.push(state) }).catch(() => {});
    const travelled = run.call("travel", {});
    await eventually(() => states.at(-1)?.moving);
    await assert.rejects(other.call("travel", {}), /already moving/);
    const paused = await other.call("pause", {});
    assert.deepEqual((await travelled).position, paused.position);
    assert.equal(paused.halt.reason, "pause");
  });

  test("a run leaves memory with its last client, and two cannot be recorded to one file", async () => {
    const record = sandbox.path("kept.tgs");
    const { client, run } = await started(sumProgram(), { record });
    await assert.rejects(started(sumProgram(), { record }), /another run is being recorded to/);
    await run.release();
    assert.deepEqual(
      (await client.runs()).map(({ status }) => status),
      ["closed"],
    );
    await started(sumProgram(), { record });
    assert.equal((await client.runs()).length, 1);
  });

  test("an opened stream is copied, so changing its past leaves the file as it was", async () => {
    const record = sandbox.path("kept.tgs");
    const { client, run } = await started(sumProgram(), { record });
    await run.call("travel", {});
    await run.release();
    const before = readFileSync(record);
    const copy = await client.open(record);
    await copy.call("seek", { moment: 50 });
    await copy.call("assign", { expression: "total", value: "1" });
    await copy.call("save", { path: sandbox.path("changed.tgs") });
    assert.ok(readFileSync(record).equals(before));
    assert.equal(Recording.open(sandbox.path("changed.tgs")).timeline.history.branches.length, 2);
  });

  test("the home keeps to its budget, but never by removing a stream that is open or was named", async () => {
    sandbox.environment.TARRAGON_BUDGET_MB = "0.001";
    await sandbox.tarragon("daemon", "start");
    const { client, run: open } = await started(sumProgram());
    const { run: named } = await started(sumProgram(), { record: sandbox.path("named.tgs") });
    const { run: evicted } = await started(sumProgram());
    const { run: newest } = await started(sumProgram());
    for (const run of [named, evicted, newest]) await run.release();
    const runs = await client.runs();
    assert.deepEqual(
      runs.map(({ id }) => id),
      [newest.id, named.id, open.id],
    );
    assert.ok(runs.every(({ stream }) => existsSync(stream)));
  });

  test("a watched design is tried again on a save, a save by renaming, and when an include goes or comes", async () => {
    const program = sandbox.write("main.dragon", '.include "parts/status.dragon"\nLC status\nIOD 18, 1\n');
    const include = sandbox.write("parts/status.dragon", "status = 0\n");
    const trials = [];
    const leaving = new AbortController();
    const watched = (await sandbox.client()).watch(
      { program },
      { signal: leaving.signal, onPart: (trial) => trials.push(trial) },
    );
    const shows = (pattern) =>
      eventually(() => trials.length > 0 && pattern.test(JSON.stringify(trials.at(-1))));
    await shows(/"failures":\[\].*"stop":"halt"/);
    writeFileSync(include, "status = 3\n");
    await shows(/"line":3,"message":"[^"]*3/);
    renameSync(sandbox.write("parts/next", "status = 4\n"), include);
    await shows(/"line":3,"message":"[^"]*4/);
    rmSync(include);
    await shows(/"severity":"error"/);
    for (const status of [5, 6, 7]) writeFileSync(include, `status = ${status}\n`);
    await shows(/"line":3,"message":"[^"]*7/);
    leaving.abort();
    await watched;
  });
});
