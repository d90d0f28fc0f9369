import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { partWindow } from "../../protocol/wire";
import { callLimit } from "../../protocol/callee";
import { messageLimitBytes } from "../../service/calls/gate";
import { endless, eventually, useSandbox } from "../support/sandbox";
import { fuzzMessages } from "./fuzz";
import { rawClient } from "./raw-client";

suite("the daemon's protocol", () => {
  let sandbox;
  let client;
  useSandbox((made) => (sandbox = made), { shared: true });
  suiteSetup(async () => (client = await sandbox.client()));

  async function bound() {
    const raw = await rawClient(sandbox);
    assert.equal((await raw.bind()).type, "bound");
    return raw;
  }

  test("no token, a wrong token and a browser are each refused", async () => {
    const authorization = `Bearer ${sandbox.home.readAddress().token}`;
    await assert.rejects(rawClient(sandbox, {}), /401/);
    await assert.rejects(rawClient(sandbox, { authorization: `${authorization}x` }), /401/);
    await assert.rejects(rawClient(sandbox, { authorization, origin: "http://127.0.0.1" }), /403/);
  });

  test("only the user can read the token", function () {
    if (process.platform === "win32") this.skip();
    assert.equal(statSync(sandbox.home.addressFile).mode & 0o077, 0);
  });

  test("an import is told 'unbound' or 'wrong version' in plain words", async () => {
    const { ask } = await rawClient(sandbox);
    assert.match(
      (await ask({ type: "import", name: "Thyme", lowest: 1, highest: 1 })).message,
      /^unbound: .*'Thyme'/,
    );
    assert.match(
      (await ask({ type: "import", name: "Tarragon", lowest: 7, highest: 9 })).message,
      /^wrong version: .*version 1.*7 to 9/,
    );
    assert.equal((await ask({ type: "import", name: "Tarragon", lowest: 1, highest: 9 })).version, 1);
  });

  test("a wrong call names what is wrong", async () => {
    const { ask } = await bound();
    const refusal = async (method, params) => (await ask({ type: "call", id: 1, method, params })).message;
    assert.match(
      await refusal("start", { program: "relative.thy" }),
      /wrong program: a path must be absolute/,
    );
    assert.match(await refusal("attach", { run: "../../etc" }), /has no run/);
    assert.match(await refusal("Open", { run: "x" }), /no method 'Open'/);
  });

  test("nonsense, a call before an import, and a message over the limit each end the conversation", async () => {
    for (const [bytes, code] of [
      [Buffer.from("hello"), 1008],
      [Buffer.alloc(messageLimitBytes + 1), 1009],
    ]) {
      const { socket, closed } = await bound();
      socket.send(bytes);
      assert.equal((await closed).code, code);
    }
    const { send, closed } = await rawClient(sandbox);
    send({ type: "call", id: 1, method: "runs" });
    assert.equal((await closed).reason, "import an interface first");
  });

  test("a client may have only so many calls waiting", async () => {
    const { send, ask } = await bound();
    for (let id = 0; id < callLimit; id++) send({ type: "call", id, method: "followRuns" });
    assert.match((await ask({ type: "call", id: callLimit, method: "runs" })).message, /calls are waiting/);
  });

  test("a long result waits for its reader, holds nobody else up, and can be cancelled", async () => {
    const { run } = await client.start({ program: sandbox.write("endless.dragon", endless) });
    await run.call("travel", { until: 50_000_000 });
    const { ask, send, heard } = await bound();
    const parts = () => heard.filter(({ type }) => type === "part").length;
    await ask({ type: "call", id: 1, method: "attach", params: { run: run.id } });
    send({ type: "call", id: 2, method: "events", params: { run: run.id } });
    await eventually(() => parts() === partWindow);
    await run.call("seek", { moment: 25_000_000 });
    assert.equal(parts(), partWindow);
    send({ type: "more", id: 2 });
    await eventually(() => parts() === partWindow + 1);
    assert.equal((await ask({ type: "cancel", id: 2 })).kind, "cancelled");
  });

  test("mutated calls are answered or refused, and never as an internal error", () =>
    fuzzMessages(sandbox, 300));
});
