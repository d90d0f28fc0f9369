import assert from "node:assert/strict";
import { server } from "./harness/server";
import { eventually, useWorkbench } from "./harness/workbench";

const markup = "<img/src=x/onerror=alert(1)><b>bold</b>";

const files = {
  "markup.sim": `p in Vdd ${markup} 2 4\nn in ${markup} GND 2 4\n`,
  "markup.cmd": `w in ${markup}\nl in\ns\nh in\ns\n`,
};
const examples = ["counter", "charge-sharing", "deep-recursion", "bank-transfer", "shadow"];

suite("the views", () => {
  const workbench = useWorkbench({
    files,
    examples,
    settings: { "workbench.colorTheme": "Default Dark Modern" },
  });
  const row = (view, name) => view.getByRole("treeitem", { name: `${name},` }).first();
  const reads = (view, name, value) =>
    view.getByRole("treeitem", { name: `${name}, ${value}`, exact: true }).waitFor();
  const atMoment = (moment) => workbench.status(new RegExp(`Moment ${moment}\\b`)).waitFor();
  const listed = (text) => workbench.page.locator(".pane .monaco-list-row", { hasText: text }).first();

  async function chooseFromMenu(title) {
    await workbench.page.getByRole("menuitem", { name: title }).first().hover();
    await workbench.press("Enter");
  }

  /** The Variables pane is the last thing to show a stop. Until then, VS Code may yet move the focus. */
  async function debugToEnd(file, name, value) {
    await workbench.open(file);
    await workbench.startDebugging();
    await workbench.variable(name, "X").waitFor();
    await workbench.debug("Continue");
    await workbench.variable(name, value).waitFor();
  }

  async function waveforms() {
    await workbench.debug("Show Waveforms");
    return workbench.webview("main[data-status=exact]");
  }

  async function goToMoment(text, moment = text) {
    await workbench.status("Moment").click();
    await workbench.choose(text);
    await atMoment(moment);
  }

  test("waveforms share the debugger's cursor, and are worked by keyboard", async () => {
    await debugToEnd("counter.thy", "reset", "0");
    const view = await waveforms();
    await row(view, "q").locator("path.unknown").waitFor();
    await row(view, "q").locator(".name").click();
    // Every stop would give the focus to the editor, so each key but the first shows that it came back.
    for (const [key, value] of [
      ["Home", "X"],
      ["Shift+ArrowRight", "0x0"],
      ["a", "0x0"],
      ["Shift+ArrowRight", "0x1"],
      ["Shift+ArrowRight", "0x2"],
    ]) {
      await workbench.press(key);
      await reads(view, "q", value);
      await view.locator("main[aria-busy=false]").waitFor();
      await view.waitForFunction(() => document.hasFocus());
    }
    await workbench.variable("q{3:0}", "0x2").waitFor();
    await workbench.press("b", "r", "r", "r", "Space");
    await reads(view, "q", "0010");
    await view.getByText("4 moments, 40 ns").waitFor();
    await view.getByText("bit 3").waitFor();
    await workbench.screenshot("waveforms");

    await view.getByRole("button", { name: "Export as VCD" }).click();
    await workbench.saveAs("part.vcd");
    await eventually(() => assert.match(workbench.read("part.vcd"), /\$var wire 4 [^]*b0000 [^]*b0010 /));
    assert.doesNotMatch(workbench.read("part.vcd"), /b0011 /);
  });

  test("a signal is added from its source and leads back there, and the layout survives a rerun", async () => {
    await debugToEnd("counter.thy", "reset", "0");
    const first = await waveforms();
    await workbench.select("counter.thy", "notOnlyA");
    await workbench.press("Shift+F10");
    await chooseFromMenu("Add to Waveforms");
    await workbench.choose("bit2");
    await row(first, "notOnlyA").waitFor();
    await workbench.stopDebugging();
    await debugToEnd("counter.cmd", "reset", "0");
    const view = await waveforms();
    await row(view, "notOnlyA").locator(".name").click({ button: "right" });
    await chooseFromMenu("Go to Source");
    await workbench.showing("counter.thy");
    await workbench.cursorAt(35);
  });

  test("the timeline scrubs, and shows bookmarks and branches", async () => {
    await debugToEnd("counter.thy", "reset", "0");
    const view = await waveforms();
    await goToMoment("100 ns", 11);
    await workbench.variable("q{3:0}", "0x3").waitFor();
    await workbench.command("Tarragon: Bookmark This Moment");
    await workbench.page.getByText("It is kept in the stream").waitFor();
    await workbench.type("halfway");
    await workbench.press("Enter");
    await view.locator(".band.busy").waitFor();
    await view.getByRole("slider").click({ position: { x: 2, y: 26 } });
    await atMoment(0);
    await view.locator(".mark.bookmark").click();
    await atMoment(11);
    await view.locator("main[aria-busy=false] .place", { hasText: "Moment 11" }).waitFor();

    await workbench.command("Debug Console: Focus on Debug Console View");
    await workbench.type("l enable");
    await workbench.press("Enter");
    await workbench.status("branch 1").waitFor();
    await workbench.debug("Continue");
    const again = await waveforms();
    await again.locator(".branch.current[data-branch='1']").waitFor();
    await workbench.screenshot("branches");
    await again.locator(".branch[data-branch='0']").click();
    await workbench.status("branch 1").waitFor({ state: "hidden" });
  });

  test("Why? leads from a wrong output to the shared charge, its moment and its line", async () => {
    await debugToEnd("charge-sharing.thy", "out", "1");
    await (await waveforms()).locator(".mark.failure").waitFor();
    await workbench.variable("out", "1").click({ button: "right" });
    await chooseFromMenu("Why?");
    await listed(/^out = /).waitFor();
    await workbench.screenshot("why");
    await listed(/^held = /).click();
    await workbench.showing("charge-sharing.thy");
    await workbench.status("Moment 6.1").waitFor();
    await workbench.cursorAt(13);
    await listed(/between = /).waitFor();
    await workbench.debug("Show Picture");
    const picture = await workbench.webview(".schematic");
    await picture
      .getByRole("button", { name: /^held,/ })
      .first()
      .click();
    await picture.getByRole("button", { name: "passA: n transistor, on" }).waitFor();
    assert.equal(await workbench.notification("Tarragon").count(), 0);
    await workbench.page.mouse.move(1200, 400);
    await workbench.screenshot("circuit");
  });

  test("Why? is asked of a name in the source, and a link that was left open unfolds", async () => {
    await debugToEnd("counter.thy", "reset", "0");
    await workbench.select("counter.cmd", "overflow");
    await workbench.press("Shift+F10");
    await chooseFromMenu("Why?");
    await listed(/^overflow = 0/).waitFor();
    // A list has only the rows that are in view.
    await workbench.command("View: Toggle Maximized Panel");
    const tree = workbench.page.locator(".panel .monaco-list:visible");
    const open = tree
      .locator(".monaco-list-row[aria-expanded=false]", { hasText: /^when \w*[cC]lock = .\s*kept/ })
      .first();
    const index = Number(await open.getAttribute("data-index"));
    await open.locator(".monaco-tl-twistie").click();
    await tree
      .locator(`[data-index="${index + 1}"]`, { hasText: /^\w*[cC]lock = .\s*(an input|pulled)/ })
      .waitFor();
    await workbench.screenshot("an open link");
    await workbench.command("View: Toggle Maximized Panel");
  });

  test("the Dragon's ring shows its frames, and steps go back into and out of a call", async () => {
    await workbench.open("deep-recursion.dragon");
    await workbench.startDebugging();
    await goToMoment("24");
    await workbench.debug("Show Picture");
    const picture = await workbench.webview(".ring");
    const frames = await picture.locator(".frame").count();
    await workbench.debug("Step Back Into");
    await atMoment(23);
    await eventually(async () => assert.match((await workbench.lines()).join("\n"), /\bn = 99\d\d/));
    await workbench.screenshot("ring");
    await workbench.debug("Step Back Out");
    await eventually(async () => assert.ok((await picture.locator(".frame").count()) < frames));
    await picture.locator(".register").first().click();
    await listed(/^Stack\[\d+\] = /).waitFor();
  });

  test("Alpine's log shows what a crash may lose", async () => {
    await workbench.command("Toggle between Light/Dark Themes");
    await workbench.open("bank.alpine");
    await workbench.startDebugging();
    await goToMoment("14");
    await workbench.debug("Show Picture");
    const picture = await workbench.webview(".strip");
    await picture.getByText("A crash may lose what follows").waitFor();
    await picture.locator(".flag.checkpoint").waitFor();
    await reads(await waveforms(), "log.checkpoint", "2576");
    await workbench.page.mouse.move(600, 540);
    await workbench.screenshot("log");
  });

  test("a board's picture has each of its parts", async () => {
    await workbench.open("shadow.board.json");
    await workbench.startDebugging();
    await goToMoment("3000");
    await workbench.debug("Show Picture");
    await (await workbench.webview(".part .ring")).locator(".part .schematic").first().waitFor();
    await waveforms();
    await workbench.screenshot("board");
  });

  test("a node that is named like HTML stays text", async () => {
    await debugToEnd("markup.sim", "in", "1");
    const view = await waveforms();
    await reads(view, markup, "0");
    await workbench.debug("Show Picture");
    const picture = await workbench.webview(".schematic");
    await picture.locator("h2", { hasText: markup }).waitFor();
    for (const page of [view, picture]) assert.equal(await page.locator("img, b:text-is('bold')").count(), 0);
  });

  test("the previous version's traces are shown, with where they differ", async () => {
    server.tarragon("run", workbench.path("counter.thy"), "--record", workbench.path("good.tgs"));
    workbench.write(
      "miswired.thy",
      workbench.read("counter.thy").replace("Nand[sum, notReset", "Nand[carryIn, notReset"),
    );
    await workbench.launch({
      name: "Compare",
      request: "launch",
      program: "miswired.thy",
      stimulus: "counter.cmd",
      moment: 12,
      compareWith: "good.tgs",
      signal: "q0",
    });
    const view = await workbench.webview(".difference");
    await row(view, "q0").locator(".before .difference").first().waitFor();
    assert.equal(await row(view, "reset").locator(".before").count(), 0);
    await workbench.screenshot("comparison");
  });

  test("the side bar lists the runs, saves one, and debugs the stream", async () => {
    server.tarragon("run", workbench.path("bank.alpine"));
    await workbench.page.locator(".activitybar [aria-label^='Tarragon']").first().click();
    await workbench.pressInRow(listed("bank.alpine"), "Save Stream As");
    await workbench.saveAs("kept.tgs");
    await listed("kept.tgs").hover();
    await workbench.screenshot("runs");
    await workbench.pressInRow(listed("kept.tgs"), "Debug");
    await workbench.status("Moment 0 of 18").waitFor();
  });
});
