import { agreesWithEvaluator } from "./agreement";
import { bindsMutatedConfigurations, survivesMutation } from "./mutation";

suite("Mesa: many random programs", () => {
  test("give the output of a small evaluator, on each engine", () => agreesWithEvaluator(50));
  test("a mutated program is refused with a message, or runs", () => survivesMutation(400));
  test("so is a mutated configuration", () => bindsMutatedConfigurations(5000));
});
