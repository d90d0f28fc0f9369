import assert from "node:assert/strict";
import { eventually, useWorkbench } from "./harness/workbench";

const netlist = `Vdd: node;
circuit = {
  in, out: node;
  idle: node;
  up: CTran[in, Vdd, out];
  down: ETran[in, out, Gnd];
};
`;
const script = "l in idle\ns\nassert out 1\nh in\ns\nassert out 0\n";

const files = {
  "gate/gate.thy": netlist,
  "gate/gate.cmd": script,
  "log.alpine": "begin T\ncreate T f 1\ncommit T\nexpect f absent\n",
  "plain.dragon": "start: HALT\n",
};

suite("the Test Explorer", () => {
  const workbench = useWorkbench({ files, settings: { "tarragon.runOnSave": false } });
  const row = (label) => workbench.page.locator(`.test-explorer .monaco-list-row[aria-label^="${label}"]`);

  // The view and its commands come only once the extension has found a file of ours.
  suiteSetup(() => workbench.page.locator(".activitybar [aria-label^='Testing']").first().waitFor());

  async function press(test, button) {
    await workbench.command("Testing: Focus on Test Explorer View");
    await workbench.pressInRow(row(test), button);
  }

  test("lists the designs that have checks, runs them, and shows a failure at its line", async () => {
    await workbench.command("Testing: Focus on Test Explorer View");
    await row("log.alpine").waitFor();
    assert.equal(await row("plain.dragon").count(), 0);
    await workbench.command("Test: Run All Tests");
    await row("gate (Passed)").waitFor();
    await row("log.alpine (Failed)").click();
    await workbench.showing("log.alpine");
    await workbench.editor.locator(".test-error-content-widget, .test-output-peek").first().waitFor();
    await workbench.screenshot("test explorer");
  });

  test("debugs a test as far as its failure", async () => {
    await press("log.alpine", "Debug Test");
    await workbench.stoppedAt(4);
  });

  test("marks the node that never toggled", async () => {
    await press("gate (", "Run Test with Coverage");
    await workbench.page.locator(".test-coverage-list-item", { hasText: "gate.thy" }).click();
    await workbench.showing("gate.thy");
    const missed = workbench.editor.locator(".line-numbers.coverage-deco-miss");
    await eventually(async () => assert.deepEqual(await missed.allTextContents(), ["4"]));
    await workbench.screenshot("coverage");
  });

  test("follows files that come", async () => {
    await workbench.command("Testing: Focus on Test Explorer View");
    workbench.write("plain.expected", "");
    await row("plain.dragon").waitFor();
  });
});
