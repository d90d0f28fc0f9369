// The manifest repeats what the code knows, since VS Code reads it before any code runs. These keep the two alike.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { kinds } from "../../daemon/machines/kinds";
import { languages } from "../../language/languages";
import { projectRoot } from "../../language/test/support/outside";
import { activationEvents, contributes } from "../../package.json";

const [{ languages: debugged, configurationAttributes }] = contributes.debuggers;
const endingsOf = (id) => contributes.languages.find((language) => language.id === id)?.extensions;
const read = (path) => readFileSync(join(projectRoot, path), "utf8");

suite("the extension's manifest", () => {
  test("has each language, with its endings", () => {
    for (const { id, endings } of languages) {
      assert.deepEqual(endingsOf(id)?.toSorted(), endings.toSorted(), id);
      // Most Verilog is not meant for us.
      assert.equal(activationEvents.includes(`onLanguage:${id}`), id !== "verilog", id);
    }
  });

  test("keeps Enter for ending a line, in each language but Verilog, which other extensions share", () => {
    const [selector] = Object.entries(contributes.configurationDefaults).find(
      ([, settings]) => settings["editor.acceptSuggestionOnEnter"] === "off",
    );
    assert.deepEqual(
      contributes.languages.map(({ id }) => id).filter((id) => !selector.includes(`[${id}]`)),
      ["verilog"],
    );
  });

  test("names only files that exist", () => {
    const paths = JSON.stringify(contributes).match(/(?<=")(\.\/)?(grammars|extension)\/[^"]+/g);
    assert.deepEqual(
      paths.filter((path) => !existsSync(join(projectRoot, path))),
      [],
    );
  });

  test("gives each grammar its own scope", () => {
    for (const { path, scopeName } of contributes.grammars)
      assert.equal(JSON.parse(read(path)).scopeName, scopeName);
  });

  test("debugs every file that runs", () => {
    const endings = kinds.flatMap((kind) => [...kind.programEndings, ...kind.stimulusEndings]);
    assert.deepEqual(
      // `transdefs.js` is JavaScript to the editor, and runs from a launch configuration.
      endings.filter((ending) => ending.startsWith(".") && !debugged.flatMap(endingsOf).includes(ending)),
      [],
    );
    assert.deepEqual(
      contributes.breakpoints.map(({ language }) => language),
      debugged,
    );
  });

  test("lets a launch give each setting of each machine", () => {
    for (const { name, type } of kinds.flatMap(({ settings }) => settings)) {
      const expected = type === "list" ? ["array", "string"] : type;
      assert.deepEqual(configurationAttributes.launch.properties[name]?.type, expected, name);
    }
  });

  test("has no setting that the manual leaves out", () => {
    const names = Object.keys(contributes.configuration.properties);
    const manual = readdirSync(join(projectRoot, "docs"))
      .filter((name) => name.endsWith(".md"))
      .map((name) => read(`docs/${name}`))
      .join("");
    assert.deepEqual(
      names.filter((name) => !manual.includes(name)),
      [],
    );
  });
});
