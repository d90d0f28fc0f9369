import assert from "node:assert/strict";
import { renameSync, rmSync } from "node:fs";
import { useWorkbench } from "./harness/workbench";

const netlist = `library[gates];
Vdd: node;
circuit = {
  a, b, out: node;
  upA: CTran[a, Vdd, out];
  upB: CTran[b, Vdd, out];
  down: Series[a, b, out];
};
`;
const gates = `Series: circuit[a, b, out] = {
  between: node;
  first: ETran[a, out, between];
  second: ETran[b, between, Gnd];
};
`;
const script = "stepsize 10\nl a b\ns\nh a\ns\nassert out 1\nh b\ns\nassert out 0\n";
const miswired = gates.replace("ETran[b, between, Gnd]", "ETran[b, between, Vdd]");

suite("edit and replay in VS Code", () => {
  const workbench = useWorkbench({
    // The script begins with a check that fails, which shows when the first version has been run.
    files: { "nand.thy": netlist, "gates.thy": gates, "nand.cmd": `assert a 1\n${script}` },
  });
  const difference = () => workbench.problem("out is now");

  async function watching() {
    await workbench.open("nand.thy");
    await workbench.press("Control+K", "Enter");
    await workbench.showProblems();
    await workbench.problem("a is X").waitFor();
  }

  test("a changed transistor shows the first difference; a click lands there; an undo clears it", async () => {
    await watching();
    // The C of `upB: CTran`. One character is one step to undo.
    await workbench.goTo(6, 8);
    await workbench.press("Shift+ArrowRight", "E");
    await workbench.press("Escape");
    await workbench.save();
    await difference().waitFor();
    const lens = workbench.editor.locator(".codelens-decoration a", {
      hasText: /out.is.now.X.at.\d+.ns;.it.was.1/,
    });
    await lens.waitFor();
    await workbench.screenshot("difference");
    await lens.click();
    await workbench.variable("out", "X").waitFor();
    await workbench.variable("a", "1").waitFor();
    await workbench.variable("b", "0").waitFor();
    await workbench.screenshot("debugging a difference");
    await workbench.stopDebugging();

    await workbench.open("nand.thy");
    await workbench.press("Control+Z");
    await workbench.editor.locator(".view-line", { hasText: /upB:.CTran/ }).waitFor();
    await workbench.showProblems();
    await difference().waitFor();
    await workbench.editor.click();
    await workbench.save();
    await difference().waitFor({ state: "hidden" });
    assert.equal(workbench.read("nand.thy"), netlist);
  });

  test("a comment is no difference", async () => {
    await watching();
    // The failure moves down a line, which shows that the new version has been run.
    workbench.write("nand.thy", `-- A NAND gate.\n${netlist}`);
    workbench.write("nand.cmd", `| Its checks.\nassert a 1\n${script}`);
    await workbench.problem("a is X").filter({ hasText: "Ln 2," }).waitFor();
    assert.equal(await workbench.problem(" is now ").count(), 0);
  });

  test("a burst of saves by rename, and an include that is deleted and comes back", async () => {
    await watching();
    for (const text of ["", gates, "Series:", miswired]) {
      workbench.write("gates.tmp", text);
      renameSync(workbench.path("gates.tmp"), workbench.path("gates.thy"));
    }
    await difference().waitFor();
    rmSync(workbench.path("gates.thy"));
    await workbench.problem("a is X").waitFor({ state: "hidden" });
    await workbench.squiggle().waitFor();
    workbench.write("gates.thy", gates);
    await workbench.problem("a is X").waitFor();
    assert.equal(await difference().count(), 0);
  });
});

suite("a check that outlasts its time, in VS Code", () => {
  const workbench = useWorkbench({
    files: {
      "nand.thy": netlist,
      "gates.thy": gates,
      "nand.cmd": "h b\nclock a 0 1\nc 1000000000\nassert out X\n",
    },
  });

  test("is marked at the line reached, goes on at a click, and gives way to the next save", async () => {
    await workbench.open("nand.cmd");
    await workbench.showProblems();
    await workbench.problem("still running here after 4 s").filter({ hasText: "Ln 3," }).waitFor();
    await workbench.editor.locator(".codelens-decoration a", { hasText: /Go.on.checking/ }).click();
    const progress = workbench.page.locator(".notification-toast", { hasText: "Checking nand" });
    await progress.waitFor();
    await workbench.screenshot("going on with a check");
    workbench.write("nand.cmd", "h a b\ns\nassert out 1\n");
    await workbench.problem("out is 0").waitFor();
    await progress.waitFor({ state: "hidden" });
    assert.equal(await workbench.problem("still running").count(), 0);
  });
});
