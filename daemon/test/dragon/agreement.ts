import assert from "node:assert/strict";
import fc from "fast-check";
import { holds } from "../../../language/test/support/property";
import { DragonMachine } from "../../machines/dragon/machine";
import { endOf } from "../../machines/point";
import { checksumOf } from "../../machines/snapshot";
import { randomFrom, randomProgram, randomSettings, watchedWords } from "./random-program";
import { blueprintOf } from "./support";

const stopsInProgram = 12;

function randomTriggers({ below, pick, chance }, { rows }) {
  const choices = [
    { kind: "address", address: pick(rows).address },
    { kind: "address", address: rows.at(-1 - below(Math.min(rows.length, 100))).address },
    {
      kind: pick(["change", "write"]),
      name: pick([`Stack[${below(128)}]`, `Aux[${below(16)}]`, "Field", "Const[1]"]),
    },
    {
      kind: pick(["change", "write"]),
      name: pick(["Carry", "SLimit", "Status", "MAR", "L", "S", "Carry", "PC"]),
    },
    { kind: pick(["change", "write"]), name: `Mem[${pick(watchedWords)}]` },
    { kind: "statement", maxDepth: below(4) },
    { kind: "event", event: pick(["trap", "stackOverflow", "kernelCall"]) },
  ];
  return chance(60) ? [] : choices.filter(() => chance(25));
}

/** Runs one random program on both engines, with stops, triggers and returns to earlier states. */
function compare(seed, totals) {
  const random = randomFrom(seed);
  const { design } = blueprintOf(randomProgram(random), {
    ...randomSettings,
    timing: random.chance(30),
    cacheLines: 1 + random.below(8),
  });
  const reference = new DragonMachine(design, { engine: "reference" });
  const compiled = new DragonMachine(design, { engine: "compiled", hotAfter: random.pick([1, 3, 10, 30]) });
  const snapshots = [reference.snapshot()];
  let triggers = [];
  for (let stop = 0; stop < stopsInProgram; stop++) {
    if (random.chance(25)) triggers = randomTriggers(random, design.image);
    if (random.chance(15)) {
      const earlier = random.pick(snapshots);
      for (const machine of [reference, compiled]) machine.restore(earlier);
    }
    const start = reference.point.moment;
    const request = { until: endOf(start + 1 + random.below(random.pick([20, 5000, 5000]))), triggers };
    const expected = reference.run(request);
    const workLimit = random.pick([Infinity, 100, 5000]);
    let outcome;
    do outcome = compiled.run({ ...request, workLimit });
    while (outcome.reason === "yielded");
    assert.deepEqual(
      [outcome, compiled.point, compiled.summary().state],
      [expected, reference.point, reference.summary().state],
    );
    snapshots.push(compiled.snapshot());
    assert.equal(checksumOf(snapshots.at(-1)), checksumOf(reference.snapshot()));
    totals.moments += reference.point.moment - start;
  }
  totals.programs++;
  totals.translated += compiled.compiled.instructionsRun;
}

export function enginesAgree(programs) {
  const totals = { programs: 0, moments: 0, translated: 0 };
  holds(
    fc.property(fc.noShrink(fc.noBias(fc.integer())), (seed) => compare(seed, totals)),
    programs,
  );
  // Otherwise the interpreter has only been compared with itself.
  assert.ok(
    totals.moments > 5000 * totals.programs && totals.translated > totals.moments / 3,
    JSON.stringify(totals),
  );
  return totals;
}
