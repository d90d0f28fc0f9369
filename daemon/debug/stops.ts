/** How a halt is told to the editor. */
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import {
  type Breakpoint,
  counted,
  describePoint,
  describeTime,
  type Halt,
  type Run,
  type RunState,
  standsAt,
  starvationAt,
  type Trigger,
} from "../client/index";

export type Stop = Dap.StoppedEvent["body"] & { readonly isFromConsole?: boolean };

const wordings: Record<Halt["reason"], { readonly reason: string; readonly verb: string }> = {
  step: { reason: "step", verb: "Paused at" },
  breakpoint: { reason: "breakpoint", verb: "Breakpoint at" },
  pause: { reason: "pause", verb: "Paused at" },
  limit: { reason: "goto", verb: "Paused at" },
  origin: { reason: "entry", verb: "Start of the run," },
  end: { reason: "end", verb: "Ended at" },
  halt: { reason: "end", verb: "Halted at" },
  fault: { reason: "exception", verb: "Fault at" },
};

const breakpointReasons: Partial<Record<Trigger["kind"], string>> = {
  function: "function breakpoint",
  address: "instruction breakpoint",
  change: "data breakpoint",
  write: "data breakpoint",
  event: "exception",
};

export function describePosition(state: RunState): string {
  const { position, time } = state;
  const when = time.ticks === position.moment ? "" : ` (${describeTime(time)})`;
  return `moment ${describePoint(position)}${when}${describeBranch(state)}`;
}

function describeBranch({ position: { branch } }: RunState): string {
  return branch > 0 ? `, branch ${branch}` : "";
}

/** What is said when a run has been taken to its end, or one that passes would leave the console empty. */
export async function conclusionOf(run: Run, state: RunState): Promise<string> {
  const { stop, failures, remarks } = await run.call("report", {});
  const verdict = failures.length === 0 ? "no failures" : counted(failures.length, "failure");
  // The remarks say how long it ran. A circuit's last moment begins a step before that, so its time would seem to disagree.
  const where = `moment ${describePoint(state.position)}${describeBranch(state)}`;
  return [...remarks, `${wordings[stop].verb} ${where}, with ${verdict}.`, ""].join("\n");
}

/** `thread` is the one that was being stepped, or was last shown. */
export async function stopFor(
  run: Run,
  state: RunState,
  breakpoints: readonly Breakpoint[],
  thread: number,
): Promise<Stop> {
  const { reason: why, hits = [], detail, isStarved } = state.halt ?? { reason: "pause" };
  const trigger = breakpoints.find(({ id }) => hits.includes(id))?.trigger;
  const { reason, verb } = wordings[why];
  const event = run.description.eventKinds.find(
    ({ id }) => trigger?.kind === "event" && id === trigger.event,
  );
  return {
    reason: (trigger && breakpointReasons[trigger.kind]) ?? reason,
    description: `${event ? "Stopped at" : verb} ${describePosition(state)}`,
    text: isStarved ? starvationAt().message : (detail ?? event?.label),
    threadId: (trigger && (await threadAt(run, trigger))) ?? thread,
    allThreadsStopped: true,
    hitBreakpointIds: hits.length > 0 ? [...hits] : undefined,
  };
}

/** The thread that stands where `trigger` fires, if there is more than one to choose from. */
async function threadAt(run: Run, trigger: Trigger): Promise<number | undefined> {
  const threads = await run.call("threads", {});
  for (const { id } of threads.length > 1 ? threads : []) {
    const [frame] = await run.call("frames", { thread: id, limit: 1 });
    if (frame && standsAt(frame, trigger)) return id;
  }
  return undefined;
}
