import assert from "node:assert/strict";
import { eventually, useWorkbench } from "./harness/workbench";

const gates = `-- Turns its input upside down.
Inverter: circuit[in, out] = {
  up: CTran[in, Vdd, out];
  down: ETran[in, out, Gnd];
};
`;

const buffer = `library[gates];
Vdd: node;
circuit = {
  input, middle, output: node;
  first: Inverter[input, middle];
  second: Inverter[middle, output];

};
`;

const files = {
  "gates.thy": gates,
  "buffer.thy": buffer,
  "Count.mesa": "Count: PROGRAM = BEGIN\ntotal: INT;\n\nEND.\n",
};

suite("editing in VS Code", () => {
  const workbench = useWorkbench({ files, settings: { "tarragon.runOnSave": false } });
  const shows = (line, text) =>
    eventually(async () => assert.equal((await workbench.lines())[line - 1].trim(), text));

  test("definition leads to another file", async () => {
    await workbench.open("buffer.thy");
    await workbench.goTo(5, 12);
    await workbench.editor.getByText("out:").first().waitFor();
    await workbench.press("F12");
    await workbench.showing("gates.thy");
    await workbench.cursorAt(2, 1);
  });

  test("completion offers a circuit from another file, then its signature", async () => {
    await workbench.open("buffer.thy");
    await workbench.goTo(7);
    // All at once. If a list of completions comes after the next word has begun, VS Code keeps it for that word.
    await workbench.page.keyboard.insertText("  third: ");
    await workbench.type("Inv");
    await workbench.page
      .locator(".suggest-widget .monaco-list-row.focused", { hasText: /^Inverter/ })
      .waitFor();
    await workbench.screenshot("completion");
    await workbench.press("Tab");
    await shows(7, "third: Inverter");
    await workbench.type("[");
    await workbench.page.locator(".parameter-hints-widget .parameter.active", { hasText: "in" }).waitFor();
  });

  test("a quick fix mends a misspelt name", async () => {
    await workbench.select("buffer.thy", "Inverter");
    await workbench.type("Invertor");
    await workbench.press("Escape");
    await workbench.squiggle().waitFor();
    const action = workbench.page.locator(".action-widget .monaco-list-row.focused", {
      hasText: "Change to 'Inverter'",
    });
    await workbench.press("Control+.");
    await action.waitFor();
    await workbench.screenshot("quick fix");
    await workbench.press("Enter");
    await workbench.squiggle().waitFor({ state: "hidden" });
    await workbench.save();
    assert.equal(workbench.read("buffer.thy"), buffer);
  });

  test("a change made outside the editor is followed", async () => {
    await workbench.open("buffer.thy");
    workbench.write("gates.thy", "");
    await workbench.squiggle().waitFor();
    workbench.write("gates.thy", gates);
    await workbench.squiggle().waitFor({ state: "hidden" });
  });

  test("an underscore becomes the arrow, but not in a comment", async () => {
    await workbench.open("Count.mesa");
    await workbench.goTo(3);
    // The outline shows that the server has the file.
    await workbench.page.locator(".monaco-breadcrumb-item .codicon-symbol-module").waitFor();
    await workbench.type("total _");
    await shows(3, "total ←");
    await workbench.type(" 0; -- _");
    await workbench.press("Enter");
    await workbench.type("total <-");
    await shows(4, "total ←");
    await shows(3, "total ← 0; -- _");
  });

  test("rename changes every file", async () => {
    await workbench.open("buffer.thy");
    await workbench.goTo(5, 12);
    await workbench.press("F2");
    await workbench.page.locator(".rename-box input:focus").fill("Not");
    await workbench.press("Enter");
    await workbench.editor.getByText("Not").first().waitFor();
    await workbench.command("File: Save All");
    await eventually(() => {
      assert.equal(workbench.read("gates.thy"), gates.replace("Inverter", "Not"));
      assert.equal(workbench.read("buffer.thy"), buffer.replaceAll("Inverter", "Not"));
    });
  });
});
