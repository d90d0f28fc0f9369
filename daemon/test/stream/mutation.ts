// Streams as a stranger might write them: every checksum right, and anything at all inside.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { UserError } from "../../../language/base/user-error";
import { holds } from "../../../language/test/support/property";
import { Recording } from "../../disk/recording";
import { build } from "../../disk/build";
import { checksumOf } from "../../machines/snapshot";
import { deltaBetween } from "../../stream/format/delta";
import { encodeFrame, encodeHeader } from "../../stream/format/format";
import { genesisOf } from "../../stream/format/genesis";
import { deflate, inflate, pack, unpack } from "../../stream/format/packing";
import { example, useSandbox } from "../support/sandbox";
import { eagerTimeline, go } from "./support";

const oddValues = [
  0,
  -1,
  1,
  255,
  2 ** 31,
  2 ** 32 - 1,
  2 ** 53,
  1e300,
  NaN,
  0.5,
  "",
  "__proto__",
  null,
  true,
  [],
  {},
];

/** Replaces one leaf, or now and then a whole branch, by following `choices` down. */
export function mutated(value, [choice, ...choices]) {
  const isLeaf = typeof value !== "object" || value === null || choices.length === 0 || choice % 23 === 0;
  if (isLeaf || Object.keys(value).length === 0) return oddValues[(choice >> 5) % oddValues.length];
  if (ArrayBuffer.isView(value)) {
    if (choice % 7 === 0) return value.slice(0, choices[0] % value.length);
    return value.with(choice % value.length, Number(oddValues[choices[0] % 10]));
  }
  const keys = Object.keys(value);
  const key = keys[choice % keys.length];
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [key]: mutated(value[key], choices),
  });
}

export const anyChoices = fc.noShrink(fc.noBias(fc.array(fc.nat(), { minLength: 12, maxLength: 12 })));

function mutatedChunk(chunk, choices) {
  try {
    return new TextEncoder().encode(
      JSON.stringify(mutated(JSON.parse(new TextDecoder().decode(chunk)), choices)),
    );
  } catch {
    return chunk.with(choices[0] % chunk.length, choices[1]);
  }
}

const mutations = {
  design: ({ genesis, events }, choices) => [
    { ...genesis, design: deflate(pack(mutated(unpack(inflate(genesis.design)), choices))) },
    ...events,
  ],
  event: ({ genesis, events }, choices) => [
    genesis,
    ...[mutated(events, [1 + 23 * choices[0], ...choices])].flat(),
  ],
  state({ genesis, snapshot, position }, [choice, ...choices]) {
    const [name, chunk] = [...snapshot][choice % snapshot.size];
    const forged = new Map(snapshot).set(name, mutatedChunk(chunk, choices));
    return [
      genesis,
      {
        type: "checkpoint",
        ...position,
        digest: checksumOf(forged),
        base: null,
        ...deltaBetween(new Map(), forged),
      },
    ];
  },
};

function use(path) {
  const recording = Recording.open(path);
  recording.seek(Math.min(recording.timeline.history.branch(0).frontier.moment, 400));
  const { inspector } = recording.machine;
  inspector.frames(1, 10);
  recording.run({ until: recording.position.moment + 50 });
  recording.report();
}

export function mutationSuite(runs) {
  suite("a stream that has been tampered with", () => {
    let sandbox;
    useSandbox((made) => (sandbox = made));

    for (const [file, until] of [
      ["counter/counter.thy", 12],
      ["kernel/kernel.dragon", 300],
      ["bank-transfer/bank.alpine", 10],
      ["shadow/miswired.board.json", 20],
    ]) {
      test(`of ${file} either works, or is refused in words`, () => {
        const timeline = eagerTimeline(build(example(file)));
        go(timeline, { until });
        const { history, machine, head, blueprint } = timeline;
        const sound = {
          genesis: genesisOf(blueprint),
          events: history.events,
          snapshot: machine.snapshot(),
          position: head.position,
        };
        const path = sandbox.path("forged.tgs");
        const property = fc.property(
          fc.constantFrom(...Object.keys(mutations)),
          anyChoices,
          (kind, choices) => {
            writeFileSync(
              path,
              Buffer.concat([encodeHeader(), ...mutations[kind](sound, choices).map(encodeFrame)]),
            );
            try {
              use(path);
            } catch (error) {
              assert.ok(error instanceof UserError, error);
            }
          },
        );
        holds(property, runs);
      });
    }
  });
}
