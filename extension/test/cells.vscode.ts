import assert from "node:assert/strict";
import { useWorkbench } from "./harness/workbench";

const script = `| tarragon: ../cells.spice
h a
s
assert y 0
`;

suite("libraries of cells in VS Code", () => {
  const workbench = useWorkbench({
    examples: ["gate-level"],
    files: { "tests/any.cmd": script, "source.v": "module source; always #1 $display(1); endmodule\n" },
  });
  const rows = () => workbench.page.locator(".quick-input-list .monaco-list-row");

  test("F5 on a library offers its cells, and then the last choice first", async () => {
    await workbench.open("cells.spice");
    await workbench.press("F5");
    await rows().filter({ hasText: "nand2" }).filter({ hasText: "a b y vdd vss · 4 transistors" }).waitFor();
    assert.equal(await rows().count(), 3);
    await workbench.choose("nand2");
    await workbench.variable("mid", "X").waitFor({ timeout: 60_000 });
    await workbench.stopDebugging();

    await workbench.press("F5");
    await rows()
      .first()
      .filter({ hasText: /nand2.*chosen last time/ })
      .waitFor();
    await workbench.screenshot("choosing a cell");
    await workbench.press("Enter");
    await workbench.status("Moment 0").waitFor({ timeout: 60_000 });
    await workbench.variable("mid", "X").waitFor();
  });

  test("F5 on a script for a library asks too, and Escape starts nothing", async () => {
    await workbench.open("tests/any.cmd");
    await workbench.press("F5");
    await rows().filter({ hasText: "inv" }).waitFor();
    // VS Code ignores F5 while a session is starting, and shows that only after a delay.
    const starting = workbench.page.locator(".activitybar .progress-badge");
    await starting.waitFor();
    await workbench.press("Escape");
    await starting.waitFor({ state: "hidden" });
    assert.equal(await workbench.page.locator(".debug-toolbar").isVisible(), false);
    await workbench.press("F5");
    await workbench.choose("inv");
    await workbench.stoppedAt(2);
    await workbench.stepTo(3);
    await workbench.stepTo(4);
    await workbench.variable("y", "0").waitFor();
  });

  test("F5 on a Verilog netlist takes the library that its script states", async () => {
    await workbench.open("adder.v");
    await workbench.startDebugging();
    await workbench.showing("adder.cmd");
  });

  test("a save of the library runs the script again, and other Verilog is left alone", async () => {
    await workbench.open("source.v");
    await workbench.open("adder.cmd");
    await workbench.showProblems();
    workbench.write("cells.spice", workbench.read("cells.spice").replace("x4 left right", "x4 left left"));
    await workbench.problem("tarragon run").waitFor();
    await workbench.select("adder.v", "xor2");
    await workbench.type("xor3");
    await workbench.problem("did you mean 'xor2'").waitFor();
    await workbench.screenshot("a missing cell");
    assert.equal(await workbench.problem("source.v").count(), 0);
  });
});
