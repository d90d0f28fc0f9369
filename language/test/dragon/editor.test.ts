import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { libraryFiles } from "../../dragon/library";
import { dragon } from "../../dragon/language";
import { edit, survivesTyping } from "../support/editor";
import { checkScopes } from "../support/grammar";
import { projectRoot } from "../support/outside";
import { survivesMutation } from "./mutation";

const program = `size = 4 * 8 -- how many
-- Adds one,
-- and returns.
.proc Next
n = LOCAL 0
again:  RADD n, n, CONSTANT 1
        RET 0
.endproc
.macro Twice first, second
again:  CALL first
        JEQ second, again
.endmacro
start:  LC size
        Twice Next, 7
        J Next.again
`;
const at = (marked) => edit(dragon, program.replace(marked.replace("‸", ""), marked));
const example = (name) => readFileSync(join(projectRoot, "examples", name, `${name}.dragon`), "utf8");

suite("editing Dragon assembly", () => {
  test("outline and folds", () => {
    const { outline, folds, diagnostics } = edit(dragon, program);
    assert.deepEqual(diagnostics(), []);
    assert.deepEqual(outline(), [
      "constant size",
      "function Next",
      "  variable n",
      "  label again",
      "macro Twice",
      "  label again",
      "label start",
    ]);
    assert.deepEqual(folds(), ["2-3", "4-8", "6-7", "9-12", "10-11", "13-15"]);
  });

  test("definitions follow scopes, and lead into the library", () => {
    assert.equal(at("Next.ag‸ain").definition(), "main.dragon:6:1 again");
    assert.equal(at("Ne‸xt.again").definition(), "main.dragon:4:7 Next");
    assert.equal(at("second, ag‸ain").definition(), "main.dragon:10:1 again");
    assert.equal(at("CALL fi‸rst").definition(), "main.dragon:9:14 first");
    assert.equal(at("Tw‸ice Next").definition(), "main.dragon:9:8 Twice");
    assert.match(
      edit(dragon, '.include "arithmetic"\nCALL Div‸ide').definition(),
      /arithmetic.dragon:\d+:7 Divide/,
    );
  });

  test("an included file knows the names of the one that includes it, and a rename crosses between them", async () => {
    const files = {
      "main.dragon": 'size = 3\n.include "part.dragon"\nLIB size',
      "part.dragon": "LIB (si‸ze)\nLIB sise",
    };
    const { diagnostics, rename } = edit(dragon, files);
    assert.deepEqual(diagnostics(), [
      "part.dragon:2:5 sise: error undefined-name: 'sise' is never defined; did you mean 'size'?",
    ]);
    assert.deepEqual(await rename("count"), {
      "main.dragon": 'count = 3\n.include "part.dragon"\nLIB count',
      "part.dragon": "LIB (count)\nLIB sise",
    });
    await assert.rejects(rename("two words"), /cannot be a name/);
    assert.deepEqual(edit(dragon, { ...files, "part.dragon": "" }).links(), ['"part.dragon" -> part.dragon']);
  });

  test("references to a label leave out its namesakes", async () => {
    assert.deepEqual(await at("Next.ag‸ain").references(), [
      "main.dragon:15:16 again",
      "main.dragon:6:1 again",
    ]);
  });

  test("hovers tell what a thing is, and what it came to", () => {
    assert.equal(at("LC si‸ze").hover(), "size = 4 * 8\nhow many\n32 = 0x20 = 40B");
    assert.equal(
      at("Twice Ne‸xt").hover(),
      ".proc Next\nAdds one, and returns.\nByte address 0x102000, word address 0x40800",
    );
    assert.equal(
      at("R‸ET").hover(),
      "RET offset\nReturn: S ← L + α; return. Opcode 216B, format LB, 2 bytes.\n0x102003: 8E 00  RET 0",
    );
    assert.match(at("Tw‸ice Next").hover(), /^\.macro Twice first, second\n0x102007: D1 FF F9 {2}LFC Next\n/);
    assert.match(edit(dragon, "RADD Pu‸sh, Top, Top").hover(), /S goes up by 1/);
  });

  test("completion offers what can stand there", () => {
    const offers = (marked, wanted, unwanted) => {
      const names = at(marked).completions();
      assert.deepEqual(
        [...wanted, ...unwanted].filter((name) => names.includes(name)),
        wanted,
      );
    };
    offers("start:  L‸C", ["LC", "LRn", "RJEBJ", "Twice", ".word"], ["size"]);
    offers("RADD n, ‸n", ["n", "again", "size", "PopTop", "LOCAL"], ["LC", "first"]);
    offers("LC ‸size", ["size", "Next"], ["n"]);
    offers("J Next.‸again", ["n", "again"], ["size"]);
    offers("how ‸many", [], ["size", "LC"]);
    assert.deepEqual(edit(dragon, { "main.dragon": '.include "‸', "b.dragon": "" }).completions(), [
      ...libraryFiles.keys(),
      "b.dragon",
    ]);
  });

  test("signatures and hints name the operands", () => {
    assert.equal(edit(dragon, "top: radd Top, ‸").signature(), "RADD c, a, b @ a");
    assert.equal(at("Twice Next, ‸7").signature(), "Twice first, second @ second");
    assert.equal(edit(dragon, "SHR 0, 8, 24").hinted(), "SHR «insert:»0, «mask:»8, «shift:»24");
  });

  test("quick fixes leave a program with no mistake", () => {
    for (const [text, title] of [
      ["size = 1\nLIB sise", "Change to 'size'"],
      ["-- Title\n\nLIB count", "Define 'count'"],
      ["start: CALL Multiply", 'Include "arithmetic"'],
      ['start: Print "a"', 'Include "console"'],
      ["again\nJ1", "Make 'again' a label"],
      ["RJLB Top, Under, far\n.space 300\nfar:", "Change to 'JLT'"],
      ["LIB 300", "Change to 'LC'"],
      ["J1\ntable:\n.word 1", "Align it to a word"],
    ]) {
      assert.deepEqual(edit(dragon, edit(dragon, text).fixed(title)).diagnostics(), []);
    }
  });

  test("the formatter lines things up, and keeps comments and lines that it cannot read", () => {
    const untidy =
      "\n  a=-( 1+2 )*3--why\nloop :RADD  Top ,Top,CONSTANT - 1\n\n\n -- inner\n\t.proc P\nLIB - -1\nLIB ' \n@ what\n.endproc";
    const tidy =
      `${"a = -(1 + 2) * 3".padEnd(40)}--why\nloop:   RADD Top, Top, CONSTANT -1\n\n        -- inner\n` +
      `.proc P\nLIB - -1\n        LIB ' \n@ what\n.endproc\n`;
    assert.equal(edit(dragon, untidy).formatted(), tidy);
    for (const text of [tidy, ...["kernel", "crc32", "sieve"].map(example)])
      assert.equal(edit(dragon, text).formatted(), text);
  });

  test("nothing throws in half-typed text", () => {
    survivesTyping(dragon, `${program}.include "names"\n.ascii "a\\n", 'b'`, 2);
  });

  test("nor in damaged text", () => survivesMutation(60));

  test("highlighting", async () => {
    await checkScopes("dragon", `${program}x: .word 17B, 0FFH, "--" -- note\n ROR Push, Top, Top`, {
      "-- how many": "comment",
      size: "variable.other.constant",
      ".proc": "storage.type",
      Next: "entity.name.function",
      again: "entity.name.label",
      RADD: "keyword.other.mnemonic",
      RET: "keyword.control.flow",
      LOCAL: "storage.type.register",
      first: "variable.parameter",
      ".word": "keyword.control.directive",
      "17B": "constant.numeric",
      "0FFH": "constant.numeric",
      "--": "string",
      Push: "variable.language",
    });
  });
});
