import assert from "node:assert/strict";
import { shortNameOf } from "../../df/paths";
import { parsePackage } from "../../df/parse";
import { select } from "../../df/select";
import { SourceFile } from "../../source/source-file";

const library = (name) => `Exports /S/\n${name}Public.bcd\nDirectory /S/\n${name}Private.mesa\n`;

const texts = {
  main: `Exports /S/\nopen.mesa\nopen.bcd\nDirectory /S/\nown.mesa\nReadOnly /S/\nborrowed.mesa\nInclude part Of
    Imports plain Of\nImports all Of\nUsing All\nImports some Of\nUsing [somePrivate.mesa]\nExports Imports shared Of`,
  part: `${library("part")}Include main Of`,
  plain: `${library("plain")}Imports hidden Of`,
  ...Object.fromEntries(["all", "some", "shared", "hidden"].map((name) => [name, library(name)])),
};

function selectFrom(sources, filter) {
  const packages = new Map(
    Object.entries(sources).map(([name, text]) => [name, parsePackage(new SourceFile(name, text))]),
  );
  const store = { find: (file) => ({ path: shortNameOf(file) }), packageAt: (path) => packages.get(path) };
  return select(packages.get("main"), filter, store);
}

suite("DF filters", () => {
  for (const [filter, expected] of [
    [
      {},
      "open.mesa open.bcd own.mesa borrowed.mesa partPublic.bcd partPrivate.mesa plainPublic.bcd " +
        "allPublic.bcd allPrivate.mesa somePrivate.mesa sharedPublic.bcd",
    ],
    [{ origin: "derived" }, "open.bcd partPublic.bcd plainPublic.bcd allPublic.bcd sharedPublic.bcd"],
    [{ access: "public" }, "open.mesa open.bcd partPublic.bcd sharedPublic.bcd"],
    [
      { access: "private" },
      "own.mesa borrowed.mesa partPrivate.mesa allPublic.bcd allPrivate.mesa somePrivate.mesa",
    ],
    [{ reference: "defining", origin: "source" }, "open.mesa own.mesa partPrivate.mesa"],
    [
      { reference: "imported" },
      "borrowed.mesa plainPublic.bcd allPublic.bcd allPrivate.mesa somePrivate.mesa sharedPublic.bcd",
    ],
    [
      { list: ["own.mesa", "somepublic.bcd", "plainprivate.mesa", "allprivate.mesa"] },
      "own.mesa allPrivate.mesa",
    ],
    [{ access: "private", list: ["sharedpublic.bcd"] }, "sharedPublic.bcd"],
  ]) {
    test(JSON.stringify(filter), () => {
      const { entries } = selectFrom(texts, { ...filter, list: filter.list && new Set(filter.list) });
      assert.equal(Array.from(entries, ({ name }) => shortNameOf(name)).join(" "), expected);
    });
  }

  test("a name in a Using list never stands for all", () => {
    const { entries } = selectFrom(
      { ...texts, main: "Imports all Of\nUsing [*]\nImports all Of\nUsing All" },
      {},
    );
    assert.equal(entries.size, 2);
  });

  test("a chain that is too deep, and a DF that is missing, are told apart", () => {
    const chain = Array.from({ length: 300 }, (_, index) => [`d${index}`, `Include d${index + 1} Of`]);
    const { broken } = selectFrom(
      { main: "Include d0 Of\nImports gone Of", ...Object.fromEntries(chain) },
      {},
    );
    assert.deepEqual([...broken.values()], ["too-deep", "missing"]);
  });
});
