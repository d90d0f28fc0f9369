import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { server } from "./harness/server";
import { useWorkbench } from "./harness/workbench";

const netlist = `Vdd: node;
circuit = {
  in, out: node;
  up: CTran[in, Vdd, out];
  down: ETran[in, out, Gnd];
};
`;

const script = `l in
s
assert out 1
h in
s
assert out 0
`;

const files = { "inverter.thy": netlist, "inverter.cmd": script };

suite("a circuit in VS Code", () => {
  const workbench = useWorkbench({
    files: { ...files, "tests/wrong.cmd": "l in\ns\nassert out 0\n" },
    settings: { "tarragon.stimulus.netlists": { "wr*.cmd": "../inverter.thy" } },
  });

  async function replace(old, text) {
    await workbench.select("inverter.thy", old);
    await workbench.type(text);
    await workbench.press("Escape");
  }

  test("the package is under 3 MB", () => assert.ok(statSync(server.vsix).size < 3_000_000));

  test("a squiggle appears and clears", async () => {
    await replace("Gnd", "Ground");
    await workbench.squiggle().waitFor();
    await workbench.press("Backspace", "Backspace", "Backspace", "Backspace", "Backspace");
    await workbench.type("nd");
    await workbench.squiggle().waitFor({ state: "hidden" });
  });

  test("saving the netlist shows the assertion that now fails, at its line in the script", async () => {
    await workbench.showProblems();
    await replace("Gnd", "Vdd");
    await workbench.save();
    const failure = workbench.problem("tarragon run").filter({ hasText: "Ln 6," });
    await failure.dblclick();
    await workbench.showing("inverter.cmd");
    await workbench.squiggle().waitFor();
    await workbench.screenshot("failed assertion");
    workbench.write("inverter.thy", netlist);
    await failure.waitFor({ state: "hidden" });
  });

  test("a script is run on the netlist that a setting gives it", async () => {
    await workbench.open("tests/wrong.cmd");
    await workbench.showProblems();
    await workbench.problem("out is 1, expected 0").waitFor();
  });

  test("F5 needs no launch.json, and a step back shows the earlier value", async () => {
    await workbench.open("inverter.thy");
    await workbench.startDebugging();
    await workbench.variable("out", "X").waitFor();
    for (const line of [2, 3, 4, 5, 6]) await workbench.stepTo(line);
    await workbench.variable("out", "0").waitFor();
    await workbench.stepTo(5, "Step Back");
    await workbench.variable("out", "1").waitFor();
    await workbench.screenshot("step back");
    const filters = workbench.page.locator(".debug-breakpoints .monaco-list-row");
    await filters.filter({ hasText: "Circuit: failed assertion" }).waitFor();
    assert.deepEqual(await filters.filter({ hasNotText: "Circuit: " }).allTextContents(), []);
  });

  test("F5 runs to a breakpoint in the script, and Reverse comes back to it", async () => {
    await workbench.open("inverter.cmd");
    await workbench.goTo(4);
    await workbench.press("F9");
    await workbench.page.locator(".codicon-debug-breakpoint").first().waitFor();
    await workbench.startDebugging();
    await workbench.variable("out", "1").waitFor();
    await workbench.debug("Continue");
    await workbench.variable("out", "0").waitFor();
    await workbench.debug("Reverse");
    await workbench.variable("out", "1").waitFor();
    await workbench.command("Remove All Breakpoints");
  });

  test("an attach offers the daemon's runs", async () => {
    server.tarragon("run", workbench.path("inverter.thy"));
    await workbench.launch({ name: "Attach", request: "attach" });
    await workbench.page.getByText("Attach to a Run").first().waitFor();
    await workbench.choose("inverter.thy");
    await workbench.variable("out", "0").waitFor();
  });

  test("F5 replays a recorded stream", async () => {
    server.tarragon("run", workbench.path("inverter.thy"), "--record", workbench.path("kept.tgs"));
    await workbench.page.locator(".activitybar .codicon-explorer-view-icon").click();
    await workbench.page
      .locator(".explorer-folders-view .monaco-list-row", { hasText: "kept.tgs" })
      .dblclick();
    await workbench.page.locator(".tab.active", { hasText: "kept.tgs" }).waitFor();
    await workbench.startDebugging();
    await workbench.variable("out", "X").waitFor();
    await workbench.debug("Continue");
    await workbench.variable("out", "0").waitFor();
  });
});

suite("an untrusted workspace", () => {
  const workbench = useWorkbench({
    files: { ...files, "inverter.cmd": "l in\ns\nassert out 0\n", "broken.thy": "circuit = {" },
    settings: { "security.workspace.trust.enabled": true, "security.workspace.trust.startupPrompt": "never" },
  });

  test("can be edited, but nothing runs until it is trusted", async () => {
    await workbench.status("Restricted Mode").waitFor();
    await workbench.open("inverter.cmd");
    await workbench.press("Control+K", "Enter");
    await workbench.open("broken.thy");
    await workbench.showProblems();
    await workbench.problem("broken.thy").waitFor();
    await workbench.command("Output: Show Output Channels");
    await workbench.choose("Tarragon");
    await workbench.page
      .getByText(/nothing\sis\srun\suntil/)
      .first()
      .waitFor();
    await workbench.showProblems();
    assert.equal(await workbench.problem("tarragon run").count(), 0);

    await workbench.status("Restricted Mode").click();
    await workbench.page
      .getByRole("button", { name: /^Trust\b/ })
      .first()
      .click();
    await workbench.problem("tarragon run").waitFor();
  });
});
