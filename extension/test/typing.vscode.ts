import assert from "node:assert/strict";
import { eventually, useWorkbench } from "./harness/workbench";

const files = {
  "gate.thy": "circuit = { q, query: node; t: ETran[q, query, Gnd]; };\n",
  "gate.cmd": "vector both q query\n",
  "marks.dragon": "start:\n",
  // What is saved outlasts its test, so that test has a file of its own.
  "Saved.mesa": "Saved: PROGRAM = BEGIN\na: INT;\nb: INT;\nc: INT;\n\nEND.\n",
  "Count.mesa":
    "Count: PROGRAM = BEGIN\nKind: TYPE = {tool, food};\nItem: TYPE = RECORD [kind: Kind, size: INT];\na, b: INT;\n\nEND.\n",
};

suite("typing in VS Code", () => {
  const workbench = useWorkbench({ files, settings: { "tarragon.runOnSave": false } });
  const shows = (line, text) =>
    eventually(async () => assert.equal((await workbench.lines())[line - 1].trim(), text));
  const suggestions = () => workbench.page.locator(".suggest-widget.visible .monaco-list-row");

  async function openMesa(name = "Count.mesa") {
    await workbench.open(name);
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

  test("Enter ends a line of Mesa, though a keyword is offered", async () => {
    await openMesa();
    await workbench.page.keyboard.insertText("IF a = 1 THEN");
    await workbench.press("Control+Space");
    await suggestions().first().waitFor();
    await workbench.press("Enter");
    await workbench.type("NULL;");
    await shows(5, "IF a = 1 THEN");
    await shows(6, "NULL;");
  });

  test("a quote or a brace that is a character gets no closer, and others do", async () => {
    await openMesa();
    const line = `c: CHAR = '"; d: CHAR = '{; e: CHAR = '\\"; T: TYPE = {`;
    await workbench.type(line);
    await shows(5, `${line}}`);
  });

  test("nor does such a character in assembly", async () => {
    await workbench.open("marks.dragon");
    await workbench.editor.locator(".view-line span span:not(.mtk1)").first().waitFor();
    await workbench.goTo(2);
    const line = `.byte '"', '(', '[', (`;
    await workbench.type(line);
    await shows(2, `${line})`);
  });

  test("a save waits for the arrows that were just typed", async () => {
    await openMesa("Saved.mesa");
    await workbench.page.keyboard.type("x: INT <- 0; y: INT _ 1;");
    await workbench.page.keyboard.press("Control+s");
    await eventually(async () => assert.match(workbench.read("Saved.mesa"), /x: INT ← 0; y: INT ← 1;/));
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
