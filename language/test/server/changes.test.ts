import assert from "node:assert/strict";
import { renameSync, rmSync } from "node:fs";
import { boolean } from "valibot";
import { toy } from "../workspace/toy";
import { becomes, useServers } from "./client";

const serve = useServers();

const project = { "main.toy": "import lib.toy\nuse clock\n", "lib/lib.toy": "def clock\n" };
const noClock = ["1:4 no 'clock'"];

suite("the language server follows changes", () => {
  test("typing, in this file and in another that is open", async () => {
    const client = await serve([toy], project);
    await client.open("main.toy");
    await client.edit("main.toy", "import lib.toy\nuse cloc");
    await client.shows("main.toy", ["1:4 no 'cloc'"]);
    await client.open("lib/lib.toy", "def cloc");
    await client.shows("main.toy", []);
    await client.close("lib/lib.toy");
    await client.shows("main.toy", ["1:4 no 'cloc'"]);
    await client.close("main.toy");
    await client.shows("main.toy", []);
  });

  test("a save rechecks the closed files that depend on it, and no others are shown", async () => {
    const client = await serve([toy], { ...project, "old.toy": "use nothing" });
    client.write("lib/lib.toy", "def tick");
    await client.shows("main.toy", noClock);
    client.write("lib/lib.toy", "def clock");
    await client.shows("main.toy", []);
    assert.equal(client.published.has(client.uri("old.toy")), false);
  });

  test("a folder that goes, and comes back under another name", async () => {
    const client = await serve([toy], project);
    await client.open("main.toy");
    renameSync(client.path("lib"), client.path(".hidden"));
    await client.shows("main.toy", noClock);
    await becomes(() => client.request("workspace/symbol", { query: "clock" }), []);
    renameSync(client.path(".hidden"), client.path("library"));
    await client.shows("main.toy", []);
  });

  test("news from a client that watches the disk itself", async () => {
    const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
    const client = await serve([toy], project, { capabilities });
    await client.open("main.toy");
    await client.shows("main.toy", []);
    rmSync(client.path("lib"), { recursive: true });
    await client.notify("workspace/didChangeWatchedFiles", {
      changes: [{ uri: client.uri("lib"), type: 3 }],
    });
    await client.shows("main.toy", noClock);
  });

  test("with no folder open, a file sees its neighbours", async () => {
    const client = await serve(
      [toy],
      { "main.toy": project["main.toy"], "lib.toy": "def clock" },
      { hasRoot: false },
    );
    await client.open("main.toy");
    await client.shows("main.toy", []);
    await becomes(() => {
      client.write("lib.toy", "def tick");
      return client.published.get(client.uri("main.toy")).length;
    }, 1);
  });

  test("an untitled document", async () => {
    const client = await serve([toy], project);
    await client.open("untitled:Untitled-1", "import lib.toy\nuse clock\nuse b", "toy");
    await client.shows("untitled:Untitled-1", ["2:4 no 'b'"]);
  });

  test("settings", async () => {
    const quiet = { name: "toy.quiet", schema: boolean(), fallback: false };
    const analyze = (file, project) => ({
      ...toy.analyze(file, project),
      ...(project.setting(quiet) ? { diagnostics: () => [] } : {}),
    });
    const client = await serve([{ ...toy, analyze }], { "main.toy": "\nuse clock" });
    await client.open("main.toy");
    await client.shows("main.toy", noClock);
    await client.notify("workspace/didChangeConfiguration", {
      settings: { tarragon: { toy: { quiet: true } } },
    });
    await client.shows("main.toy", []);
  });
});
