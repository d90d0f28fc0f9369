import { forms, spellStatement } from "../../../../language/alpine/forms";
import { readStatement } from "../../../../language/alpine/read";
import { UserError } from "../../../../language/base/user-error";
import type { Input } from "../../events";
import type {
  Cause,
  Command,
  Evaluation,
  EventKind,
  Frame,
  Inspector,
  Port,
  Signal,
  Step,
  Thread,
  Time,
  Variable,
} from "../../inspector";
import type { LogPicture } from "../../pictures";
import type { Point } from "../../point";
import type { Trigger } from "../../trigger";
import type { WorkloadRun } from "../workload/run";
import { describeStep } from "../workload/wording";
import { compare, countsAsTrue } from "./conditions";
import { explain, explainCrash, placeOfStatement } from "./explain";
import { pictureOf } from "./picture";
import { type Gauge, gauges, isGauge, partOf, type Subjects } from "./subjects";
import { VariableTree } from "./variables";

export const eventKinds: readonly EventKind[] = [
  { id: "failure", label: "Failed expectations", stopsByDefault: true },
  { id: "crash", label: "Crashes", stopsByDefault: false },
  { id: "deadlock", label: "Deadlocks", stopsByDefault: false },
  { id: "wait", label: "Waits for a lock", stopsByDefault: false },
  { id: "force", label: "Forces of the log", stopsByDefault: false },
];

export class AlpineInspector implements Inspector {
  readonly eventKinds = eventKinds;
  private readonly tree: VariableTree;

  constructor(
    private readonly run: WorkloadRun,
    private readonly subjects: Subjects,
  ) {
    this.tree = new VariableTree(run, subjects);
  }

  time(): Time {
    return { ticks: this.run.state.point.moment, unit: "statements" };
  }

  threads(): Thread[] {
    return [{ id: 1, name: "workload" }];
  }

  frames(_thread: number, limit: number): Frame[] {
    const { run } = this;
    const { statements } = run.workload;
    const statement = run.atRest ? run.upcoming : run.statement;
    const { cursor } = run.state.schedule;
    const faultLine = run.state.hasFaulted ? run.transcript.notes("failure").at(-1)?.line : undefined;
    const nearest =
      statements.find(({ line }) => faultLine !== undefined && line === faultLine) ??
      statements[Math.max(cursor - 1, 0)];
    const place = placeOfStatement(run, statement?.line ? statement : nearest);
    const outer = statement
      ? spellStatement(statement)
      : run.state.hasFaulted
        ? "stopped by a fault"
        : "end of the workload";
    const names = run.step ? [describeStep(run.step), outer] : [outer];
    return names.map((name) => ({ name, place })).slice(0, limit);
  }

  scopes(): Variable[] {
    return this.tree.scopes();
  }

  children(handle: string, start: number, count: number): Variable[] {
    return this.tree.children(handle, start, count);
  }

  evaluate(expression: string): Evaluation {
    const { subjects } = this;
    const holds = compare(expression, (name) => subjects.valueOf(subjects.named(name)));
    if (holds !== undefined) return { name: expression, value: String(holds), holds };
    const variable = this.tree.variableFor(subjects.named(expression));
    return { ...variable, holds: countsAsTrue(variable.value) };
  }

  assignment(expression: string, value: string): Input {
    const subject = this.subjects.named(expression);
    if (subject.kind !== "part") throw new UserError("only a file's pages, size and leader can be set");
    const { file, part } = subject;
    const text =
      part === "size" ? value.replace(/ pages?$/, "") : value.startsWith('"') ? value : `"${value}"`;
    const change =
      part === "size"
        ? `resize T ${file}`
        : part === "leader"
          ? `leader T ${file}`
          : `write T ${file} ${part}`;
    return { kind: "transact", text: spellStatement(readStatement(`${change} ${text}`)) };
  }

  command(line: string): Command | undefined {
    const [keyword] = line.trim().toLowerCase().split(/\s/);
    if (!forms.some(({ words }) => words[0] === keyword)) return undefined;
    const statement = readStatement(line);
    if (statement.kind === "crash") {
      return {
        input: { kind: "crash", seed: statement.seed ?? 0 },
        reply: "The server is down. The next step begins its recovery.",
      };
    }
    return {
      input: { kind: "statement", text: spellStatement(statement) },
      runUntil: { kind: "event", event: "typed" },
    };
  }

  stride(step: Step): Trigger {
    return { kind: step === "over" || step === "out" ? "statement" : "subStep" };
  }

  resolve(trigger: Trigger): Trigger | undefined {
    const { file, statements } = this.run.workload;
    switch (trigger.kind) {
      case "line": {
        const statement =
          trigger.file === file ? statements.find(({ line }) => line >= trigger.line) : undefined;
        return statement && { ...trigger, line: statement.line };
      }
      case "function":
        return forms.some(({ words }) => words[0] === trigger.name) ? trigger : undefined;
      case "change":
      case "write":
        return { ...trigger, name: this.subjects.named(trigger.name).name };
      case "event":
        return eventKinds.some(({ id }) => id === trigger.event) ? trigger : undefined;
      default:
        return trigger.kind === "address" ? undefined : trigger;
    }
  }

  signals(): Signal[] {
    return Object.keys(gauges).map((name) => this.signal(name));
  }

  signal(name: string): Signal {
    return {
      name,
      width: requireGauge(name) === "server.up" ? 1 : name.startsWith("log.") ? 40 : 24,
      path: name.split("."),
    };
  }

  sample(name: string): string {
    return gauges[requireGauge(name)](this.run).toString(2).padStart(this.signal(name).width, "0");
  }

  lastSet(name: string): Trigger {
    const subject = this.subjects.named(name);
    return { kind: "write", name: subject.name };
  }

  explain(name: string, at: Point): Cause {
    return explain(this.run, this.subjects, this.subjects.named(name), at);
  }

  explainInput(name: string, { kind }: Input): Cause | undefined {
    return kind === "crash" ? explainCrash(this.run, this.subjects, this.subjects.named(name)) : undefined;
  }

  ports(): Port[] {
    const { run, subjects } = this;
    if (run.volume.status !== "up") return [];
    return [...run.state.authors].flatMap(([file, parts]) =>
      Array.from(parts, ([part, { change }]) => {
        const subject = partOf(file, part);
        return {
          name: subject.name,
          value: subjects.valueOf(subject),
          isTimed: false,
          place: placeOfStatement(run, change.statement),
        };
      }),
    );
  }

  portTriggers(): Trigger[] {
    return ["set", "recovered"].map((event) => ({ kind: "event", event }));
  }

  picture(focus?: string): LogPicture {
    return pictureOf(this.run, focus ? this.subjects.named(focus) : undefined);
  }
}

function requireGauge(name: string): Gauge {
  if (isGauge(name)) return name;
  throw new UserError(`'${name}' has no waveform; these have: ${Object.keys(gauges).join(", ")}`);
}
