import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { memoryFiles } from "../../../language/source/file-system";
import { build } from "../../disk/build";
import { example } from "../support/sandbox";

const counter = readFileSync(example("counter/counter.thy"), "utf8");
const gates = readFileSync(example("shadow/gates.thy"), "utf8");

/** `files` are by name. The counter and the gates of the examples are there too. `; ` parts instructions. */
export function boardOf(board, files = {}, settings = {}) {
  const all = {
    "test.board.json": JSON.stringify(board, undefined, 1),
    "counter.thy": counter,
    "gates.thy": gates,
    ...files,
  };
  const entries = Object.entries(all).map(([name, text]) => [
    resolve("/", name),
    name.endsWith(".dragon") ? text.replace(/(?<=\w|'); (?=[A-Z]{2})/g, "\n") : text,
  ]);
  return build("/test.board.json", { files: memoryFiles(Object.fromEntries(entries)), settings });
}

/** Starts a clocked counter, waits for its overflow to interrupt, and then reads it through an inverter. */
export function timerBoard() {
  const program = `.include "names"
        .vector RescheduleVector, Ring
start:  LC 1
        IOD 40, 1
        LC 100
        SIP SLimit
        LC TrapsEnabled
        SIP Status
wait:   J wait
Ring:   LC 0
        IOD 40, 1
        IOD 41, 0
        IOD IONumber, 1
        HALT`;
  const parts = {
    cpu: { kind: "dragon", program: "main.dragon", megahertz: 4 },
    timer: {
      kind: "circuit",
      netlist: "counter.thy",
      clock: { phases: { clock: [0, 1] } },
      reset: [{ set: { reset: 1 }, cycles: 1 }, { set: { reset: 0 } }],
      registers: [{ address: 40, write: "enable" }],
      interrupt: "overflow",
    },
    invert: { kind: "circuit", netlist: "invert.thy", registers: [{ address: 41, read: "out{2:0}" }] },
  };
  const invert = "!gates\ncircuit = { in{2:0}, out{2:0}: node; bit{0:2}: Inverter[in{0:2}, out{0:2}]; };";
  return boardOf(
    { parts, wires: [{ from: "timer.q{2:0}", to: "invert.in{2:0}" }] },
    { "main.dragon": program, "invert.thy": invert },
  );
}

export function* linksOf(link) {
  yield link;
  for (const cause of link.causes ?? []) yield* linksOf(cause);
}
