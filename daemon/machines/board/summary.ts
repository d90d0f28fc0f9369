import type { Json } from "../events";
import type { Summary } from "../machine";
import { describeTime } from "../time";
import type { Part } from "./parts";
import type { Scene } from "./scene";

export function summaryOf({ assembly, schedule }: Scene): Summary {
  return {
    state: {
      parts: Object.fromEntries(assembly.parts.map((part) => [part.name, stateOf(part)])),
      seed: assembly.design.seed,
    },
    remarks: [
      `simulated ${describeTime({ ticks: schedule.timePs, unit: "ps" })}, with seed ${assembly.design.seed}`,
    ],
  };
}

function stateOf(part: Part): Json {
  if (part.kind !== "alpine") return part.machine.summary().state;
  return { pages: Object.fromEntries(part.inspector.ports().map(({ name, value }) => [name, value])) };
}
