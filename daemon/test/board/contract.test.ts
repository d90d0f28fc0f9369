import { readFileSync } from "node:fs";
import { machineContract } from "../support/contract";
import { example } from "../support/sandbox";
import { boardOf, timerBoard } from "./support";

const read = (path) => readFileSync(example(path), "utf8");

machineContract("a board with a clocked device, a wire and an interrupt", timerBoard, [
  "timer.q1",
  "invert.out0",
  "cpu.S",
]);

machineContract(
  "a board of four processors",
  () =>
    boardOf(
      { parts: { cpu: { kind: "dragon", program: "race.dragon", processors: 4 } }, longestTurn: 9 },
      {
        "race.dragon": read("race/race.dragon"),
        "workers.inc": read("race/workers.inc").replace("LC 100", "LC 3"),
      },
    ),
  ["counter", "cpu2.S"],
);

machineContract(
  "a board with a shadow and a volume",
  () => {
    const ask = (command) => `LC ${command}; IOD 32, 1`;
    const name = "LC 'f'; IOD 34, 1";
    const program = [
      ask(1),
      "IOD 35, 0; IOD 33, 1",
      name,
      "LC 1; IOD 35, 1",
      ask(4),
      "LC 200; ADDB 100; SUBB 1; IOD 36, 1",
      name,
      ask(9),
      ask(2),
    ];
    const shadow = { unit: "adder", a: "a{31:0}", b: "b{31:0}", carryIn: "c0", sum: "sum{31:0}" };
    const parts = {
      cpu: { kind: "dragon", program: "main.dragon" },
      adder: { kind: "circuit", netlist: "adder.thy", shadow },
      disk: { kind: "alpine" },
    };
    return boardOf(
      { parts },
      {
        "main.dragon": program.join("\n"),
        "adder.thy": read("shadow/adder.thy"),
        "full-adder.thy": read("shadow/full-adder.thy"),
      },
    );
  },
  ["adder.sum8", "disk.f[0]"],
);
