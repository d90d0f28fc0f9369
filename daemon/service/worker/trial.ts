/** What the daemon does when a watched design is saved: it builds it, runs its checks, and compares it. */
import { realFiles } from "../../../language/source/real-files";
import type { Finding } from "../../../language/source/diagnostics";
import { Loader } from "../../../language/source/loader";
import { grouped } from "../../../language/base/counting";
import { UserError } from "../../../language/base/user-error";
import type { DesignRequest, Trial, WatchRequest } from "../../protocol/protocol";
import type { Blueprint } from "../../machines/blueprint";
import { type Built, buildWith } from "../../disk/build";
import { placeOfAuthor } from "../../machines/place-of-author";
import { reportOn } from "../../stream/queries/report";
import { performWithin } from "../../stream/timeline/task";
import { Timeline } from "../../stream/timeline/timeline";
import { travel } from "../../stream/timeline/travel";
import type { Call } from "../../protocol/methods";
import { type Comparison, Versions } from "./versions";

export interface TrialRequest extends WatchRequest {
  /** This watch's own folder, which also names it. */
  readonly folder: string;
  /** The stream of the design's last run. */
  readonly lastRun?: string;
}

/** A design that never ends is given this long for its checks, and as long again to be compared. */
const usualLimitMs = 4000;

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
    const { limitMs = usualLimitMs } = request;
    // Nobody will type, so a program that waits for a key has done all that it can.
    const halt = await performWithin(limitMs, travel(timeline, { typing: "open" }), call.signal);
    const { failures, warnings, stop, moment } = reportOn(timeline);
    return {
      problems,
      failures,
      warnings,
      stop,
      moment,
      unfinished: stop === "limit" && !halt?.isWaiting ? unfinishedAt(timeline, limitMs) : undefined,
      ...(await compared(blueprint, request, stop !== "limit", call.signal)),
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { ...nothingRan, refusal: error.message };
  }
}

function unfinishedAt({ machine }: Timeline, limitMs: number): Finding {
  const { file = "", line = 0 } = placeOfAuthor(machine.inspector) ?? {};
  const message = `still running here after ${limitMs / 1000} s, at moment ${grouped(machine.point.moment)}, so the rest is not checked`;
  return { file, line, message };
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
  { folder, lastRun, limitMs = usualLimitMs }: TrialRequest,
  hasEnded: boolean,
  signal: AbortSignal,
): Promise<Comparison> {
  const versions = versionsByFolder.get(folder) ?? new Versions(folder);
  versionsByFolder.set(folder, versions);
  const comparison = await performWithin(limitMs, versions.compareWithLast(blueprint, lastRun), signal).catch(
    (error: unknown) => {
      // The checks have run, and their results must not be lost with the comparison.
      if (error instanceof UserError)
        return { unapplied: [`the last run cannot be replayed: ${error.message}`] };
      throw error;
    },
  );
  // Of a run that does not end, no comparison is expected to.
  const timeUp = `the comparison with the version before was given up after ${limitMs / 1000} s`;
  const outcome = comparison ?? (hasEnded ? { unapplied: [timeUp] } : {});
  versions.adopt(blueprint, outcome);
  return outcome;
}
