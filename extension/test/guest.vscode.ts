// In a window with none of our files, the extension keeps out of the way.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { server } from "./harness/server";
import { eventually, useWorkbench } from "./harness/workbench";

/** The log of the newest window's extension host. */
function hostLog() {
  const logs = join(server.folder, "data", "logs");
  const names = readdirSync(logs, { recursive: true }).filter((name) => name.endsWith("remoteexthost.log"));
  return readFileSync(
    join(logs, names.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1)),
    "utf8",
  );
}

function languageServers() {
  const processes = execFileSync("ps", ["-A", "-ww", "-o", "args"], { encoding: "utf8" }).split("\n");
  return processes.filter((line) => line.includes(server.folder) && line.includes("lsp --stdio"));
}

suite("a window of other work", () => {
  const workbench = useWorkbench({ files: { "cpu.v": "module cpu; endmodule\n" } });

  test("does not load the extension", async () => {
    await workbench.open("cpu.v");
    await eventually(() => assert.match(hostLog(), /onStartupFinished/));
    assert.doesNotMatch(hostLog(), /_doActivateExtension \S*tarragon/);
  });
});

suite("another tool's files with our endings", () => {
  const languageOf = {
    "Scratch.thy": ["Plain Text", "theory Scratch\n  imports Main\nbegin\nend\n"],
    "Dockerfile.alpine": ["Docker", "FROM alpine:3.20\nRUN apk add expect\n"],
    "start.cmd": ["Batch", "cd app\r\nnpm start\r\npause\r\n"],
  };
  const files = Object.fromEntries(Object.entries(languageOf).map(([name, [, text]]) => [name, text]));
  const workbench = useWorkbench({ files });

  test("go back to their languages, and start no server and no tests", async () => {
    for (const [name, [language]] of Object.entries(languageOf)) {
      await workbench.open(name);
      await workbench.status(language).waitFor();
    }
    await workbench.screenshot("foreign files");
    await eventually(() => assert.deepEqual(languageServers(), []));
    assert.equal(await workbench.page.locator('.activitybar [aria-label^="Testing"]').count(), 0);
  });
});
