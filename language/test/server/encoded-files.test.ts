import assert from "node:assert/strict";
import { tiogaFile } from "../support/tioga";
import { toy } from "../workspace/toy";
import { at, becomes, range, useServers } from "./client";

const serve = useServers();

const library = tiogaFile([{ text: "A note", comment: true, children: ["def clock", "use clok"] }]);
const project = { "main.toy": "import lib.toy\nuse clock\n", "lib.toy": library, "batch.toy": "@echo off" };
const withViews = { capabilities: { workspace: { textDocumentContent: {} } } };
const everywhere = { range: range(2, 0, 20), context: { diagnostics: [] } };

suite("the language server and raw Tioga files", () => {
  test("a definition leads to the decoded view, where places are right and nothing can be changed", async () => {
    const client = await serve([{ ...toy, format: () => "" }], project, withViews);
    const [{ uri, range: declared }] = await client.ask("definition", "main.toy", at(1, 5));
    assert.equal(uri, await client.request("tarragon/decodedView", { uri: client.uri("lib.toy") }));
    assert.deepEqual(declared, range(1, 5, 10));

    const { text } = await client.request("workspace/textDocumentContent", { uri });
    assert.equal(text, "-- A note\n\tdef clock\n\tuse clok\n");
    await client.open(uri, text);
    await client.shows(uri, ["2:5 no 'clok'"]);
    assert.deepEqual(await client.ask("codeAction", uri, everywhere), []);
    assert.deepEqual(await client.ask("formatting", uri), []);
    await assert.rejects(
      client.ask("rename", "main.toy", { ...at(1, 5), newName: "a" }),
      /as plain text first/,
    );

    client.write("lib.toy", tiogaFile(["def tick"]));
    await becomes(() => client.refreshedViews[0], uri);
  });

  test("an editor that shows the raw bytes gets one warning, and no edits", async () => {
    const client = await serve([toy], project);
    await client.open("lib.toy");
    const codes = () => client.published.get(client.uri("lib.toy"))?.map(({ code }) => code);
    await becomes(codes, ["undecoded-file"]);
    assert.deepEqual(
      await client.ask("codeAction", "lib.toy", { ...everywhere, range: range(1, 0, 20) }),
      [],
    );
  });

  test("plain text needs no view, and another tool's file is told apart", async () => {
    const client = await serve([toy], project, withViews);
    const about = (method, name) => client.request(`tarragon/${method}`, { uri: client.uri(name) });
    assert.equal(await about("decodedView", "main.toy"), null);
    assert.deepEqual(
      [await about("isForeign", "main.toy"), await about("isForeign", "batch.toy")],
      [false, true],
    );
  });
});
