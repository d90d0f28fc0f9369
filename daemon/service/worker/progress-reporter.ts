import type { Progress } from "../../protocol/protocol";
import { comparePoints } from "../../machines/point";
import type { Note } from "../../machines/transcript";
import type { Playhead } from "../../stream/timeline/playhead";
import type { TravelListener } from "../../stream/timeline/travel";
import type { Call } from "../../protocol/methods";

const tellEveryMs = 40;
/** With this many log messages unsent, the journey waits for its caller. */
const logBacklog = 2000;

/** Tells a caller how its journey is going. A slow caller hears less often, and does not slow the machine. */
export class ProgressReporter implements TravelListener {
  private moving: Playhead;
  private logs: string[] = [];
  private toldAtMs = performance.now();
  private told: Record<"output" | Note["severity"], number>;

  /** Only a journey forwards says anything new; any other just passes over what was said before. */
  constructor(
    private readonly head: Playhead,
    private readonly call: Call<Progress>,
    private readonly isRunningOn: boolean,
  ) {
    this.moving = head;
    this.told = this.transcriptLengths();
  }

  log(message: string): void {
    this.logs.push(message);
  }

  watch(playhead: Playhead): void {
    this.moving = playhead;
  }

  /** `signal` ends any wait, since a caller that never reads must not keep others from pausing the run. */
  async reportIfDue(signal: AbortSignal): Promise<void> {
    const isDue = !this.call.isBehind && performance.now() - this.toldAtMs >= tellEveryMs;
    const mustWait = this.logs.length >= logBacklog;
    if (!isDue && !mustWait) return;
    const sent = this.call.send(this.news());
    if (mustWait) await untilAborted(sent, signal);
  }

  reportWait(): void {
    void this.call.send({ ...this.news(), isWaiting: true });
  }

  finish(): void {
    const news = this.news();
    if (news.output || news.notes.length > 0 || news.logs.length > 0) void this.call.send(news);
  }

  private news(): Progress {
    const { logs, told } = this;
    const { transcript } = this.head.machine;
    this.logs = [];
    this.told = this.transcriptLengths();
    this.toldAtMs = performance.now();
    const { position } = this.moving;
    if (!this.isRunningOn) return { position, output: "", notes: [], logs };
    const notes = [
      ...transcript.notes("failure", told.failure),
      ...transcript.notes("warning", told.warning),
    ];
    return { position, output: transcript.outputFrom(told.output), notes: notes.sort(comparePoints), logs };
  }

  private transcriptLengths(): ProgressReporter["told"] {
    const { transcript } = this.head.machine;
    return {
      output: transcript.outputLength,
      failure: transcript.notesLength("failure"),
      warning: transcript.notesLength("warning"),
    };
  }
}

function untilAborted(wait: Promise<void>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      signal.removeEventListener("abort", done);
      resolve();
    };
    if (signal.aborted) return resolve();
    signal.addEventListener("abort", done);
    void wait.then(done);
  });
}
