import { fuzzWorkloads } from "./fuzz";

suite("reading a workload, at length", () => {
  test("mutated workloads are read without an exception", () => fuzzWorkloads(20_000));
});
