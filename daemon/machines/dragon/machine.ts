/**
 * The Dragon behind the machine interface. A larger machine can hold several, and run them by turns:
 *
 *     const memory = new MainMemory(design.image, design.options.memoryLimit, 2);
 *     const dragons = [0, 1].map(() => new DragonMachine(design, { engine, memory, io, shadow }));
 *     dragons[0].run({ until: endOf(dragons[0].point.moment + 100) });
 *     dragons[1].interrupt();
 */
import * as v from "valibot";
import {
  auxCount,
  constantCount,
  firstAux,
  firstConstant,
  processorRegisters,
  ringWords,
} from "../../../language/dragon/architecture";
import { UserError } from "../../../language/base/user-error";
import type { Input, Observer } from "../events";
import type { Machine, Outcome, RunRequest, Summary } from "../machine";
import type { StartOptions } from "../machine-kind";
import { never, type Point } from "../point";
import type { Snapshot } from "../snapshot";
import type { Transcript } from "../transcript";
import type { Trigger } from "../trigger";
import { innermost } from "./call-stack";
import { CompiledEngine } from "./engines/compiled/engine";
import { Core, type CoreParts } from "./core";
import type { DragonDesign } from "./design";
import { fineEventsOf, instructionAt } from "./events";
import { adviceOnEnding } from "./advice";
import { locate } from "./inspector/expressions";
import { DragonInspector } from "./inspector/inspector";
import { KeyboardWait } from "./keyboard-wait";
import { mesaWording } from "./inspector/mesa/faults";
import { MesaView } from "./inspector/mesa/view";
import type { Step } from "./processor/step";
import { DragonTriggers } from "./triggers";
import { setValue } from "./storage";
import { timingReport } from "./timing/report";

export interface DragonStartOptions extends StartOptions, CoreParts {
  /** How often the compiled engine must come to a place before it translates the code there. */
  readonly hotAfter?: number;
}

const inputSchema = v.variant("kind", [
  v.object({ kind: v.literal("type"), text: v.string(), replacesPending: v.optional(v.boolean()) }),
  v.object({ kind: v.literal("endOfInput") }),
  v.object({ kind: v.literal("set"), name: v.string(), value: v.pipe(v.number(), v.integer()) }),
]);

const noTriggers: readonly Trigger[] = [];

// Work is counted in translated instructions. These take about as long as so many of them.
const workOfStep = 64;
const workOfDirtyPage = 8192;
const workOfTimedInstruction = 16;

export class DragonMachine implements Machine {
  readonly atRest = true;
  readonly core: Core;
  readonly inspector: DragonInspector;
  readonly compiled: CompiledEngine | undefined;
  private readonly wait: KeyboardWait;
  private stops: DragonTriggers;
  private isPaused = false;

  constructor(design: DragonDesign, options: DragonStartOptions) {
    this.core = new Core(design, { ...options, wording: design.mesa && mesaWording(design.mesa) });
    this.inspector = new DragonInspector(this.core, design.mesa && new MesaView(design.mesa, this.core));
    this.compiled =
      options.engine === "compiled" ? new CompiledEngine(this.core, options.hotAfter) : undefined;
    this.wait = new KeyboardWait(this.core);
    this.stops = this.stopsFor(noTriggers);
  }

  get point(): Point {
    return { moment: this.core.moment, subStep: 0 };
  }

  get transcript(): Transcript {
    return this.core.transcript;
  }

  run({ until = never, workLimit = Infinity, triggers = noTriggers, observer }: RunRequest): Outcome {
    const { core } = this;
    if (triggers !== this.stops.triggers) this.stops = this.stopsFor(triggers);
    const start = core.moment;
    this.isPaused = false;
    const step = this.advance(until.moment, workLimit, observer);
    const trap = step?.kind === "trap" ? step.trap : undefined;
    // Settling may take the step's record for itself, so the triggers look at that first.
    const firing = this.stops.firing(step);
    core.settle();
    const fired = core.moment > start ? this.stops.withFaults(firing) : [];
    if (fired.length > 0) return { reason: "triggered", fired, ...this.detailOf(trap) };
    if (core.ending) return { reason: "ended", ending: core.ending };
    return { reason: core.moment >= until.moment ? "reached" : "yielded" };
  }

  apply(input: Input): void {
    const { core } = this;
    const { success, output } = v.safeParse(inputSchema, input);
    if (!success)
      throw new UserError(
        "a Dragon takes the inputs { kind: 'type', text }, { kind: 'endOfInput' } and { kind: 'set', name, value }",
      );
    if (output.kind === "endOfInput") return void (core.devices.hasInputEnded = true);
    if (output.kind === "type") {
      if (output.replacesPending) core.devices.dropPending();
      return core.devices.type(output.text);
    }
    const storage = locate(output.name, core, innermost(core));
    if ("register" in storage && storage.register === firstConstant)
      throw new UserError("Const[0] is wired to 0");
    setValue(storage, output.value | 0, core);
    core.reconsider();
  }

  /** What a device does to ask for a Reschedule. It may be called between runs, or from within an IO access. */
  interrupt(): void {
    this.core.registers.requestReschedule();
  }

  /** Called from within an IO access or a shadow's check, this has `run` return after that instruction. */
  pause(): void {
    this.isPaused = true;
  }

  snapshot(): Snapshot {
    return this.core.snapshot();
  }

  restore(snapshot: Snapshot): void {
    this.core.restore(snapshot);
  }

  summary(): Summary {
    const { registers, timing, sourceMap, bus } = this.core;
    const { pc, s, l, carry, status, words } = registers;
    const unsigned = (first: number, count: number): number[] =>
      Array.from(words.subarray(first, first + count), (word) => word >>> 0);
    const devices = bus.devices.map(({ name, inspector }) => [name, inspector.summary()] as const);
    const state = {
      ...{ pc, s, l, carry, status, field: words[processorRegisters.Field] >>> 0 },
      stack: unsigned(0, ringWords),
      aux: unsigned(firstAux, auxCount),
      constants: unsigned(firstConstant, constantCount),
      ...(devices.length > 0 && { devices: Object.fromEntries(devices) }),
    };
    const report = timing && timingReport(timing, sourceMap);
    const hint = adviceOnEnding(this.core);
    return {
      state: report ? { ...state, timing: report.figures } : state,
      remarks: [...(hint ? [`hint: ${hint}`] : []), ...(report?.lines ?? [])],
    };
  }

  private stopsFor(triggers: readonly Trigger[]): DragonTriggers {
    return new DragonTriggers(triggers, this.core, (name) => this.inspector.watched(name), this.wait);
  }

  /** Runs translated code and the interpreter by turns. Gives the last step, if the interpreter took it. */
  private advance(last: number, workLimit: number, observer?: Observer): Step | undefined {
    const { core, stops } = this;
    const compiled =
      !observer && stops.restrictions ? this.compiled?.restrictedBy(stops.restrictions) : undefined;
    const weight = core.timing ? workOfTimedInstruction : 1;
    const pagesBefore = core.memory.pagesDirtied;
    let step: Step | undefined;
    for (let work = 0, left = Math.max(workLimit, 1); !core.ending && core.moment < last && left > 0;) {
      // The timer's moment is left to the interpreter, and so is the last, whose step the triggers may ask about.
      const count =
        compiled?.run(Math.min(left / weight, Math.min(last, core.devices.alarm) - core.moment - 1), step) ??
        0;
      core.moment += count;
      if (count > 0 && stops.anyFires(undefined)) return undefined;
      stops.beforeStep();
      step = observer ? this.observedStep(observer) : core.step();
      if (step && (this.isPaused || stops.anyFires(step))) break;
      work += count * weight + workOfStep;
      left = workLimit - work - (core.memory.pagesDirtied - pagesBefore) * workOfDirtyPage;
    }
    return step;
  }

  private observedStep(observer: Observer): Step | undefined {
    const { core } = this;
    const text = instructionAt(core.processor.lookAhead().pc, core);
    const step = core.step();
    if (step) for (const event of fineEventsOf(step, text, core)) observer(event);
    return step;
  }

  private detailOf(trap: string | undefined): { detail?: string } {
    const detail = this.core.ending === "fault" ? this.transcript.notes("failure").at(-1)?.message : trap;
    return detail === undefined ? {} : { detail };
  }
}
