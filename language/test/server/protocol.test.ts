import assert from "node:assert/strict";
import { languages } from "../../languages";
import { tiogaFile } from "../support/tioga";
import { at, range, useServers } from "./client";

const serve = useServers();

const gate = "Pull: circuit[g, d] = { t: ETran[g, d, Gnd]; };\ncircuit = { a, b: node; p: Pull[a, b]; };\n";

suite("the language server's protocol", () => {
  test("a client that declares nothing gets the oldest forms", async () => {
    const client = await serve(languages, { "g.thy": gate }, { capabilities: { textDocument: {} } });
    const { renameProvider, codeActionProvider } = client.initialized.capabilities;
    assert.deepEqual([renameProvider, codeActionProvider], [true, false]);
    const symbols = await client.ask("documentSymbol", "g.thy");
    assert.ok(symbols.every(({ location, children }) => location && !children));
    assert.equal(symbols.find(({ name }) => name === "t").containerName, "Pull");
    const { contents } = await client.ask("hover", "g.thy", at(1, 28));
    assert.deepEqual([contents.kind, contents.value.split("\n")[0]], ["plaintext", "Pull: circuit[g, d]"]);
    const { signatures } = await client.ask("signatureHelp", "g.thy", at(1, 32));
    assert.deepEqual(signatures[0].parameters, [{ label: "g" }, { label: "d" }]);
  });

  test("a request after shutdown is invalid", async () => {
    const client = await serve(languages, { "g.thy": gate });
    await client.shutDown();
    await assert.rejects(client.ask("documentSymbol", "g.thy"), { code: -32600 });
  });

  test("a constructor offers its fields, then its values, and keywords last", async () => {
    const text =
      "M: PROGRAM = BEGIN\nKind: TYPE = {tool, food};\nItem: TYPE = RECORD [kind: Kind, count: INT];\nx: Item ← [];\nEND.";
    const client = await serve(languages, { "M.mesa": text });
    const { items } = await client.ask("completion", "M.mesa", at(3, 11));
    const order = items
      .map(({ label, sortText = label }) => [sortText, label])
      .sort()
      .map(([, label]) => label);
    assert.deepEqual(order.slice(0, 4).sort(), ["count:", "food", "kind:", "tool"]);
    assert.ok(order.indexOf("x") < order.indexOf("ALL"));
  });

  test("a search reads raw Tioga files, comments too", async () => {
    const raw = tiogaFile([{ text: "A (small) stack.", comment: true }, "Stack: DEFINITIONS = {}."]);
    const client = await serve(languages, { "Stack.mesa": raw });
    const search = (text) => client.request("tarragon/search", { text });
    assert.deepEqual(await search("(small)"), [
      { uri: client.uri("Stack.mesa"), range: range(0, 5, 12), text: "-- A (small) stack." },
    ]);
    assert.equal((await search("stack")).length, 2);
    assert.equal((await search("Stack")).length, 1);
  });

  test("a Tioga document has an outline of its headings", async () => {
    const head = (text, ...children) => ({ text, format: "head", children });
    const document = tiogaFile([head("Stacks", "Two\rlines.", head("Pushing", "Text.")), head("Queues")]);
    const client = await serve(languages, { "Notes.tioga": document });
    const brief = ({ name, range, children }) => [name, range.start.line, ...children.map(brief)];
    assert.deepEqual((await client.ask("documentSymbol", "Notes.tioga")).map(brief), [
      ["Stacks", 0, ["Pushing", 4]],
      ["Queues", 7],
    ]);
  });
});
