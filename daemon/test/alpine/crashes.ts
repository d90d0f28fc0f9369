import assert from "node:assert/strict";
import { crashTest } from "../../machines/alpine/crashtest/crash-test";
import { WorkloadRun } from "../../machines/alpine/workload/run";
import { randomWorkload, textOf } from "./random-workload";

function lapsOf(workload) {
  const run = new WorkloadRun(workload);
  while (!run.hasEnded) run.advance();
  const { log } = run.volume.server;
  return log.end / log.capacityBytes;
}

/** Crashes random workloads until there have been enough crashes. */
export function crashRandomWorkloads(firstSeed, leastCrashes, length) {
  const totals = { workloads: 0, wrapped: 0, crashes: 0, duringRecovery: 0 };
  for (let seed = firstSeed; totals.crashes < leastCrashes; seed++) {
    const workload = randomWorkload(seed, length);
    const { crashes, duringRecovery, violation, failures } = crashTest(workload, { seeds: 4, seed });
    const fault = violation
      ? `line ${violation.line}: ${violation.message}, ${violation.crash}`
      : failures[0]?.message;
    assert.equal(fault, undefined, `SEED=${seed}: ${fault}\n${textOf(workload)}`);
    totals.workloads++;
    totals.wrapped += Number(lapsOf(workload) > 1);
    totals.crashes += crashes;
    totals.duringRecovery += duringRecovery;
  }
  return totals;
}
