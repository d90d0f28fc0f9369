import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { thyme as language } from "../../circuit/editor/thyme/language";
import { edit } from "../support/editor";
import { sharedFile } from "../support/outside";
import { codes, devices, faults, twoInverters } from "./support";

suite("Thyme's syntax", () => {
  test("comments of every kind, and keywords that are only words", () => {
    assert.deepEqual(
      devices("---- a ---- run, node: NODE; <> << a\n; >> r: Resistor[run, -- ] -- node] = 1--2"),
      ["r: r run node 1"],
    );
  });

  test("the slips of people who know other languages are explained", () => {
    const cases = {
      "carry_in: node": /write '\$carry_in\$'/,
      "t: ETran[Gnd, Gnd, Gnd | W <- 1]": /the assignment arrow is '←' or '_'/,
      "t: ETran[Gnd, Gnd, Gnd | W = 1]": /not with '='/,
      "// note": /a comment begins with '--'/,
      "| a note": /a comment begins with '--'/,
      "a[3:0]: node": /a range is written with braces, as in 'a\{7:0\}'/,
      "node a": /the name comes first, as in 'a: node'/,
      "ETran[Gnd, Gnd, Gnd]": /an instance needs a label/,
      "t: PMOS[Gnd, Gnd, Gnd]": /that transistor is called 'CTran'/,
      "t: CTran[Gnd, Gnd, Vdd]": /write 'Vdd: node;' at the file's top level/,
      "VDD: node": /'VDD' is an ordinary node; the supply is 'Vdd'/,
      "a{n:0}: node": /a range has whole numbers/,
      "r: resistor[Gnd, Gnd] = 20NS": /'NS' is no unit/,
    };
    for (const [text, message] of Object.entries(cases)) {
      const found = faults(`${text};\ncircuit = {}`);
      assert.equal(found.length, 1, text);
      assert.match(found[0], message);
    }
  });

  test("any one bracket or separator that is deleted gives one error, and the outline keeps its circuits", () => {
    for (const { index } of twoInverters.matchAll(/[[\]{}:=|]|;(?!\n$)/g)) {
      const text = twoInverters.slice(0, index) + twoInverters.slice(index + 1);
      const editor = edit(language, text);
      const errors = editor.diagnostics().filter((line) => line.includes(": error "));
      const circuits = editor.outline().filter((line) => /class (Inv|Buf)/.test(line));
      assert.deepEqual(
        [errors.length, circuits.length],
        [1, 2],
        [twoInverters.slice(index - 12, index + 9), ...errors].join("\n"),
      );
    }
  });

  test("where our grammar is a guess, what does not fit is only a warning", () => {
    assert.deepEqual(
      codes("circuit = {}; plot[1, powerSupply^: -1mA ? 3]; run[tMax ← 1ns]").at(0),
      "a.thy:1 unread-text",
    );
  });

  test("a real process library, whose copy has lost its line ends", function () {
    const text = readFileSync(sharedFile(this, "corpus/thyme/Cmos2.0u25C.thy"), "utf8");
    assert.deepEqual(edit(language, text).codes(), ["syntax", "syntax"]);
    const mended = text.replace(/-- (NE|E|PE)Tran/g, "$&\n");
    assert.deepEqual(edit(language, mended).diagnostics(), []);
    assert.deepEqual(devices(`${mended}\ncircuit = { a: node; t: CTran[a, a, Gnd] }`), ["t: p a a Gnd 2 4"]);
  });
});
