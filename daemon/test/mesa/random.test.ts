import { agreesWithEvaluator } from "./agreement";
import { survivesMutation } from "./mutation";

suite("Mesa: random programs", () => {
  test("give the output of a small evaluator, on each engine", () => agreesWithEvaluator(16));
  test("a mutated program is refused with a message, or runs", () => survivesMutation(30));
});
