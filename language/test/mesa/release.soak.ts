import assert from "node:assert/strict";
import { basename } from "node:path";
import fc from "fast-check";
import { realFiles } from "../../source/real-files";
import { read } from "../../mesa/editor/reading";
import { mesa } from "../../mesa/language";
import { moduleVocabulary, scan } from "../../mesa/syntax/scan";
import { Loader } from "../../source/loader";
import { placeOf, SourceFile } from "../../source/source-file";
import { checkPaths } from "../../editor/check";
import { filesUnder } from "../../editor/find-files";
import { cedarRelease } from "../support/outside";
import { seed } from "../support/property";
import { configurations, modules, survivesMutation } from "./mutation";

const namesIn = ({ tree }) => tree.body.declarations.flatMap(({ names }) => names.map(({ text }) => text));

/** Undefined if the text is still Mesa without the token, as it is without PUBLIC or LONG. */
function isDeletionHandled(file, sound, { start, end }) {
  const damaged = read(new SourceFile(file.path, `${file.text.slice(0, start)} ${file.text.slice(end)}`));
  if (damaged.diagnostics.length === 0) return undefined;
  const distance = ({ span }) => Math.abs(placeOf(span).line - file.placeAt(start).line);
  const kept = new Set(namesIn(damaged));
  const isNear = damaged.diagnostics.some((found) => found.severity === "error" && distance(found) <= 3);
  return isNear && namesIn(sound).filter((name) => !kept.has(name)).length <= 1;
}

suite("Mesa at length", () => {
  test("no feature fails on a mutated module", () => survivesMutation(modules, 4000));
  test("no feature fails on a mutated configuration", () => survivesMutation(configurations, 10_000));

  test("at most ten files of the Cedar release have errors", function () {
    const { files, diagnostics } = checkPaths([mesa], [cedarRelease(this)]);
    const faulty = new Set(
      diagnostics.filter(({ severity }) => severity === "error").map(({ file }) => basename(file)),
    );
    assert.equal(files, 3442);
    assert.ok(faulty.size <= 10, [...faulty].join(" "));
  });

  test("99 of 100 deleted brackets and keywords are reported within three lines, and cost no other declaration", function () {
    const paths = [...filesUnder(cedarRelease(this))].filter((path) => /\.mesa$/i.test(path)).sort();
    const outcomes = fc
      .sample(fc.tuple(fc.constantFrom(...paths), fc.noBias(fc.nat())), { seed, numRuns: 1500 })
      .map(([path, choice]) => {
        const file = new Loader(realFiles).require(path);
        const sound = read(file);
        const tokens = scan(file).filter(({ kind }) => moduleVocabulary.has(kind) || "[](){}".includes(kind));
        return sound.isWhole ? isDeletionHandled(file, sound, tokens[choice % tokens.length]) : undefined;
      });
    const [handled, missed] = [true, false].map(
      (kind) => outcomes.filter((outcome) => outcome === kind).length,
    );
    assert.ok(missed * 99 <= handled, `${missed} missed and ${handled} handled, with seed ${seed}`);
  });
});
