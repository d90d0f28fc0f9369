import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { instructionReference, referencePath } from "../../../scripts/dragon-reference";
import { disassemble } from "../../dragon/disassembler";
import { imageText } from "../../dragon/image-text";
import { instructionTypes, octal } from "../../dragon/instructions";
import { projectRoot, sharedFile } from "../support/outside";
import { holds } from "../support/property";
import { imageOf } from "./support";

function survivesRoundTrip(image, options) {
  const again = imageOf({ "main.dragon": imageText(image, options) });
  for (const part of ["segments", "absentPages", "readOnlyPages"]) assert.deepEqual(again[part], image[part]);
}

suite("the Dragon disassembler", () => {
  test("the table has the opcodes of the specification", function () {
    const rows = readFileSync(sharedFile(this, "spec/dragon-opcodes.tsv"), "utf8")
      .trim()
      .split("\n")
      .slice(1);
    const ours = instructionTypes.map(({ opcode, name, format, length }) => [
      octal(opcode),
      name,
      format,
      String(length),
    ]);
    assert.deepEqual(
      ours,
      rows.map((row) => row.split("\t").slice(0, 4)),
    );
  });

  test("the manual's instruction reference is the one that the table gives", async () => {
    assert.equal(readFileSync(referencePath, "utf8"), await instructionReference());
  });

  test("every opcode, with any operand, assembles to the same bytes again", () => {
    const edge = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0x80, 0xff));
    const property = fc.property(fc.tuple(edge, edge, edge, edge), (operand) => {
      const bytes = instructionTypes.flatMap(({ opcode, length }) => [
        opcode,
        ...operand.slice(0, length - 1),
      ]);
      survivesRoundTrip(imageOf(`.absent 5000; .byte ${bytes.join(", ")}, 0x32`));
    });
    holds(property, 30);
  });

  test("writes instructions as people do", () => {
    const textOf = (...bytes) =>
      disassemble(
        (address) => bytes[address],
        0,
        (target) => (target === 9 ? "done" : undefined),
      ).text;
    assert.equal(textOf(0xc4, 0xed, 0xde), "RADD Under, Under, PopTop");
    assert.equal(textOf(0xee, 0x60, 0xfa), "RJLBJ PopTop, CONSTANT 0, -6");
    assert.equal(textOf(0x97, 9), "JB done");
    assert.equal(textOf(0x91, 244), "SIP Status");
    assert.equal(textOf(0x84, 0x31), ".byte 0x84, 0x31 -- QADD TopATop, CONSTANT 1");
  });

  test("whole programs come back the same, with their labels and data", () => {
    for (const name of ["kernel", "crc32", "quicksort"]) {
      const folder = join(projectRoot, "examples", name);
      const sources = Object.fromEntries(
        readdirSync(folder).map((file) => [file.replace(name, "main"), readFileSync(join(folder, file))]),
      );
      for (const all of [false, true]) survivesRoundTrip(imageOf(sources), { all });
      assert.match(imageText(imageOf(sources)), /\nstart:\n/);
    }
  });
});
