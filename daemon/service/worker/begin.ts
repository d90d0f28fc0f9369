/** The three ways in which a run comes into memory. */
import { realFiles } from "../../../language/source/real-files";
import type { Problem } from "../../../language/source/diagnostics";
import { Loader } from "../../../language/source/loader";
import { UserError } from "../../../language/base/user-error";
import type { StartRequest } from "../../protocol/protocol";
import { Recording } from "../../disk/recording";
import { buildWith } from "../../disk/build";
import type { Engine } from "../../machines/machine-kind";
import { LiveRun } from "./live-run";

/** From sources. There is no run if a problem is an error. */
export function startRun(request: StartRequest): { problems: readonly Problem[]; run?: LiveRun } {
  const { blueprint, problems } = buildWith(new Loader(realFiles), request.program, request);
  if (!blueprint) return { problems };
  const recording = Recording.start(blueprint, request);
  return {
    problems,
    run: new LiveRun(recording, {
      isFromStream: false,
      notices: recording.notices,
      logFolder: request.logFolder,
      force: request.force,
    }),
  };
}

export interface OpenRequest {
  readonly stream: string;
  readonly engine?: Engine;
  /** Where its copy goes. */
  readonly record: string;
  /** Whether the daemon made it itself, from the user's files. */
  readonly isOwn: boolean;
}

/** From somebody's stream, of which it makes a copy. */
export function openRun(request: OpenRequest): LiveRun {
  const recording = Recording.open(request.stream, request);
  return new LiveRun(recording, { isFromStream: !request.isOwn, notices: recording.notices });
}

export interface ReopenRequest {
  readonly stream: string;
  readonly engine?: Engine;
  readonly genesis: string;
  readonly isFromStream: boolean;
}

/** From the daemon's own stream of it, at the last point recorded. */
export function reopenRun({ stream, engine, genesis, isFromStream }: ReopenRequest): LiveRun {
  const recording = Recording.open(stream, { engine });
  if (recording.genesis.id !== genesis) throw new UserError(`${stream} now holds a different run`);
  const isDamaged = recording.flaw?.kind === "damaged";
  if (!isDamaged) recording.resume();
  recording.seek(undefined, recording.timeline.history.events.at(-1)?.branch);
  const notices = isDamaged ? [...recording.notices, "nothing more is recorded to it"] : recording.notices;
  return new LiveRun(recording, { isFromStream, notices });
}
