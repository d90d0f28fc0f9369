import assert from "node:assert/strict";
import fc from "fast-check";
import { holds } from "../../../language/test/support/property";
import { randomProgram } from "./random-program";
import { run } from "./support";

/** Compiles random programs and runs them on each engine. They must do what the evaluator says. */
export function agreesWithEvaluator(runs) {
  let [printed, faulted] = [0, 0];
  const property = fc.property(fc.noShrink(fc.noBias(fc.nat())), (programSeed) => {
    const { text, output, isFault } = randomProgram(programSeed);
    const result = run(text);
    assert.deepEqual(
      [result.output, result.ending],
      [output, isFault ? "fault" : "halt"],
      `${result.failure}\n${text}`,
    );
    printed += output.split(" ").length;
    faulted += Number(isFault);
  });
  holds(property, runs);
  assert.ok(printed > 5 * runs && faulted > 0, "the programs get somewhere, and some of them fault");
}
