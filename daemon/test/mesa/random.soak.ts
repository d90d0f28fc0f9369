import { agreesWithEvaluator } from "./agreement";
import { survivesMutation } from "./mutation";

suite("Mesa: many random programs", () => {
  test("give the output of a small evaluator, on each engine", () => agreesWithEvaluator(2000)).timeout(0);
  test("a mutated program is refused with a message, or runs", () => survivesMutation(5000)).timeout(0);
});
