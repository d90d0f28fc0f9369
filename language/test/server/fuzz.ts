// Every request, on damaged documents of every language. An answer must be one that an editor can use.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import fc from "fast-check";
import { LSPErrorCodes } from "vscode-languageserver";
import { languages } from "../../languages";
import { filesUnder } from "../../editor/find-files";
import { sample as samplePackage } from "../df/sample";
import { samples } from "../netlist/samples";
import { netlist, sampleScript, sampleVectors } from "../stimulus/support";
import { mutationsOf } from "../support/mutate";
import { projectRoot } from "../support/outside";
import { holds } from "../support/property";
import { range, useServers } from "./client";

const examples = join(projectRoot, "examples");
const files = {
  ...Object.fromEntries(
    Array.from(filesUnder(examples), (path) => [path.slice(examples.length + 1), readFileSync(path, "utf8")]),
  ),
  ...samples,
  "chip.sim": netlist,
  "chip.cmd": sampleScript,
  "chip.oracle": sampleVectors,
  "Sample.df": samplePackage,
};

/** Each request that takes a position, with its other parameters. */
const aboutPlaces = {
  hover: {},
  definition: {},
  implementation: {},
  documentHighlight: {},
  references: { context: { includeDeclaration: true } },
  completion: {},
  signatureHelp: {},
  onTypeFormatting: { ch: "_", options: {} },
  prepareRename: {},
  rename: { newName: "renamed" },
};
const aboutRanges = { inlayHint: {}, codeAction: { context: { diagnostics: [] } } };
const aboutDocuments = [
  "documentSymbol",
  "foldingRange",
  "documentLink",
  "semanticTokens/full",
  "formatting",
];

/** Adds to the present suite a test for each language, of `runs` documents. */
export function fuzzRequests(runs) {
  const serve = useServers();
  for (const { id, endings } of languages.filter(({ id }) => id !== "tioga")) {
    const names = Object.keys(files).filter((name) => endings.some((ending) => name.endsWith(ending)));
    const documents = fc
      .constantFrom(...names)
      .chain((name) => fc.tuple(fc.constant(name), mutationsOf(files[name])));
    test(`${id}: ${runs} documents`, async () => {
      const client = await serve(languages, files);
      const property = fc.asyncProperty(documents, fc.nat(), async ([name, text], seed) => {
        await client.open(name, text, id);
        try {
          await askEverything(client, name, text, offsetsIn(text, files[name], seed));
          await checkNeighbours(client, name);
        } finally {
          await client.close(name);
        }
      });
      await holds(property, runs);
    });
  }
}

/** Where the damage begins, as in typing; somewhere else; and the end. */
function offsetsIn(text, original, seed) {
  let same = 0;
  while (same < text.length && text[same] === original[same]) same++;
  return [same, seed % (text.length + 1), text.length];
}

async function askEverything(client, name, text, offsets) {
  const lines = linesOf(text);
  const linesAt = (uri) => (uri === client.uri(name) ? lines : undefined);
  const ask = async (method, params) => {
    const answer = await client.ask(method, name, params).catch((error) => {
      assert.ok(/rename/i.test(method) && error.code === LSPErrorCodes.RequestFailed, error);
    });
    assert.deepEqual(client.logged.splice(0), [], method);
    checkPlaces(answer, lines, linesAt);
    if (answer) checks[method]?.(answer, { lines, ...params });
  };
  const [first, second, end] = offsets.map((offset) => positionOf(text, offset));
  for (const method of aboutDocuments) await ask(method, {});
  for (const [method, params] of Object.entries(aboutRanges))
    await ask(method, { ...params, range: { start: positionOf(text, 0), end } });
  for (const position of [first, second, end])
    for (const [method, params] of Object.entries(aboutPlaces)) await ask(method, { ...params, position });
}

/** A file's quick fixes need its whole check, which may rest on the damaged one. */
async function checkNeighbours(client, name) {
  const exampleOf = (path) => dirname(path).split(sep)[0];
  for (const other of Object.keys(files).filter((path) => exampleOf(path) === exampleOf(name))) {
    await client.ask("codeAction", other, { range: range(0, 0, 0), context: { diagnostics: [] } });
    assert.deepEqual(client.logged.splice(0), [], other);
  }
}

const linesOf = (text) => text.split(/\r\n|\r|\n/);
const compare = (a, b) => a.line - b.line || a.character - b.character;
const contains = (outer, inner) =>
  compare(outer.start, inner.start) <= 0 && compare(inner.end, outer.end) <= 0;

function positionOf(text, offset) {
  const before = linesOf(text.slice(0, offset));
  return { line: before.length - 1, character: before.at(-1).length };
}

/** Every range is the right way round, and every position in the damaged document is one that it has. */
function checkPlaces(value, lines, linesAt) {
  if (typeof value !== "object" || value === null) return;
  if ("character" in value) {
    const length = lines ? lines[value.line]?.length : Infinity;
    assert.ok(value.character >= 0 && value.character <= length, `no place ${JSON.stringify(value)}`);
  }
  if ("start" in value) assert.ok(compare(value.start, value.end) <= 0, "a range runs backwards");
  for (const [key, inner] of Object.entries(value)) {
    const uri = key.includes(":") ? key : value.uri;
    checkPlaces(inner, uri ? linesAt(uri) : lines, linesAt);
  }
}

function checkEdits({ changes }) {
  for (const edits of Object.values(changes)) {
    const ranges = edits.map(({ range }) => range).sort((a, b) => compare(a.start, b.start));
    for (let index = 1; index < ranges.length; index++)
      assert.ok(compare(ranges[index - 1].end, ranges[index].start) <= 0, "two edits overlap");
  }
}

function checkSymbols(symbols) {
  for (const { name, range, selectionRange, children = [] } of symbols) {
    assert.ok(name.trim() && contains(range, selectionRange), `the symbol '${name}' is unsound`);
    checkSymbols(children);
  }
}

/** What the protocol asks of each answer besides. VS Code drops one that breaks these, or shows an error. */
const checks = {
  documentSymbol: checkSymbols,
  rename: checkEdits,
  codeAction: (actions) => actions.forEach(({ edit }) => checkEdits(edit)),
  foldingRange(folds, { lines }) {
    for (const { startLine, endLine } of folds) assert.ok(startLine < endLine && endLine < lines.length);
  },
  completion({ items }, { position }) {
    for (const { label, textEdit: { range } = {} } of items) {
      assert.ok(label, "a completion has no label");
      if (!range) continue;
      const isAtCursor =
        range.start.line === range.end.line && contains(range, { start: position, end: position });
      assert.ok(isAtCursor, `'${label}' would replace text away from the cursor`);
    }
  },
  "semanticTokens/full"({ data }, { lines }) {
    for (let index = 0, line = 0, start = 0; index < data.length; index += 5) {
      const [down, right, length] = data.slice(index, index + 3);
      [line, start] = [line + down, down > 0 ? right : start + right];
      assert.ok(down >= 0 && right >= 0 && start + length <= lines[line].length, "a token is out of place");
    }
  },
};
