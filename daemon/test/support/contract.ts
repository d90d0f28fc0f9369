// What the timeline, the daemon and the debugger take for granted of every machine.
import assert from "node:assert/strict";
import fc from "fast-check";
import { holds } from "../../../language/test/support/property";
import { engines } from "../../machines/machine-kind";
import { comparePoints, endOf, origin } from "../../machines/point";
import { checksumOf } from "../../machines/snapshot";
import { blueprintOf, genesisOf } from "../../stream/format/genesis";
import { finish } from "../../stream/timeline/task";
import { Timeline } from "../../stream/timeline/timeline";
import { travel } from "../../stream/timeline/travel";
import { why } from "../../stream/queries/why";

/** What a person would see of a machine, at rest or not. */
export function viewOf(machine, names = []) {
  const { inspector, transcript } = machine;
  return {
    point: { moment: machine.point.moment, subStep: machine.point.subStep },
    digest: machine.atRest ? checksumOf(machine.snapshot()) : undefined,
    frames: inspector.threads().map(({ id }) => inspector.frames(id, 8)),
    values: names.map((name) => inspector.evaluate(name).value),
    outputLength: transcript.outputLength,
    time: inspector.time(),
  };
}

/** A clock by which everything seems slow, so that slices are short and checkpoints many. */
export function hurriedClock() {
  let now = 0;
  return () => (now += 3);
}

const everyPoint = [{ kind: "subStep" }];
const pointLimit = 5000;

function firings(machine, triggers) {
  const points = [];
  while (points.length < pointLimit && machine.run({ triggers }).reason === "triggered") {
    points.push({ moment: machine.point.moment, subStep: machine.point.subStep });
  }
  return points;
}

/**
 * `makeBlueprint` gives a design that ends within a few thousand points. `names` are things in it that change, and
 * that can be evaluated at every point.
 */
export function machineContract(title, makeBlueprint, names) {
  suite(`${title} keeps the machine contract`, () => {
    let blueprint;
    let views;
    const start = (engine = "compiled") => blueprint.kind.start(blueprint.design, { engine });
    const anyView = () => fc.constantFrom(...views);
    const anyEngine = fc.constantFrom(...engines);

    suiteSetup(function () {
      blueprint = makeBlueprint(this);
      const machine = start("reference");
      views = [viewOf(machine, names)];
      while (machine.run({ triggers: everyPoint }).reason === "triggered") {
        assert.ok(views.push(viewOf(machine, names)) < pointLimit, "the design is too long for this test");
      }
    });

    test("its design survives being stored", () => {
      const { kind, design } = blueprintOf("stream", genesisOf(blueprint), [blueprint.kind]);
      const machine = kind.start(design, { engine: "compiled" });
      machine.run({});
      assert.deepEqual(viewOf(machine, names), views.at(-1));
    });

    test("its points follow one another without a gap, and each moment ends at rest", () => {
      assert.deepEqual(views[0].point, origin);
      assert.ok(views[0].digest && views.at(-1).digest, "it is at rest at the origin and at the end");
      views.slice(1).forEach(({ point }, index) => {
        const before = views[index];
        const { moment, subStep } = before.point;
        if (point.moment === moment) return assert.equal(point.subStep, subStep + 1);
        assert.deepEqual(point, { moment: moment + 1, subStep: 0 });
        assert.ok(before.digest, `moment ${moment} ends at rest`);
      });
    });

    test("it knows that it has ended on reaching its last point", () => {
      for (const engine of engines) {
        const machine = start(engine);
        assert.equal(machine.run({ until: views.at(-1).point }).reason, "ended");
        assert.equal(machine.run({}).reason, "ended");
        assert.deepEqual(viewOf(machine, names), views.at(-1));
      }
    });

    test("its state depends on the point alone, however the run is sliced", () => {
      const property = fc.property(
        anyView(),
        anyEngine,
        fc.integer({ min: 1, max: 500 }),
        (view, engine, workLimit) => {
          const machine = start(engine);
          while (machine.run({ until: view.point, workLimit }).reason === "yielded")
            assert.ok(machine.atRest);
          assert.deepEqual(viewOf(machine, names), view);
        },
      );
      holds(property, 12);
    });

    test("a snapshot from either engine restores into either, wherever that one stands", () => {
      const property = fc.property(
        anyView(),
        anyView(),
        anyEngine,
        anyEngine,
        (taken, elsewhere, from, to) => {
          const [giver, taker] = [start(from), start(to)];
          giver.run({ until: endOf(taken.point.moment) });
          taker.run({ until: elsewhere.point });
          taker.restore(giver.snapshot());
          assert.deepEqual(viewOf(taker, names), viewOf(giver, names));
          taker.run({});
          assert.deepEqual(viewOf(taker, names), views.at(-1));
        },
      );
      holds(property, 8);
    });

    test("both engines show an observer the same events, in order", () => {
      const [first, second] = engines.map((engine) => {
        const machine = start(engine);
        const events = [];
        machine.run({ observer: (event) => events.push(event) });
        assert.deepEqual(viewOf(machine, names), views.at(-1));
        return events;
      });
      assert.ok(first.length > 0);
      assert.deepEqual(first, second);
      assert.ok(first.every((event, index) => index === 0 || comparePoints(first[index - 1], event) <= 0));
    });

    test("triggers fire at the same points on both engines, and wherever a value changes", () => {
      const { inspector } = start();
      const triggers = [
        ...names.flatMap((name) => [{ kind: "change", name }, inspector.lastSet(name)]),
        ...["in", "over", "instruction"].map((step) => inspector.stride(step, 1)),
        ...inspector.eventKinds.map(({ id }) => ({ kind: "event", event: id })),
      ];
      for (const trigger of triggers) {
        assert.deepEqual(firings(start("compiled"), [trigger]), firings(start("reference"), [trigger]));
      }
      names.forEach((name, index) => {
        const changes = views.filter(
          (view, at) => at > 0 && view.values[index] !== views[at - 1].values[index],
        );
        assert.deepEqual(
          firings(start(), [{ kind: "change", name }]),
          changes.map(({ point }) => point),
          name,
        );
      });
    });

    test("a random walk forwards and backwards always shows what a straight run shows", () => {
      const step = fc.constantFrom("in", "over", "out", "instruction");
      const move = fc.oneof(fc.record({ step, backwards: fc.boolean() }), anyView());
      const property = fc.property(fc.array(move, { minLength: 10, maxLength: 25 }), (moves) => {
        const timeline = new Timeline(blueprint, undefined, { clock: hurriedClock() });
        for (const next of moves) {
          finish(next.point ? timeline.seek(next.point) : travel(timeline, next, { log() {} }));
          const expected = views.find(({ point }) => comparePoints(point, timeline.head.point) === 0);
          assert.deepEqual(viewOf(timeline.machine, names), next.point ? next : expected);
        }
      });
      holds(property, 5);
    });

    test("it answers why, and draws itself, in plain data", () => {
      const timeline = new Timeline(blueprint);
      finish(timeline.seek(views.at(-1).point));
      for (const name of names) {
        const link = finish(why(timeline, { name, limit: 10 }));
        assert.notEqual(link.how, "");
        assert.deepEqual(structuredClone(link), link);
      }
      const picture = timeline.machine.inspector.picture();
      assert.deepEqual(structuredClone(picture), picture);
    });
  });
}
