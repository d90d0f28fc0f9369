import { EventEmitter } from "./support/vscode";
import assert from "node:assert/strict";
import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { UserError } from "../../daemon/client";
import { partWindow } from "../../daemon/protocol/wire";
import { runAnswers } from "../views/kit/run-answers";
import { showPage } from "../views/kit/webview";
import { debuggeeOf, debuggeesOf, inverter } from "./support/debuggee";

/** As VS Code carries a message: as JSON, but for the typed arrays that it finds on the way. */
function carried(message) {
  const arrays = [];
  const text = JSON.stringify(message, (_, value) =>
    ArrayBuffer.isView(value) ? { array: arrays.push(value) } : value,
  );
  return JSON.parse(text, (_, value) => (value?.array ? arrays[value.array - 1] : value));
}

/** A webview whose messages arrive at once, so that after one turn all that can be said has been. */
function viewWith(answers) {
  const fromPage = new EventEmitter();
  const visibility = new EventEmitter();
  const disposal = new EventEmitter();
  let hear;
  const carry = (message, to) => Promise.resolve(carried(message)).then(to);
  const view = {
    visible: true,
    onDidChangeVisibility: visibility.event,
    onDidDispose: disposal.event,
    webview: {
      onDidReceiveMessage: fromPage.event,
      postMessage: (message) => carry(message, (data) => hear({ data })),
      asWebviewUri: (uri) => uri,
    },
    dispose: disposal.fire,
    hide: () => visibility.fire((view.visible = false)),
    /** Loads a new page, and gives its means of calling. */
    load() {
      globalThis.acquireVsCodeApi = () => ({ postMessage: (message) => carry(message, fromPage.fire) });
      globalThis.window = { addEventListener: (_, listener) => (hear = listener) };
      const bridge = require.resolve("../views/kit/page/bridge");
      Reflect.deleteProperty(require.cache, bridge);
      const ask = module.require(bridge).callerOf();
      delete globalThis.window;
      delete globalThis.acquireVsCodeApi;
      return ask;
    },
  };
  showPage(view, "test", answers);
  return view;
}

suite("a page and its host", () => {
  test("bytes arrive as bytes, with no debugger", async () => {
    const ask = viewWith({ read: ({ text }) => ({ bytes: Buffer.from(text) }) }).load();
    assert.deepEqual(await ask("read", { text: "AB" }), { bytes: Uint8Array.of(65, 66) });
  });

  test("a refusal keeps its words", async () => {
    const ask = viewWith({ fail: () => Promise.reject(new UserError("no such node")) }).load();
    await assert.rejects(ask("fail", {}), { name: "UserError", message: "no such node" });
  });

  test("a slow page holds back the sender of parts", async () => {
    let sent = 0;
    const count = async (_, call) => {
      while (sent < 100) await call.send(++sent);
    };
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const counting = viewWith({ count }).load()("count", {}, { onPart: () => held });
    await nextTurn();
    assert.equal(sent, partWindow);
    release();
    await counting;
    assert.equal(sent, 100);
  });

  for (const [cause, end] of Object.entries({
    "the page cancels it": (_, stopper) => stopper.abort(),
    "the view is hidden": (view) => view.hide(),
    "the view is closed": (view) => view.dispose(),
    "the page is loaded anew": (view) => view.load(),
  })) {
    test(`a call is cancelled when ${cause}`, async () => {
      let signal;
      const view = viewWith({ wait: (_, call) => once((signal = call.signal), "abort") });
      const stopper = new AbortController();
      void view.load()("wait", {}, stopper);
      await nextTurn();
      assert.equal(signal.aborted, false);
      end(view, stopper);
      await nextTurn();
      assert.equal(signal.aborted, true);
    });
  }

  test("nothing is heard of a cancelled call", async () => {
    const heard = [];
    const stopper = new AbortController();
    const ask = viewWith({ count: (_, call) => Promise.all([1, 2].map((part) => call.send(part))) }).load();
    const hear = (what) => stopper.abort(heard.push(what));
    ask("count", {}, { signal: stopper.signal, onPart: hear }).then(hear, hear);
    await nextTurn();
    assert.deepEqual(heard, [1]);
  });

  test("a new page is not given the answer that was meant for the last", async () => {
    const waiting = [];
    const view = viewWith({
      echo: ({ text }) => new Promise((resolve) => waiting.push(() => resolve(text))),
    });
    void view.load()("echo", { text: "old" });
    await nextTurn();
    const answer = view.load()("echo", { text: "new" });
    await nextTurn();
    for (const reply of waiting) reply();
    assert.equal(await answer, "new");
  });

  test("a page is told its view's news before each run, and may ask either version", async () => {
    const before = await debuggeeOf({ ...inverter, "inverter.cmd": "l in\ns\n" });
    const debuggees = debuggeesOf(undefined);
    const ask = viewWith(runAnswers(debuggees, () => "news", new EventEmitter().event)).load();
    const parts = [];
    void ask("follow", {}, { onPart: ({ news, shown }) => parts.push(news ?? shown?.presentation) });
    await nextTurn();
    debuggees.show({ ...(await debuggeeOf(inverter)), before: before.run });
    debuggees.show(debuggees.current);
    assert.deepEqual(await ask("sample", { names: ["out"] }), ["0"]);
    assert.deepEqual(await ask("sample", { names: ["out"], version: "before" }), ["1"]);
    await nextTurn();
    assert.deepEqual(parts, [undefined, "news", { timeOrigin: 1 }, { timeOrigin: 1 }]);
  });
});
