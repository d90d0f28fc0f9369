/**
 * A whole branch at a glance, for a timeline. Cedar's voice editor drew a recording as a list of sounds and
 * silences (SoundList.mesa). This is such a list for a run: stretches, each with its loudness and what happened.
 */
import { remembering } from "../../../language/base/remember";
import type { FineEvent } from "../../machines/events";
import { comparePoints, type Point } from "../../machines/point";
import type { Transcript } from "../../machines/transcript";
import { boundsOf } from "./derived";
import { type Branch, pointOf } from "../timeline/history";
import type { Task } from "../timeline/task";
import type { Timeline } from "../timeline/timeline";
import { type MomentCursor, strideFor, withCursor } from "./moment-cursor";

/** Moments `from` to `to`, both included. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  /** How many different things happened in a moment, near its start. A machine that repeats itself is quiet. */
  readonly activity: number;
  /** The first of each kind. */
  readonly marks: readonly Mark[];
}

export interface Mark extends Point {
  /** `failure`, `warning`, `output`, or the id of one of the machine's kinds of event. */
  readonly kind: string;
  readonly text: string;
}

const mostStretches = 256;
/** An observer is slow, so it hears only the start of a stretch: until either of these is reached. */
const listenedMoments = 64;
const listenedEvents = 1000;
const mostHeard = 20_000;
const textLimit = 200;

/** The past never changes, so a stretch is replayed once. They are kept by "from length". */
const surveyedOn = remembering<Branch, Map<string, Stretch>>(() => new Map());

export function survey(
  timeline: Timeline,
  question: { branch?: number },
  add: (stretch: Stretch) => void,
): Task<void> {
  const { branch, until } = boundsOf(timeline, question);
  const known = surveyedOn(branch);
  const length = strideFor(until.moment + 1, mostStretches);
  return withCursor(timeline, branch, function* (cursor) {
    let reached: number | undefined;
    for (let from = 0; from <= until.moment; from += length, yield) {
      let stretch = recall(known, from, length);
      if (!stretch) {
        if (from === 0) cursor.scout.rewind(branch);
        else if (reached !== from - 1) yield* cursor.seek(from - 1);
        reached = Math.min(from + length - 1, until.moment);
        stretch = yield* replay(cursor, from, reached);
      }
      // The last moment may yet be given an input.
      if (stretch.to < until.moment) known.set(`${from} ${length}`, stretch);
      add(stretch);
    }
  });
}

function recall(known: ReadonlyMap<string, Stretch>, from: number, length: number): Stretch | undefined {
  const whole = known.get(`${from} ${length}`);
  const [first, second] = [from, from + length / 2].map((start) => known.get(`${start} ${length / 2}`));
  if (whole || !first || !second) return whole;
  const later = second.marks.filter(({ kind }) => !first.marks.some((mark) => mark.kind === kind));
  const activity = (first.activity + second.activity) / 2;
  return { from, to: second.to, activity, marks: [...first.marks, ...later] };
}

function* replay(cursor: MomentCursor, from: number, to: number): Task<Stretch> {
  const said = wordsFromNow(cursor.scout.machine.transcript);
  const spotter = new Spotter(cursor);
  const heard = new Set<string>();
  let events = 0;
  const observer = ({ kind, name, value, to }: FineEvent): void => {
    if (++events <= mostHeard) heard.add(JSON.stringify([kind, name, value ?? to]));
  };
  let moment = from;
  for (const last = Math.min(to, from + listenedMoments - 1); moment <= last && events < listenedEvents;)
    yield* spotter.runThrough(moment++, observer);
  yield* spotter.runThrough(to);
  const words = said(cursor.scout.point);
  // A failed check is both an event and a note, and the note says more.
  const isSaid = (mark: Mark): boolean =>
    words.some((word) => (word.kind === "output" ? mark.kind === "output" : comparePoints(word, mark) === 0));
  const marks = [...spotter.marks.filter((mark) => !isSaid(mark)), ...words];
  return { from, to, activity: heard.size / (moment - from), marks };
}

/** Returns a function that tells what has been added to the transcript since. */
function wordsFromNow(transcript: Transcript): (end: Point) => Mark[] {
  const { outputLength } = transcript;
  const starts = (["failure", "warning"] as const).map(
    (kind) => [kind, transcript.notesLength(kind)] as const,
  );
  return (end) => {
    const notes = starts.flatMap(([kind, start]) => transcript.notes(kind, start).slice(0, 1));
    const marks = notes.map((note): Mark => ({ ...pointOf(note), kind: note.severity, text: note.message }));
    const text = transcript.outputFrom(outputLength).slice(0, textLimit);
    return text === "" ? marks : [...marks, { ...end, kind: "output", text }];
  };
}

/** Notes the first event of each kind, and then no longer stops for that kind. */
class Spotter {
  readonly marks: Mark[] = [];
  private triggers: { readonly kind: "event"; readonly event: string; readonly label: string }[];

  constructor(private readonly cursor: MomentCursor) {
    this.triggers = cursor.inspector.eventKinds.map(({ id, label }) => ({
      kind: "event",
      event: id,
      label,
    }));
  }

  *runThrough(moment: number, observer?: (event: FineEvent) => void): Task<void> {
    const { scout } = this.cursor;
    for (const until = this.cursor.endOf(moment); ;) {
      const arrival = yield* scout.run({ until, triggers: this.triggers, observer });
      if (arrival.reason !== "triggered") return;
      for (const { event, label } of arrival.fired.map((index) => this.triggers[index]))
        this.marks.push({ ...scout.point, kind: event, text: arrival.detail ?? label });
      this.triggers = this.triggers.filter((_, index) => !arrival.fired.includes(index));
    }
  }
}
