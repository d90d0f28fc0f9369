/**
 * Standard input as a machine's keyboard. It is left alone until the program is about to read, since it may be meant
 * for the next command of a script. What is ready by then is typed before that read, so that the run comes out the
 * same every time. What comes later is typed when it comes, and a program that waits for it takes no time meanwhile.
 */
import { messageOf } from "../../language/base/user-error";
import type { Run } from "../client/attached-run";
import type { RunState } from "../protocol/protocol";
import { endOfInput, keyboardBreakpointIds, keyboardBreakpoints, starvationAt } from "../machines/keyboard";
import { placeOfAuthorIn } from "../machines/place-of-author";
import type { Breakpoint } from "../stream/timeline/breakpoints";
import type { Report } from "../stream/queries/report";
import type { Journey } from "../stream/timeline/travel";
import { tell } from "./kit";
import { portionLimit, StandardInput } from "./standard-input";

type Travel = (journey: Journey) => Promise<RunState>;

const framesSearched = 32;

/** A board's moment may have sub-steps left, and no input is taken before its end. */
function finishMoment({ position }: RunState, travel: Travel): Promise<RunState> {
  return travel({ until: position.moment });
}

export class Keyboard {
  private input: StandardInput | undefined;
  /** Unset while more is typed only on demand. It resolves once the last character has been typed. */
  private relaying: Promise<void> | undefined;
  private portionsTyped = 0;
  private isTyping = false;
  private isAtOrigin = true;
  private isStarved = false;

  private constructor(
    private readonly run: Run,
    private readonly signal: AbortSignal,
  ) {}

  /** If there is a `text`, that is typed in place of standard input. */
  static async connect(run: Run, text: string | undefined, signal: AbortSignal): Promise<Keyboard> {
    const keyboard = new Keyboard(run, signal);
    const canRead = keyboardBreakpoints(run.description.eventKinds, "read").length > 0;
    if (text !== undefined || !canRead) await (keyboard.relaying = keyboard.type(text ?? ""));
    return keyboard;
  }

  /** Travels until the run stops for some other reason than its keyboard, or waits for what can never come. */
  async accompany(travel: Travel, until: number | undefined): Promise<RunState> {
    for (;;) {
      const typedBefore = this.portionsTyped;
      const stopped = await travel({
        until,
        breakpoints: this.breakpoints(until),
        entering: this.isAtOrigin,
      });
      this.isAtOrigin = false;
      if (stopped.halt?.reason !== "breakpoint") return stopped;
      if (!this.relaying) {
        await finishMoment(stopped, travel);
        await this.typeWhatIsReady();
      } else if (this.portionsTyped === typedBefore) {
        const changed = await this.changeFrom(stopped, this.relaying);
        const hasTyped = this.isTyping || this.portionsTyped > typedBefore;
        // Any other change is a debugger's, and the run is then its to move.
        if (changed && (!hasTyped || changed.moving)) return { ...changed, halt: { reason: "pause" } };
        if (!hasTyped && !this.signal.aborted) await this.runOut(stopped, travel);
      }
      if (this.isStarved || this.signal.aborted) return stopped;
    }
  }

  /** With one more failure, if the run was given up in a wait. */
  async amend(report: Report): Promise<Report> {
    if (!this.isStarved) return report;
    const frames = await this.run.call("frames", { thread: 1, limit: framesSearched });
    return {
      ...report,
      failures: [...report.failures, starvationAt(placeOfAuthorIn(frames))],
      exitStatus: 1,
    };
  }

  close(): void {
    this.input?.close();
  }

  /** A run that is to stop at a given moment gets there, even by waiting. */
  private breakpoints(until: number | undefined): Breakpoint[] {
    const { eventKinds } = this.run.description;
    if (!this.relaying) return keyboardBreakpoints(eventKinds, "read", "query");
    return until === undefined
      ? keyboardBreakpoints(eventKinds, "wait", "query")
      : keyboardBreakpoints(eventKinds, "query");
  }

  /** The input has ended. A program that asks is told so, and any other would wait for ever. */
  private async runOut(stopped: RunState, travel: Travel): Promise<void> {
    this.isStarved = !stopped.halt?.hits?.includes(keyboardBreakpointIds.query);
    if (this.isStarved) return;
    await finishMoment(stopped, travel);
    await this.run.call("input", { input: endOfInput });
  }

  private async typeWhatIsReady(): Promise<void> {
    const input = (this.input ??= new StandardInput());
    const text = await input.ready(this.signal);
    await this.type(text);
    if (text.length < portionLimit) this.relaying = this.typeAsItComes(input);
  }

  private async typeAsItComes(input: StandardInput): Promise<void> {
    try {
      for (let text; (text = await input.next()) !== ""; this.portionsTyped++) {
        this.isTyping = true;
        await this.type(text);
        this.isTyping = false;
      }
    } catch (error) {
      this.isTyping = false;
      tell(`tarragon: no more typing is taken: ${messageOf(error)}`);
    }
  }

  private async type(text: string): Promise<void> {
    for (const piece of text.match(/[^]{1,65536}/gu) ?? [])
      await this.run.call("input", { input: { kind: "type", text: piece } });
  }

  /** The state after some typing, or after a debugger has done something. Undefined if `end` or Ctrl-C comes first. */
  private async changeFrom({ revision }: RunState, end: Promise<void>): Promise<RunState | undefined> {
    const over = new AbortController();
    const signal = AbortSignal.any([over.signal, this.signal]);
    let changed: RunState | undefined;
    const onPart = (state: RunState): void => {
      if (state.revision === revision) return;
      changed = state;
      over.abort();
    };
    const following = this.run.call("follow", {}, { signal, onPart }).catch((error: unknown) => {
      if (!signal.aborted) throw error;
    });
    await Promise.race([following, end]);
    over.abort();
    return changed;
  }
}
