import assert from "node:assert/strict";
import { chmodSync, renameSync, rmSync } from "node:fs";
import { server } from "./harness/server";
import { eventually, useWorkbench } from "./harness/workbench";

const files = {
  "checks/log.alpine": "begin T\ncreate T f 1\nabort T\nexpect f absent\n",
  "endless.dragon": "again: J again\n",
};

suite("working with the debugger", () => {
  const workbench = useWorkbench({
    files,
    examples: ["counter", "calculator", "shadow"],
    settings: { "tarragon.runOnSave": false },
  });
  const locate = (selector, hasText) => workbench.page.locator(selector, { hasText }).first();
  const listed = (text) => locate(".pane .monaco-list-row", text);
  const said = (text) => locate(".repl .monaco-list-row", text).waitFor();
  const record = (name) =>
    server.tarragon("run", workbench.path("counter.thy"), "--record", workbench.path(name));

  async function enter(line) {
    await locate(".repl-input-wrapper .monaco-editor.focused").waitFor();
    await workbench.type(line);
    await workbench.press("Enter");
  }

  async function debugStream(name) {
    await workbench.command("Tarragon: Focus on Runs and Streams View");
    await workbench.pressInRow(listed(name), "Debug");
    await workbench.status("Moment 0 of").waitFor();
    await locate(".debug-top-stack-frame-line").waitFor();
  }

  async function askWhy(name) {
    await workbench.command("Tarragon: Why?");
    await locate(".quick-input-title", "Why?").waitFor();
    await workbench.choose(name);
    await listed(`${name} = `).waitFor();
  }

  async function bookmark(label) {
    await workbench.command("Tarragon: Bookmark This Moment");
    await locate(".quick-input-title", "Bookmark Moment").waitFor();
    await workbench.type(label);
    await workbench.press("Enter");
  }

  test("the calculator waits for a line, and says so", async () => {
    await workbench.open("Calculator.mesa");
    await workbench.startDebugging();
    await workbench.debug("Continue");
    await workbench.status("Waiting for input").click();
    await said("The program is waiting for input");
    await enter("6 * 7");
    await said("42");
    await workbench.screenshot("waiting for input");
    await enter(":eof");
    await said("with no failures");
  });

  /** Counts the times that the editor takes the focus from now on. */
  async function watchFocus() {
    await workbench.page.evaluate(`
      window.timesFocused = 0;
      document.querySelector(".part.editor").addEventListener("focusin", () => window.timesFocused++);`);
    return () => workbench.page.evaluate("window.timesFocused");
  }

  test("the console keeps the focus when it leaves a program that waits", async () => {
    await workbench.open("Calculator.mesa");
    await workbench.startDebugging();
    await workbench.debug("Continue");
    await workbench.status("Waiting for input").click();
    await enter("6 * 7");
    await said("42");
    const timesFocused = await watchFocus();
    await enter(":goto 300");
    await workbench.status("Moment 300").waitFor();
    await locate(".debug-top-stack-frame-line").waitFor();
    await locate(".debug-variables .monaco-list-row").waitFor();
    await enter("1000 + 1");
    await said("1001");
    await workbench.screenshot("focus kept");
    assert.equal(await timesFocused(), 0);
  });

  test("the console keeps the focus at each stop that it causes", async () => {
    await workbench.open("counter.thy");
    await workbench.startDebugging();
    await workbench.webview("main[data-status=exact]");
    await workbench.command("Focus on Debug Console View");
    const timesFocused = await watchFocus();
    const cursor = workbench.status("Ln ");
    for (const line of [":goto 3", ":goto 9"]) {
      const before = await cursor.textContent();
      await enter(line);
      await eventually(async () => assert.notEqual(await cursor.textContent(), before));
    }
    await enter("1000 + 1");
    await said("1001");
    assert.equal(await timesFocused(), 0);
  });

  test("the console stays with its own session, when another is paused too", async () => {
    await workbench.open("counter.thy");
    await workbench.startDebugging();
    await workbench.open("Calculator.mesa");
    await workbench.page.locator('.editor-actions [aria-label^="Debug"]').first().click();
    await locate(".debug-call-stack .session", /Calculator.*Start of the run/)
      .locator(".name")
      .click({ position: { x: 5, y: 5 } });
    await locate(".debug-variables .monaco-list-row", /Globals|Registers/).waitFor();
    await workbench.command("Focus on Debug Console View");
    const cursor = workbench.status("Ln ");
    const before = await cursor.textContent();
    await enter(":goto 150");
    await eventually(async () => assert.notEqual(await cursor.textContent(), before));
    await enter("LAST[INT]");
    await said("2147483647");
    await workbench.screenshot("two sessions");
    await workbench.press("Shift+F5");
    await locate(".debug-call-stack .session", "Calculator").waitFor({ state: "hidden" });
  });

  test("a new run has neither the last one's answer nor its timeline", async () => {
    await workbench.launch({ name: "Miswired", request: "launch", program: "miswired.board.json" });
    await locate(".exception-widget").waitFor();
    await askWhy("adder.sum13");
    await workbench.screenshot("why on a board");
    await workbench.debug("Restart");
    await listed("adder.sum13 = ").waitFor({ state: "hidden" });
    await workbench.status("Moment 383").waitFor();
    await locate(".exception-widget").waitFor();
    await askWhy("cpu.high");
    assert.equal(await listed("adder.sum13 = ").count(), 0);
    await workbench.debug("Show Waveforms");
    await workbench.webview(".mark.failure");
    await workbench.stopDebugging();

    await workbench.launch({ name: "Endless", request: "launch", program: "endless.dragon" });
    await workbench.status("Running").waitFor();
    await workbench.debug("Show Waveforms");
    const view = await workbench.webview("main[data-status=moving]:not([hidden])");
    await workbench.screenshot("new run");
    assert.equal(await view.locator(".mark").count(), 0);
    assert.equal(await locate(".panel .composite-bar .action-item", "Why").count(), 0);
  });

  test("a new stream is listed and keeps a bookmark, and one that cannot take one says so", async () => {
    record("early.tgs");
    await workbench.command("Tarragon: Focus on Runs and Streams View");
    await listed("early.tgs").waitFor();
    record("marked.tgs");
    await debugStream("marked.tgs");
    await bookmark("noted");
    await eventually(() => assert.ok(workbench.read("marked.tgs").includes("noted")));
    await workbench.stopDebugging();

    chmodSync(workbench.path("marked.tgs"), 0o444);
    await debugStream("marked.tgs");
    await workbench.status("Moment").click();
    await locate(".quick-input-list .monaco-list-row", "noted").waitFor();
    await workbench.press("Escape");
    await bookmark("another");
    await workbench.notification("kept only in the daemon's copy").waitFor();
    await workbench.screenshot("read-only stream");
  });

  test("the side bar lets go of a daemon that is stopped, and takes up the next", async () => {
    record("first.tgs");
    await workbench.command("Tarragon: Focus on Runs and Streams View");
    await listed("counter.thy").waitFor();
    server.tarragon("daemon", "stop");
    await listed("counter.thy").waitFor({ state: "hidden" });
    await workbench.screenshot("daemon stopped");
    record("second.tgs");
    await listed("counter.thy").waitFor();
  });

  test("the Test Explorer follows a folder that is renamed, and then deleted", async () => {
    const row = (label) => locate(`.test-explorer .monaco-list-row[aria-label^="${label}"]`);
    await workbench.command("Testing: Focus on Test Explorer View");
    await row("checks").waitFor();
    renameSync(workbench.path("checks"), workbench.path("proofs"));
    await row("proofs").waitFor();
    assert.equal(await row("checks").count(), 0);
    rmSync(workbench.path("proofs"), { recursive: true });
    await row("proofs").waitFor({ state: "hidden" });
  });
});
