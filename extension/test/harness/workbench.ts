// A VS Code window, driven as a person would. docs/editor.md says how to write a test with it.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { projectRoot } from "../../../language/test/support/outside";
import { server } from "./server";

/**
 * Gives the enclosing suite a window on a new folder, which holds `files` (contents by name) and the files of the
 * named `examples`. A window takes some ten seconds to open, so the tests of a suite share it. Each starts with no
 * editor open and nothing being debugged; one that fails leaves a picture in screenshots/.
 */
export function useWorkbench({ files = {}, examples = [], settings = {} } = {}) {
  const workbench = new Workbench();
  suiteSetup(() => workbench.start(files, examples, settings));
  teardown(async function () {
    if (this.currentTest.isFailed()) await workbench.screenshot(`failed ${this.currentTest.title}`);
    await workbench.tidy().catch(async (error) => {
      await workbench.screenshot(`failed after ${this.currentTest.title}`);
      throw error;
    });
  });
  suiteTeardown(() => workbench.close());
  return workbench;
}

/** Waits until `check` no longer throws. It may only look: an action that must be tried again hides a race. */
export async function eventually(check) {
  for (const deadline = Date.now() + 30_000; ; await sleep(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

const plain = (text) => text.replaceAll("\u00a0", " ");

class Workbench {
  async start(files, examples, settings) {
    this.folder = join(mkdtempSync(join(server.folder, "window-")), "project");
    mkdirSync(this.path(".watched"), { recursive: true });
    for (const name of examples)
      cpSync(join(projectRoot, "examples", name), this.folder, { recursive: true });
    for (const [name, content] of Object.entries(files)) this.write(name, content);
    server.configure(settings);
    this.page = await server.context.newPage();
    await this.page.goto(`${server.url}?folder=${encodeURIComponent(this.folder)}`);
    await this.page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    // The palette lists only the commands that there are when it opens. Ours come with the icon.
    await this.page.locator(".activitybar [aria-label^='Tarragon']").first().waitFor();
    await eventually(() => assert.ok(server.isWatching(this.path(".watched")), "the folder is not watched"));
  }

  async tidy() {
    await this.press("Escape", "Escape");
    if (await this.page.locator(".debug-toolbar").isVisible()) await this.stopDebugging();
    const tabs = this.page.locator(".tabs-container .tab");
    // A raw Tioga file's tab may close by itself meanwhile.
    for (let count; (count = await tabs.count()) > 0;) {
      await tabs.first().click();
      await this.command("View: Revert and Close Editor");
      await eventually(async () => assert.ok((await tabs.count()) < count));
    }
  }

  /** Leaving the page, unlike closing it, tells the server to end the window's extension host. */
  async close() {
    await this.page?.goto("about:blank");
    await this.page?.close();
  }

  path = (name) => join(this.folder, name);
  read = (name) => readFileSync(this.path(name), "utf8");

  /** Changes a file behind the editor's back. */
  write(name, content) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  type = (text) => this.page.keyboard.type(text);

  /** Types into the quick input box, which must be open, and clicks the row that has `label`. */
  async choose(text, label = text) {
    await this.page.locator(".quick-input-box input").fill(text);
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first().click();
  }

  async command(title) {
    await this.press("F1");
    await this.choose(`>${title}`, title);
  }

  async open(name) {
    await this.press("F1");
    await this.choose(name, basename(name));
    await this.showing(name);
  }

  /** The editor that has the focus. */
  get editor() {
    return this.page.locator(".editor-group-container.active .editor-instance > .monaco-editor");
  }

  /** Waits until the active editor shows this file. */
  async showing(name) {
    await this.editor
      .and(this.page.locator(`[data-uri$="/${name}"]`))
      .locator(".view-line")
      .first()
      .waitFor();
  }

  /** The lines of the active editor that are in view. */
  async lines() {
    const rows = await this.editor
      .locator(".view-lines > .view-line")
      .evaluateAll((lines) =>
        lines.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent),
      );
    return rows.map(plain);
  }

  async goTo(line, column = 1) {
    await this.press("F1");
    await this.choose(`:${line}:${column}`, `line ${line}`);
    await this.cursorAt(line);
  }

  /** Opens a file, and selects the first place where it has `text`. */
  async select(name, text) {
    const [before, after] = this.read(name).split(text);
    assert.ok(after !== undefined, `${name} does not hold '${text}'`);
    const lines = before.split("\n");
    await this.open(name);
    await this.goTo(lines.length, lines.at(-1).length + 1);
    await this.press(...Array.from(text, () => "Shift+ArrowRight"));
  }

  /** The column is not checked unless it is given: the status bar counts a tab as several. */
  cursorAt(line, column) {
    return this.status(
      column === undefined ? `Ln ${line},` : new RegExp(`Ln ${line}, Col ${column}\\b`),
    ).waitFor();
  }

  /** Answers a dialog that saves a file. It selects the name that it suggests once it is ready for another. */
  async saveAs(name) {
    const input = this.page.locator(".quick-input-box input:visible");
    await eventually(async () => {
      const before = await input.evaluate(
        (box) => box.selectionStart < box.selectionEnd && box.value.slice(0, box.selectionStart),
      );
      assert.match(before, /\/$/);
    });
    if (name) await input.fill(this.path(name));
    await this.press("Enter");
  }

  async save() {
    await this.press("Control+S");
    await this.page.locator(".tab.active.dirty").waitFor({ state: "hidden" });
  }

  status = (text) => this.page.locator(".statusbar-item", { hasText: text }).first();
  notification = (text) => this.page.locator(".notification-toast", { hasText: text }).first();
  squiggle = (severity = "error") => this.editor.locator(`.squiggly-${severity}`).first();

  /** A row of the Problems panel. */
  problem = (text) => this.page.locator(".markers-panel .monaco-list-row", { hasText: text }).first();
  showProblems = () => this.command("Problems: Focus on Problems View");

  /** Presses F5, and waits for the first stop. That may take the start of three processes. */
  async startDebugging() {
    await this.press("F5");
    await this.page.locator(".debug-top-stack-frame-line").first().waitFor({ timeout: 60_000 });
  }

  /** Starts the one configuration of a new launch.json, once VS Code has read it. */
  async launch(configuration) {
    this.write(
      ".vscode/launch.json",
      JSON.stringify({ configurations: [{ type: "tarragon", ...configuration }] }),
    );
    await this.status(configuration.name).waitFor();
    await this.press("F5");
  }

  /** Presses a button of the debug toolbar: "Step Over", "Step Back", "Continue", "Reverse". */
  debug(button) {
    return this.page.locator(`.debug-toolbar [aria-label^="${button}"]:not(.disabled)`).first().click();
  }

  /** Presses a button of the debug toolbar, and waits for the stop at `line`. */
  async stepTo(line, button = "Step Over") {
    await this.debug(button);
    await this.stoppedAt(line);
  }

  stoppedAt(line) {
    return this.page
      .locator(".debug-call-stack .line-number", { hasText: new RegExp(`^${line}\\b`) })
      .first()
      .waitFor();
  }

  async stopDebugging() {
    await this.press("Shift+F5");
    await this.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  }

  /** Presses a button of a row. A selected row keeps its buttons even if it moves from under the pointer. */
  async pressInRow(row, button) {
    await row.click();
    await row.locator(`[aria-label^="${button}"]`).first().click();
  }

  /** A row of the Variables pane that has this value. */
  variable(name, value) {
    return this.page
      .locator(`.debug-variables .monaco-list-row[aria-label="${name}, value ${value}"]`)
      .first();
  }

  /** The content of the webview that holds an element with this selector. */
  webview(selector) {
    return eventually(async () => {
      for (const frame of this.page.frames()) if ((await frame.locator(selector).count()) > 0) return frame;
      assert.fail(`no webview holds ${selector}`);
    });
  }

  screenshot(name) {
    return this.page.screenshot({
      path: join(projectRoot, "screenshots", `${name.replace(/\W+/g, "-")}.png`),
    });
  }
}
