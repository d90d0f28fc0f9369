import { survivesMutation } from "./mutation";

suite("mutated Mesa", () => {
  test("no feature fails", () => survivesMutation(200));
});
