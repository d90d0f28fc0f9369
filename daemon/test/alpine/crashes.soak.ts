import assert from "node:assert/strict";
import { seed } from "../../../language/test/support/property";
import { crashRandomWorkloads } from "./crashes";

suite("Alpine under crashes, at length", () => {
  test("150,000 crashes of random workloads break no promise", () => {
    const totals = crashRandomWorkloads(seed, 150_000, 300);
    console.log(`      ${JSON.stringify(totals)}`);
    assert.ok(totals.wrapped > totals.workloads / 2, "most logs wrap");
  });
});
