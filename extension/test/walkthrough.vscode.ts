import { useWorkbench } from "./harness/workbench";

suite("the Getting Started walkthrough", () => {
  const workbench = useWorkbench({ files: { "notes.txt": "" } });

  test("opens an example that runs", async () => {
    await workbench.command("Welcome: Open Walkthrough");
    await workbench.choose("Get Started with Tarragon");
    await workbench.page.getByText("Step forwards and backwards").first().click();
    await workbench.webview("text=Every run is recorded");
    await workbench.screenshot("walkthrough");
    await workbench.page.getByRole("button", { name: "Open the Counter" }).click();
    await workbench.webview("text=A CMOS counter");
    await workbench.showing("counter.thy");
    await workbench.startDebugging();
    await workbench.screenshot("example");
  });

  test("lists every example", async () => {
    await workbench.command("Tarragon: Open an Example");
    await workbench.choose("fibonacci");
    await workbench.showing("fibonacci.dragon");
  });
});
