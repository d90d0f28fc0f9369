import type { Finding } from "../../language/source/diagnostics";
import type { Place } from "../../language/source/source-file";
import type { Input } from "./events";
import type { EventKind } from "./inspector";
import type { Trigger } from "./trigger";

/**
 * A machine that lists these among its `eventKinds` can be held while it waits for typing. It is about to `read` an
 * empty keyboard; it can only `wait` for a character; it has had no answer to its `query` whether more will come.
 */
export const keyboardEvents = { read: "keyboardRead", wait: "keyboardWait", query: "keyboardQuery" } as const;

type KeyboardEvent = keyof typeof keyboardEvents;

export const keyboardBreakpointIds = { read: 1, wait: 2, query: 3 } as const;

/** It is given only in answer to a query, so that it changes the digest of no program that does without it. */
export const endOfInput: Input = { kind: "endOfInput" };

/** A breakpoint on each of those events that the machine lists. */
export function keyboardBreakpoints(
  eventKinds: readonly EventKind[],
  ...wanted: KeyboardEvent[]
): { id: number; trigger: Trigger }[] {
  return wanted
    .filter((name) => eventKinds.some(({ id }) => id === keyboardEvents[name]))
    .map((name) => ({
      id: keyboardBreakpointIds[name],
      trigger: { kind: "event", event: keyboardEvents[name] },
    }));
}

/** The failure of a run that was given up in a wait. The machine itself cannot know that no character will come. */
export function starvationAt({ file = "", line = 0 }: Partial<Place> = {}): Finding {
  return { file, line, message: "the program waits for a character, but its input has ended" };
}
