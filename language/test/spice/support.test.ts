import assert from "node:assert/strict";
import { spice } from "../../circuit/editor/spice/language";
import { edit, survivesTyping } from "../support/editor";
import { checkScopes } from "../support/grammar";

const cells = `* cells

* Inverts its input.
.subckt inv a y vdd w=4u
Mp y a vdd vdd pfet w={2*w} l=2u
Mn y a 0 0 nfet w=w l=2u
.ends
`;
const bench = "* bench\n.include cells.sp\nX1 in mid vdd inv w=6u\nX2 mid out vdd INV\n";
const open = (from, to, name = "bench.sp") => {
  const files = { "bench.sp": bench, "cells.sp": cells };
  return edit(spice, { ...files, [name]: files[name].replace(from, to) });
};

suite("editing SPICE", () => {
  test("a sound design has nothing to report, and a slip has a fix", () => {
    assert.deepEqual(open("", "").diagnostics(), []);
    assert.equal(open("INV", "i‸mv").fixed("Change to 'inv'"), bench.replace("INV", "inv"));
  });

  test("each cell of a library is checked on its own", () => {
    assert.deepEqual(edit(spice, cells + cells.replace("inv", "bad").replace("Mn y a", "Mn y b")).codes(), [
      "floating-gate",
    ]);
  });

  test("definition, references and rename cross files and ignore case", async () => {
    assert.equal(open("INV", "I‸NV").definition(), "cells.sp:4:9 inv");
    assert.deepEqual(await open("inv w", "inv ‸w").references(), [
      "bench.sp:3:19 w",
      "cells.sp:4:21 w",
      "cells.sp:5:26 w",
      "cells.sp:6:19 w",
    ]);
    const renamed = await open("INV", "I‸NV").rename("not");
    assert.deepEqual(renamed, {
      "bench.sp": bench.replace(/inv/gi, "not"),
      "cells.sp": cells.replace("inv a", "not a"),
    });
    assert.deepEqual(await open("in mid", "in m‸id").rename("x"), {
      "bench.sp": bench.replaceAll("mid", "x"),
    });
    assert.deepEqual(open("", "").links(), ["cells.sp -> cells.sp"]);
  });

  test("hovers", () => {
    assert.equal(open("INV", "I‸NV").hover(), ".subckt inv a y vdd w=4u\nInverts its input.\n2 transistors.");
    assert.match(open("inv w", "inv ‸w").hover(), /Its value in the first instance is 0.000006\./);
    assert.match(open("in mid", "in m‸id").hover(), /28.08 fF; .*\nPulled up by X1\/Mp when in is low\./);
  });

  test("completion, signatures and hints", () => {
    assert.deepEqual(open("X2 mid out vdd INV", "X2 ‸").completions(), ["in", "mid", "vdd", "inv"]);
    assert.deepEqual(open("w=w", "w=‸", "cells.sp").completions(), ["w"]);
    assert.deepEqual(open("cells.sp", "‸").completions(), ["cells.sp"]);
    assert.equal(open("X2 mid out", "X2 mid ‸out").signature(), "X a y vdd INV @ y");
    assert.equal(
      open("Mn y a 0 0 nfet w=w l=2u", "Mn y ‸", "cells.sp").signature(),
      "M drain gate source bulk model @ gate",
    );
    assert.match(open("", "").hinted(), /X1 «a:»in «y:»mid vdd inv/);
  });

  test("outline and folds", () => {
    const editor = edit(spice, `${cells}.param k=1\nX1 a b c inv`);
    assert.deepEqual(editor.outline(), ["class inv", "parameter k", "object X1"]);
    assert.deepEqual(editor.folds(), ["4-7"]);
  });

  test("half-typed text", () =>
    survivesTyping(spice, `${cells}V1 a 0 PULSE(0 5 1n)\nX1 a b c inv\n+ w='1u'\n.ic v(a)=1\n.tran 1n 2n`));

  test("highlighting", () =>
    checkScopes("spice", `${cells}X1 a_1# b c inv ; note`, {
      "* cells": "comment",
      ".subckt": "storage.type",
      inv: "entity.name.type",
      Mp: "entity.name.function",
      w: "variable.parameter",
      "2u": "constant.numeric",
      "a_1#": "variable.other",
      "; note": "comment",
    }));
});
