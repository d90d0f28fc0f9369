import { resolve } from "node:path";
import { memoryFiles } from "../../../language/source/file-system";
import { build } from "../../disk/build";
import { genesisOf } from "../../stream/format/genesis";
import { History } from "../../stream/timeline/history";
import { finish } from "../../stream/timeline/task";
import { Timeline } from "../../stream/timeline/timeline";
import { travel } from "../../stream/timeline/travel";
import { writeStream } from "../../disk/replace-stream";
import { hurriedClock } from "../support/contract";

/** Adds up the numbers from 1 to `last` in the word `total`, printing a dot for each. */
export const sumProgram = (last = 40) => `count = LOCAL 0
start:  LC 0
loop:   RADD count, count, CONSTANT 1
        LC total / 4
        RB 0
        RADD Top, Top, count
        LC total / 4
        WB 0
        LC '.'
        IOD 16, 1
        LC ${last}
        JNE PopTop, count, loop
        HALT
        .align 4
total:  .word 0
`;

export const sumPath = resolve("/sum.dragon");

export function summing(last) {
  return build(sumPath, { files: memoryFiles({ [sumPath]: sumProgram(last) }) });
}

export const valueIn = (timeline, name) => parseInt(timeline.machine.inspector.evaluate(name).value);

/** A timeline that stores a checkpoint every few slices. */
export function eagerTimeline(blueprint, options = {}) {
  const history = new History();
  history.sink = { append() {} };
  return new Timeline(blueprint, history, { clock: hurriedClock(), ...options });
}

export function go(timeline, journey = {}, logs = []) {
  return finish(travel(timeline, journey, { log: (message) => logs.push(message) }));
}

export function poke(timeline, expression, value) {
  timeline.apply(timeline.machine.inspector.assignment(expression, String(value)));
}

export function save(timeline, path) {
  writeStream(path, genesisOf(timeline.blueprint), timeline.history.events);
}
