/**
 * The first moment at which two runs differ, as seen from outside: in a port that both have, in their output, or in
 * how they end. The two go forward side by side, so memory does not grow with their length.
 */
import { placeOfAuthor } from "../../../machines/place-of-author";
import type { Point } from "../../../machines/point";
import { countedOrNo, grouped } from "../../../../language/base/counting";
import { describeTime } from "../../../machines/time";
import type { Branch } from "../../timeline/history";
import type { Task } from "../../timeline/task";
import type { Timeline } from "../../timeline/timeline";
import { allowanceFor } from "./carry";
import type { Difference } from "./difference";
import { OutputMatcher } from "./output";
import { PortMatcher } from "./ports";
import { Side } from "./side";

export interface Contender {
  readonly timeline: Timeline;
  readonly branch: Branch;
  /** Where its recording ends. Without this it is run for as long as the other gives it something to match. */
  readonly until?: Point;
}

export function* compare(before: Contender, now: Contender): Task<Difference | undefined> {
  // A console prints what its program chooses. Any other machine labels values with the names in its design.
  const printsNames = !now.timeline.blueprint.kind.hasKeyboard;
  return yield* before.timeline.withScout((first) =>
    now.timeline.withScout((second) =>
      firstDifference(
        new Side(first, before.branch, before.until),
        new Side(second, now.branch, now.until),
        printsNames,
      ),
    ),
  );
}

function* firstDifference(before: Side, now: Side, printsNames: boolean): Task<Difference | undefined> {
  const ports = new PortMatcher(before, now);
  const output = new OutputMatcher(before, now, printsNames);
  let inPorts: Difference | undefined;
  // A port says more than the line of output that shows it, so a difference in output waits for the ports to agree.
  const isDecided = (): boolean => inPorts !== undefined || (output.differs() && ports.isLevel);
  for (let side; !isDecided() && (side = nextToMove(before, now)); yield) {
    inPorts = ports.firstDifference(yield* side.advance());
  }
  const ending = endingDifference(before, now);
  const inOutput = output.differs() ? yield* output.locate() : undefined;
  if (inPorts && inOutput) return inOutput.moment < inPorts.moment ? inOutput : inPorts;
  return inPorts ?? inOutput ?? ending;
}

/** The one that is behind. When one has stopped, the other goes on only while there is something to settle. */
function nextToMove(before: Side, now: Side): Side | undefined {
  if (!before.stop && !now.stop) return before.ticks <= now.ticks ? before : now;
  const [stopped, other] = before.stop ? [before, now] : [now, before];
  const hasCaughtUp = other.ticks > stopped.ticks && other.outputLength >= stopped.outputLength;
  if (other.stop || (!stopped.hasEnded && hasCaughtUp)) return undefined;
  other.giveUpAfter(allowanceFor(stopped.playhead.point.moment));
  return other;
}

function endingDifference(before: Side, now: Side): Difference | undefined {
  const isKnown = (side: Side): boolean => side.hasEnded || side.isGivenUp;
  const [was, is] = [before, now].map(endingOf);
  if (!isKnown(before) || !isKnown(now) || !(before.hasEnded || now.hasEnded) || was === is) return undefined;
  const { machine, point } = now.playhead;
  return {
    kind: "ending",
    message: `the run is now ${is}; it was ${was}`,
    place: placeOfAuthor(machine.inspector),
    ...point,
  };
}

/** Moments and line numbers are left out, since an edit shifts them. */
function endingOf({ stop, playhead, tracks }: Side): string {
  const { transcript, inspector } = playhead.machine;
  if (stop === "limit") return `still going at moment ${grouped(playhead.point.moment)}`;
  const failures = transcript.notes("failure").length;
  const when = [...tracks.values()].some(({ latest }) => latest.isTimed)
    ? ` at ${describeTime(inspector.time())}`
    : "";
  return `${stop === "fault" ? "stopped by a fault" : "over"}${when}, with ${countedOrNo(failures, "failure")}`;
}
