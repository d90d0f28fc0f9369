import assert from "node:assert/strict";
import { Recording } from "../../disk/recording";
import { blueprintOf } from "./support";

const stock = `Stock: CEDAR DEFINITIONS = BEGIN
Kind: TYPE = {food, tool, toy};
Shelf: TYPE = [1..40];
limit: INT = 12;
END.`;

const main = `DIRECTORY Rope, Stock;
Main: CEDAR PROGRAM = BEGIN
Size: TYPE = {small, tool, large};
Pair: TYPE = RECORD [a, b: INT];
kind: Stock.Kind ← tool;
pair: Pair ← [1, 2];
name: Rope.ROPE ← "seven";
long, ring, none: LIST OF INT ← NIL;
FOR i: INT DECREASING IN [0..2500) DO long ← CONS[i, long] ENDLOOP;
ring ← LIST[1, 2];
ring.rest.rest ← ring;
END.`;

suite("Mesa watches", () => {
  let inspector;
  const value = (expression) => inspector.evaluate(expression).value;

  suiteSetup(() => {
    const recording = Recording.start(blueprintOf({ "Main.mesa": main, "Stock.mesa": stock }));
    recording.run();
    inspector = recording.machine.inspector;
  });

  test("name the ends of types, the values of enumerations and the constants of interfaces", () => {
    const expected = {
      "LAST[INT]": "2147483647",
      "FIRST[INT16]": "-32768",
      "CARD.LAST": "4294967295",
      "LAST[BOOL]": "TRUE",
      "ORD[LAST[CHAR]]": "255",
      "LAST[Stock.Shelf]": "40",
      "Stock.Kind.LAST": "toy",
      "Stock.Kind.tool": "tool",
      "kind = Stock.Kind.tool": "TRUE",
      "ORD[Size.large]": "2",
      "Stock.limit + 1": "13",
      "SIZE[Pair]": "2",
    };
    assert.deepEqual(Object.fromEntries(Object.keys(expected).map((text) => [text, value(text)])), expected);
    assert.throws(() => value("Stock.Kind.large"), /Stock.Kind has no value 'large'/);
    assert.throws(() => value("LAST[Nothing]"), /'Nothing' is not the name of a type/);
  });

  test("show every item of a list, under an expression that gives it again", () => {
    const { handle, count } = inspector.evaluate("long").children;
    assert.equal(count, 2500);
    for (const index of [0, 3, 1000, 2499]) {
      const [item] = inspector.children(handle, index, 1);
      assert.deepEqual(
        [item.name, item.value, value(item.expression)],
        [`[${index}]`, `${index}`, `${index}`],
      );
    }
    assert.throws(() => value("long[2500]"), /long has no item 2500/);
  });

  test("mark a list that leads back into itself", () => {
    const names = inspector
      .children(inspector.evaluate("ring").children.handle, 0, 9)
      .map(({ name }) => name);
    assert.deepEqual([value("ring"), names], ["LIST[1, 2, …]", ["[0]", "[1]", "(and round again)"]]);
    assert.throws(() => value("LENGTH[ring]"), /ring has no end/);
  });

  test("give a LENGTH to what has one, and to nothing else", () => {
    assert.deepEqual(["LENGTH[long]", "LENGTH[none]", "LENGTH[name]"].map(value), ["2500", "0", "5"]);
    for (const text of ["LENGTH[pair]", "LENGTH[kind]"]) assert.throws(() => value(text), /has no LENGTH/);
  });

  test("refuse a value that a register or word cannot hold", () => {
    const tooLarge = {
      S: "200",
      Carry: "2",
      L: "-1",
      "Aux[8]": "0x100000000",
      "Mem[0x2000]": "0x10000 * 0x10000 + 1",
    };
    for (const [name, text] of Object.entries(tooLarge))
      assert.throws(() => inspector.assignment(name, text), /does not fit in .*, which holds/, name);
    const words = ["0xFFFFFFFF", "-2147483648", "-1 (0xFFFFFFFF)"].map(
      (text) => inspector.assignment("Aux[8]", text).value,
    );
    assert.deepEqual(words, [-1, -(2 ** 31), -1]);
  });
});

suite("why, of a statement that makes calls", () => {
  const causesOf = (source, name) => {
    const recording = Recording.start(blueprintOf(source));
    recording.run();
    return recording.why(name).causes.map(({ name, value }) => `${name} = ${value}`);
  };

  test("names every call, and a variable each time that it has another value", () => {
    const source = `a, c: INT ← 5;
      Twice: PROC [k: INT] RETURNS [INT] = {a ← a + 1; RETURN[k + k]};
      c ← a + Twice[3] + Twice[3] + Twice[4] + a;`;
    assert.deepEqual(causesOf(source, "c"), [
      "a = 5",
      "Twice[…] = 6",
      "Twice[…] = 6",
      "Twice[…] = 8",
      "a = 8",
    ]);
  });

  test("shows a result by its type", () => {
    const source = `Name: PROC RETURNS [ROPE] = {RETURN["saw"]}; Letter: PROC RETURNS [CHAR] = {RETURN['q]};
      name: ROPE; letter: CHAR; name ← Name[]; letter ← Letter[];`;
    assert.deepEqual(
      [causesOf(source, "name"), causesOf(source, "letter")],
      [['Name[…] = "saw"'], ["Letter[…] = 'q"]],
    );
  });
});
