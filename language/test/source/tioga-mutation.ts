// Seeded damage to Tioga files. Each still gives a text, in proportion to its size.
import assert from "node:assert/strict";
import fc from "fast-check";
import { decode } from "../../source/decode";
import { readTioga } from "../../source/tioga";
import { holds } from "../support/property";
import { tiogaSections } from "../support/tioga";

const bytesOf = (text) => [...Buffer.from(text, "latin1")];

/** A root, a branch with a format, character sets and runs of looks, and in it a comment and two leaves. */
const sections = [
  bytesOf('s \xac "a\rb" <<\r>>\r'),
  bytesOf("\r-- x\r"),
  [
    ...[2, 153, 0],
    ...[1, 4, ...bytesOf("code"), 149, 8, ...bytesOf("CharSets"), 4, 1, 0xef, 2, 0],
    ...[154, 3, 155, 0, 0, 0, 1, 2, 156, 2, 207, 98, 2, 152, 6],
    ...[75, 150, 3, 2, 1, 0x26, 153, 4],
    ...[74, 152, 5, 74, 152, 2],
    ...[151, 151, 0],
  ],
];

const anyByte = fc.oneof(fc.nat(255), fc.constantFrom(...sections.flat()));
const splice = fc.tuple(
  fc.constantFrom(0, 1, 2, 2, 2),
  fc.noBias(fc.nat()),
  fc.nat(3),
  fc.array(anyByte, { maxLength: 3 }),
);
const overwrite = fc.tuple(fc.noBias(fc.nat()), anyByte);

/** Sections are changed before they are framed, so that most of the damage reaches the reader of the tree. */
export function survivesMutation(runs) {
  assert.equal(readTioga(tiogaSections(...sections)).nodes.length, 5);
  const outcomes = new Set();
  const property = fc.property(
    fc.array(splice, { maxLength: 4 }),
    fc.array(overwrite, { maxLength: 1 }),
    (splices, overwrites) => {
      const parts = sections.map((section) => [...section]);
      for (const [which, at, removed, added] of splices)
        parts[which].splice(at % (parts[which].length + 1), removed, ...added);
      const file = tiogaSections(...parts);
      for (const [at, byte] of overwrites) file[at % file.length] = byte;
      const document = readTioga(file);
      outcomes.add(document === undefined ? "plain" : document.fault ? "faulty" : "whole");
      for (const path of ["Main.mesa", "Notes.tioga"])
        assert.ok(decode(file, path).length < 200 + 10 * file.length);
    },
  );
  holds(property, runs);
  assert.equal(outcomes.size, 3, "the damage reaches both the frame and the tree");
}
