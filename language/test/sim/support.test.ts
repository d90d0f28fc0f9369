import assert from "node:assert/strict";
import { sim } from "../../circuit/editor/sim/language";
import { edit, survivesTyping } from "../support/editor";
import { checkScopes } from "../support/grammar";

const text = "| units: 100\np in Vdd out 2 8\nn IN out Gnd 2 4\nC out Gnd 50\n= out y\n";
const open = (from, to) => edit(sim, text.replace(from, to));

suite("editing .sim", () => {
  test("diagnostics", () => {
    assert.deepEqual(open("IN", "in").diagnostics(), []);
    assert.deepEqual(open("", "").codes(), ["case-clash"]);
    assert.deepEqual(open("IN out Gnd 2 4", "in out Gnd 2 four").codes(), ["bad-value"]);
  });

  test("a node is defined where it is first named, in any case and any file", async () => {
    assert.equal(open("IN", "I‸N").definition(), "main.sim:2:3 in");
    assert.deepEqual(await open("IN", "I‸N").rename("a"), { "main.sim": text.replace(/ in /gi, " a ") });
    await assert.rejects(open("Vdd", "V‸dd").rename("power"), /a supply is known by its name/);
    const editor = edit(sim, { "a.sim": "@ b.sim\nC ‸y 1", "b.sim": text });
    assert.deepEqual(editor.links(), ["b.sim -> b.sim"]);
    assert.match(editor.hover(), /^y\n51 fF/);
  });

  test("a hover tells what drives a node", () => {
    assert.equal(
      open("C out", "C o‸ut").hover(),
      "out\n50 fF.\nPulled up by line 2 when in is low.\nPulled down by line 3 when in is high.",
    );
    assert.match(open("p in", "‸p in").hover(), /p-channel transistor/);
  });

  test("completion, signatures, hints and outline", () => {
    assert.deepEqual(open(/$/, "n ‸").completions().sort(), ["Gnd", "Vdd", "in", "out", "y"]);
    assert.deepEqual(open(/$/, "n a b c ‸").completions(), []);
    assert.equal(open(/$/, "n a b c ‸").signature(), "n gate source drain length width x y @ length");
    assert.match(open("", "").hinted(), /p «gate:»in «source:»Vdd «drain:»out «length:»2 «width:»8/);
    assert.deepEqual(
      open("", "").outline(),
      ["in", "Vdd", "out", "Gnd", "y"].map((name) => `variable ${name}`),
    );
  });

  test("half-typed text", () => survivesTyping(sim, `${text}@ other\nn a b c 2 2 g=S_x`));

  test("highlighting", () =>
    checkScopes("sim", `${text}n #a 2x_y c 2 2 g=S_x`, {
      "| units: 100": "comment",
      p: "storage.type",
      Vdd: "support.constant",
      "50": "constant.numeric",
      "2x_y": "variable.other",
      "g=": "entity.other.attribute-name",
    }));
});
