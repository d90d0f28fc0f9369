import { agreesWithEvaluator } from "./agreement";
import { bindsMutatedConfigurations, survivesMutation } from "./mutation";

suite("Mesa: random programs", () => {
  test("give the output of a small evaluator, on each engine", () => agreesWithEvaluator(16)).timeout(
    120_000,
  );
  test("a mutated program is refused with a message, or runs", () => survivesMutation(30));
  test("so is a mutated configuration", () => bindsMutatedConfigurations(100));
});
