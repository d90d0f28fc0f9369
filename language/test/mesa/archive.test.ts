import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { mesa, mesaConfiguration } from "../../mesa/language";
import { scan } from "../../mesa/syntax/scan";
import { decode } from "../../source/decode";
import { SourceFile } from "../../source/source-file";
import { checkPaths } from "../../editor/check";
import { cedarRelease, sharedFile } from "../support/outside";
import { open } from "./support";

const repair = "Repair this damaged copy";
const errorsIn = ({ document }) => document.diagnostics.filter(({ severity }) => severity === "error");

suite("Mesa from the archive", () => {
  test("each web copy has at most one note, and errors only where its author made mistakes", function () {
    const folder = sharedFile(this, "reference/");
    const mistakes = {
      "QECellStructure.mesa": 1,
      "QESamplePointStructure.mesa": 1,
      "ScenePrivate.mesa": 10,
      "spBomb.mesa": 1,
    };
    for (const name of readdirSync(folder).filter((name) => name !== "INDEX.tsv")) {
      const editor = open(decode(readFileSync(join(folder, name))));
      assert.equal(errorsIn(editor).length, mistakes[name] ?? 0, name);
      assert.ok(editor.codes().length - errorsIn(editor).length <= 1, name);
      if (name.endsWith(".mesa")) assert.ok(editor.outline().length > 4, name);
      if (editor.fixes().includes(repair) && !mistakes[name])
        assert.ok(!open(editor.fixed(repair)).codes().includes("syntax"), name);
    }
  });

  test("the copy on one line is repaired to the tokens of its intact twin", function () {
    const [damaged, intact] = ["RPCLupine-oneline", "RPCLupine"].map((name) =>
      decode(readFileSync(sharedFile(this, `reference/${name}.mesa`))),
    );
    const tokens = (text) => scan(new SourceFile("", text)).map((token) => token.text);
    assert.deepEqual(tokens(open(damaged).fixed(repair)), tokens(intact));
  });

  test("a real configuration has no fault", function () {
    assert.deepEqual(checkPaths([mesaConfiguration], [sharedFile(this, "corpus/config")]), {
      files: 1,
      diagnostics: [],
    });
  });

  test("the two mistakes in the release's fit package are found", function () {
    const paths = ["AnalyzeImpl", "FitStateUndo"].map((name) =>
      join(cedarRelease(this), `cedar/release/fit/${name}.mesa`),
    );
    const mistakes = checkPaths([mesa], paths).diagnostics.filter(({ code }) => code === "syntax");
    assert.deepEqual(
      mistakes.map(({ line, message }) => `${line}: ${message}`),
      ["27: expected ']' before ';'", "14: expected ';' before 'RestoreData'"],
    );
  });
});
