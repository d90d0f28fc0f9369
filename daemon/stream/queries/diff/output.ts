import { placeOfAuthor } from "../../../machines/place-of-author";
import { endOf } from "../../../machines/point";
import { grouped } from "../../../../language/base/counting";
import type { Task } from "../../timeline/task";
import { firstMomentWhen } from "./carry";
import type { Difference } from "./difference";
import { skipLayout, skipRenamed } from "./renaming";
import type { Side } from "./side";

const excerptLength = 30;

/** Matches what two sides print, as they print it. */
export class OutputMatcher {
  /** How much of the output of each is known to agree. */
  private readonly matched = { before: 0, now: 0 };
  private hasParted = false;

  /** If they `printNames`, a name that was changed is no difference, and nor is the layout that it shifts. */
  constructor(
    private readonly before: Side,
    private readonly now: Side,
    private readonly printNames: boolean,
  ) {}

  /** Whether they are known to differ by now. */
  differs(): boolean {
    const { before, now, matched } = this;
    const hasMore = (side: "before" | "now"): boolean => this[side].outputLength > matched[side];
    if (!this.hasParted && hasMore("before") && hasMore("now")) this.match();
    return this.hasParted || (hasMore("before") && now.hasEnded) || (hasMore("now") && before.hasEnded);
  }

  private match(): void {
    const { before, now, matched } = this;
    const was = { side: before, text: textOf(before, matched.before), index: 0 };
    const is = { side: now, text: textOf(now, matched.now), index: 0 };
    while (!this.hasParted && was.index < was.text.length && is.index < is.text.length) {
      if (was.text[was.index] === is.text[is.index]) {
        was.index++;
        is.index++;
      } else this.hasParted = !(this.printNames && (skipLayout(was, is) || skipRenamed(was, is)));
    }
    matched.before += was.index;
    matched.now += is.index;
  }

  /** Finds the moment at which the first odd character was printed. This moves the later side. */
  *locate(): Task<Difference> {
    const { now } = this;
    const { playhead } = now;
    const matched = this.matched.now;
    const is = excerpt(now, matched);
    const was = excerpt(this.before, this.matched.before);
    const last = playhead.point.moment;
    const hasPrinted = (): boolean => now.outputLength > matched;
    const moment = (yield* firstMomentWhen(playhead, playhead.branch, hasPrinted, 0, last)) ?? last;
    yield* playhead.seek(endOf(Math.max(0, moment - 1)));
    const place = placeOfAuthor(playhead.machine.inspector);
    yield* playhead.seek(endOf(moment));
    return {
      kind: "output",
      message: `the output is now ${is} at moment ${grouped(moment)}; it was ${was}`,
      place,
      ...playhead.point,
    };
  }
}

const textOf = (side: Side, start: number): string => side.playhead.machine.transcript.outputFrom(start);

/** The line that holds `index`, or as much of it as is near. */
function excerpt(side: Side, index: number): string {
  const text = textOf(side, 0);
  const start = Math.max(text.slice(0, index).lastIndexOf("\n") + 1, index - excerptLength);
  const lineEnd = text.indexOf("\n", index + 1);
  const shown = text.slice(start, Math.min(lineEnd < 0 ? Infinity : lineEnd, index + excerptLength));
  return shown === "" ? "nothing" : JSON.stringify(shown);
}
