import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { tiogaFile } from "../../language/test/support/tioga";
import { eventually, useWorkbench } from "./harness/workbench";

const comment = (text) => ({ text, comment: true });

// VS Code takes a file with a zero byte near its start for binary, and any other for text. Both must be swapped.
const shortInterface = tiogaFile([
  comment("Stack.mesa"),
  {
    text: "Stack: DEFINITIONS = BEGIN",
    children: [comment("Puts a value on top."), "Push: PROC [value: INT];"],
  },
  "END.",
]);
const longProgram = tiogaFile([
  comment("Client.mesa"),
  "DIRECTORY Stack;",
  {
    text: "Client: PROGRAM IMPORTS Stack = BEGIN",
    children: [
      comment("Comment nodes are stored after all the code."),
      "count: INT ← 0;",
      {
        text: "Fill: PROC = {",
        children: ["Stack.Push[count];", ...Array(40).fill("count ← count + 1;"), "};"],
      },
    ],
  },
  "END.",
]);

const files = {
  "Stack.mesa": shortInterface,
  "Client.mesa": longProgram,
  "Long.mesa": longProgram,
  "Notes.tioga": tiogaFile([{ text: "Stacks", format: "head", children: ["Last in, first out."] }]),
  "Sum.mesa": tiogaFile([
    comment("Sum.mesa"),
    { text: "Sum: PROGRAM = BEGIN", children: ["sum: INT ← 1;", "sum ← sum + 2;", "sum ← sum + 3;"] },
    "END.",
  ]),
};

suite("raw Tioga files in VS Code", () => {
  const workbench = useWorkbench({ files });
  const shows = (line, text) =>
    eventually(async () => assert.equal((await workbench.lines())[line - 1], text));
  const bytesOf = (name) => new Uint8Array(readFileSync(workbench.path(name)));

  async function openDecoded(name) {
    await workbench.press("F1");
    await workbench.choose(name);
    await workbench.editor
      .and(workbench.page.locator(`[data-uri^="tarragon-decoded:"][data-uri$="${name}"]`))
      .waitFor();
  }

  async function saveOver(name) {
    await workbench.saveAs(name);
    await workbench.page.getByText("already exists").first().waitFor();
    await workbench.press("Enter");
    await workbench.notification(`kept as ${name}.original`).waitFor();
  }

  test("a document opens readably, and follows its file", async () => {
    await openDecoded("Notes.tioga");
    await shows(2, "    Last in, first out.");
    await workbench.press("F1");
    await workbench.choose("@", "Stacks");
    workbench.write("Notes.tioga", tiogaFile(["Queues"]));
    await shows(1, "Queues");
  });

  test("a program shows its nesting and comments, and leads to a definition in another", async () => {
    await openDecoded("Client.mesa");
    await shows(4, "    -- Comment nodes are stored after all the code.");
    await shows(7, "        Stack.Push[count];");
    await eventually(async () =>
      assert.equal(await workbench.page.locator(".tabs-container .tab").count(), 1),
    );
    await workbench.goTo(7, 11);
    await workbench.screenshot("tioga");
    await workbench.press("F12");
    await workbench.showing("Stack.mesa");
    await workbench.cursorAt(4);
    await shows(4, "    Push: PROC [value: INT];");
  });

  test("a file that is opened at a line shows that line", async () => {
    await workbench.press("F1");
    await workbench.choose("Long.mesa:30", "Long.mesa");
    await workbench.editor.and(workbench.page.locator('[data-uri^="tarragon-decoded:"]')).waitFor();
    await workbench.cursorAt(30);
  });

  test("a search finds a comment, and leads to it", async () => {
    await workbench.command("Tarragon: Find in Tioga Files...");
    await workbench.page.getByPlaceholder("Text to find").fill("value on top");
    await workbench.page.locator(".quick-input-list .monaco-list-row", { hasText: "Stack.mesa:3" }).waitFor();
    await workbench.screenshot("search");
    await workbench.press("Enter");
    await workbench.showing("Stack.mesa");
    await workbench.cursorAt(3);
  });

  test("typing and saving leave the original as it is", async () => {
    await openDecoded("Client.mesa");
    await workbench.type("x");
    await workbench.page.getByText("Cannot edit in read-only editor").first().waitFor();
    await workbench.press("Escape", "Control+S");
    const input = workbench.page.locator(".quick-input-box input");
    await eventually(async () => assert.match(await input.inputValue(), /\/Client\.mesa$/));
    assert.deepEqual(bytesOf("Client.mesa"), longProgram);
  });

  test("saving as plain text over the original keeps a copy", async () => {
    await openDecoded("Stack.mesa");
    await workbench.command("Tarragon: Save as Plain Text");
    await saveOver("Stack.mesa");
    await eventually(() =>
      assert.match(workbench.read("Stack.mesa"), /^-- Stack.mesa\nStack: DEFINITIONS = BEGIN\n\t-- Puts/),
    );
    assert.deepEqual(bytesOf("Stack.mesa.original"), shortInterface);
    await workbench.editor.and(workbench.page.locator('[data-uri^="vscode-remote:"]')).waitFor();
  });

  test("VS Code's own Save As over the original keeps a copy too", async () => {
    await openDecoded("Client.mesa");
    await workbench.command("File: Save As...");
    await saveOver("Client.mesa");
    await eventually(() => assert.match(workbench.read("Client.mesa"), /^-- Client.mesa\nDIRECTORY/));
    assert.deepEqual(bytesOf("Client.mesa.original"), longProgram);
  });

  test("the debugger stops at a breakpoint in the view, and steps there", async () => {
    await openDecoded("Sum.mesa");
    await workbench.goTo(5);
    await workbench.press("F9");
    await workbench.page.locator(".codicon-debug-breakpoint").first().waitFor();
    await workbench.startDebugging();
    await workbench.stoppedAt(5);
    await workbench.stepTo(4, "Step Back");
    assert.match(await workbench.editor.getAttribute("data-uri"), /^tarragon-decoded:/);
    assert.equal(await workbench.page.locator(".tabs-container .tab").count(), 1);
    await workbench.screenshot("debugging Tioga");
  });
});
