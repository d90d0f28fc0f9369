// What a person made in a run, a bookmark or a fork, outlasts everything but their own removing of it.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { stopDaemon } from "../../client/index";
import { Recording } from "../../disk/recording";
import { build } from "../../disk/build";
import { example, useSandbox } from "../support/sandbox";

const counter = example("counter/counter.thy");
const hello = example("hello/hello.dragon");

suite("bookmarks and forks", () => {
  let sandbox;
  let mine;
  useSandbox((made) => {
    sandbox = made;
    mine = sandbox.path("mine.tgs");
  });

  const labelsIn = (path) => Recording.open(path).timeline.history.bookmarks.map(({ label }) => label);
  const streams = () => readdirSync(sandbox.folder).filter((name) => name.endsWith(".tgs"));

  function record(annotate = () => {}) {
    const recording = Recording.start(build(counter), { record: mine });
    recording.run();
    annotate(recording);
    recording.close();
  }

  async function fork(run, value = "0") {
    await run.call("seek", { moment: 12 });
    await run.call("assign", { expression: "enable", value });
  }

  test("save writes a stream again whose file was removed or replaced, and recording goes on there", () => {
    record((recording) => {
      recording.bookmark("first");
      rmSync(mine);
      recording.save(mine);
      assert.deepEqual(labelsIn(mine), ["first"]);
      rmSync(mine);
      Recording.start(build(hello), { record: mine }).close();
      recording.save(mine);
      recording.bookmark("second");
    });
    assert.deepEqual(labelsIn(mine), ["first", "second"]);
  });

  test("saving one run again and again makes no copies", () => {
    const recording = Recording.start(build(counter));
    for (const label of ["first", "second"]) {
      recording.bookmark(label);
      recording.save(mine);
    }
    assert.deepEqual([streams(), labelsIn(mine)], [["mine.tgs"], ["first", "second"]]);
  });

  test("--record keeps a stream that has either under another name, and says so", async () => {
    record((recording) => recording.bookmark("the bug"));
    const { status, stderr } = await sandbox.tarragon("run", hello, "--record", "mine.tgs");
    assert.deepEqual([status, labelsIn(sandbox.path("mine.~1~.tgs"))], [0, ["the bug"]]);
    assert.match(stderr, /is kept as .*mine.~1~.tgs/);
    record((recording) => {
      recording.seek(12);
      recording.apply(recording.machine.inspector.assignment("enable", "0"));
    });
    await sandbox.tarragon("run", hello, "--record", "mine.tgs", "--no-daemon", "--force");
    assert.equal(Recording.open(sandbox.path("mine.~2~.tgs")).timeline.history.branches.length, 2);
    assert.equal(streams().length, 3);
  });

  test("a stream that is being recorded is not replaced, by a run or a save, under any name", async () => {
    const client = await sandbox.client();
    const { run } = await client.start({ program: counter, record: mine });
    symlinkSync(sandbox.folder, sandbox.path("link"), "junction");
    const linked = sandbox.path("link/mine.tgs");
    await assert.rejects(client.start({ program: hello, record: linked }), /another run is being recorded/);
    const { run: other } = await client.start({ program: hello });
    await assert.rejects(other.call("save", { path: linked }), /another run is being recorded/);
    await run.call("save", { path: linked });
    await run.call("bookmark", { label: "still recording" });
    assert.deepEqual(labelsIn(mine), ["still recording"]);
  });

  test("a test that passes again removes the stream of its failure, unless that has a bookmark", async () => {
    const client = await sandbox.client();
    record((recording) => recording.bookmark("the bug"));
    await client.test({ program: counter, limitMs: 60_000, keep: mine });
    assert.deepEqual(labelsIn(mine), ["the bug"]);
    rmSync(mine);
    record();
    await client.test({ program: counter, limitMs: 60_000, keep: mine });
    assert.equal(existsSync(mine), false);
  });

  test("the budget pushes out every run but those that have either", async () => {
    sandbox.environment.TARRAGON_BUDGET_MB = "0.001";
    await sandbox.tarragon("daemon", "start");
    record((recording) => recording.bookmark("in the user's own file"));
    const client = await sandbox.client();
    const idOf = async (run, use) => {
      await use?.(run);
      await run.release();
      return run.id;
    };
    const start = async (program) => (await client.start({ program })).run;
    const bookmarked = await idOf(await start(hello), (run) => run.call("bookmark", { label: "here" }));
    const forked = await idOf(await client.open(mine), fork);
    await idOf(await client.open(mine));
    await idOf(await start(hello));
    const newest = await idOf(await start(hello));
    assert.deepEqual(
      (await client.runs()).map(({ id }) => id),
      [newest, forked, bookmarked],
    );
    assert.match(sandbox.log(), /kept beyond the budget/);
  });

  test("a stream in the home that has a bookmark outlasts the loss of its entry", async () => {
    record((recording) => recording.bookmark("the bug"));
    const orphan = sandbox.write("home/runs/0123abcd.tgs", readFileSync(mine));
    await sandbox.tarragon("daemon", "start");
    assert.deepEqual(labelsIn(orphan), ["the bug"]);
  });

  suite("in a stream that was opened", () => {
    setup(() => record());

    test("a bookmark is kept in its file, with the branch that it lies on, even by a later daemon", async () => {
      const run = await (await sandbox.client()).open(mine);
      await fork(run);
      assert.equal((await run.call("bookmark", { label: "first" })).notice, undefined);
      await stopDaemon(sandbox.home, { replaced: true });
      await run.call("travel", {});
      await run.call("bookmark", { label: "second" });
      const reopened = Recording.open(mine);
      const { bookmarks } = reopened.timeline.history;
      assert.deepEqual(
        bookmarks.map(({ label, branch }) => [label, branch]),
        [
          ["first", 1],
          ["second", 1],
        ],
      );
      reopened.seek(undefined, 1);
      assert.deepEqual(
        [reopened.verify().parting, reopened.report().digest],
        [undefined, (await run.call("report", {})).digest],
      );
    });

    test("a fork leaves its file as it was, and says where it is kept", async () => {
      const before = readFileSync(mine);
      const run = await (await sandbox.client()).open(mine);
      await fork(run);
      const { state } = await run.call("command", { line: "h enable" });
      assert.match(state.notice, /^the branch is kept only in .*\.tgs, until you make a bookmark on it$/);
      await run.release();
      assert.deepEqual(readFileSync(mine), before);
      await stopDaemon(sandbox.home, { replaced: true });
      const [{ forks, bookmarks }] = await (await sandbox.client()).runs();
      assert.deepEqual({ forks, bookmarks }, { forks: 1, bookmarks: 0 });
    });

    test("to look at it changes nothing", async () => {
      const before = readFileSync(mine);
      const run = await (await sandbox.client()).open(mine);
      await run.call("seek", { moment: 12 });
      await run.call("command", { line: "d enable" });
      await run.call("travel", {});
      await run.release();
      assert.deepEqual(readFileSync(mine), before);
    });

    test("two who open it each add theirs, and are told of one that it cannot take", async () => {
      const client = await sandbox.client();
      const first = await client.open(mine);
      const second = await client.open(mine);
      await fork(first);
      await first.call("bookmark", { label: "first" });
      await second.call("bookmark", { label: "second" });
      await fork(second, "1");
      assert.match(
        (await second.call("bookmark", { label: "third" })).notice,
        /only in the daemon's copy.*changed since/,
      );
      assert.deepEqual(labelsIn(mine), ["first", "second"]);
    });

    test("a file that another run has taken is left to that run", async () => {
      const client = await sandbox.client();
      const opened = await client.open(mine);
      const { run } = await client.start({ program: hello, record: mine });
      assert.match(
        (await opened.call("bookmark", { label: "late" })).notice,
        /another run is being recorded/,
      );
      await run.release();
      assert.match((await opened.call("bookmark", { label: "later" })).notice, /now holds a different run/);
      assert.deepEqual(labelsIn(mine), []);
    });
  });
});
