import { UserError } from "../../language/base/user-error";
import type { Blueprint } from "../machines/blueprint";
import type { FineEvent, Input } from "../machines/events";
import { kinds } from "../machines/kinds";
import type { Machine } from "../machines/machine";
import type { Engine, MachineKind } from "../machines/machine-kind";
import { endOf } from "../machines/point";
import { deriveEvents, type Window } from "../stream/queries/derived";
import type { Flaw } from "../stream/format/format";
import { blueprintOf, genesisOf } from "../stream/format/genesis";
import { type Report, reportOn } from "../stream/queries/report";
import type { GenesisEvent, Position } from "../stream/format/stream-event";
import { finish } from "../stream/timeline/task";
import { Timeline } from "../stream/timeline/timeline";
import { type Halt, type Journey, travel } from "../stream/timeline/travel";
import { writeVcd } from "../stream/queries/vcd";
import { type Verification, verify } from "../stream/queries/verify";
import { type Link, why } from "../stream/queries/why";
import { realPathOf } from "../store/durable";
import { checkIsNoSource } from "./output";
import { writeStream } from "./replace-stream";
import { describeFlaw, readStream, type StreamContents, StreamWriter } from "./stream-file";

export interface RecordingOptions {
  readonly engine?: Engine;
  /** The `.tgs` file to write as the run goes. Without it the run is kept in memory, and `save` can write it. */
  readonly record?: string;
  /** Lets `record` replace a file that is no stream. */
  readonly force?: boolean;
  /** For the checkpoints that are kept in memory. The default is 128 MB. */
  readonly memoryBudgetBytes?: number;
}

export interface OpenOptions extends RecordingOptions {
  /** The machines that the stream may name. The default is all of Tarragon's. */
  readonly kinds?: readonly MachineKind[];
}

/**
 * A run in this process, with its whole history.
 *
 *     const recording = Recording.start(build("counter.thy"), { record: "counter.tgs" });
 *     recording.run();
 *     recording.seek(10);
 *     console.log(recording.machine.inspector.evaluate("q0").value);
 *     recording.close();
 */
export class Recording {
  private writer: StreamWriter | undefined;
  private knownGenesis: GenesisEvent | undefined;
  private isTooLarge = false;
  private readonly backupNotices: string[] = [];

  private constructor(
    /** @internal */
    readonly timeline: Timeline,
    private readonly opened?: StreamContents & { readonly path: string },
  ) {
    this.knownGenesis = opened?.genesis;
  }

  static start<Design>(blueprint: Blueprint<Design>, options: RecordingOptions = {}): Recording {
    if (typeof blueprint === "string")
      throw new UserError(
        `Recording.start takes what build returns: write build(${JSON.stringify(blueprint)})`,
      );
    const recording = new Recording(new Timeline(blueprint, undefined, options));
    if (options.record !== undefined) recording.recordTo(options.record, options.force);
    return recording;
  }

  /** Opens a stream, at its origin. The file is changed only if `record` names it too, or on `resume`. */
  static open(path: string, options: OpenOptions = {}): Recording {
    const contents = readStream(path);
    const blueprint = blueprintOf(path, contents.genesis, options.kinds ?? kinds);
    const recording = new Recording(new Timeline(blueprint, contents.history, options), {
      ...contents,
      path,
    });
    if (options.record === undefined) return recording;
    if (realPathOf(options.record) === realPathOf(path)) recording.resume();
    else recording.recordTo(options.record, options.force);
    return recording;
  }

  /** What was wrong with the file that this was opened from. */
  get flaw(): Flaw | undefined {
    return this.opened?.flaw;
  }

  /** Whether it was recorded under another model of its machine than this release has. */
  get isOfAnotherModel(): boolean {
    return (
      this.opened !== undefined &&
      this.opened.genesis.modelVersion !== this.timeline.blueprint.kind.modelVersion
    );
  }

  /** What a person should be told about the file that this was opened from, or is being written to. */
  get notices(): string[] {
    return [...this.noticesOfContents, ...this.backupNotices];
  }

  private get noticesOfContents(): string[] {
    if (this.isTooLarge) return ["the design is too large for a stream, so this run cannot be opened again"];
    if (!this.opened) return [];
    const { path, flaw, genesis } = this.opened;
    const otherModel = `${path} was recorded by Tarragon ${genesis.release}, whose model of this machine differs; its checkpoints are shown as recorded`;
    return [...(flaw ? [describeFlaw(path, flaw)] : []), ...(this.isOfAnotherModel ? [otherModel] : [])];
  }

  /** @internal Goes on recording to the file that this has just been opened from. */
  resume(): void {
    if (!this.opened) return;
    const { path, flaw, length } = this.opened;
    if (flaw?.kind === "damaged")
      throw new UserError(`${describeFlaw(path, flaw)}, and it is not written to`);
    this.appendTo(path, length);
  }

  /** Only for inspection. Run directly, or given an input, it would diverge from its history. */
  get machine(): Machine {
    return this.timeline.machine;
  }

  get position(): Position {
    return this.timeline.head.position;
  }

  /** The file that is being written, if there is one. */
  get path(): string | undefined {
    return this.writer?.path;
  }

  /** @internal Packing a design takes time, so it waits until something needs it. */
  get genesis(): GenesisEvent {
    return (this.knownGenesis ??= genesisOf(this.timeline.blueprint, () => (this.isTooLarge = true)));
  }

  /** Runs to the end, or as `journey` says: to a moment, by a step, to a breakpoint, backwards. */
  run(journey: Journey = {}, onLog: (message: string) => void = () => {}): Halt {
    // Nobody can type while this runs, so with no bound a program that waits would never return.
    const isUnbounded = journey.until === undefined && !journey.step && !journey.stride;
    const typing = isUnbounded ? "ended" : undefined;
    return finish(travel(this.timeline, { typing, ...journey }, { log: onLog }));
  }

  /** Goes to the end of a moment, or by default to the last point recorded. */
  seek(moment?: number, branch = this.position.branch): void {
    const target = moment === undefined ? this.timeline.history.branch(branch).frontier : endOf(moment);
    finish(this.timeline.seek(target, branch));
  }

  /** Gives the machine an input, which is on disk when this returns. In the past, it begins a new branch. */
  apply(input: Input): void {
    this.timeline.apply(input);
  }

  bookmark(label: string): void {
    this.timeline.bookmark(label);
  }

  report(): Report {
    return reportOn(this.timeline);
  }

  /** Replays the present branch from the origin, and compares every recorded digest. */
  verify(): Verification {
    return finish(verify(this.timeline, this.timeline.head.branch));
  }

  events(window: Window & { only?: string } = {}): FineEvent[] {
    const events: FineEvent[] = [];
    finish(deriveEvents(this.timeline, window, (event) => events.push(event)));
    return events;
  }

  vcd(window: Window & { names?: readonly string[] } = {}): string {
    let text = "";
    finish(writeVcd(this.timeline, window, (piece) => (text += piece)));
    return text;
  }

  /** Why `name` has the value that it has now, or had at the end of `moment`. */
  why(name: string, moment?: number): Link {
    return finish(why(this.timeline, { name, at: moment === undefined ? undefined : endOf(moment) }));
  }

  /** Writes the stream as it stands to a file. With `force`, that may be a file that is no stream. */
  save(path: string, { force }: Pick<RecordingOptions, "force"> = {}): void {
    const { writer } = this;
    this.timeline.noteStop("pause");
    if (writer?.isAt(path)) return writer.sync();
    if (!writer || realPathOf(path) !== realPathOf(writer.path)) return void this.write(path, force);
    // The file that it was being recorded to has been removed or replaced.
    this.recordTo(writer.path, force);
    writer.close();
  }

  close(): void {
    const { writer } = this;
    try {
      if (writer) this.timeline.noteStop("pause");
    } finally {
      this.writer = this.timeline.history.sink = undefined;
      writer?.close();
    }
  }

  private recordTo(path: string, force?: boolean): void {
    this.appendTo(path, this.write(path, force));
  }

  /** Returns the file's length. */
  private write(path: string, force = false): number {
    const { blueprint, history } = this.timeline;
    if (force) checkIsNoSource("the stream", path, blueprint.sources?.map((source) => source.path) ?? []);
    const { length, backup } = writeStream(path, this.genesis, history.events, force);
    if (backup !== undefined)
      this.backupNotices.push(`the earlier ${path} is kept as ${backup}, for its bookmarks and branches`);
    return length;
  }

  private appendTo(path: string, length: number): void {
    this.writer = this.timeline.history.sink = new StreamWriter(path, length);
  }
}
