import { machineContract } from "../support/contract";
import { blueprintOfFiles, example, ring } from "./machine-support";

machineContract("a counter under a script", () => example("counter"), ["q", "overflow", "bit1/sum"]);

machineContract(
  "a ring that oscillates, is traced, saved and restored",
  () =>
    blueprintOfFiles(
      {
        "ring.sim": ring,
        "ring.cmd": "t b\nl en\ns\n> saved\n@ shake\n<< saved\nassert a 0\ns\n@ shake\nexit 3\ns",
        "shake.cmd": "clock en 1 0\nuntil a 0 2\nh en\ns",
      },
      { stepLimit: 12 },
    ),
  ["a", "{a, b, c}", "en"],
);

machineContract(
  "cells under generators, in two runs",
  () =>
    blueprintOfFiles({
      "cells.thy": `Vdd: node;
        circuit = {
          clock, write, a, notA, d, q: node;
          ?: RectWave[clock | period _ 10ns];
          ?: RectWave[a | period _ 40ns, tDelay _ 3ns];
          ?: OneShot[write | width _ 26ns];
          up: CTran[a, Vdd, notA]; down: ETran[a, notA, Gnd];
          pass: ETran[write, notA, d];
          ram: Ram[a, d, write | addressBits _ 1];
          held: Register[d, q, clock];
        };
        print[a, q]; print[d]; ic[d _ 5V];
        run[tMax _ 70ns]; run[tMax _ 20ns];`,
    }),
  ["d", "q", "ram[1]", "held"],
);
