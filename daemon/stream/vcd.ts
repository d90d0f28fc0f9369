/** Waveforms as a Value Change Dump (IEEE 1364, section 18), derived by replaying a window. */
import type { Inspector, Signal } from "../machines/inspector";
import { earlierOf, endOf } from "../machines/point";
import { isRealTime } from "../machines/time";
import { boundsOf, type Window } from "./derived";
import { release } from "./release";
import type { Task } from "./task";
import type { Timeline } from "./timeline";

/** Without `names`, it holds the signals that the machine shows by default. `write` is given it piece by piece. */
export function* writeVcd(
  timeline: Timeline,
  window: Window & { names?: readonly string[] },
  write: (text: string) => void,
): Task<void> {
  const { branch, from, until } = boundsOf(timeline, window);
  // The head's, because a script may name more signals as it goes.
  const { inspector } = timeline.machine;
  const signals = window.names?.map((name) => inspector.signal(name)) ?? inspector.signals();
  const dump = new Dump(signals);
  write(header(timeline.blueprint.kind.name, inspector.time().unit, signals));
  yield* timeline.withScout(function* (scout) {
    yield* scout.seek(earlierOf(endOf(from), until), branch);
    write(dump.changes(scout.machine.inspector));
    for (let moment = from + 1; moment <= until.moment; moment++, yield) {
      yield* scout.run({ until: earlierOf(endOf(moment), until) });
      write(dump.changes(scout.machine.inspector));
    }
    write(dump.closing());
  });
}

class Dump {
  private readonly values: string[] = [];
  private ticks = -1;
  private lastInterval = 1;

  constructor(private readonly signals: readonly Signal[]) {}

  changes(inspector: Inspector): string {
    let text = "";
    this.signals.forEach(({ name, width }, index) => {
      const value = inspector.sample(name).toLowerCase();
      if (value === this.values[index]) return;
      this.values[index] = value;
      text += width === 1 ? `${value}${codeOf(index)}\n` : `b${value} ${codeOf(index)}\n`;
    });
    const ticks = Math.round(inspector.time().ticks);
    if (ticks <= this.ticks) return text;
    if (this.ticks >= 0) this.lastInterval = ticks - this.ticks;
    this.ticks = ticks;
    return text && `#${BigInt(ticks)}\n${text}`;
  }

  /** A viewer draws nothing after the last time, so the final values are given a width. */
  closing(): string {
    return `#${BigInt(this.ticks + this.lastInterval)}\n`;
  }
}

function header(machine: string, unit: string, signals: readonly Signal[]): string {
  return [
    `$version Tarragon ${release} $end`,
    ...(isRealTime(unit)
      ? []
      : [`$comment One nanosecond stands for one of the machine's ${wordOf(unit)} $end`]),
    `$timescale 1 ${isRealTime(unit) ? unit : "ns"} $end`,
    ...declarations(machine, [...signals.entries()], 0),
    "$enddefinitions $end\n",
  ].join("\n");
}

function declarations(scope: string, members: readonly [number, Signal][], depth: number): string[] {
  const variables: string[] = [];
  const inner = new Map<string, [number, Signal][]>();
  for (const member of members) {
    const [index, { name, width, path }] = member;
    const part = path[depth] ?? name;
    if (depth + 1 >= path.length) variables.push(`$var wire ${width} ${codeOf(index)} ${wordOf(part)} $end`);
    else if (inner.has(part)) inner.get(part)?.push(member);
    else inner.set(part, [member]);
  }
  const scopes = [...inner].flatMap(([name, itsMembers]) => declarations(name, itsMembers, depth + 1));
  return [`$scope module ${wordOf(scope)} $end`, ...variables, ...scopes, "$upscope $end"];
}

/** A name as one word that no reader can take for a keyword or a bit range. Other characters become `%` codes. */
function wordOf(name: string): string {
  const escape = (character: string): string =>
    [...Buffer.from(character)]
      .map((byte) => `%${byte.toString(16).padStart(2, "0").toUpperCase()}`)
      .join("");
  return name.replace(/[^!-~]|[$%[\]\\]/gu, escape);
}

/** Identifier codes leave out `$`, so that none can spell a keyword. */
function codeOf(index: number): string {
  const first = "%".charCodeAt(0);
  const base = "~".charCodeAt(0) - first + 1;
  return (
    (index >= base ? codeOf(Math.floor(index / base) - 1) : "") + String.fromCharCode(first + (index % base))
  );
}
