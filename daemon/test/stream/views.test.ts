import assert from "node:assert/strict";
import { join, resolve } from "node:path";
import { memoryFiles } from "../../../language/source/file-system";
import { projectRoot } from "../../../language/test/support/outside";
import { build } from "../../disk/build";
import { endOf } from "../../machines/point";
import { finish } from "../../stream/timeline/task";
import { Timeline } from "../../stream/timeline/timeline";
import { findEdge, momentAt } from "../../stream/queries/edges";
import { findVariables } from "../../stream/queries/find";
import { survey } from "../../stream/queries/survey";
import { traceWaves } from "../../stream/queries/waves";
import { go, poke, summing } from "./support";

const example = (path) => build(join(projectRoot, "examples", path));

function countThenWait() {
  const program = `count = LOCAL 0
start:  LC 0
loop:   RADD count, count, CONSTANT 1
        LC 5000
        JNE PopTop, count, loop
wait:   LC 0
        JNE PopTop, count, wait
`;
  return build(resolve("/wait.dragon"), { files: memoryFiles({ [resolve("/wait.dragon")]: program }) });
}

function ran(blueprint, journey) {
  const timeline = new Timeline(blueprint);
  go(timeline, journey);
  return timeline;
}

function gather(start) {
  const items = [];
  return { items, result: finish(start((item) => items.push(item))) };
}

/** The values of the signals at the end of each moment, found the slow way. */
function tableOf(timeline, names) {
  return Array.from({ length: timeline.head.branch.frontier.moment + 1 }, (_, moment) => {
    finish(timeline.seek(endOf(moment)));
    return names.map((name) => timeline.machine.inspector.sample(name));
  });
}

const marksOf = (timeline) => gather((add) => survey(timeline, {}, add)).items.flatMap(({ marks }) => marks);

const designs = {
  "a circuit": () => example("counter/counter.thy"),
  "a Dragon": () => summing(12),
  Alpine: () => example("bank-transfer/bank.alpine"),
};

for (const [machine, design] of Object.entries(designs)) {
  suite(`waveforms of ${machine}`, () => {
    let timeline, names, table;
    const edgesOf = (signal) =>
      [...table.keys()].filter((at) => at && table[at][signal] !== table[at - 1][signal]);

    suiteSetup(() => {
      timeline = ran(design());
      names = timeline.machine.inspector.signals().map(({ name }) => name);
      table = tableOf(timeline, names);
    });

    test("at every zoom, a column has the value at its end and hides no pulse", () => {
      for (const columns of [1, 3, 7, 20, 1000]) {
        const { items } = gather((add) => traceWaves(timeline, { names, from: 3, columns }, add));
        assert.ok(items.length <= columns + 1 && items[0].from <= 3 && items.at(-1).to === table.length - 1);
        const values = [];
        for (const { from, to, changes } of items) {
          for (const { signal, value } of changes) values[signal] = value;
          assert.deepEqual(values, table[to]);
          const busy = [...names.keys()].filter(
            (signal) => edgesOf(signal).filter((at) => at >= from && at <= to).length > 1,
          );
          assert.deepEqual(
            changes.flatMap(({ signal, isBusy }) => (isBusy ? signal : [])),
            busy,
          );
        }
      }
    });

    test("a search finds the nearest edge in either direction", () => {
      for (const [signal, name] of names.entries()) {
        const edges = edgesOf(signal);
        for (let moment = 0; moment < table.length; moment += 5) {
          const found = [false, true].map((backwards) =>
            finish(findEdge(timeline, { name, moment, backwards })),
          );
          const nearest = [edges.find((at) => at > moment), edges.findLast((at) => at < moment)];
          assert.deepEqual(
            found,
            nearest.map((at) => at ?? null),
            `${name} from ${moment}`,
          );
        }
      }
    });
  });
}

suite("what the views ask", () => {
  test("a value that was set from outside is an edge", () => {
    const timeline = ran(summing(), { until: 2 });
    poke(timeline, "total", 7);
    go(timeline);
    assert.equal(finish(findEdge(timeline, { name: "total", moment: 0 })), 2);
  });

  test("a very long window is sampled, and says so", () => {
    const endless = ran(countThenWait(), { until: 3e6 });
    const { items, result } = gather((add) => traceWaves(endless, { names: ["PC"], columns: 100 }, add));
    assert.deepEqual(result, { isExact: false });
    assert.ok(items.length <= 100 && items.every(({ changes }) => changes[0].isBusy));
  });

  test("a time leads to its moment", () => {
    const timeline = ran(example("counter/counter.thy"));
    finish(timeline.seek(endOf(9)));
    const { ticks } = timeline.machine.inspector.time();
    assert.deepEqual(
      [ticks - 1, ticks, ticks + 1].map((ticks) => finish(momentAt(timeline, { ticks }))),
      [8, 9, 9],
    );
  });

  test("a name in a definition is found in each instance", () => {
    const { inspector } = ran(example("counter/counter.thy")).machine;
    assert.equal(finish(findVariables(inspector, "stored")).length, 8);
  });

  test("a survey marks a failure once, and a crash", () => {
    const marks = marksOf(ran(example("charge-sharing/charge-sharing.thy")));
    assert.deepEqual(
      marks.filter(({ kind }) => /failure|assertion/.test(kind)).map(({ moment }) => moment),
      [6],
    );
    assert.ok(marksOf(ran(example("bank-transfer/bank.alpine"))).some(({ kind }) => kind === "crash"));
  });

  test("a survey that grew with the run has all its output", () => {
    const timeline = ran(summing(), { until: 200 });
    assert.ok(marksOf(timeline).length < 40);
    go(timeline);
    assert.equal(
      marksOf(timeline)
        .map(({ text }) => text)
        .join(""),
      ".".repeat(40),
    );
  });

  test("a machine that only waits is quiet", () => {
    const { items } = gather((add) => survey(ran(countThenWait(), { until: 50_000 }), {}, add));
    assert.ok(items[1].activity > 5 * items.at(-2).activity);
  });
});
