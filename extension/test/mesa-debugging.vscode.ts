import { useWorkbench } from "./harness/workbench";

const program = `DIRECTORY Console, Rope;

Shelves: CEDAR PROGRAM IMPORTS Console = BEGIN

Book: TYPE = RECORD [title: Rope.ROPE, width: INT, binding: {paper, cloth}];
shelf: ARRAY [0..4) OF Rope.ROPE;

Shelve: PROC [book: Book] = {
  place: INT ← 1;
  place ← place + book.width;
  Console.PutLine[book.title];
  shelf[place] ← book.title};

Shelve[["Thyme", 1, paper]];
Shelve[["Rosemary", 3, cloth]];

END.
`;

suite("Mesa in the debugger", () => {
  const workbench = useWorkbench({ files: { "Shelves.mesa": program } });

  test("stops at a bounds fault, runs back to the assignment that made the index wrong, and reads a record", async () => {
    await workbench.open("Shelves.mesa");
    await workbench.startDebugging();
    await workbench.debug("Continue");
    await workbench.page.locator(".exception-widget", { hasText: "the index 4 is not in [0..4)" }).waitFor();
    await workbench.stoppedAt(12);
    await workbench.screenshot("bounds fault in Mesa");

    await workbench.variable("place", "4").click({ button: "right" });
    await workbench.page.getByRole("menuitem", { name: "Break on Value Change" }).hover();
    await workbench.press("Enter");
    await workbench.command("Focus on Breakpoints View");
    await workbench.press("End");
    await workbench.page.locator(".debug-breakpoints .monaco-list-row", { hasText: "place" }).waitFor();
    await workbench.stepTo(11, "Reverse");
    await workbench.stepTo(10, "Step Back");
    await workbench.variable("place", "1").waitFor();

    await workbench.variable("book", String.raw`[title: \"Rosemary\", width: 3, binding: cloth]`).click();
    await workbench.variable("width", "3").waitFor();
    await workbench.variable("binding", "cloth").waitFor();
    await workbench.screenshot("a record in Mesa");
  });
});
