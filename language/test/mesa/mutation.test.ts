import { configurations, modules, survivesMutation } from "./mutation";

suite("mutated Mesa", () => {
  test("no feature fails on a module", () => survivesMutation(modules, 200));
  test("no feature fails on a configuration", () => survivesMutation(configurations, 100));
});
