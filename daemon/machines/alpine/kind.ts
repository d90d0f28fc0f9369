import * as v from "valibot";
import { readWorkload } from "../../../language/alpine/read";
import { type Safeguard, safeguards, type Workload, workloadSchema } from "../../../language/alpine/workload";
import { UserError } from "../../../language/base/user-error";
import type { MachineKind } from "../machine-kind";
import { eventKinds } from "./inspector/inspector";
import { AlpineMachine } from "./machine";
import { alpineTesting } from "./testing";

export const alpineKind: MachineKind<Workload> = {
  name: "alpine",
  modelVersion: 1,
  programEndings: [".alpine"],
  stimulusEndings: [],
  eventKinds,
  // Its signals are counts, and not patterns of bits.
  presentation: { radix: "unsigned" },
  testing: alpineTesting,
  settings: [
    {
      name: "disable",
      type: "string",
      isList: true,
      placeholder: "safeguards",
      description: `switch off some of Alpine's safeguards, with commas between: ${safeguards.join(", ")}`,
    },
  ],

  build({ program, settings, loader, diagnostics }) {
    const workload = readWorkload(loader.require(program), diagnostics);
    if (settings.disable !== undefined) workload?.disabled.push(...safeguardsIn(String(settings.disable)));
    return workload?.disabled.includes("force") ? { ...workload, notesLostCommits: true } : workload;
  },
  parseDesign: (data) => v.parse(workloadSchema, data),
  start: (workload) => new AlpineMachine(workload),
};

function safeguardsIn(list: string): Safeguard[] {
  return list.split(",").map((word) => {
    const name = word.trim();
    const safeguard = safeguards.find((candidate) => candidate === name.toLowerCase());
    if (!safeguard) throw new UserError(`'${name}' is not a safeguard; use one of ${safeguards.join(", ")}`);
    return safeguard;
  });
}
