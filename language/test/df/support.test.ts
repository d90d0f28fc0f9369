import assert from "node:assert/strict";
import { df } from "../../df/language";
import { edit, pathOf, survivesTyping } from "../support/editor";
import { sample } from "./sample";

const others = {
  "Lists.df":
    "Exports [Lab]<Top>\n  Lists.df\n  Lists.mesa\n  Lists.bcd\nDirectory [Lab]<Top>\n  Sorting.bcd",
  "Stack.mesa": "Stack: DEFINITIONS = {}.",
  "StackImpl.mesa": "DIRECTORY Stack, L: TYPE Lists; StackImpl: PROGRAM EXPORTS Stack = {}.",
  "Whole.config":
    "Whole: CONFIG IMPORTS Rope EXPORTS Stack = { Inner: CONFIG = { StackImpl }; Inner; Extra }.",
};
const own =
  "Exports [Lab]<Stack>\n  Stack.mesa\nDirectory [Lab]<Stack>\n +StackImpl.bcd!2 14-May-86 23:32:54 PDT\n  StackImpl.mesa\n";
const using = (names) => `${own}Imports [Lab]<Top>Lists.df Of ~=\n  Using [${names}]`;
const open = (text, files = {}) => edit(df, { "main.df": text, ...others, ...files });

suite("VerifyDF in the editor", () => {
  test("a complete package has nothing to report", () => {
    assert.deepEqual(open(using("lists.BCD")).diagnostics(), []);
  });

  test("what a root needs must be supplied", () => {
    assert.deepEqual(open(using("")).diagnostics(), [
      "main.df:5:3 StackImpl.mesa: error missing-dependency: StackImpl.mesa needs Lists, which is neither in this package nor in a Using list",
    ]);
    assert.equal(open(using("")).fixed("Add Lists.bcd to the Using list of Lists.df"), using("Lists.bcd"));
    assert.match(
      open(using("Lists.bcd").replace("  Stack.mesa\n", "")).fixed("List Stack.mesa"),
      /StackImpl.mesa\n {2}Stack.mesa\n/,
    );
  });

  test("it follows a change to a source", () => {
    const { workspace } = open(using("Lists.bcd"));
    workspace.setBuffer(pathOf("Stack.mesa"), 'DIRECTORY Text: FROM "rope"; Stack: DEFINITIONS = {}.');
    assert.match(workspace.document(pathOf("main.df")).diagnostics[0].message, /^Stack.mesa needs rope,/);
  });

  test("a configuration needs its parts, but not its nested configurations or its interfaces", () => {
    const text = using("Lists.bcd").replace("+StackImpl.bcd!2", "+Whole.config");
    assert.deepEqual(
      open(text).document.diagnostics.map(({ message }) => message.split(",")[0]),
      ["Whole.config needs Extra"],
    );
  });

  test("an Include supplies its files and its imports; an Imports without a list supplies nothing", () => {
    assert.deepEqual(
      open(`${own}Include Part.df Of ~=`, {
        "Part.df": "Imports Lists.df Of\nUsing [Lists.bcd]\nInclude main.df Of",
      }).codes(),
      [],
    );
    assert.deepEqual(open(`${own}Imports Lists.df Of ~=`).codes(), ["no-using-list", "missing-dependency"]);
  });

  test("an Imports that passes a package on needs no list", () => {
    assert.deepEqual(open(`${using("Lists.bcd")}\nExports Imports [Lab]<Top>Lists.df Of ~=`).codes(), []);
  });

  test("a name that the imported DF lacks, one that is not needed, and one that is listed twice", () => {
    assert.equal(
      open(using("List.bcd, Lists.mesa")).fixed("Change to 'Lists.bcd'"),
      using("Lists.bcd, Lists.mesa"),
    );
    assert.equal(open(using("Lists.bcd, Sorting.bcd")).fixed("Remove Sorting.bcd"), using("Lists.bcd"));
    assert.deepEqual(open(using("Lists.bcd, +Sorting.bcd")).codes(), []);
    assert.deepEqual(open(`Directory /Lab/\nstack.MESA\nOdd.mesa\n${using("Lists.bcd")}`).codes(), [
      "listed-twice",
      "not-needed",
    ]);
    assert.deepEqual(open("Directory /Lab/\n+Gone.bcd").codes(), ["missing-source"]);
  });

  test("what is not in the workspace is no error, and a file of another folder only a warning", () => {
    assert.deepEqual(
      open(`${own}Include Elsewhere.df Of ~=\nImports Far.df Of ~=\nUsing [Far.bcd]`).codes(),
      [],
    );
    const severityFrom = (folder) =>
      edit(df, {
        "main.df": "Directory /Lab/Stack/\n+A.mesa",
        [`${folder}/A.mesa`]: "DIRECTORY B; A: PROGRAM = {}.",
      }).document.diagnostics[0].severity;
    assert.deepEqual(["stack", "other"].map(severityFrom), ["error", "warning"]);
  });
});

suite("editing a DF", () => {
  test("names link to their files, and compiled ones to their sources", () => {
    assert.deepEqual(open(using("Lists.bcd")).links(), [
      "[Lab]<Top>Lists.df -> Lists.df",
      "Stack.mesa -> Stack.mesa",
      "StackImpl.bcd!2 -> StackImpl.mesa",
      "StackImpl.mesa -> StackImpl.mesa",
    ]);
    assert.equal(open(own.replace(".bcd", ".b‸cd")).definition(), "StackImpl.mesa:1:1");
  });

  test("a name in a Using list is the imported DF's entry", async () => {
    const editor = open(using("Sort‸ing.bcd"));
    assert.equal(editor.definition(), "Lists.df:6:3 Sorting.bcd");
    assert.equal(editor.hover(), "[Lab]<Top>Sorting.bcd\nA private derived file.");
    assert.deepEqual(await editor.references(), ["Lists.df:6:3 Sorting.bcd", "main.df:7:10 Sorting.bcd"]);
    assert.equal((await editor.rename("Order.bcd"))["main.df"], using("Order.bcd"));
  });

  test("hover explains dates and keywords", () => {
    assert.equal(open(own.replace("May", "M‸ay")).hover(), "The version created at 1986-05-15T06:32:54Z.");
    assert.match(
      open(using("").replace("Using", "Us‸ing")).hover(),
      /^Using \[FILE, \.\.\.\]\nTakes exactly/,
    );
    assert.equal(open("Exports Imports A.df Of ‸").signature(), "Imports DF Of DATE @ DATE");
  });

  test("outline and folds", () => {
    const editor = open(`-- one\n-- two\n${using("Lists.bcd")}`);
    assert.deepEqual(editor.outline().slice(2), [
      "module [Lab]<Stack>",
      "  file StackImpl.bcd",
      "  file StackImpl.mesa",
      "module Lists.df",
      "  file Lists.bcd",
    ]);
    assert.deepEqual(editor.folds(), ["1-2", "3-4", "5-7", "8-9"]);
  });

  test("completion", () => {
    const after = (text) => open(own + text).completions();
    assert.deepEqual(after("Imports ‸"), ["[Lab]<Top>Lists.df"]);
    assert.deepEqual(after("Exports Imports Lists.df ‸"), ["Of"]);
    assert.deepEqual(after("Imports Lists.df Of ~=\n  Using [Lists.bcd, ‸"), [
      "Lists.df",
      "Lists.mesa",
      "Sorting.bcd",
    ]);
    assert.deepEqual(after("Directory [La‸"), ["[Lab]<Stack>"]);
    assert.deepEqual(
      ["Include", "Whole.config", "Stack.mesa"].map((name) => after(" +‸").includes(name)),
      [true, true, false],
    );
    assert.deepEqual(after("-- ‸"), []);
  });

  test("fixes of syntax", () => {
    assert.equal(open("Imports A.df").fixed("Add 'Of ~='"), "Imports A.df Of ~=");
    assert.equal(
      open("Imports A.df Of\nUsing [a.bcd,\n").fixed("Add ']'"),
      "Imports A.df Of\nUsing [a.bcd]\n",
    );
  });

  test("half-typed text", () => survivesTyping(df, sample, 2));
});
