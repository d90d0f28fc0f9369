import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { realFiles } from "../../source/real-files";
import { parseDate, spellDate } from "../../df/dates";
import { formatPackage } from "../../df/format";
import { parsePath } from "../../df/paths";
import { problemOf } from "../../source/diagnostics";
import { Loader } from "../../source/loader";
import { checkScopes } from "../support/grammar";
import { sharedFile } from "../support/outside";
import { checkFormatting, fuzzPackages, parse } from "./fuzz";
import { sample } from "./sample";

const faultsOf = (text) =>
  parse(text)
    .diagnostics.map(problemOf)
    .map(({ line, column, code }) => `${line}:${column} ${code}`);

suite("the limits of a DF", () => {
  test("its characters, tokens and references", () => {
    const references = (count) => "Include a.df Of ~=\n".repeat(count);
    assert.deepEqual(faultsOf("-".repeat(20_000_001)), ["1:1 too-large"]);
    assert.deepEqual(faultsOf("\n".repeat(2_000_001)), ["2000001:1 too-large"]);
    assert.deepEqual(
      [faultsOf(references(10_000)), faultsOf(references(10_002))],
      [[], ["10001:1 too-large"]],
    );
  });
});

suite("DF dates", () => {
  test("every spelling of one instant", () => {
    for (const text of [
      "14-May-86 23:32:04 PDT",
      "15-MAY-86 6:32:4 gmt",
      "14 May 86 22:32:04 +0800",
      "15-May-1986 12:02:04 -0530",
      "May 14, 1986 11:32:04 pm PDT",
      "Thursday, May 15, 1986 12:32:04 am MDT",
      "5/15/86  15:32:04 JST",
    ]) {
      assert.equal(parseDate(text).ms, Date.parse("1986-05-15T06:32:04Z"), text);
    }
  });

  test("two digits name the years 1931 to 2030, and others take four", () => {
    for (const [spelled, year] of [
      ["31", 1931],
      ["30", 2030],
      ["2031", 2031],
    ]) {
      const text = `01-Jun-${spelled} 00:00:00 EST`;
      assert.deepEqual(
        [new Date(parseDate(text).ms).getUTCFullYear(), spellDate(parseDate(text))],
        [year, text],
      );
    }
  });

  test("a bad one says why", () => {
    assert.equal(parseDate("29-Feb-85 10:00:00 GMT"), "February 1985 has no day 29");
    assert.equal(parseDate("01-Foo-85 10:00:00 GMT"), "'Foo' is not a month");
    assert.equal(parseDate("01-Feb-85 24:00:00 GMT"), "there is no such time of day");
    assert.match(parseDate("01-Feb-85 10:00:00"), /needs a zone/);
    assert.match(parseDate("01-Feb-85"), /should look like/);
  });
});

suite("DF syntax", () => {
  test("both styles of path name the same file, and none leads upwards", () => {
    for (const text of ["[Cedar]<Cedar6.1>Top>Rope.df!3", "/Cedar/Cedar6.1/Top/Rope.df!3"]) {
      assert.deepEqual(parsePath(text), { parts: ["Cedar", "Cedar6.1", "Top", "Rope.df"], version: "3" });
    }
    for (const text of ["../x", "[..]<a>b", "a>..", "C:x", "a\\b", "[a<b>", "x!"])
      assert.equal(typeof parsePath(text), "string", text);
  });

  test("each error is reported once, and the lines after it are read", () => {
    const lines = [
      ["early.mesa", "1:1 no-section"],
      ["Directory", "2:10 missing-path"],
      ["  a.mesa 31-Feb-85 10:00:00 GMT", "3:10 bad-date"],
      ["  b.mesa ~= -- note", "4:13 extra-text"],
      ["  +", "5:4 missing-path"],
      ["/Lab/c.mesa", "6:1 bad-path"],
      ["Exports [Lab]<A> Realeaseas [Lab]<B>", "7:18 unknown-keyword"],
      ["Improts [Lab]<A>B.df Of ~=", "8:1 unknown-keyword"],
      ["Imports B.df ~=", "9:9 missing-of"],
      ["  Using Some", "10:8 bad-using"],
      ["Imports B.df Of ~=\n  Using [++a.bcd,", "12:10 bad-root"],
      ["    b.bcd!2]", "13:5 bad-using"],
      ["\n  Using [c.bcd]", "15:3 stray-keyword"],
      ["Imports B.df Of\n  Using [d.bcd,", "17:9 unclosed-list"],
      ["Directory [Lab]<A>\nInclude C.df Of\n  e.mesa", "20:3 section-ended"],
      ["Imports B.df Of\n  f.mesa", "22:3 no-section"],
    ];
    assert.deepEqual(
      faultsOf(lines.map(([text]) => text).join("\n")),
      lines.map(([, fault]) => fault),
    );
  });

  test("long or repetitive lines take no longer than their length", () => {
    const huge = [
      "[".repeat(300_000),
      `a ${" ".repeat(300_000)}b`,
      `a 1${" ".repeat(300_000)}x`,
      `Imports a Of\nUsing [${"a ".repeat(100_000)}]`,
    ];
    for (const text of huge) assert.ok(parse(`Directory a\n${text}`).diagnostics.length <= 1);
  });

  test("mutated files are read without an exception, and formatted without a loss", () => fuzzPackages(400));

  test("highlighting", () =>
    checkScopes("df", sample, {
      "-- Stack.df": "comment",
      Exports: "keyword",
      "[Old Lab]<Old Top>": "string",
      "Stack.df": "variable",
      "14-May-86 23:32:54 PDT": "constant",
      "+": "keyword.operator",
      "!3": "constant",
      "~=": "keyword.operator",
      "Exports Imports": "keyword",
      "ListsMore.bcd": "variable",
      All: "constant",
      Include: "keyword",
    }));
});

suite("formatting a DF", () => {
  test("the standard layout stays as it is", () => {
    assert.deepEqual(faultsOf(sample), []);
    assert.equal(formatPackage(parse(sample)), sample);
  });

  test("old spellings become new ones", () => {
    const old =
      "//note \rexports directory [A]<B>\r+ a.mesa #\r*\tb.mesa May 4, 1986 1:02 pm PDT\r" +
      "includes c.df of\rIMPORTS d.df OF >\rusing exports\rImports e.df Of\rUsing[x y,\r,z]\r\r\r";
    const [a, b] = ["a.mesa", "b.mesa"].map((name) => name.padEnd(45));
    const expected =
      `--note\nExports [A]<B>\n +${a}~=\n*  ${b}04-May-86 13:02:00 PDT\n` +
      `Include c.df Of\nImports d.df Of >\nImports e.df Of\n  Using [x, y, z]\n`;
    assert.equal(formatPackage(parse(old)), expected);
  });

  test("a file with an error is not touched", () => {
    assert.equal(formatPackage(parse("Directory [A]<B>\n a.mesa soon")), undefined);
  });

  test("real files have no fault, and their entries are already laid out", function () {
    const folder = sharedFile(this, "corpus/df");
    for (const name of readdirSync(folder).filter((each) => each.endsWith(".df"))) {
      const { text } = new Loader(realFiles).require(join(folder, name));
      const datedLines = (of) => of.split("\n").filter((line) => /^ .* P[SD]T$/.test(line));
      assert.deepEqual(faultsOf(text), [], name);
      assert.deepEqual(datedLines(formatPackage(parse(text))), datedLines(text), name);
      checkFormatting(text);
    }
  });
});
