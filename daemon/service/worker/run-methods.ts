/** The methods of one run. A worker answers them for the daemon, and `--no-daemon` calls them directly. */
import * as v from "valibot";
import { UserError } from "../../../language/base/user-error";
import type { Overview, RunMethods } from "../../protocol/protocol";
import type { Picture } from "../../machines/pictures";
import type { FineEvent } from "../../machines/events";
import type { Inspector, Memory } from "../../machines/inspector";
import type { Trigger } from "../../machines/trigger";
import { deriveEvents } from "../../stream/queries/derived";
import { type History, pointOf } from "../../stream/timeline/history";
import { count } from "../../machines/snapshot";
import { inputSchema } from "../../stream/format/stream-event";
import { perform, performInBatches } from "../../stream/timeline/task";
import { writeVcd } from "../../stream/queries/vcd";
import { why } from "../../stream/queries/why";
import type { LiveRun } from "./live-run";
import { type Answerer, answerFrom, type Handlers } from "../../protocol/methods";
import { atMost, frame, journey, nothing, path, point, text, trigger, window } from "../calls/schemas";
import { viewing } from "./view-methods";

type Some<Names extends keyof RunMethods> = Handlers<Pick<RunMethods, Names>>;

export function answerFor(run: LiveRun): Answerer {
  return answerFrom<RunMethods>({
    ...moving(run),
    ...changing(run),
    ...looking(run),
    ...deriving(run),
    ...viewing(run.timeline),
  });
}

const optionalCount = v.optional(count);
const names = v.optional(v.array(text));

function moving(run: LiveRun): Some<"state" | "follow" | "travel" | "seek" | "pause"> {
  const target = v.object({ branch: optionalCount, moment: optionalCount, subStep: optionalCount });
  return {
    state: [nothing, () => run.state],
    follow: [nothing, (_, call) => run.changes.follow(call, () => run.state)],
    travel: [journey, (params, call) => run.travel(params, call)],
    seek: [target, (params, call) => run.seek(params, call)],
    pause: [nothing, () => run.pause()],
  };
}

function changing(run: LiveRun): Some<"input" | "assign" | "command" | "bookmark" | "save"> {
  const { inspector } = run.timeline.machine;
  return {
    input: [v.object({ input: inputSchema }), ({ input }) => run.apply(input)],
    assign: [
      v.object({ expression: text, value: text, frame: v.optional(frame) }),
      ({ expression, value, frame }) => {
        const state = run.apply(inspector.assignment(expression, value, frame));
        return { state, variable: inspector.evaluate(expression, frame) };
      },
    ],
    command: [
      v.object({ line: text }),
      ({ line }) => {
        const usual = inspector.command(line);
        if (!usual) return null;
        const command = (run.timeline.isInThePast && usual.inThePast) || usual;
        const state = command.input ? run.apply(command.input) : run.state;
        return { state, reply: command.reply, stride: command.runUntil };
      },
    ],
    bookmark: [v.object({ label: text }), ({ label }) => run.bookmark(label)],
    save: [v.object({ path }), ({ path }) => run.recording.save(path)],
  };
}

type Looking = "report" | "overview" | "source" | "threads" | "frames" | "scopes" | "children" | "evaluate";

function looking(run: LiveRun): Some<Looking | "resolve" | "memory" | "disassemble" | "signals" | "picture"> {
  const { inspector } = run.timeline.machine;
  return {
    report: [nothing, () => run.recording.report()],
    overview: [nothing, () => overviewOf(run.timeline.history)],
    source: [v.object({ path: text }), ({ path }) => sourceOf(run, path)],
    threads: [nothing, () => inspector.threads()],
    frames: [
      v.object({ thread: count, limit: atMost(1e6) }),
      ({ thread, limit }) => inspector.frames(thread, limit),
    ],
    scopes: [v.object({ frame }), ({ frame }) => inspector.scopes(frame)],
    children: [
      v.object({ handle: text, start: count, count: atMost(1e5) }),
      ({ handle, start, count }) => inspector.children(handle, start, count),
    ],
    evaluate: [
      v.object({ expression: text, frame: v.optional(frame) }),
      ({ expression, frame }) => inspector.evaluate(expression, frame),
    ],
    resolve: [
      v.object({ triggers: v.array(trigger) }),
      ({ triggers }) => triggers.map((wanted) => resolved(inspector, wanted)),
    ],
    memory: [
      v.object({ address: count, length: atMost(2 ** 24) }),
      ({ address, length }) => memoryOf(inspector).read(address, length),
    ],
    disassemble: [
      v.object({
        address: count,
        offset: v.pipe(v.number(), v.integer(), v.minValue(-1e5), v.maxValue(1e5)),
        count: atMost(1e5),
      }),
      ({ address, offset, count }) => memoryOf(inspector).disassemble(address, offset, count),
    ],
    signals: [
      v.object({ names }),
      ({ names }) => names?.map((name) => inspector.signal(name)) ?? inspector.signals(),
    ],
    picture: [
      v.object({ focus: v.optional(text) }),
      ({ focus }) => inspector.picture(focus) as Picture | null,
    ],
  };
}

function deriving({ timeline }: LiveRun): Some<"events" | "vcd" | "why"> {
  return {
    events: [
      v.object({ ...window, only: v.optional(text) }),
      (params, call) =>
        performInBatches<FineEvent>(
          (add) => deriveEvents(timeline, params, add),
          (events) => call.send(events),
          call.signal,
        ),
    ],
    vcd: [
      v.object({ ...window, names }),
      (params, call) =>
        performInBatches<string>(
          (add) => writeVcd(timeline, params, add),
          (pieces) => call.send(pieces.join("")),
          call.signal,
        ),
    ],
    why: [
      v.object({ name: text, at: v.optional(point), branch: optionalCount, limit: v.optional(atMost(1e4)) }),
      (question, call) => perform(why(timeline, question), call.signal),
    ],
  };
}

function overviewOf({ branches, events, bookmarks }: History): Overview {
  return {
    branches: branches.map(({ id, fork, frontier, events: own }) => {
      const last = own.at(-1);
      const hasEnded = last?.type === "stop" && last.reason !== "pause" && last.reason !== "limit";
      return {
        id,
        fork: fork && { branch: fork.parent, ...pointOf(fork) },
        frontier,
        stop: hasEnded ? last.reason : undefined,
      };
    }),
    inputs: events.flatMap((event) =>
      event.type === "input" ? { branch: event.branch, ...pointOf(event), input: event.input } : [],
    ),
    bookmarks: bookmarks.map((event) => ({ branch: event.branch, ...pointOf(event), label: event.label })),
  };
}

function sourceOf({ timeline }: LiveRun, path: string): string {
  const source = timeline.blueprint.sources?.find((candidate) => candidate.path === path);
  if (!source) throw new UserError(`${path} is not one of this run's sources`);
  return source.text;
}

function resolved(inspector: Inspector, wanted: Trigger): RunMethods["resolve"]["result"][number] {
  try {
    const trigger = inspector.resolve(wanted);
    return trigger ? { trigger } : { refusal: "this run can never stop there" };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { refusal: error.message };
  }
}

function memoryOf({ memory }: Inspector): Memory {
  if (!memory) throw new UserError("this machine has no memory to show");
  return memory;
}
