import { fuzzPackages } from "./fuzz";

suite("reading DF files, at length", () => {
  test("mutated files are read without an exception, and formatted without a loss", () =>
    fuzzPackages(20_000));
});
