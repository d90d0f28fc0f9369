/** What the daemon does when a watched design is saved: it builds it, runs its checks, and compares it. */
import { realFiles } from "../../../language/source/file-system";
import { Loader } from "../../../language/source/loader";
import { UserError } from "../../../language/base/user-error";
import type { DesignRequest, Trial } from "../../protocol/protocol";
import type { Blueprint } from "../../machines/blueprint";
import { type Built, buildWith } from "../../machines/build";
import { reportOn } from "../../stream/queries/report";
import { performWithin } from "../../stream/timeline/task";
import { Timeline } from "../../stream/timeline/timeline";
import { travel } from "../../stream/timeline/travel";
import type { Call } from "../../protocol/methods";
import { type Comparison, Versions } from "./versions";

export interface TrialRequest extends DesignRequest {
  /** This watch's own folder, which also names it. */
  readonly folder: string;
  /** The stream of the design's last run. */
  readonly lastRun?: string;
}

/** A design that never ends is given this long for its checks, and as long again to be compared. */
const trialLimitMs = 4000;

const versionsByFolder = new Map<string, Versions>();

export function forgetVersions(folder: string): void {
  versionsByFolder.delete(folder);
}

/** No file that the design asks for is written. */
export async function tryDesign(request: TrialRequest, call: Call<string[]>): Promise<Trial> {
  const nothingRan = { problems: [], failures: [], warnings: [] };
  try {
    const { blueprint, problems } = buildAndTell(request, call);
    if (!blueprint) return { ...nothingRan, problems };
    const timeline = new Timeline(blueprint);
    await performWithin(trialLimitMs, travel(timeline), call.signal);
    const { failures, warnings, stop, moment } = reportOn(timeline);
    return {
      problems,
      failures,
      warnings,
      stop,
      moment,
      ...(await compared(blueprint, request, call.signal)),
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { ...nothingRan, refusal: error.message };
  }
}

function buildAndTell(request: DesignRequest, call: Call<string[]>): Built {
  const loader = new Loader(realFiles);
  try {
    return buildWith(loader, request.program, request);
  } finally {
    void call.send(loader.dependencies);
  }
}

async function compared(
  blueprint: Blueprint,
  { folder, lastRun }: TrialRequest,
  signal: AbortSignal,
): Promise<Comparison> {
  const versions = versionsByFolder.get(folder) ?? new Versions(folder);
  versionsByFolder.set(folder, versions);
  const comparison = await performWithin(
    trialLimitMs,
    versions.compareWithLast(blueprint, lastRun),
    signal,
  ).catch((error: unknown) => {
    // The checks have run, and their results must not be lost with the comparison.
    if (error instanceof UserError)
      return { unapplied: [`the last run cannot be replayed: ${error.message}`] };
    throw error;
  });
  versions.adopt(blueprint, comparison ?? {});
  return comparison ?? {};
}
