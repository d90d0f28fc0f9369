import assert from "node:assert/strict";
import { toy } from "../workspace/toy";
import { at, range, useServers } from "./client";

const serve = useServers();

const project = { "main.toy": "import lib.toy\nuse clock\nuse clok\n", "sub/lib.toy": "def clock\n" };

/** The toy language, with more in its analysis. */
const toyWith = (more) => ({
  ...toy,
  analyze: (file, project) => ({ ...toy.analyze(file, project), ...more(file) }),
});

async function opened(language = toy, files = project) {
  const client = await serve([language], files);
  await client.open("main.toy");
  return client;
}

suite("the language server's answers", () => {
  test("definition, references, links and symbols reach a closed file", async () => {
    const client = await opened();
    const declared = { uri: client.uri("sub/lib.toy"), range: range(0, 4, 9) };
    const used = { uri: client.uri("main.toy"), range: range(1, 4, 9) };
    const references = (includeDeclaration) =>
      client.ask("references", "main.toy", { ...at(1, 5), context: { includeDeclaration } });
    assert.deepEqual(await client.ask("definition", "main.toy", at(1, 5)), [declared]);
    assert.deepEqual(await references(true), [used, declared]);
    assert.deepEqual(await references(false), [used]);
    assert.deepEqual(await client.ask("documentLink", "main.toy"), [
      { range: range(0, 7, 14), target: declared.uri },
    ]);
    assert.deepEqual((await client.request("workspace/symbol", { query: "clk" }))[0].location, declared);
  });

  test("outline, highlights and semantic tokens", async () => {
    const client = await opened(toy, { "main.toy": "def a\r\nuse a" });
    assert.equal((await client.ask("documentSymbol", "main.toy"))[0].name, "a");
    const highlights = await client.ask("documentHighlight", "main.toy", at(1, 4));
    assert.deepEqual(highlights, [{ range: range(0, 4, 5) }, { range: range(1, 4, 5) }]);
    const { data } = await client.ask("semanticTokens/full", "main.toy");
    const [variable, isDeclaration] = [data[3], 1];
    assert.deepEqual(data, [0, 4, 1, variable, isDeclaration, 1, 4, 1, variable, 0]);
  });

  test("rename edits every file, or says why not", async () => {
    const client = await opened();
    const rename = (newName) => client.ask("rename", "main.toy", { ...at(1, 5), newName });
    assert.deepEqual((await rename("tick")).changes, {
      [client.uri("main.toy")]: [{ range: range(1, 4, 9), newText: "tick" }],
      [client.uri("sub/lib.toy")]: [{ range: range(0, 4, 9), newText: "tick" }],
    });
    await assert.rejects(rename("a b"), /'a b' cannot be a name/);
    await assert.rejects(client.ask("prepareRename", "main.toy", at(0, 1)), /no name here/);
  });

  test("a quick fix carries its edit and its diagnostic", async () => {
    const client = await opened();
    const [action] = await client.ask("codeAction", "main.toy", {
      range: range(2, 5, 5),
      context: { diagnostics: [] },
    });
    assert.equal(action.diagnostics[0].code, "unknown-name");
    assert.deepEqual(action.edit.changes[client.uri("main.toy")], [
      { range: range(2, 4, 8), newText: "clock" },
    ]);
  });

  test("a name that looks like Markdown stays text in a hover", async () => {
    const hover = (file) => () => ({ span: file.span(0, 1), code: "```", paragraphs: ["<b>[x](http://y)"] });
    const client = await opened(toyWith((file) => ({ hover: hover(file) })));
    const { contents } = await client.ask("hover", "main.toy", at(0, 0));
    assert.equal(contents.value, "````toy\n```\n````\n\n\\<b\\>\\[x\\](http\\://y)");
  });

  test("a long list of completions is cut to what was typed", async () => {
    const names = Array.from({ length: 3000 }, (_, index) => `def n${index}\n`).join("");
    const client = await opened(toy, { "main.toy": `use n2999\n${names}` });
    const { isIncomplete, items } = await client.ask("completion", "main.toy", at(0, 9));
    assert.deepEqual([isIncomplete, items.map(({ label }) => label)], [true, ["n2999"]]);
  });

  test("a signature's parameters are found by place, and only the first space opens it", async () => {
    const signature = (offset) => ({ label: "in[in, n]", parameters: ["in", "n"], active: offset });
    const client = await opened(toyWith(() => ({ signature })));
    const context = { triggerKind: 2, triggerCharacter: " ", isRetrigger: false };
    const { signatures } = await client.ask("signatureHelp", "main.toy", { ...at(0, 0), context });
    assert.equal(JSON.stringify(signatures[0].parameters), '[{"label":[3,5]},{"label":[7,8]}]');
    assert.equal(await client.ask("signatureHelp", "main.toy", { ...at(0, 1), context }), null);
  });

  test("hints, folds, formatting and the arrow", async () => {
    const language = toyWith((file) => ({
      inlayHints: () => [0, 19].map((offset) => ({ offset, label: `at ${offset}` })),
      folds: () => [{ span: file.span(0, 20), kind: "imports" }],
      typed: (offset) => ({ span: file.span(offset - 1, offset), text: "←" }),
    }));
    const client = await opened({ ...language, format: ({ text }) => text.toUpperCase() });
    const hints = await client.ask("inlayHint", "main.toy", { range: range(1, 0, 9) });
    assert.deepEqual(
      hints.map(({ label }) => label),
      ["at 19"],
    );
    assert.deepEqual(await client.ask("foldingRange", "main.toy"), [
      { startLine: 0, endLine: 1, kind: "imports" },
    ]);
    assert.equal((await client.ask("formatting", "main.toy"))[0].newText, project["main.toy"].toUpperCase());
    const typed = await client.ask("onTypeFormatting", "main.toy", { ...at(1, 3), ch: "_" });
    assert.deepEqual(typed, [{ range: range(1, 2, 3), newText: "←" }]);
  });

  test("a bug in a language costs one answer, not the server", async () => {
    const fail = () => assert.fail("oops");
    const client = await opened(toyWith(() => ({ completions: fail, diagnostics: fail })));
    assert.equal(await client.ask("completion", "main.toy", at(0, 0)), null);
    await client.shows("main.toy", ["0:0 a bug in Tarragon stopped the check of this file: oops"]);
    assert.equal((await client.ask("definition", "main.toy", at(1, 5))).length, 1);
  });

  test("requests are answered while files are being indexed", async () => {
    const files = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`f${index}.toy`, "def a"]));
    let [analyses, isHeldUp] = [0, true];
    const slow = toyWith(() => {
      analyses++;
      if (isHeldUp) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    });
    const client = await serve([slow], files, { waits: false });
    while (analyses === 0) await client.request("workspace/symbol", { query: "" });
    assert.equal((await client.ask("documentSymbol", "f199.toy"))[0].name, "a");
    assert.ok(analyses < 200);
    isHeldUp = false;
  });
});
