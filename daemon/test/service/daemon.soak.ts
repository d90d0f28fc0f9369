import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import fc from "fast-check";
import { seed } from "../../../language/test/support/property";
import { builtProgram } from "../../client/home";
import { daemonStatus } from "../../client/index";
import { Recording } from "../../disk/recording";
import { Catalogue } from "../../service/catalogue";
import { messagesPerSecondLimit } from "../../service/calls/conversation";
import { Runs } from "../../service/runs";
import { WorkerThread } from "../../service/workers";
import { commandLine, endless, eventually, example, useSandbox } from "../support/sandbox";
import { fuzzMessages } from "./fuzz";
import { rawClient } from "./raw-client";

const typed = (number) => ({ kind: "type", text: `${number} ` });
const waits = (count) => fc.sample(fc.nat(60), { seed, numRuns: count });

/** Every input that was acknowledged is in the stream, once and in order, and the stream replays. */
function assertHolds(stream, acknowledged) {
  const recording = Recording.open(stream);
  const texts = recording.timeline.history.events.flatMap(({ input }) => input?.text ?? []);
  assert.deepEqual(
    texts.filter((text) => acknowledged.includes(text)),
    acknowledged,
    `seed ${seed}`,
  );
  assert.notEqual(recording.flaw?.kind, "damaged");
  assert.equal(recording.verify().parting, undefined);
}

suite("the daemon, under hard knocks", () => {
  let sandbox;
  let program;
  useSandbox((made) => (sandbox = made));
  setup(() => (program = sandbox.write("endless.dragon", endless)));

  /** Runs and types until `isOver`, through whatever befalls the daemon. Gives what was acknowledged. */
  async function keepTyping(call, isOver) {
    const acknowledged = [];
    for (let number = 0; !isOver(); number++) {
      try {
        const { position } = await call("input", { input: typed(number) });
        acknowledged.push(typed(number).text);
        await call("travel", { until: position.moment + 20_000 });
      } catch (error) {
        assert.equal(error.name, "Lost", error);
      }
    }
    return acknowledged;
  }

  test("100 kills of the daemon lose no acknowledged input", async () => {
    const record = sandbox.path("knocked.tgs");
    const { run } = await (await sandbox.client()).start({ program, record });
    let isOver = false;
    let answers = 0;
    const typing = keepTyping(
      (method, params) => run.call(method, params).finally(() => answers++),
      () => isOver,
    );
    for (const wait of waits(100)) {
      const before = answers;
      await eventually(() => answers > before + 2);
      await delay(wait);
      await sandbox.killDaemon();
    }
    isOver = true;
    const acknowledged = await typing;
    await run.release();
    assertHolds(record, acknowledged);
    console.log(`      ${acknowledged.length} inputs were acknowledged`);
  });

  test("100 deaths of one run's worker lose no acknowledged input, and cost another run nothing", async () => {
    sandbox.home.create();
    const threads = [];
    const runs = new Runs(new Catalogue(sandbox.home, Infinity), {
      take: () => threads[threads.push(new WorkerThread()) - 1],
    });
    const holder = { hasLeft: false };
    const options = { signal: new AbortController().signal, send: async () => {} };
    const record = sandbox.path("knocked.tgs");
    const bystander = (await runs.start(holder, { program })).attached.run;
    const victim = (await runs.start(holder, { program, record })).attached.run;
    await runs.forward(holder, bystander, "travel", { until: 77 }, options);
    let isOver = false;
    let answers = 0;
    const typing = keepTyping(
      async (method, params) => {
        await runs.attach(holder, victim);
        return runs.forward(holder, victim, method, params, options).finally(() => answers++);
      },
      () => isOver,
    );
    for (const wait of waits(100)) {
      const before = answers;
      await eventually(() => answers > before + 2);
      await delay(wait);
      await threads.at(-1).end();
    }
    isOver = true;
    const acknowledged = await typing;
    assert.equal((await runs.forward(holder, bystander, "state", {}, options)).position.moment, 77);
    await runs.closeAll();
    assertHolds(record, acknowledged);
    console.log(`      ${acknowledged.length} inputs were acknowledged`);
  });

  test("a disk that fills refuses the input, keeps those before it, and harms no other run", async function () {
    if (process.platform === "win32") this.skip();
    execFileSync(
      "sh",
      ["-c", 'ulimit -f 64 && exec "$@"', "sh", process.execPath, commandLine, "daemon", "start"],
      { env: sandbox.environment },
    );
    const client = await sandbox.client();
    const record = sandbox.path("full.tgs");
    const { run } = await client.start({ program, record });
    const acknowledged = [];
    await assert.rejects(async () => {
      for (let number = 0; number < 10_000; number++) {
        await run.call("input", { input: typed(number) });
        acknowledged.push(typed(number).text);
      }
    }, /cannot write .*full.tgs/);
    assert.equal((await run.call("overview", {})).inputs.length, acknowledged.length);
    assert.equal((await sandbox.tarragon("run", example("hello/hello.dragon"))).status, 0);
    assertHolds(record, acknowledged);
    assert.equal(Recording.open(record).flaw, undefined);
  });

  test("20 commands at once make one daemon", async () => {
    const results = await Promise.all(
      Array.from({ length: 20 }, () => sandbox.tarragon("run", example("hello/hello.dragon"))),
    );
    assert.deepEqual(
      results.map(({ status, stderr }) => [status, /without the daemon/.test(stderr)]),
      Array(20).fill([0, false]),
    );
    assert.equal(sandbox.log().match(/started as process/g).length, 1);
    assert.equal((await daemonStatus(sandbox.home)).runs.length, 20);
  });

  test("50 clients share 10 runs, beside one that never reads and one that floods", async () => {
    const clients = await Promise.all(Array.from({ length: 50 }, () => sandbox.client()));
    const owners = await Promise.all(
      clients.slice(0, 10).map(async (client) => (await client.start({ program })).run),
    );
    await owners[0].call("travel", { until: 10_000_000 });
    const [deaf, flooder] = [await rawClient(sandbox), await rawClient(sandbox)];
    await Promise.all([deaf.bind(), flooder.bind()]);
    await deaf.ask({ type: "call", id: 0, method: "attach", params: { run: owners[0].id } });
    deaf.socket.pause();
    for (let id = 1; id <= 20; id++)
      deaf.send({ type: "call", id, method: "events", params: { run: owners[0].id } });
    const flood = setInterval(
      () => Array.from({ length: messagesPerSecondLimit }, () => flooder.send({ type: "more", id: 1 })),
      10,
    );
    assert.match((await flooder.closed.finally(() => clearInterval(flood))).reason, /messages a second/);

    await Promise.all(
      clients.map(async (client, index) => {
        const run = await client.attach(owners[index % 10].id);
        for (let number = 0; number < 20; number++)
          await run.call("input", { input: typed(100 * index + number) });
      }),
    );
    for (const run of owners)
      assert.equal(new Set((await run.call("overview", {})).inputs.map(({ input }) => input.text)).size, 100);
  });

  /** Left alone, V8 enlarges its young generation by up to 32 MB, sooner or later as the machine is idle or busy. */
  async function startWithSmallYoungGeneration() {
    sandbox.home.create();
    spawn(process.execPath, ["--max-semi-space-size=1", builtProgram("daemon")], {
      env: sandbox.environment,
      stdio: "ignore",
    });
    await eventually(() => daemonStatus(sandbox.home));
  }

  /** The spare worker takes some 20 MB, and is to have been loaded each time. */
  async function megabytesAtRest() {
    await delay(2000);
    return Math.round((await daemonStatus(sandbox.home)).memoryBytes / 2 ** 20);
  }

  test("memory is flat over 1,000 runs", async () => {
    await startWithSmallYoungGeneration();
    const client = await sandbox.client();
    const megabytes = [];
    for (let count = 1; count <= 1000; count++) {
      const { run } = await client.start({ program: example("hello/hello.dragon") });
      await run.call("travel", {});
      await run.release();
      if (count % 100 === 0) megabytes.push(await megabytesAtRest());
    }
    console.log(`      MB after each 100: ${megabytes.join(" ")}`);
    const [early, middle] = [megabytes.slice(1, 3), megabytes.slice(4, 6)].map((some) => Math.max(...some));
    const end = Math.min(...megabytes.slice(-2));
    // The allocator's pools fill during the first half.
    assert.ok(end < early + 20, `from ${early} MB to ${end} MB`);
    assert.ok(end < middle + 10, `from ${middle} MB to ${end} MB`);
  });

  test("20,000 mutated calls", async () => {
    await sandbox.client();
    await fuzzMessages(sandbox, 20_000);
  });

  test("a user whose home is read-only can still run, and is told why there is no daemon", async function () {
    if (process.platform === "win32") this.skip();
    // Nothing is read-only to root, who must become somebody else, and bring the program within that user's reach.
    const nobody = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
    cpSync(dirname(commandLine), sandbox.path("dist"), { recursive: true });
    sandbox.copy("hello");
    mkdirSync(sandbox.home.folder, { mode: 0o555 });
    chmodSync(sandbox.folder, 0o755);
    const { status, stdout, stderr } = spawnSync(process.execPath, ["dist/cli.js", "run", "hello.dragon"], {
      ...nobody,
      cwd: sandbox.folder,
      env: sandbox.environment,
      encoding: "utf8",
    });
    assert.deepEqual([status, stdout], [0, "Hello from the Dragon!\n"]);
    assert.match(stderr, /without the daemon.*permission denied/);
  });
});
