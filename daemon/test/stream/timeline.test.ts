import assert from "node:assert/strict";
import fc from "fast-check";
import { holds } from "../../../language/test/support/property";
import { build } from "../../disk/build";
import { endOf } from "../../machines/point";
import { deriveEvents } from "../../stream/queries/derived";
import { finish } from "../../stream/timeline/task";
import { verify } from "../../stream/queries/verify";
import { why } from "../../stream/queries/why";
import { viewOf } from "../support/contract";
import { example } from "../support/sandbox";
import { eagerTimeline, go, poke, summing, valueIn } from "./support";

/** What a machine shows at `moment` if it is given `inputs` on the way, with no timeline to help. */
function straightTo(blueprint, moment, inputs = []) {
  const machine = blueprint.kind.start(blueprint.design, { engine: "reference" });
  for (const event of inputs.filter((input) => input.moment <= moment)) {
    machine.run({ until: event });
    machine.apply(event.input);
  }
  machine.run({ until: endOf(moment) });
  return viewOf(machine);
}

suite("a timeline", () => {
  for (const file of ["static-ram/static-ram.thy", "kernel/kernel.dragon", "bank-transfer/bank.alpine"]) {
    test(`seeking to any moment of ${file} equals running straight to it, under any memory budget`, () => {
      const blueprint = build(example(file));
      const shares = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { minLength: 4 });
      const property = fc.property(
        shares,
        fc.constantFrom(1, 2 ** 20, 2 ** 27),
        (places, memoryBudgetBytes) => {
          const timeline = eagerTimeline(blueprint, { memoryBudgetBytes });
          go(timeline);
          const last = timeline.head.point.moment;
          for (const moment of places.map((share) => Math.round(share * last))) {
            finish(timeline.seek(endOf(moment)));
            assert.deepEqual(viewOf(timeline.machine), straightTo(blueprint, moment));
          }
        },
      );
      holds(property, 6);
    });
  }

  test("any mixture of seeks, changes and branches shows what a straight run with those inputs shows", () => {
    const blueprint = summing();
    const action = fc.record({
      moment: fc.integer({ min: 2, max: 450 }),
      branch: fc.nat(),
      value: fc.option(fc.nat(999), { freq: 2 }),
    });
    const property = fc.property(fc.array(action, { minLength: 8, maxLength: 12 }), (actions) => {
      const timeline = eagerTimeline(blueprint);
      for (const { moment, branch, value } of actions) {
        finish(timeline.seek(endOf(moment), branch % timeline.history.branches.length));
        if (value !== null) poke(timeline, "total", value);
        assert.deepEqual(
          viewOf(timeline.machine),
          straightTo(blueprint, moment, timeline.head.branch.inputs),
        );
      }
      for (const branch of timeline.history.branches)
        assert.equal(finish(verify(timeline, branch)).parting, undefined);
    });
    holds(property, 8);
  });

  test("a change in the past begins a branch, and the old future is still there", () => {
    const timeline = eagerTimeline(summing());
    go(timeline);
    finish(timeline.seek(endOf(2)));
    poke(timeline, "total", 1000);
    go(timeline);
    assert.deepEqual([timeline.head.position.branch, valueIn(timeline, "total")], [1, 1820]);
    finish(timeline.seek(endOf(Infinity), 0));
    assert.equal(valueIn(timeline, "total"), 820);
  });

  test("an input that cannot be written is not applied", () => {
    const timeline = eagerTimeline(summing());
    go(timeline, { until: 50 });
    const before = viewOf(timeline.machine);
    timeline.history.sink = { append: () => assert.fail("the disk is full") };
    assert.throws(() => poke(timeline, "total", 7), /the disk is full/);
    assert.deepEqual(viewOf(timeline.machine), before);
    assert.deepEqual(timeline.head.branch.inputs, []);
  });

  test("checkpoints in memory stay under their budget", () => {
    const timeline = eagerTimeline(summing(20_000), { memoryBudgetBytes: 300_000 });
    go(timeline);
    assert.ok(timeline.checkpoints.memoryBytes > 0 && timeline.checkpoints.memoryBytes <= 300_000);
  });

  test("verifying names the first digest that a replay does not give", () => {
    const timeline = eagerTimeline(summing());
    for (const until of [10, 20, 30, 40]) go(timeline, { until });
    const { branch } = timeline.head;
    const third = branch.events[2];
    third.digest = "0".repeat(32);
    const { matched, parting } = finish(verify(timeline, branch));
    assert.deepEqual([matched, parting.moment, parting.recorded], [2, third.moment, third.digest]);
  });

  test("the events of a window are those of the whole run that fall in it, inputs included", () => {
    const timeline = eagerTimeline(summing());
    go(timeline, { until: 105 });
    poke(timeline, "total", 7);
    go(timeline);
    const eventsOf = (window) => {
      const events = [];
      finish(deriveEvents(timeline, window, (event) => events.push(event)));
      return events;
    };
    const all = eventsOf({});
    assert.deepEqual(
      eventsOf({ from: 100, to: 120 }),
      all.filter(({ moment }) => moment >= 100 && moment <= 120),
    );
    assert.deepEqual(
      eventsOf({ only: "inp?t" }).map(({ moment }) => moment),
      [105],
    );
  });

  test("why finds a change from outside, and asking moves nothing", () => {
    const timeline = eagerTimeline(summing());
    go(timeline, { until: 110 });
    poke(timeline, "total", 7);
    go(timeline, { until: 111 });
    const before = viewOf(timeline.machine);
    const { how, at } = finish(why(timeline, { name: "total" }));
    assert.deepEqual([how, at.moment], ["set from outside the run", 110]);
    assert.deepEqual(viewOf(timeline.machine), before);
  });
});
