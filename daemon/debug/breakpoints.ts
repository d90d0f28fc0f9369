import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { type Breakpoint, messageOf, parseHitCondition, type Run, type Trigger } from "../client/index";
import type { Editor } from "./editor";
import type { Sources } from "./sources";

type Conditions = Omit<Breakpoint, "id" | "trigger">;
/** The trigger, or why there can be none. */
type TriggerOf<Asked> = (asked: Asked, sources: Sources) => Trigger | string;

interface Entry {
  readonly id: number;
  readonly conditions: Conditions;
  triggerIn(sources: Sources): Trigger | string;
  answer: Dap.Breakpoint;
  active?: Breakpoint;
}

export interface Binding {
  readonly run: Run;
  readonly sources: Sources;
}

/** The editor's breakpoints. They outlast a run, and may be set before there is one. */
export class Breakpoints {
  private readonly groups = new Map<string, Entry[]>();
  private lastId = 0;
  private binding: Binding | undefined;

  constructor(private readonly editor: Editor) {}

  get active(): Breakpoint[] {
    return [...this.groups.values()].flat().flatMap(({ active }) => active ?? []);
  }

  /** Places every breakpoint in a new run, and tells the editor what became of each. */
  async bind(binding: Binding): Promise<void> {
    this.binding = binding;
    for (const entry of [...this.groups.values()].flat()) {
      await this.place(entry);
      this.editor.send("breakpoint", { reason: "changed", breakpoint: entry.answer });
    }
  }

  /** The protocol's requests. Each replaces one whole group. */
  readonly requests = {
    setBreakpoints: ({ source, breakpoints, lines = [] }: Dap.SetBreakpointsArguments) => {
      const asked: Dap.SourceBreakpoint[] = breakpoints ?? lines.map((line) => ({ line }));
      return this.replace(`lines ${source.sourceReference || source.path}`, asked, ({ line }, sources) => {
        const file = sources.pathOf(source);
        if (file === undefined) return "this file is not part of the run";
        return { kind: "line", file, line: this.editor.lineIn(line) };
      });
    },
    setFunctionBreakpoints: ({ breakpoints }: Dap.SetFunctionBreakpointsArguments) =>
      this.replace("functions", breakpoints, ({ name }) => ({ kind: "function", name })),
    setInstructionBreakpoints: ({ breakpoints }: Dap.SetInstructionBreakpointsArguments) =>
      this.replace("instructions", breakpoints, ({ instructionReference, offset }) => ({
        kind: "address",
        address: Number(instructionReference) + (offset ?? 0),
      })),
    setDataBreakpoints: ({ breakpoints }: Dap.SetDataBreakpointsArguments) =>
      this.replace("data", breakpoints, ({ dataId }) => ({ kind: "change", name: dataId })),
    setExceptionBreakpoints: ({ filters, filterOptions = [] }: Dap.SetExceptionBreakpointsArguments) => {
      const asked: Dap.ExceptionFilterOptions[] = [
        ...filters.map((filterId) => ({ filterId })),
        ...filterOptions,
      ];
      return this.replace("events", asked, ({ filterId }) => ({ kind: "event", event: filterId }));
    },
  };

  private async replace<Asked extends Conditions>(
    group: string,
    asked: readonly Asked[],
    triggerOf: TriggerOf<Asked>,
  ): Promise<Dap.Breakpoint[]> {
    const entries = asked.map((conditions): Entry => {
      const id = ++this.lastId;
      const answer = { id, verified: false, reason: "pending" } as const;
      return { id, conditions, answer, triggerIn: (sources) => triggerOf(conditions, sources) };
    });
    this.groups.set(group, entries);
    for (const entry of entries) await this.place(entry);
    return entries.map(({ answer }) => answer);
  }

  private async place(entry: Entry): Promise<void> {
    if (!this.binding) return;
    const { id, conditions } = entry;
    const trigger = await triggerFor(entry, this.binding).catch(messageOf);
    if (typeof trigger === "string") {
      entry.active = undefined;
      entry.answer = { id, verified: false, reason: "failed", message: trigger };
      return;
    }
    const { condition, hitCondition, logMessage } = conditions;
    entry.active = { id, trigger, condition, hitCondition, logMessage };
    entry.answer = {
      id,
      verified: true,
      line: trigger.kind === "line" ? this.editor.lineOut(trigger.line) : undefined,
    };
  }
}

async function triggerFor(
  { conditions, triggerIn }: Entry,
  { run, sources }: Binding,
): Promise<Trigger | string> {
  const wanted = triggerIn(sources);
  if (typeof wanted === "string") return wanted;
  if (conditions.hitCondition) parseHitCondition(conditions.hitCondition);
  const [answer] = await run.call("resolve", { triggers: [wanted] });
  return "trigger" in answer ? answer.trigger : answer.refusal;
}
