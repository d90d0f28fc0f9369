import assert from "node:assert/strict";
import { resolve } from "node:path";
import { decode } from "../../source/decode";
import { diagnosticLimit, Diagnostics, problemOf } from "../../source/diagnostics";
import { memoryFiles } from "../../source/file-system";
import { Loader } from "../../source/loader";
import { wordsByLine } from "../../source/scanner";
import { placeOf, SourceFile } from "../../source/source-file";
import { closest } from "../../source/suggest";
import { isWithinTokenLimit } from "../../source/token-limit";

suite("source text", () => {
  const text = "W ← 4; -- café\n";
  const utf16 = Buffer.from(text, "utf16le");
  const savedForms = {
    "UTF-8": Buffer.from(text),
    "UTF-8 with a mark": Buffer.from(`\ufeff${text}`),
    "UTF-16": utf16,
    "UTF-16 with a mark": Buffer.from(`\ufeff${text}`, "utf16le"),
    "big-endian UTF-16": Buffer.from(utf16).swap16(),
    "Latin-1 with the Xerox arrow": Buffer.from(text.replace("←", "\u00ac"), "latin1"),
  };
  for (const [form, bytes] of Object.entries(savedForms)) {
    test(`${form} decodes`, () => assert.equal(decode(bytes), text));
  }

  test("every kind of line end gives the same places", () => {
    for (const end of ["\n", "\r", "\r\n"]) {
      const lines = [...wordsByLine(new SourceFile("a", ["one", "", " two\u00a0three"].join(end)))];
      assert.deepEqual(placeOf(lines[1][1].span), { file: "a", line: 3, column: 6 });
    }
  });

  test("line ends are the same where a large file is cut into pieces", () => {
    for (const padding of [2 ** 20 - 2, 2 ** 20 - 1, 2 ** 20]) {
      const { text } = new SourceFile("a", `${"x".repeat(padding)}\r\n\r\ny\r`);
      assert.equal(text.slice(padding), "\n\ny\n");
    }
  });

  test("words, marks and line ends count towards a limit on tokens", () => {
    const file = new SourceFile("a", "one,   two\n(three)");
    const diagnostics = new Diagnostics();
    assert.equal(isWithinTokenLimit(file, 7, diagnostics), true);
    assert.equal(isWithinTokenLimit(file, 5, diagnostics), false);
    assert.deepEqual(
      diagnostics.all.map(({ span }) => placeOf(span)),
      [{ file: "a", line: 2, column: 2 }],
    );
  });

  test("a message that quotes a huge word keeps only its two ends", () => {
    const diagnostics = new Diagnostics();
    diagnostics.error(new SourceFile("a", "").span(0, 0), "name", `'${"x".repeat(1e6)}' is not declared`);
    assert.match(diagnostics.all[0].message, /^'x{499} \.\.\. x{483}' is not declared$/);
  });

  test("a place beyond a line or the file means its end", () => {
    const file = new SourceFile("a", "ab\ncd");
    assert.deepEqual([file.offsetAt(1, 99), file.offsetAt(2, 2), file.offsetAt(9, 1)], [2, 4, 5]);
  });

  test("a loader remembers the files that it did not find", () => {
    const loader = new Loader(memoryFiles({ "a.thy": "" }));
    assert.equal(loader.find("b.thy"), undefined);
    assert.equal(loader.find("a.thy"), loader.require("a.thy"));
    assert.deepEqual(loader.dependencies, [resolve("b.thy"), resolve("a.thy")]);
  });

  test("a name in another case, or with its accents apart, is the last resort", () => {
    const loader = new Loader(memoryFiles({ "a.CMD": "", "a.irsim": "", "e\u0301.thy": "" }));
    assert.equal(loader.findInAnyCase("a.cmd", "a.irsim").path, resolve("a.irsim"));
    assert.equal(loader.findInAnyCase("a.cmd").path, resolve("a.CMD"));
    assert.equal(loader.findInAnyCase("\u00e9.thy").path, resolve("e\u0301.thy"));
  });

  test("knows a file by its own name, on a disk that would answer to any", () => {
    const loader = new Loader({ read: () => "", list: () => ["Cells.THY"] });
    assert.equal(loader.findInAnyCase("cells.thy").path, resolve("Cells.THY"));
  });

  test("a control character in a message is spelled out", () => {
    const span = new SourceFile("a", "").span(0, 0);
    assert.equal(problemOf({ span, message: "no node '\x1b[2J\0'" }).message, "no node '\\x1b[2J\\x00'");
  });

  test("a flood of warnings is cut short and hides no error", () => {
    const span = new SourceFile("a", "").span(0, 0);
    const diagnostics = new Diagnostics();
    for (let count = 0; count < 2 * diagnosticLimit; count++) diagnostics.warning(span, "w", `${count}`);
    diagnostics.error(span, "e", "the error");
    assert.deepEqual(
      diagnostics.all.slice(diagnosticLimit).map(({ code }) => code),
      ["too-many-diagnostics", "e"],
    );
  });

  test("a suggestion is close or absent", () => {
    assert.equal(closest("clok", ["reset", "clock"]), "clock");
    assert.equal(closest("vdd", ["Vdd", "Gnd"]), "Vdd");
    assert.equal(closest("a", ["b"]), undefined);
  });
});
