import assert from "node:assert/strict";
import { mesa } from "../../mesa/language";
import { pathOf, survivesTyping } from "../support/editor";
import { tiogaFile } from "../support/tioga";
import { client, open, program, sample, stack, stackImpl } from "./support";

const inImplementation = (from, to) =>
  open({ "StackImpl.mesa": stackImpl.replace(from, to), "Stack.mesa": stack });

suite("Mesa in the editor", () => {
  test("the outline has declarations, fields, values and variants", () => {
    const text = program(
      "C: TYPE = {red};\nR: TYPE = RECORD [a: INT, SELECT t: * FROM v => [b: INT] ENDCASE];\nP: PROC = { n: INT; Q: PROC = {} };\nE: ERROR = CODE;",
    );
    assert.equal(
      open(text).outline().join("|"),
      "module Main|  type C|    enumMember red|  type R|    field a|    enumMember v|      field b|  function P|    function Q|  event E",
    );
  });

  test("blocks, the directory and comments fold", () => {
    assert.deepEqual(open("-- a\n-- b\nDIRECTORY A,\n B;\nM: PROGRAM = {\nDO\nNULL\nENDLOOP\n}.").folds(), [
      "1-2",
      "3-4",
      "5-9",
      "6-8",
    ]);
  });

  test("a hover has the declaration and its comment", () => {
    assert.equal(
      open(client("Stack.‸Push[NIL, 1]")).hover(),
      "Push: PROC [stack: Ref, item: INT, twice: BOOL ← FALSE]\nPuts an item on top.",
    );
    assert.equal(open(program("-- Counts.\na, b: INT;\n‸a ← 1")).hover(), "a: INT\nCounts.");
    assert.equal(open(program("a: INT ← ‸377B;")).hover(), "255 = 377B = 0FFH");
    assert.match(open("DIRECTORY ‸Far; M: PROGRAM = {}.").hover(), /Far.mesa is not in the workspace/);
  });

  test("completion offers what could stand there, in half-typed text", () => {
    assert.deepEqual(open(client("Stack.‸")).completions(), [
      "Ref",
      "Rep",
      "Order",
      "Visitor",
      "Empty",
      "Push",
      "Pop",
      "limit",
    ]);
    assert.deepEqual(open(sample.replace("n.value;", "n.‸")).completions().slice(0, 2), ["value", "name"]);
    const inCall = open(client("own: INT; [] ← Stack.Pop[NIL, ‸")).completions();
    for (const name of ["oldest", "own", "order:", "NIL"]) assert.ok(inCall.includes(name), name);
    assert.ok(open(client("", "DIRECTORY Stack USING [P‸];\nMain: PROGRAM")).completions().includes("Pop"));
    assert.ok(open(client("", "DIRECTORY S‸;\nMain: PROGRAM")).completions().includes("Stack"));
    for (const text of ["-- a ‸", 'a: INT ← "‸";', "a: INT ← 1‸;"])
      assert.deepEqual(open(program(text)).completions(), []);
  });

  test("signature help follows commas and keys", () => {
    const label = "Pop[stack: Ref, order: Order ← newest] RETURNS [item: INT]";
    assert.equal(open(client("Stack.Pop[‸]")).signature(), `${label} @ stack: Ref`);
    assert.equal(open(client("Stack.Pop[NIL, ‸")).signature(), `${label} @ order: Order ← newest`);
    assert.equal(open(client("Stack.Pop[order: ‸]")).signature(), `${label} @ order: Order ← newest`);
    assert.match(open(client("s: Stack.Ref; s.Push[‸")).signature(), /^Push\[item: INT, .* @ item: INT$/);
    assert.equal(open(client("Stack.Pop[NIL]‸")).signature(), undefined);
  });

  test("a hint names the parameter of a bare value", () => {
    assert.match(
      open(client("s: Stack.Ref; Stack.Push[s, 1, TRUE]")).hinted(),
      /Push\[s, «item:»1, «twice:»TRUE\]/,
    );
  });

  test("an interface leads to its implementations, and back", () => {
    assert.deepEqual(open(client("Stack.‸Push[NIL, 1]")).implementations(), ["StackImpl.mesa:4:3 Push"]);
    assert.deepEqual(open(client("s: ‸Stack.Ref;")).implementations(), ["StackImpl.mesa:2:1 StackImpl"]);
    assert.deepEqual(
      open({ ...client(""), "Stack.mesa": stack.replace("Rep: ", "‸Rep: ") }).implementations(),
      ["StackImpl.mesa:3:3 Rep"],
    );
    assert.deepEqual(inImplementation("Push:", "‸Push:").implementations(), ["Stack.mesa:7:3 Push"]);
    assert.equal(inImplementation("Push:", "‸Push:").definition(), "Stack.mesa:7:3 Push");
    assert.equal(inImplementation("Push[", "‸Push[").definition(), "StackImpl.mesa:4:3 Push");
  });

  test("a rename covers the interface, its implementation, its clients and their USING lists", async () => {
    const fixture = client(
      "s: Stack.Ref; s.‸Push[1]",
      "DIRECTORY Stack USING [Push, Ref];\nMain: PROGRAM IMPORTS Stack",
    );
    const expected = Object.entries(fixture).map(([name, text]) => [
      name,
      text.replace("‸", "").replaceAll("Push", "Add"),
    ]);
    assert.deepEqual(await open(fixture).rename("Add"), Object.fromEntries(expected));
    await assert.rejects(open(fixture).rename("END"), /cannot be a name/);
    await assert.rejects(open(client("s: ‸Stack.Ref;")).rename("Pile"), /found by the name of its file/);
  });

  test("a change to an interface reaches its clients", () => {
    const { workspace } = open(client("n: INT = Stack.limit;"));
    assert.deepEqual(workspace.document(pathOf("Main.mesa")).diagnostics, []);
    workspace.setBuffer(pathOf("Stack.mesa"), stack.replace("limit", "most"));
    assert.equal(workspace.document(pathOf("Main.mesa")).diagnostics[0].code, "undefined-name");
  });

  test("a raw Tioga interface is read, with its comment nodes", () => {
    const item = { text: "limit: INT = 9;", children: [{ text: "As many as fit -- or so.", comment: true }] };
    const raw = tiogaFile([{ text: "Stack: DEFINITIONS = BEGIN", children: [item, "END."] }]);
    const editor = open({ ...client("n: INT = Stack.‸limit;"), "Stack.mesa": raw });
    assert.equal(editor.definition(), "Stack.mesa:2:2 limit");
    assert.match(editor.hover(), /^limit: INT = 9\nAs many as fit/);
  });

  test("typing gives the arrow only where one is meant", () => {
    const typed = (body) => open(program(body)).document.analysis.typed(program(body).indexOf("‸"))?.text;
    for (const body of ["a _‸", "a <-‸", "a: INT <-‸"]) assert.equal(typed(body), "←", body);
    for (const body of ["-- a_‸", 'a ← "_‸', "a ← '_‸", "IF a<-‸", "SELECT a FROM <-‸", "a ← a -‸"])
      assert.equal(typed(body), undefined, body);
  });

  test("no feature fails while a module is typed", () => survivesTyping(mesa, sample, 3));
});
