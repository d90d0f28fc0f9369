import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { configurationWords, reservedWords } from "../../mesa/syntax/tokens";
import { checkScopes, tokensOf } from "../support/grammar";
import { projectRoot } from "../support/outside";
import { open, program } from "./support";

/** Each snippet as it is when its placeholders are left alone. */
function snippetsOf(language) {
  const snippets = JSON.parse(readFileSync(join(projectRoot, `grammars/${language}.snippets.json`), "utf8"));
  return Object.values(snippets).map(({ body }) =>
    body
      .join("\n")
      .replaceAll("$TM_FILENAME_BASE", "Main")
      .replace(/\$\{\d:([^}]*)\}|\$0/g, "$1"),
  );
}

suite("Mesa highlighting and snippets", () => {
  test("every reserved word is coloured", async () => {
    for (const [language, words] of [
      ["mesa", reservedWords],
      ["mesa-config", configurationWords],
    ]) {
      const tokens = await tokensOf(language, words.join(" "));
      assert.deepEqual(
        tokens.filter(({ scopes }) => scopes.length === 0),
        [],
      );
    }
  });

  test("comments end where the scanner ends them", async () => {
    await checkScopes("mesa", "--one-- a << x << y >> z >> b\nEND. notes", {
      "--one--": "comment",
      a: "",
      z: "comment",
      b: "",
      notes: "comment",
    });
  });

  test("a character has no closing quote, and an interval is not a real", async () => {
    const scopes = {
      "'\"": "constant.character",
      a: "",
      0: "constant.numeric",
      "17B": "constant.numeric",
      $red: "constant",
    };
    await checkScopes("mesa", `'" a "x""y" END1 0..17B $red`, { ...scopes, y: "string", END1: "" });
  });

  test("a declaration colours its name", async () => {
    await checkScopes("mesa", "M: CEDAR PROGRAM = { T: TYPE = INT; P: PUBLIC PROC", {
      M: "entity.name.namespace",
      T: "entity.name.type",
      INT: "support.type",
      P: "entity.name.function",
    });
    await checkScopes("mesa-config", "Top: CONFIG -- all", {
      Top: "entity.name.namespace",
      "-- all": "comment",
    });
    await checkScopes("tioga", "Title\n\t-- aside", { Title: "", "-- aside": "comment" });
  });

  test("every snippet parses", () => {
    for (const text of snippetsOf("mesa"))
      assert.ok(
        !open(text.endsWith("END.") ? text : program(text))
          .codes()
          .includes("syntax"),
        text,
      );
    for (const text of snippetsOf("mesa-config"))
      assert.deepEqual(open({ "Main.config": text }).diagnostics(), []);
  });
});
