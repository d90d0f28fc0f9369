// Runs the TextMate grammars of grammars/ with the engine that VS Code uses.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";
import { projectRoot } from "./outside";

const engine = readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const onigLib = loadWASM(engine).then(() => ({ createOnigScanner, createOnigString }));

/** The grammar of `source.NAME` is grammars/NAME.tmLanguage.json. */
const registry = new Registry({
  onigLib,
  async loadGrammar(scope) {
    const path = join(projectRoot, "grammars", `${scope.replace("source.", "")}.tmLanguage.json`);
    return parseRawGrammar(readFileSync(path, "utf8"), path);
  },
});

/** Each piece of `text` that is not white space, with its scopes inside the grammar's own. */
export async function tokensOf(name, text) {
  const grammar = await registry.loadGrammar(`source.${name}`);
  let state = INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .map(({ startIndex, endIndex, scopes }) => ({
        text: line.slice(startIndex, endIndex).trim(),
        scopes: scopes.slice(1),
      }))
      .filter((token) => token.text !== "");
  });
}

/**
 * Checks how pieces of `text` are highlighted: `{ circuit: "storage.type", "-- note": "comment", a: "" }`. Each key
 * is a whole token, whose first appearance must have a scope that starts so, or no scope if that is empty.
 */
export async function checkScopes(name, text, expected) {
  const tokens = await tokensOf(name, text);
  for (const [piece, scope] of Object.entries(expected)) {
    const token = tokens.find((candidate) => candidate.text === piece);
    assert.ok(token, `no token is '${piece}'; there are ${JSON.stringify(tokens.map(({ text }) => text))}`);
    const fits = scope === "" ? token.scopes.length === 0 : token.scopes.some((one) => one.startsWith(scope));
    assert.ok(fits, `'${piece}' should be '${scope}' but is '${token.scopes.join(" ")}'`);
  }
}
