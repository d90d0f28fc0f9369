import assert from "node:assert/strict";
import { eventually, useWorkbench } from "./harness/workbench";

const files = {
  "gate.thy": "circuit = { q, query: node; t: ETran[q, query, Gnd]; };\n",
  "gate.cmd": "vector both q query\n",
  "Count.mesa":
    "Count: PROGRAM = BEGIN\nKind: TYPE = {tool, food};\nItem: TYPE = RECORD [kind: Kind, size: INT];\na, b: INT;\n\nEND.\n",
};

suite("typing in VS Code", () => {
  const workbench = useWorkbench({ files, settings: { "tarragon.runOnSave": false } });
  const shows = (line, text) =>
    eventually(async () => assert.equal((await workbench.lines())[line - 1].trim(), text));
  const suggestions = () => workbench.page.locator(".suggest-widget.visible .monaco-list-row");

  async function openMesa() {
    await workbench.open("Count.mesa");
    await workbench.goTo(5);
    // The outline shows that the server has the file.
    await workbench.page.locator(".monaco-breadcrumb-item .codicon-symbol-module").waitFor();
  }

  test("Enter ends a line of a script, though completions are showing", async () => {
    await workbench.open("gate.cmd");
    await workbench.page.locator(".monaco-breadcrumb-item", { hasText: "both" }).waitFor();
    await workbench.goTo(2);
    for (const text of ["s", "h q"]) {
      await workbench.page.keyboard.insertText(text);
      await workbench.press("Control+Space");
      await suggestions().first().waitFor();
      await workbench.press("Enter");
    }
    await workbench.type("assert q 1");
    await eventually(async () =>
      assert.deepEqual(await workbench.lines(), ["vector both q query", "s", "h q", "assert q 1"]),
    );
  });

  test("an interval is left as typed, and its brackets match", async () => {
    await openMesa();
    const line = "IF a IN [0..4) OR b IN (0..4] THEN NULL;";
    await workbench.type(line);
    await shows(5, line);
    await workbench.squiggle().waitFor({ state: "hidden" });
    await workbench.screenshot("interval");
    assert.equal(await workbench.editor.locator(".unexpected-closing-bracket").count(), 0);
  });

  test("arrows that are typed quickly all appear, and a comparison stays", async () => {
    await openMesa();
    await workbench.type("a <- 1; b <- a; IF b > 0 THEN a _ 2; -- <-");
    await shows(5, "a ← 1; b ← a; IF b > 0 THEN a ← 2; -- <-");
    await workbench.press("Enter");
    await workbench.type("IF a<-1 THEN b <- 0;");
    await shows(6, "IF a<-1 THEN b ← 0;");
  });

  test("a constructor offers its fields and values first", async () => {
    await openMesa();
    await workbench.page.keyboard.insertText("x: Item ← [");
    await workbench.press("Control+Space");
    await suggestions().first().waitFor();
    await workbench.screenshot("constructor");
    const labels = await suggestions().locator(".label-name").allTextContents();
    assert.deepEqual(labels.slice(0, 4), ["food", "kind:", "size:", "tool"]);
  });
});
