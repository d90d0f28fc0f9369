import assert from "node:assert/strict";
import { eagerTimeline, go, summing, sumPath, valueIn } from "./support";

const atTheStore = (more = {}) => [{ id: 7, trigger: { kind: "line", file: sumPath, line: 8 }, ...more }];

/** The count at each stop on the way to the end, and on the way back. */
function thereAndBack(breakpoints, last = 12) {
  const timeline = eagerTimeline(summing(last));
  return [false, true].map((backwards) => {
    const counts = [];
    while (go(timeline, { breakpoints, backwards }).reason === "breakpoint")
      counts.push(valueIn(timeline, "count"));
    return counts;
  });
}

suite("travel", () => {
  const cases = [
    ["a condition", { condition: "count > 9" }, [10, 11, 12]],
    ["one hit", { hitCondition: "5" }, [5]],
    ["every fifth hit", { hitCondition: "% 5" }, [5, 10]],
    ["hits among those whose condition holds", { condition: "count > 6", hitCondition: "<= 2" }, [7, 8]],
  ];
  for (const [title, options, counts] of cases) {
    test(`stops for ${title} at the same points in both directions`, () => {
      assert.deepEqual(thereAndBack(atTheStore(options)), [counts, counts.toReversed()]);
    });
  }

  test("finds a rare stop among thousands of firings, going back", () => {
    assert.deepEqual(thereAndBack(atTheStore({ condition: "count = 3" }), 3000), [[3], [3]]);
  });

  test("log points speak in the order of travel, and do not stop", () => {
    const timeline = eagerTimeline(summing(3));
    const breakpoints = atTheStore({ logMessage: "count is {count}, not {nonsense}" });
    const logs = [];
    assert.equal(go(timeline, { breakpoints }, logs).reason, "halt");
    assert.equal(go(timeline, { breakpoints, backwards: true }, logs).reason, "origin");
    assert.deepEqual(logs.map((log) => /^count is (\d), not <.*nonsense/.exec(log)[1]).join(""), "123321");
  });

  test("a condition with a slip in it stops, and says what is wrong", () => {
    const logs = [];
    assert.deepEqual(
      go(eagerTimeline(summing()), { breakpoints: atTheStore({ condition: "cuont" }) }, logs).hits,
      [7],
    );
    assert.match(logs[0], /cannot be evaluated.*cuont/);
  });

  test("going back takes output back", () => {
    const timeline = eagerTimeline(summing(5));
    go(timeline);
    go(timeline, { backwards: true, breakpoints: atTheStore({ condition: "count = 3" }) });
    assert.equal(timeline.machine.transcript.outputFrom(0), "..");
  });
});
