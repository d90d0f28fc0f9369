import assert from "node:assert/strict";
import { mesaConfiguration } from "../../mesa/language";
import { survivesTyping } from "../support/editor";
import { client, sampleConfiguration, open } from "./support";

const top = (text) =>
  open({ "Top.config": text, ...client(""), "Lower.config": "Lower: CONFIG EXPORTS Stack = { StackImpl }." });

suite("Mesa configurations", () => {
  test("every form is read", () => {
    assert.deepEqual(top(sampleConfiguration).diagnostics(), []);
    assert.equal(
      top(sampleConfiguration).outline().join("|"),
      "module Top|  module Inner|    object Impl|  object Impl|  object both|  object Main",
    );
  });

  test("a name leads to a program, an interface, a configuration or an instance", () => {
    assert.equal(top("Top: CONFIG = { ‸Main }.").definition(), "Main.mesa:2:1 Main");
    assert.equal(top("Top: CONFIG IMPORTS ‸Stack = { Main }.").definition(), "Stack.mesa:1:1 Stack");
    assert.equal(top("Top: CONFIG = { ‸Lower }.").definition(), "Lower.config:1:1 Lower");
    assert.equal(top(sampleConfiguration.replace("[both]", "[‸both]")).definition(), "Top.config:5:3 both");
  });

  test("an instance can be renamed", async () => {
    assert.deepEqual(await top(sampleConfiguration.replace("[one", "[‸one")).rename("first"), {
      "Top.config": sampleConfiguration.replace(/\bone\b/g, "first"),
    });
  });

  test("parts that do not fit are reported, unless one is not at hand", () => {
    assert.deepEqual(top("Top: CONFIG CONTROL Main = { Lower; Main }.").codes(), []);
    assert.equal(
      top("Top: CONFIG = { Main }.").fixed("Add 'Stack' to IMPORTS"),
      "Top: CONFIG IMPORTS Stack = { Main }.",
    );
    assert.deepEqual(top("Top: CONFIG EXPORTS Rope = { StackImpl }.").codes(), ["not-exported"]);
    assert.deepEqual(top("Top: CONFIG = { Stack }.").codes(), ["not-a-program"]);
    assert.deepEqual(top("Top: CONFIG CONTROL Mian = { Lower; Main }.").fixes(), ["Change to 'Main'"]);
    assert.deepEqual(top("Top: CONFIG EXPORTS Rope = { Far; Main }.").codes(), []);
  });

  test("completion, hover and signature help know the parts", () => {
    assert.deepEqual(top("Top: CONFIG CONTROL ‸ = { Lower; Main }.").completions(), ["Lower", "Main"]);
    assert.ok(top("Top: CONFIG = { ‸").completions().includes("StackImpl"));
    assert.equal(top("Top: CONFIG = { ‸StackImpl }.").hover(), "StackImpl: CEDAR PROGRAM\nExports Stack.");
    assert.equal(top("Top: CONFIG = { Main[‸ }.").signature(), "Main[Stack] @ Stack");
  });

  test("other tools' files are left alone", () => {
    for (const text of ['<?xml version="1.0"?>\n<configuration/>', "# Linux\nCONFIG_X86=y\n"])
      assert.deepEqual(top(text).codes(), []);
  });

  test("no feature fails while one is typed", () => survivesTyping(mesaConfiguration, sampleConfiguration));
});
