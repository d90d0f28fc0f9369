import assert from "node:assert/strict";
import { thyme } from "../../circuit/editor/thyme/language";
import { edit, survivesTyping } from "../support/editor";
import { checkScopes } from "../support/grammar";
import { twoInverters } from "./support";

const gates = `-- Inverts its input.
Inv: circuit[in, out | W ← 4] = {
  n: ETran[in, out, Gnd | W ← W];
  p: CTran[in, out, Vdd | W ← 2*W];
};
`;
const main = `! gates
Vdd: node;
circuit = {
  a, q{0:2}: node;
  first: Inv[a, q0 | W ← 8];
  rest{1:2}: Inv[q{0:1}, q{1:2}];
};
`;
const open = (from, to, name = "main.thy") => {
  const files = { "main.thy": main, "gates.thy": gates };
  return edit(thyme, { ...files, [name]: files[name].replace(from, to) });
};
/** With a half-typed statement as the root's last. */
const typing = (text) => open("q{1:2}];\n", `q{1:2}];\n  ${text}\n`);

suite("editing Thyme", () => {
  test("a sound design, and its library alone, have nothing to report", () => {
    assert.deepEqual(open("", "").diagnostics(), []);
    assert.deepEqual(edit(thyme, gates).diagnostics(), []);
  });

  test("an included file may use the names of its includer", () => {
    const files = {
      "part.thy": "Load: circuit[a] = { c: capacitor[a, ‸shared] = 1pF }",
      "top.thy": "shared: node;\n! part",
    };
    assert.deepEqual(edit(thyme, files).diagnostics(), []);
    assert.equal(edit(thyme, files).definition(), "top.thy:1:1 shared");
  });

  test("a dump is judged only once a design includes it", () => {
    const dump = { "top.dump.thy": "ic[q _ 5V]" };
    assert.deepEqual(edit(thyme, dump).codes(), []);
    assert.deepEqual(edit(thyme, { "top.thy": "p: node;\n! top.dump.thy", ...dump }).codes(), [
      "unknown-node",
    ]);
  });

  test("quick fixes", () => {
    assert.equal(open("Inv[a,", "I‸nw[a,").fixed("Change to 'Inv'"), main);
    assert.match(
      open("Inv[a,", "Inv[‸clock,").fixed("Declare the node 'clock'"),
      /\n {2}clock: node;\n {2}first/,
    );
    assert.equal(open("q{0:2}: node;", "q{0:2}: no‸de").fixed("Insert ';'"), main);
  });

  test("definition, references and rename cross files", async () => {
    assert.equal(open("Inv[a", "I‸nv[a").definition(), "gates.thy:2:1 Inv");
    assert.equal(open("! gates", "! ga‸tes").definition(), "gates.thy:1:1");
    assert.deepEqual(await open("W ← 8", "‸W ← 8").references(), [
      "gates.thy:2:24 W",
      "gates.thy:3:31 W",
      "gates.thy:4:33 W",
      "main.thy:5:22 W",
    ]);
    const renamed = await open("Inv:", "‸Inv:", "gates.thy").rename("not-1");
    assert.deepEqual(renamed, {
      "main.thy": main.replaceAll("Inv", "$not-1$"),
      "gates.thy": gates.replace("Inv:", () => "$not-1$:"),
    });
  });

  test("a bus is renamed as a whole", async () => {
    assert.deepEqual(await open("q0", "‸q0").rename("out"), { "main.thy": main.replaceAll("q", "out") });
    assert.equal(open("q0", "q0‸").definition(), "main.thy:4:6 q");
    await assert.rejects(
      edit(thyme, "‸a0, a1: node; t{0:1}: DC[a{0:1}]").rename("b"),
      /'a\{0:1\}' stands for it/,
    );
  });

  test("a supply cannot be renamed, but a terminal of its name can", async () => {
    await assert.rejects(edit(thyme, "‸Vdd: node; circuit = {}").rename("power"), /known by its name/);
    const renamed = await edit(thyme, "A: circuit[‸Vdd] = {}").rename("power");
    assert.deepEqual(Object.values(renamed), ["A: circuit[power] = {}"]);
  });

  test("hovers", () => {
    assert.equal(
      open("Inv[a", "I‸nv[a").hover(),
      "Inv: circuit[in, out | W ← 4]\nInverts its input.\n2 transistors.",
    );
    assert.equal(open("W ← 8", "‸W ← 8").hover(), "W ← 4\nIts values in the instances include 8, 4.");
    assert.match(open("rest", "r‸est").hover(), /2 instances, with 4 transistors in all/);
    assert.equal(open("circuit", "cir‸cuit").hover(), "The root circuit: 6 transistors.");
    assert.match(open("ETran", "ET‸ran", "gates.thy").hover(), /n-channel enhancement/);
    assert.deepEqual(open("q0", "‸q0").hover().split("\n").slice(1), [
      "28.08 fF; the gate of 2 transistors.",
      "Pulled up by first/p when a is low.",
      "Pulled down by first/n when a is high.",
    ]);
  });

  test("completion offers what can stand at the cursor", () => {
    const offers = (text) => typing(text).completions();
    assert.deepEqual(
      ["Inv", "ETran", "node", "a"].map((name) => offers("x: ‸").includes(name)),
      [true, true, true, false],
    );
    assert.deepEqual(offers("x: Inv[a, ‸"), ["a", "q{0:2}", "q0", "q1", "q2", "Vdd", "Gnd"]);
    assert.deepEqual(offers("x: ETran[a, a, a | W ← 1, ‸]"), ["L", "sdExtend", "dWFact"]);
    assert.deepEqual(offers("x: Inv[a, a | W ← 2*‸").slice(0, 3), ["Lambda", "Temp", "max"]);
    assert.deepEqual(offers("x: Inv[a, a; behaviour: ‸]"), ["Ram", "Rom", "Register"]);
    assert.deepEqual(offers("-- x: ‸"), []);
    assert.deepEqual(open(/$/, "print[first/‸").completions(), ["in", "out", "n", "p"]);
    assert.deepEqual(open("! gates", "! ‸").completions(), ["gates.thy"]);
  });

  test("signature help", () => {
    assert.equal(typing("x: Inv[a, ‸").signature(), "Inv[in, out | W ← 4] @ out");
    assert.match(typing("x: ETran[a, a, a | W ← max[1, 2] + ‸").signature(), /@ W ← 4$/);
    assert.equal(typing("x: capacitor[‸").signature(), "capacitor[positive, negative] @ positive");
    assert.equal(typing("x: Inv[a, a];‸").signature(), undefined);
  });

  test("inlay hints name the terminals", () => {
    assert.match(open("", "").hinted(), /Inv\[«in:»a, «out:»q0 \|.*\n.*Inv\[«in:»q\{0:1\}, «out:»q\{1:2\}\]/);
    const text = "C: circuit[d{1:0}, e, f, g] = {}; a{1:0}, b{0:1}, g: node; c: C[a{1:0}, b{0:1}, g]";
    assert.match(edit(thyme, text).hinted(), /C\[«d\{1:0\}:»a\{1:0\}, «e…f:»b\{0:1\}, g\]/);
  });

  test("outline and folds", () => {
    assert.deepEqual(open("", "").outline(), [
      "variable Vdd",
      "class circuit",
      "  variable a",
      "  variable q{0:2}",
      "  object first",
      "  object rest{1:2}",
    ]);
    assert.deepEqual(edit(thyme, `-- one\n${gates}`).folds(), ["1-2", "3-6"]);
  });

  test("an underscore after a space becomes the arrow", () => {
    const typed = (text) => edit(thyme, text).document.analysis.typed(text.length)?.text;
    assert.deepEqual(["x: C[| W _", "carry_", "-- a _"].map(typed), ["←", undefined, undefined]);
  });

  test("a design of a million transistors is sampled, and its faults are still found", () => {
    const text = `Vdd: node;
      Cell: circuit[w, b] = { lost: node; t: ETran[lost, w, b] };
      Row: circuit[w, b{0:99}] = { c{0:99}: Cell[w, b{0:99}] };
      Bank: circuit[w{0:99}, b{0:99}] = { r{0:99}: Row[w{0:99}, b{0:99}] };
      circuit = { w{0:99}, ‸b{0:99}: node; k{0:99}: Bank[w{0:99}, b{0:99}] };
      print[k99/r99/c99/lost]`;
    assert.deepEqual(edit(thyme, text).codes(), ["floating-gate"]);
    assert.match(edit(thyme, text).hover(), /instances that repeat others are not counted/);
  });

  test("half-typed text", () => survivesTyping(thyme, twoInverters + main, 2));

  test("highlighting", () =>
    checkScopes("thyme", `${twoInverters}current, $a--b$, d{7:0}: node -- closed -- ; << long\nnote >>`, {
      "-- two inverters in a row": "comment",
      circuit: "storage.type",
      Lambda: "variable.parameter",
      SignalGenerators: "string",
      Inv: "entity.name.type",
      asserts: "keyword",
      ETran: "support.class",
      "0.2pF": "constant.numeric",
      run: "keyword",
      current: "variable",
      "$a--b$": "variable",
      "{7:0}": "constant.numeric",
      "-- closed --": "comment",
      note: "comment",
    }));
});
