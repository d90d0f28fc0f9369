import type { DebugProtocol } from "@vscode/debugprotocol";
import { type Breakpoint, messageOf, parseHitCondition, type Run, type Trigger } from "../client/index";
import type { Editor } from "./editor";
import type { Sources } from "./sources";

/** One breakpoint as the editor asked for it. */
interface Wish extends Omit<Breakpoint, "id" | "trigger"> {
  /** Or why there can be none. */
  triggerIn(sources: Sources): Trigger | string;
}

interface Entry {
  readonly id: number;
  readonly wish: Wish;
  answer: DebugProtocol.Breakpoint;
  active?: Breakpoint;
}

export interface Binding {
  readonly run: Run;
  readonly sources: Sources;
}

/** The editor's breakpoints. They outlast a run, and may be set before there is one. */
export class Breakpoints {
  /** Each request of the protocol replaces one whole group. */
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

  setLines({
    source,
    breakpoints,
    lines = [],
  }: DebugProtocol.SetBreakpointsArguments): Promise<DebugProtocol.Breakpoint[]> {
    const wishes = (breakpoints ?? lines.map((line) => ({ line }))).map((wish) =>
      wishFor(wish, (sources) => {
        const file = sources.pathOf(source);
        return file === undefined
          ? "this file is not part of the run"
          : { kind: "line", file, line: this.editor.lineIn(wish.line) };
      }),
    );
    return this.replace(`lines ${source.sourceReference || source.path}`, wishes);
  }

  setFunctions({
    breakpoints,
  }: DebugProtocol.SetFunctionBreakpointsArguments): Promise<DebugProtocol.Breakpoint[]> {
    return this.replace(
      "functions",
      breakpoints.map((wish) => wishFor(wish, () => ({ kind: "function", name: wish.name }))),
    );
  }

  setInstructions({
    breakpoints,
  }: DebugProtocol.SetInstructionBreakpointsArguments): Promise<DebugProtocol.Breakpoint[]> {
    const wishes = breakpoints.map((wish) =>
      wishFor(wish, () => ({
        kind: "address",
        address: Number(wish.instructionReference) + (wish.offset ?? 0),
      })),
    );
    return this.replace("instructions", wishes);
  }

  setData({ breakpoints }: DebugProtocol.SetDataBreakpointsArguments): Promise<DebugProtocol.Breakpoint[]> {
    return this.replace(
      "data",
      breakpoints.map((wish) => wishFor(wish, () => ({ kind: "change", name: wish.dataId }))),
    );
  }

  setEvents({
    filters,
    filterOptions = [],
  }: DebugProtocol.SetExceptionBreakpointsArguments): Promise<DebugProtocol.Breakpoint[]> {
    const options: DebugProtocol.ExceptionFilterOptions[] = [
      ...filters.map((filterId) => ({ filterId })),
      ...filterOptions,
    ];
    return this.replace(
      "events",
      options.map((wish) => wishFor(wish, () => ({ kind: "event", event: wish.filterId }))),
    );
  }

  private async replace(group: string, wishes: readonly Wish[]): Promise<DebugProtocol.Breakpoint[]> {
    const entries = wishes.map((wish): Entry => {
      const id = ++this.lastId;
      return { id, wish, answer: { id, verified: false, reason: "pending" } };
    });
    this.groups.set(group, entries);
    for (const entry of entries) await this.place(entry);
    return entries.map(({ answer }) => answer);
  }

  private async place(entry: Entry): Promise<void> {
    if (!this.binding) return;
    const { id, wish } = entry;
    const trigger = await triggerFor(wish, this.binding).catch(messageOf);
    if (typeof trigger === "string") {
      entry.active = undefined;
      entry.answer = { id, verified: false, reason: "failed", message: trigger };
      return;
    }
    const { condition, hitCondition, logMessage } = wish;
    entry.active = { id, trigger, condition, hitCondition, logMessage };
    entry.answer = {
      id,
      verified: true,
      line: trigger.kind === "line" ? this.editor.lineOut(trigger.line) : undefined,
    };
  }
}

function wishFor(asked: object, triggerIn: Wish["triggerIn"]): Wish {
  return { ...asked, triggerIn };
}

async function triggerFor(wish: Wish, { run, sources }: Binding): Promise<Trigger | string> {
  const wanted = wish.triggerIn(sources);
  if (typeof wanted === "string") return wanted;
  if (wish.hitCondition) parseHitCondition(wish.hitCondition);
  const [answer] = await run.call("resolve", { triggers: [wanted] });
  return "trigger" in answer ? answer.trigger : answer.refusal;
}
