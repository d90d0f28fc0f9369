import assert from "node:assert/strict";
import { Recording } from "../../disk/recording";
import { machineContract } from "../support/contract";
import { blueprintOf, pathOf } from "./support";

/** A run that is driven as a debugger would drive it. */
function debug(source, typed = "") {
  const recording = Recording.start(blueprintOf(source), {});
  if (typed) recording.apply({ kind: "type", text: typed });
  const inspector = () => recording.machine.inspector;
  const frames = () =>
    inspector()
      .frames(1, 99)
      .map(({ name, place }) => `${name}:${place?.line}`);
  const listed = ({ children }) => inspector().children(children.handle, 0, 99);
  const evaluate = (expression, depth = 0) => inspector().evaluate(expression, { thread: 1, depth });
  const runTo = (trigger, backwards = false, condition = undefined) =>
    recording.run({ backwards, breakpoints: [{ id: 1, trigger: inspector().resolve(trigger), condition }] });
  return {
    recording,
    frames,
    evaluate,
    runTo,
    toLine: (line, condition) => runTo({ kind: "line", file: pathOf("Main.mesa"), line }, false, condition),
    step: (step, backwards = false) => recording.run({ step, backwards }) && frames()[0],
    value: (expression, depth) => evaluate(expression, depth).value,
    parts: (expression) => listed(evaluate(expression)).map(({ name, value }) => `${name} = ${value}`),
    scopes(depth = 0) {
      const own = inspector()
        .scopes({ thread: 1, depth })
        .filter(({ name }) => /Locals|Globals/.test(name));
      return own.map(
        (scope) =>
          `${scope.name}: ${listed(scope)
            .map(({ name, value }) => `${name} = ${value}`)
            .join(", ")}`,
      );
    },
    why(name) {
      const lines = (link, indent) => [
        `${indent}${link.role === "control" ? "? " : ""}${link.name} = ${link.value}: ${link.how} (${link.place?.line})`,
        ...(link.causes ?? []).flatMap((cause) => lines(cause, `${indent}  `)),
      ];
      return lines(recording.why(name), "");
    },
  };
}

const squares = `
  total: INT ← 0;
  Square: PROC [n: INT] RETURNS [INT] = {
    product: INT = n * n;
    RETURN[product]};
  FOR i: INT IN [1..3] DO
    total ← total + Square[i];
    ENDLOOP;
  P[total];`;

machineContract("a Mesa program", () => blueprintOf(squares), ["total"]);

suite("Mesa: debugging", () => {
  test("steps go by statements, and each has its mirror", () => {
    const run = debug(squares);
    const forwards = ["in", "in", "in", "in", "in", "out", "over", "over", "over", "over", "over"].map(
      (step) => run.step(step),
    );
    assert.equal(
      forwards.join(" "),
      "Main:1 Main:5 Main:6 Main.Square:3 Main.Square:4 Main:5 Main:6 Main:5 Main:6 Main:5 Main:8",
    );
    const backwards = ["over", "in", "in", "out"].map((step) => run.step(step, true));
    assert.equal(backwards.join(" "), "Main:5 Main.Square:4 Main.Square:3 Main:6");
    assert.equal(run.value("total"), "5");
  });

  test("breakpoints on procedures and lines, with conditions in Mesa", () => {
    const run = debug(squares);
    run.runTo({ kind: "function", name: "Square" }, false, "n > 1 AND total IN [1..4)");
    assert.deepEqual(
      [run.frames(), run.value("n"), run.value("i", 1)],
      [["Main.Square:3", "Main:6"], "2", "2"],
    );
    run.toLine(4, "product MOD 2 = 1");
    assert.deepEqual(run.scopes(), ["Locals: n = 3, product = 9", "Globals: total = 5"]);
  });

  const typed = `
    Color: TYPE = {red, green}; Point: TYPE = RECORD [x, y: INT]; limit: INT = 7;
    Shape: TYPE = RECORD [name: ROPE, SELECT kind: * FROM dot => [], box => [corner: Point, color: Color] ENDCASE];
    Vector: TYPE = RECORD [items: SEQUENCE size: NAT OF CARD];
    shape: REF Shape ← NEW[Shape ← ["a \\"b\\"", box[[1, -2], green]]]; any: REF ← shape; none: REF Point;
    list: LIST OF REF ← LIST[$x, "y", NEW[INT ← 3]]; vector: REF Vector ← NEW[Vector[2]]; letter: CHAR ← 'q;
    bits: PACKED ARRAY Color OF BOOL ← [FALSE, TRUE]; show: PROC [INT] ← P; long: ARRAY [1..500] OF INT ← ALL[11];
    vector[1] ← LAST[CARD];
    show[0];`;

  test("values are shown by their types", () => {
    const run = debug(typed);
    run.toLine(8);
    const values = ["letter", "bits", "list", "none", "show", "limit", "shape.corner", "vector"].map((name) =>
      run.value(name),
    );
    assert.deepEqual(values, [
      "'q",
      "[FALSE, TRUE]",
      'LIST[$x, "y", ↑3]',
      "NIL",
      "Main.P",
      "7",
      "[x: 1, y: -2]",
      "↑[size: 2, items: [0, 4294967295]]",
    ]);
    assert.deepEqual(run.parts("any"), [
      'name = "a \\"b\\""',
      "kind = box",
      "corner = [x: 1, y: -2]",
      "color = green",
    ]);
    assert.deepEqual(run.parts("bits"), ["[red] = FALSE", "[green] = TRUE"]);
    assert.deepEqual([run.evaluate("any").type, run.evaluate("long").children.count], ["REF Shape", 500]);
    assert.match(run.value("long"), /^\[11, 11, .{40,90}…\]$/);
  });

  test("watches are Mesa expressions, and the processor's names still work", () => {
    const run = debug(typed);
    run.toLine(8);
    const expected = {
      "shape.corner.y * limit MOD 4": "-2",
      "shape↑.color = green AND NOT bits[red]": "TRUE",
      "list.rest.rest.first↑ + long[500]": "14",
      "vector[vector.size - 1]": "4294967295",
      'list.first = $x AND list.rest.first = "y"': "TRUE",
      "IF none = NIL THEN letter + 1 ELSE 'z": "'r",
      "MAX[shape.name.Length[], Main.limit - 9]": "5",
    };
    assert.deepEqual(
      Object.fromEntries(Object.keys(expected).map((text) => [text, run.value(text)])),
      expected,
    );
    assert.match(run.value("Aux[0]"), /^1024/);
    assert.throws(() => run.value("none.x"), /none is NIL/);
    assert.throws(() => run.value("long[0]"), /the index 0 is not in \[1..501\)/);
    assert.throws(() => run.value("leter"), /there is no variable 'leter' here; did you mean 'letter'/);
  });

  test("a variable can be set", () => {
    const run = debug(typed);
    run.toLine(8);
    const set = (name, value) => run.recording.apply(run.recording.machine.inspector.assignment(name, value));
    set("shape.color", "red");
    set("bits[red]", "TRUE");
    set("any", "NIL");
    assert.deepEqual(
      ["shape.color", "bits", "any"].map((name) => run.value(name)),
      ["red", "[TRUE, TRUE]", "NIL"],
    );
    assert.throws(() => set("letter", "300"), /300 is not in CHAR/);
  });

  test("a catch phrase runs above the code that raised the signal, and sees its own procedure's variables", () => {
    const run = debug(`
      Ask: SIGNAL [n: INT] = CODE;
      Outer: PROC [seed: INT] = {
        Inner: PROC = {SIGNAL Ask[seed + 1]};
        Inner[! Ask => {
          P[n]; RESUME}]};
      Outer[4];`);
    run.toLine(5);
    assert.deepEqual(run.frames(), ["Main.Outer.catch:5", "Main.Outer.Inner:3", "Main.Outer:4", "Main:6"]);
    assert.deepEqual(run.scopes(), ["Locals: n = 5", "Locals of Main.Outer: seed = 4"]);
  });

  const deep = `
    Dive: PROC [depth: INT] RETURNS [mine: INT] = {
      mine ← depth * 3;
      IF depth < 200 THEN [] ← Dive[depth + 1];
      IF depth = 2 THEN
        mine ← mine + 1};
    P[Dive[1]];`;

  test("the variables of spilled frames can be read", () => {
    const run = debug(deep);
    run.toLine(4, "depth = 200");
    assert.deepEqual([run.value("mine", 150), run.value("depth", 199)], ["150", "1"]);
  });

  test("a data breakpoint on a local is not fooled by the deeper calls that use its register", () => {
    const run = debug(deep);
    run.toLine(3, "depth = 2");
    const change = { kind: "change", name: run.evaluate("mine").storage };
    run.runTo(change);
    assert.deepEqual([run.value("depth"), run.value("mine")], ["2", "7"]);
    assert.deepEqual(run.why("mine"), [
      "mine = 7: assigned in Main.Dive (5)",
      "  mine = 6: assigned in Main.Dive (2)",
      "    depth = 2: passed by Main.Dive (3)",
      "      depth = 1: passed by Main (6)",
    ]);
    run.runTo(change, true);
    assert.deepEqual([run.value("depth"), run.value("mine")], ["2", "6"]);
  });

  test("a fault stops at its line, and leads back to the assignment that caused it", () => {
    const run = debug(`
      table: ARRAY [0..4) OF INT;
      Fill: PROC [step: INT] = {
        index: INT ← 1;
        index ← index + step;
        P[0];
        table[index] ← 1};
      Fill[3];`);
    assert.equal(run.recording.run().reason, "fault");
    assert.deepEqual([run.frames(), run.value("index")], [["Main.Fill:6", "Main:7"], "4"]);
    run.runTo({ kind: "change", name: "index" }, true);
    assert.equal(run.step("over", true), "Main.Fill:4");
    assert.equal(run.value("index"), "1");
  });

  test("a run that is over stands at the program's END", () => {
    const run = debug("n: INT ← 1;");
    run.recording.run();
    assert.deepEqual(run.recording.machine.inspector.frames(1, 1)[0].place, {
      file: pathOf("Main.mesa"),
      line: 2,
      column: 4,
    });
  });

  test("why passes over the copies by which a large value travels", () => {
    const run = debug(`
      Big: TYPE = ARRAY [0..20) OF INT; big: Big;
      Made: PROC RETURNS [made: Big] = {made[3] ← 7};
      big ← Made[];`);
    run.recording.run();
    assert.deepEqual(run.why("big[3]"), [
      "big[3] = 7: assigned in Main (3)",
      "  made[3] = 7: assigned in Main.Made (2)",
    ]);
  });

  test("why goes by source lines, through calls, fields and elements", () => {
    const run = debug(`
      Cell: TYPE = RECORD [a, b: INT]; cells: ARRAY [0..3) OF Cell; r: REF Cell ← NEW[Cell]; answer, k: INT;
      Scaled: PROC [n, factor: INT] RETURNS [INT] = {RETURN[n * factor + 1]};
      k ← 2;
      r.b ← 7;
      cells[k].a ← r.b - k;
      answer ← Scaled[cells[2].a, 4] + 100;`);
    run.recording.run();
    assert.deepEqual(run.why("answer"), [
      "answer = 121: assigned in Main (6)",
      "  Scaled[…] = 21: returned by Main.Scaled (2)",
      "    n = 5: passed by Main (6)",
      "      cells[2].a = 5: assigned in Main (5)",
      "        r.b = 7: assigned in Main (4)",
      "          ? r = ↑[a: 0, b: 0]: assigned in Main (1)",
      "        ? r = ↑[a: 0, b: 0]: assigned in Main (1)",
      "        k = 2: assigned in Main (3)",
      "    factor = 4: passed by Main (6)",
    ]);
  });
});
