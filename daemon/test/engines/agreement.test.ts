import assert from "node:assert/strict";
import fc from "fast-check";
import { holds } from "../../../language/test/support/property";
import { Simulator } from "../../machines/circuit/engines/simulator";
import { Conduction, Drive, X } from "../../machines/circuit/network/signals";
import { checksumOf } from "../../machines/snapshot";
import { Oracle } from "./oracle";
import { experiments, models, perform } from "./random-networks";
import { engines, wavesOf } from "./support";

function snapshotOf(simulator) {
  const snapshot = new Map();
  simulator.saveInto(snapshot);
  return snapshot;
}

/** Everything that a caller can see, at each place where `run` returns. */
function stopsOf(simulator) {
  const stops = [];
  for (simulator.begin(); !simulator.settled;) {
    simulator.run();
    stops.push([
      simulator.waves,
      simulator.levels.join(""),
      simulator.changes(),
      simulator.oscillation(),
      simulator.race,
      simulator.closeContests.map(({ node, contest }) => [node, contest.between, contest.share.toFixed(6)]),
    ]);
  }
  return stops;
}

/** A cell that drives one node with the level of another. */
function follower({ node, drive }, input) {
  return {
    nodes: [input, node],
    evaluate: (ports) => ports.drive(1, ports.level(0), drive === "store" ? Drive.drive : drive),
  };
}

suite("the ladder model on random networks", () => {
  test("each engine gives what solving the whole network gives, wave by wave", () => {
    const met = { oscillation: 0, unknown: 0, noUnknown: 0 };
    const property = fc.property(experiments, (experiment) => {
      const { settles, waveLimit } = experiment;
      const model = models.ladder(experiment);
      const oracle = new Oracle(model, waveLimit);
      const simulators = engines.map((engine) => new Simulator(model, { engine, waveLimit }));
      for (const actions of settles) {
        for (const subject of [oracle, ...simulators]) perform(subject, actions);
        const expected = oracle.settle();
        for (const simulator of simulators) assert.deepEqual(wavesOf(simulator), expected);
        if (simulators[0].oscillation().length > 0) met.oscillation++;
        met[oracle.levels.includes(X) ? "unknown" : "noUnknown"]++;
      }
    });
    holds(property, 300);
    for (const [what, count] of Object.entries(met))
      assert.ok(count > 100, `only ${count} settles had ${what}`);
  });

  test("a node is H or L exactly when it is so however the unknown transistors are set", () => {
    const small = experiments.filter(({ transistors }) => transistors.length <= 9);
    const property = fc.property(small, (experiment) => {
      const oracle = new Oracle(models.ladder(experiment), 0);
      perform(oracle, experiment.settles.flat().slice(0, 4));
      const choices = (conduction) =>
        conduction === Conduction.unknown ? [Conduction.off, Conduction.on] : [conduction];
      const settings = oracle
        .conductions()
        .reduce(
          (all, conduction) => all.flatMap((some) => choices(conduction).map((one) => [...some, one])),
          [[]],
        );
      const outcomes = settings.map((conductions) => oracle.solve(conductions));
      const common = outcomes[0].map((level, node) =>
        outcomes.every((levels) => levels[node] === level) ? level : X,
      );
      assert.deepEqual(oracle.solve(), common);
    });
    holds(property, 100);
  });
});

for (const [name, modelOf] of Object.entries(models)) {
  suite(`the engines on random networks, under the ${name} model`, () => {
    test("they stop at the same waves with the same changes, among cells and watches", () => {
      const property = fc.property(experiments, fc.boolean(), (experiment, anyUnknown) => {
        const { settles, waveLimit } = experiment;
        const model = modelOf(experiment);
        const cells = settles[0].slice(0, 3).map((action, index) => follower(action, index + 1));
        const simulators = engines.map((engine) => new Simulator(model, { engine, waveLimit, cells }));
        for (const actions of settles) {
          const [reference, compiled] = simulators.map((simulator) => {
            perform(simulator, actions);
            simulator.watch(
              actions.slice(1).map(({ node }) => model.network.nodeCount - 1 - node),
              anyUnknown,
            );
            return [stopsOf(simulator), checksumOf(snapshotOf(simulator))];
          });
          assert.deepEqual(compiled, reference);
        }
      });
      holds(property, 300);
    });

    test("a long oscillation, whose periods are skipped, passes the same levels as one that is watched", () => {
      let skipped = 0;
      const counts = fc.integer({ min: 40, max: 400 });
      const property = fc.property(
        experiments,
        counts,
        counts,
        fc.constantFrom(...engines),
        (experiment, waveLimit, stride, engine) => {
          const model = modelOf(experiment);
          const cells = experiment.settles[0].slice(0, stride % 2).map((action) => follower(action, 2));
          const [quick, watched] = [0, 1].map(() => new Simulator(model, { engine, waveLimit, cells }));
          watched.watch(quick.levels.keys());
          const viewOf = (it) => [it.waves, it.settled, it.levels.join(""), it.changes(), it.oscillation()];
          for (const actions of experiment.settles) {
            for (const simulator of [quick, watched]) {
              perform(simulator, actions);
              simulator.begin();
            }
            while (!quick.settled) {
              quick.run(stride);
              while (watched.waves < quick.waves && !watched.settled) watched.run(1);
              assert.deepEqual(viewOf(quick), viewOf(watched));
            }
          }
          if (quick.work < watched.work) skipped++;
        },
      );
      holds(property, 200);
      assert.ok(skipped > 10, `only ${skipped} skipped anything`);
    });

    test("either takes up from a snapshot of the other, even in the middle of a settle", () => {
      const property = fc.property(experiments, fc.constantFrom(...engines), (experiment, engine) => {
        const { settles, waveLimit } = experiment;
        const model = modelOf(experiment);
        const straight = new Simulator(model, { engine, waveLimit });
        const other = new Simulator(model, { engine: engines.find((name) => name !== engine), waveLimit });
        const history = settles.map((actions) => {
          perform(straight, actions);
          return {
            snapshot: snapshotOf(straight),
            waves: wavesOf(straight),
            after: checksumOf(snapshotOf(straight)),
          };
        });
        for (const { snapshot, waves, after } of history.toReversed()) {
          other.restore(snapshot);
          assert.deepEqual([wavesOf(other), checksumOf(snapshotOf(other))], [waves, after]);
          perform(other, settles[0]);
          other.begin();
          other.run(1);
        }
      });
      holds(property, 150);
    });
  });
}
