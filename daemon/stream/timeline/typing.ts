import { endOfInput, keyboardBreakpointIds, keyboardBreakpoints } from "../../machines/keyboard";
import { comparePoints } from "../../machines/point";
import type { Trigger } from "../../machines/trigger";
import type { Timeline } from "./timeline";

/** Whether more may yet be typed. */
export type Typing = "open" | "ended";

/** Keeps a journey from going round and round with a program that can do nothing until it is typed at. */
export class TypingWatch {
  readonly triggers: readonly Trigger[];
  private readonly queryIndex: number;

  constructor(
    private readonly timeline: Timeline,
    private readonly typing: Typing | undefined,
  ) {
    const breakpoints = typing
      ? keyboardBreakpoints(timeline.machine.inspector.eventKinds, "wait", "query")
      : [];
    this.triggers = breakpoints.map(({ trigger }) => trigger);
    this.queryIndex = breakpoints.findIndex(({ id }) => id === keyboardBreakpointIds.query);
  }

  /** Whether the head must wait here, where these of `triggers` have fired. A query is answered, if it can be. */
  mustWait(fired: readonly number[]): boolean {
    const { head } = this.timeline;
    if (fired.length === 0 || this.isRecordedFromHere()) return false;
    head.comeToRest();
    if (this.typing === "open" || !fired.includes(this.queryIndex)) return true;
    this.timeline.apply(endOfInput);
    return false;
  }

  /** Whether a wait would be for ever. */
  get hasInputEnded(): boolean {
    const { inputs } = this.timeline.head.branch;
    return this.typing === "ended" || inputs.some(({ input }) => input.kind === endOfInput.kind);
  }

  /** In the past, the stream says how the wait ended. */
  private isRecordedFromHere(): boolean {
    const { point, branch } = this.timeline.head;
    const lastInput = branch.inputs.at(-1);
    return this.timeline.isInThePast || (lastInput !== undefined && comparePoints(point, lastInput) <= 0);
  }
}
