import assert from "node:assert/strict";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { once } from "node:events";
import { cpSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { WebSocketServer } from "ws";
import { connectToDaemon } from "../../client/control";
import { daemonStatus, stopDaemon } from "../../client/index";
import { mainInterface } from "../../protocol/protocol";
import { pack } from "../../stream/format/packing";
import { eventually, example, useSandbox } from "../support/sandbox";
import { rawClient } from "./raw-client";

suite("the daemon's life", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made));

  const hasLogged = (pattern) => eventually(() => pattern.test(sandbox.log()));

  function spawnedFromNowOn() {
    const children = [];
    const note = (message) => children.push(message.process);
    subscribe("child_process", note);
    sandbox.closers.push(() => unsubscribe("child_process", note));
    return children;
  }

  test("clients that start together get one daemon, and leave no other to rise when it is stopped", async () => {
    const candidates = spawnedFromNowOn();
    const clients = await Promise.all(Array.from({ length: 5 }, () => sandbox.client()));
    const living = candidates.filter(({ exitCode }) => exitCode === null).map(({ pid }) => pid);
    const status = await daemonStatus(sandbox.home);
    assert.deepEqual(living, [status.pid]);
    assert.ok(status.clients >= clients.length);
    assert.equal(sandbox.log().match(/started as process/g).length, 1);
  });

  test("whoever stops it hears when it has gone, though a deaf client delays that", async () => {
    await sandbox.tarragon("daemon", "start");
    const { port } = sandbox.home.readAddress();
    (await rawClient(sandbox)).socket.pause();
    assert.equal(await stopDaemon(sandbox.home), true);
    await assert.rejects(fetch(`http://127.0.0.1:${port}`));
  });

  test("whoever stops it is still told why the socket closes", async () => {
    await sandbox.tarragon("daemon", "start");
    const { ask, send, closed } = await rawClient(sandbox);
    await ask({ type: "import", name: "TarragonControl", lowest: 1, highest: 1 });
    send({ type: "call", id: 1, method: "stop", params: {} });
    assert.deepEqual(await closed, { code: 4000, reason: "asked to" });
  });

  test("a client that has been closed starts no daemon", async () => {
    await assert.rejects(
      connectToDaemon(sandbox.home, mainInterface, AbortSignal.abort(new Error("closed"))),
      /closed/,
    );
    assert.equal(existsSync(sandbox.home.folder), false);
  });

  test("an address whose process id and port now belong to others is passed over", async () => {
    await sandbox.tarragon("daemon", "start");
    const address = sandbox.home.readAddress();
    await sandbox.killDaemon();
    const stranger = new WebSocketServer({ host: "127.0.0.1", port: 0 });
    sandbox.closers.push(() => stranger.close());
    stranger.on("connection", (socket) =>
      socket.on("message", () => socket.send(pack({ type: "bound", version: 1, identity: "?" }))),
    );
    await once(stranger, "listening");
    writeFileSync(
      sandbox.home.addressFile,
      JSON.stringify({ ...address, pid: process.pid, port: stranger.address().port }),
    );
    assert.deepEqual(await (await sandbox.client()).runs(), []);
    assert.notEqual(sandbox.home.readAddress().pid, process.pid);
  });

  test("an address file of nonsense is passed over", async () => {
    sandbox.write("home/address.json", "{ half a");
    assert.equal((await sandbox.json("daemon", "start")).running, true);
  });

  test("the runs in a home that the first release kept open where they were left", async () => {
    cpSync(join(__dirname, "../fixtures/home-1"), sandbox.home.folder, { recursive: true });
    const client = await sandbox.client();
    const [hello, counter] = await Promise.all((await client.runs()).map(({ id }) => client.attach(id)));
    assert.equal((await hello.call("report", {})).output, "Hello from the Dragon!\n");
    assert.equal((await counter.call("evaluate", { expression: "q{3:0}" })).value, "0x6");
    assert.equal((await counter.call("overview", {})).bookmarks[0].label, "half way");
    assert.equal((await counter.call("travel", {})).halt.reason, "end");
  });

  test("it leaves when it has been idle", async () => {
    sandbox.environment.TARRAGON_IDLE_MINUTES = "0.01";
    await sandbox.tarragon("daemon", "start");
    await hasLogged(/stopping: idle/);
    await eventually(() => !existsSync(sandbox.home.addressFile));
  });

  test("it leaves when its address is taken from it", async () => {
    await sandbox.tarragon("daemon", "start");
    rmSync(sandbox.home.addressFile);
    await hasLogged(/stopping: its address file is gone/);
  });

  test("where its home cannot be made, a run goes on without it, and says so", async () => {
    sandbox.environment.TARRAGON_HOME = `${sandbox.write("a file", "")}/home`;
    const { status, stdout, stderr } = await sandbox.tarragon("run", example("hello/hello.dragon"));
    assert.deepEqual([status, stdout], [0, "Hello from the Dragon!\n"]);
    assert.match(stderr, /running without the daemon.*set TARRAGON_HOME/);
    assert.equal((await sandbox.tarragon("daemon", "start")).status, 2);
  });
});
