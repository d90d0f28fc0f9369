import { basename, extname } from "node:path";
import { topInstance } from "../../../../language/circuit/netlist/netlist";
import { unlessRefused, UserError } from "../../../../language/base/user-error";
import { linesInFile, timesFsIn } from "../../../../language/circuit/stimulus/queries";
import { digitsOf } from "../../../../language/circuit/stimulus/values";
import type { Input } from "../../events";
import type {
  Cause,
  Command,
  Evaluation,
  Frame,
  FrameId,
  Inspector,
  Port,
  Signal,
  Step,
  Thread,
  Time,
  Variable,
} from "../../inspector";
import type { CircuitPicture } from "../../pictures";
import type { Point } from "../../point";
import type { Trigger } from "../../trigger";
import { checkPoke } from "../apply";
import { digitsIn, type Holder, isWord } from "../names";
import type { CircuitContext } from "../context";
import { eventKinds, lineBegins, nodesOnLines } from "../triggers";
import { formatDigits } from "../values";
import { timesFsOf } from "../script/generators";
import { commandOf } from "./console";
import { explain, standingOf } from "./explain";
import { evaluate } from "./expression";
import { framesOf } from "./frames";
import { digitsOfWidth, truthOf } from "./operators";
import { pictureOf } from "./picture";
import { defaultSignals, portsOf, signalOf } from "./signals";
import { tclValueOf } from "./tcl-variables";
import { Variables } from "./variables";

export class CircuitInspector implements Inspector {
  readonly eventKinds = eventKinds;
  private readonly variables: Variables;
  private knownPorts: ReturnType<typeof portsOf> | undefined;
  private knownUnit: "ps" | "fs" | undefined;

  constructor(private readonly context: CircuitContext) {
    this.variables = new Variables(context);
  }

  /** When the levels that are now there came about: a step's time passes after its settle. */
  time(): Time {
    return this.timeAt(this.context.driver.cursor.settledFs);
  }

  timeReached(): Time {
    const { timeFs, offsetFs } = this.context.driver.cursor;
    return this.timeAt(timeFs + offsetFs);
  }

  threads(): Thread[] {
    return [{ id: 1, name: this.context.circuit.netlist.title }];
  }

  frames(_thread: number, limit: number): Frame[] {
    return framesOf(this.context)
      .slice(0, limit)
      .map(({ instance, ...frame }) => frame);
  }

  scopes(frame: FrameId): Variable[] {
    return this.variables.scopes(this.instanceOf(frame), this.tclScopeOf(frame));
  }

  children(handle: string, start: number, count: number): Variable[] {
    return this.variables.children(handle, start, count);
  }

  evaluate(expression: string, frame?: FrameId): Evaluation {
    const text = tclValueOf(this.context, expression.trim(), this.tclScopeOf(frame));
    if (text !== undefined)
      return { name: expression, value: text, holds: text !== "" && Number(text) !== 0 };
    const operand = evaluate(this.context, expression, this.instanceOf(frame));
    const { holder, value, width } = operand;
    const holds = truthOf(operand) === "1";
    if (holder) return { ...this.variables.holder(holder, expression), holds };
    return {
      name: expression,
      value: width === undefined ? String(value) : formatDigits(digitsOfWidth(operand, width)),
      holds,
    };
  }

  assignment(expression: string, value: string, frame?: FrameId): Input {
    const holder = this.holderOf(expression, frame);
    const digits = this.digitsFor(value.trim(), digitsIn(this.context.circuit, holder).length, frame);
    checkPoke(this.context, holder, digits);
    return { kind: "poke", name: holder.name, value: digits };
  }

  command(line: string): Command | undefined {
    return commandOf(this.context, line);
  }

  stride(step: Step): Trigger {
    const { driver, atRest } = this.context;
    const depth = driver.depth + 1;
    if (step === "in" || step === "instruction") return { kind: "subStep" };
    if (step === "over" || !atRest) return { kind: "statement", maxDepth: depth };
    return driver.beginsCommand && depth > 1 ? { kind: "statement", maxDepth: depth - 1 } : lineBegins;
  }

  resolve(trigger: Trigger): Trigger | undefined {
    switch (trigger.kind) {
      case "line":
        return this.resolveLine(trigger.file, trigger.line);
      case "function":
        return this.resolve({ kind: "change", name: trigger.name }) ?? this.resolveScript(trigger.name);
      case "change":
      case "write":
        return this.resolveHolder(trigger);
      case "event":
        return eventKinds.some(({ id }) => id === trigger.event) ? trigger : undefined;
      case "address":
        return undefined;
      default:
        return trigger;
    }
  }

  signals(): Signal[] {
    return defaultSignals(this.context);
  }

  signal(name: string): Signal {
    return signalOf(this.context, this.holderOf(name), name);
  }

  sample(name: string): string {
    return digitsIn(this.context.circuit, this.context.names.holder(name));
  }

  lastSet(name: string): Trigger {
    const holder = this.holderOf(name);
    return { kind: isWord(holder) ? "write" : "change", name: holder.name };
  }

  standing(name: string): Cause {
    return standingOf(this.context, this.holderOf(name));
  }

  explain(name: string, at: Point, standing?: Cause, foldsGates = false): Cause {
    return explain(this.context, this.holderOf(name), at, standing, foldsGates);
  }

  picture(focus?: string): CircuitPicture {
    const holder = focus === undefined ? undefined : this.holderOf(focus);
    return pictureOf(this.context, holder && (isWord(holder) ? holder.cell.nodes[0] : holder.nodes.at(-1)));
  }

  ports(): Port[] {
    const { levels } = this.context.circuit;
    return (this.knownPorts ??= portsOf(this.context)).map(({ node, byLevel }) => byLevel[levels[node]]);
  }

  private timeAt(timeFs: number): Time {
    const unit = (this.knownUnit ??= timeUnitOf(this.context));
    return { ticks: timeFs / (unit === "ps" ? 1000 : 1), unit };
  }

  private instanceOf(frame: FrameId | undefined): number {
    return frame && !this.context.atRest
      ? (framesOf(this.context).at(frame.depth)?.instance ?? topInstance)
      : topInstance;
  }

  private tclScopeOf(frame: FrameId | undefined): number | undefined {
    return frame && this.context.driver.tcl && framesOf(this.context).at(frame.depth)?.scope;
  }

  private holderOf(expression: string, frame?: FrameId): Holder {
    const { holder } = evaluate(this.context, expression, this.instanceOf(frame));
    if (!holder) throw new UserError(`'${expression}' is no node, bus or word of memory`);
    return holder;
  }

  /** A digit for each bit, one letter for all of them, or any expression. */
  private digitsFor(text: string, width: number, frame: FrameId | undefined): string {
    if (text === "") throw new UserError("expected a value: a number, a digit for each bit, X or Z");
    const digits = text.toUpperCase().replaceAll("H", "1").replaceAll("L", "0");
    if (/^[XZ]$/.test(digits)) return digits.repeat(width);
    if (digits.length === width && /^[01XZ]+$/.test(digits) && !/^0X[01]/.test(digits)) return digits;
    const operand = evaluate(this.context, `(${text})`, this.instanceOf(frame));
    return typeof operand.value === "bigint"
      ? digitsOf(operand.value, width, text)
      : digitsOfWidth(operand, width);
  }

  private resolveLine(file: string, wanted: number): Trigger | undefined {
    const inScript =
      linesInFile(this.context.driver.stimulus, file).find((line) => line >= wanted) ?? Infinity;
    const line = Math.min(inScript, nodesOnLines(this.context, file, (line) => line >= wanted).line);
    return line === Infinity ? undefined : { kind: "line", file, line };
  }

  /** A script that is called counts as a procedure. */
  private resolveScript(name: string): Trigger | undefined {
    const { sources } = this.context.driver.stimulus;
    const script = sources.find(({ file }) => [basename(file), basename(file, extname(file))].includes(name));
    return script && this.resolveLine(script.file, 1);
  }

  private resolveHolder(trigger: Extract<Trigger, { kind: "change" | "write" }>): Trigger | undefined {
    return unlessRefused(() => ({ ...trigger, name: this.holderOf(trigger.name).name }));
  }
}

/** Picoseconds, unless the design spells out something finer. */
function timeUnitOf({ circuit, driver }: CircuitContext): "ps" | "fs" {
  const edgesFs = circuit.netlist.generators.flatMap(timesFsOf);
  return [...timesFsIn(driver.stimulus), ...edgesFs].every((timeFs) => timeFs % 1000 === 0) ? "ps" : "fs";
}
