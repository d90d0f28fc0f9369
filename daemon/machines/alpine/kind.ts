import * as v from "valibot";
import { readWorkload } from "../../../language/alpine/read";
import { type Safeguard, safeguards, type Workload, workloadSchema } from "../../../language/alpine/workload";
import { UserError } from "../../../language/source/user-error";
import type { MachineKind } from "../machine-kind";
import { eventKinds } from "./inspect/inspector";
import { AlpineMachine } from "./machine";
import { alpineTesting } from "./testing";

export const alpineKind: MachineKind<Workload> = {
  name: "alpine",
  modelVersion: 1,
  programEndings: [".alpine"],
  stimulusEndings: [],
  eventKinds,
  testing: alpineTesting,
  settings: [
    {
      name: "disable",
      type: "string",
      placeholder: "safeguard",
      description: `switch off one of Alpine's safeguards: ${safeguards.join(", ")}`,
    },
  ],

  build({ program, settings, loader, diagnostics }) {
    const workload = readWorkload(loader.require(program), diagnostics);
    if (settings.disable !== undefined) workload?.disabled.push(safeguardNamed(settings.disable));
    return workload;
  },
  parseDesign: (data) => v.parse(workloadSchema, data),
  start: (workload) => new AlpineMachine(workload),
};

function safeguardNamed(name: unknown): Safeguard {
  const safeguard = safeguards.find((candidate) => candidate === name);
  if (!safeguard) throw new UserError(`'${name}' is not a safeguard; use one of ${safeguards.join(", ")}`);
  return safeguard;
}
