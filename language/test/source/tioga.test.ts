import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { decode } from "../../source/decode";
import { isTioga, readTioga } from "../../source/tioga";
import { cedarRelease, sharedFile } from "../support/outside";
import { tiogaFile, tiogaSections } from "../support/tioga";
import { survivesMutation } from "./tioga-mutation";

const comment = (text) => ({ text, comment: true });
const shown = (nodes, path) => decode(tiogaFile(nodes), path);

function checkCounts(table, pathOf) {
  const [heading, ...lines] = readFileSync(table, "utf8").trimEnd().split("\n");
  const columns = heading.split("\t");
  for (const line of lines) {
    const row = Object.fromEntries(line.split("\t").map((cell, index) => [columns[index], cell]));
    const document = readTioga(readFileSync(pathOf(row)));
    assert.equal(document ? "tioga" : "plain", row.format, row.path);
    if (!document) continue;
    const { nodes, fault } = document;
    const comments = nodes.filter((node) => node.isComment);
    assert.deepEqual(
      [fault, nodes.length, comments.length, Math.max(...nodes.map((node) => node.depth))],
      [undefined, Number(row.nodes), Number(row.comment_nodes), Number(row.max_depth)],
      row.path,
    );
  }
}

suite("Tioga", () => {
  test("nesting is shown as indentation, and comment nodes are marked", () => {
    const body = [comment("Counts.\rTwice."), { text: "DO", children: ["n ← p↑\r  + 1"] }];
    assert.equal(
      shown([{ text: "P: PROC = {", children: body }, "}"]),
      "P: PROC = {\n\t-- Counts.\n\t-- Twice.\n\tDO\n\t\tn ← p↑\n\t\t  + 1\n}\n",
    );
  });

  test("dashes in a comment node do not end the comment", () => {
    assert.equal(
      shown([comment("a -- b"), comment("-- c"), comment("--d--e")]),
      "-- a - - b\n-- c\n--d- -e\n",
    );
  });

  test("a string that runs over several nodes gains neither indentation nor comments", () => {
    const children = ['s ← "one', comment("aside"), 'two"; c ← \'";', "next"];
    assert.equal(shown([{ text: "{", children }]), '{\n\ts ← "one\ntwo"; c ← \'";\n\t-- aside\n\tnext\n');
  });

  test("a comment node cannot close a bracketed comment", () => {
    assert.equal(
      shown(["<<", comment("a >> b"), ">>", comment("a >> b")]),
      "<<\n-- a > > b\n>>\n-- a >> b\n",
    );
  });

  test("a document is prose: quotes mean nothing, and headings stand apart", () => {
    const nodes = ['5" wide', { text: "Use", format: "head", children: ["a\x13b"] }];
    assert.equal(shown(nodes, "Notes.Tioga"), '5" wide\n\nUse\n\ta—b\n');
  });

  test("characters are those of the Xerox code, in any character set", () => {
    const properties = { CharSets: "\x01\x00\x01\xef\x01\x26" };
    assert.equal(shown(["\xd3 \xb4 \xf0", { text: "a\x25bc", properties }]), "© × \ufffd\na—\ufffdc\n");
  });

  test("a file over 64 KB is recognised", () => {
    assert.equal(shown(["x".repeat(70000)]).length, 70001);
  });

  test("a file that has lost its end is plain text", () => {
    assert.equal(isTioga(tiogaFile(["a"])), true);
    assert.equal(isTioga(tiogaFile(["a"]).subarray(0, -1)), false);
    assert.equal(isTioga(new Uint8Array()), false);
  });

  test("faulty op codes leave the data section and a note", () => {
    const text = decode(tiogaSections([...Buffer.from("a\rb")], [], [2, 145, 0]));
    assert.match(text, /^-- This Tioga file is damaged.*op code 145 is out of place\.\na\nb\n$/);
  });

  test("no damage makes the decoder throw", () => survivesMutation(2000));

  test("a text beyond the limit is refused in a note", () => {
    const file = tiogaSections(Buffer.alloc(4 * 2 ** 20, "a"), [], [0]);
    assert.match(decode(file), /^-- This Tioga file .* its text passes the limit of 4 MB\.\n+$/);
  });

  test("real documents have their known node counts", function () {
    const table = sharedFile(this, "corpus/tioga/SOURCES.tsv");
    checkCounts(table, (row) => join(dirname(table), row.file));
  });

  test("files of the Cedar release have their known node counts", function () {
    const release = cedarRelease(this);
    const table = sharedFile(this, "corpus/cedar-release-sample.tsv");
    checkCounts(table, (row) => join(release, row.path.replace("download-src/", "")));
  });
});
