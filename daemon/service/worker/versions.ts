import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { endsWithAny } from "../../../language/base/endings";
import type { Trial } from "../../protocol/protocol";
import { Recording } from "../../disk/recording";
import { readStream } from "../../disk/stream-file";
import type { Blueprint, SourceText } from "../../machines/blueprint";
import { endOf } from "../../machines/point";
import { type Anchored, anchorInputs, carryInputs } from "../../stream/queries/diff/carry";
import { compare, type Contender } from "../../stream/queries/diff/compare";
import type { Difference } from "../../stream/queries/diff/difference";
import type { Task } from "../../stream/timeline/task";
import { Timeline } from "../../stream/timeline/timeline";

/** A version of a design that has been given the inputs of the last run. */
interface Replay {
  readonly recording: Recording;
  readonly unapplied: readonly string[];
}

export type Comparison = Pick<Trial, "difference" | "unapplied">;

/** The versions of one watched design that a new one is compared with. */
export class Versions {
  private previous: Blueprint | undefined;
  /** The last one that behaved otherwise than `previous`. To behave like it again is to have undone an edit. */
  private older: Blueprint | undefined;
  private comparison: Comparison = {};

  /** `folder` is for the streams that show a difference. */
  constructor(private readonly folder: string) {}

  /** Makes a version the one that the next is compared with. */
  adopt(blueprint: Blueprint, comparison: Comparison): void {
    this.previous = blueprint;
    this.comparison = comparison;
  }

  /** `lastRun` is the stream whose inputs each version is given. */
  *compareWithLast(blueprint: Blueprint, lastRun?: string): Task<Comparison> {
    const { previous, older } = this;
    if (!previous) return {};
    // One save may be heard of twice, and the second hearing must not wipe out what the first found.
    if (haveSameSources(previous, blueprint)) return this.comparison;
    const inputs = lastRun === undefined ? [] : yield* inputsOf(lastRun);
    const before = yield* replay(previous, inputs);
    const now = yield* replay(blueprint, inputs);
    const { unapplied } = now;
    const difference = yield* compare(contender(before), contender(now));
    if (!difference || (yield* isFirstToRun(previous, blueprint))) return { unapplied };
    const isUndone = older && !(yield* compare(contender(yield* replay(older, inputs)), contender(now)));
    const streams = isUndone
      ? undefined
      : {
          now: yield* this.save("now", now, difference),
          before: yield* this.save("before", before, difference),
        };
    this.older = isUndone ? undefined : previous;
    return { difference: streams && { ...difference, ...streams }, unapplied };
  }

  /** It is run a little past the difference, so that a waveform shows what follows too. */
  private *save(name: string, { recording }: Replay, difference: Difference): Task<string> {
    const path = join(this.folder, `${name}.tgs`);
    const { timeline } = recording;
    yield* timeline.seek(endOf(Math.max(timeline.head.point.moment, difference.moment + momentsAfter)));
    mkdirSync(this.folder, { recursive: true });
    recording.save(path);
    return path;
  }
}

const momentsAfter = 200;

/** A design that had no script, or did nothing at all, has no behaviour for its first one to differ from. */
function* isFirstToRun(previous: Blueprint, blueprint: Blueprint): Task<boolean> {
  if (!hasScript(previous) && hasScript(blueprint)) return true;
  const { head, machine } = new Timeline(previous);
  const { reason } = yield* head.run({ until: endOf(1) });
  return reason === "ended" && machine.point.moment === 0;
}

function hasScript({ kind, stimulus, sources = [] }: Blueprint): boolean {
  const isScript = ({ path }: SourceText): boolean => endsWithAny(path, kind.stimulusEndings);
  return stimulus !== undefined || sources.some(isScript);
}

function haveSameSources(first: Blueprint, second: Blueprint): boolean {
  const [these, those] = [first, second].map(({ sources = [] }) => sources);
  return (
    these.length === those.length &&
    these.every(({ path, text }, index) => path === those[index].path && text === those[index].text)
  );
}

function* inputsOf(stream: string): Task<Anchored[]> {
  // Most runs have none, and that can be seen without starting a machine.
  if (!readStream(stream).history.events.some(({ type }) => type === "input")) return [];
  const { timeline } = Recording.open(stream);
  const { history } = timeline;
  return yield* anchorInputs(timeline, history.branch(history.events.at(-1)?.branch ?? 0));
}

function* replay(blueprint: Blueprint, inputs: readonly Anchored[]): Task<Replay> {
  const recording = Recording.start(blueprint);
  return { recording, unapplied: yield* carryInputs(recording.timeline, inputs) };
}

function contender({ recording: { timeline } }: Replay): Contender {
  return { timeline, branch: timeline.head.branch };
}
