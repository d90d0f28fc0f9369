import type { Finding } from "../../../language/source/diagnostics";
import { digestOf } from "../../machines/digest";
import type { Json } from "../../machines/events";
import type { Ending } from "../../machines/machine";
import { checksumOf } from "../../machines/snapshot";
import type { Note } from "../../machines/transcript";
import type { Timeline } from "../timeline/timeline";

/** Where a run stands: what `run --json` and `replay --json` print. */
export interface Report {
  readonly machine: string;
  /** `limit` wherever the machine could still go on. */
  readonly stop: Ending | "limit";
  readonly moment: number;
  readonly digest: string;
  readonly output: string;
  readonly failures: readonly Finding[];
  readonly warnings: readonly Finding[];
  readonly state: { readonly [key: string]: Json };
  readonly remarks: readonly string[];
  /** 0 if all is well. */
  readonly exitStatus: number;
}

/** Reports on the head, which is first run on to rest if a moment is under way. */
export function reportOn({ blueprint, machine, head }: Timeline): Report {
  const arrival = head.comeToRest();
  const stop = arrival.reason === "ended" ? arrival.ending : "limit";
  const { transcript } = machine;
  const { state, remarks, exitStatus } = machine.summary();
  const failures = transcript.notes("failure").map(findingOf);
  return {
    machine: blueprint.kind.name,
    stop,
    moment: machine.point.moment,
    digest: (blueprint.hasFoldersInDigest ? checksumOf : digestOf)(machine.snapshot()),
    output: transcript.outputFrom(0),
    failures,
    warnings: transcript.notes("warning").map(findingOf),
    state,
    remarks,
    exitStatus: exitStatus || (failures.length > 0 || stop === "fault" ? 1 : 0),
  };
}

function findingOf({ file, line, message }: Note): Finding {
  return { file, line, message };
}
