import type { Finding } from "../../language/source/diagnostics";
import type { Place } from "../../language/source/source-file";
import type { EventKind } from "./inspector";
import type { Trigger } from "./trigger";

/** A machine that lists these among its `eventKinds` can be held while it waits for typing. */
export const keyboardEvents = { read: "keyboardRead", wait: "keyboardWait" } as const;

/** A breakpoint on one of those events, or none if the machine does not list it. */
export function keyboardBreakpoints(
  eventKinds: readonly EventKind[],
  when: keyof typeof keyboardEvents,
): { id: number; trigger: Trigger }[] {
  const event = keyboardEvents[when];
  return eventKinds.some(({ id }) => id === event) ? [{ id: 1, trigger: { kind: "event", event } }] : [];
}

/** The failure of a run that was given up in a wait. The machine itself cannot know that no character will come. */
export function starvationAt({ file = "", line = 0 }: Partial<Place> = {}): Finding {
  return { file, line, message: "the program waits for a character, but its input has ended" };
}
