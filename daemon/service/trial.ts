import { realFiles } from "../../language/source/file-system";
import { Loader } from "../../language/source/loader";
import { UserError } from "../../language/source/user-error";
import type { DesignRequest, Trial } from "../client/protocol";
import { type Built, buildWith } from "../machines/build";
import { reportOn } from "../stream/report";
import { Cancelled, perform } from "../stream/task";
import { Timeline } from "../stream/timeline";
import { travel } from "../stream/travel";
import type { Call } from "./methods";

/** A design that never ends is given this long. */
export const trialLimitMs = 5000;

/** Builds a design and runs it for a bounded time. Nothing is recorded, and no file is written. */
export async function tryDesign(request: DesignRequest, call: Call<string[]>): Promise<Trial> {
  const nothingRan = { problems: [], failures: [], warnings: [] };
  try {
    const { blueprint, problems } = buildAndTell(request, call);
    if (!blueprint) return { ...nothingRan, problems };
    const timeline = new Timeline(blueprint);
    await runForAWhile(timeline, call.signal);
    const { failures, warnings, stop, moment } = reportOn(timeline);
    return { problems, failures, warnings, stop, moment };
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

async function runForAWhile(timeline: Timeline, signal: AbortSignal): Promise<void> {
  const timeUp = new AbortController();
  const timer = setTimeout(() => timeUp.abort(), trialLimitMs);
  const journey = travel(timeline, {}, { log: () => {} });
  await perform(journey, AbortSignal.any([signal, timeUp.signal])).finally(() => clearTimeout(timer));
  if (signal.aborted) throw new Cancelled();
}
