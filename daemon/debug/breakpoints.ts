import type { DebugProtocol } from "@vscode/debugprotocol";
import { type Breakpoint, messageOf, parseHitCondition, type Run, type Trigger } from "../client/index";
import type { Editor } from "./editor";
import type { Sources } from "./sources";

/** One breakpoint as the editor asked for it. */
interface Requested extends Omit<Breakpoint, "id" | "trigger"> {
  /** Or why there can be none. */
  triggerIn(sources: Sources): Trigger | string;
}

interface Entry {
  readonly id: number;
  readonly requested: Requested;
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
    const wanted = (breakpoints ?? lines.map((line) => ({ line }))).map((requested) =>
      requestedOf(requested, (sources) => {
        const file = sources.pathOf(source);
        return file === undefined
          ? "this file is not part of the run"
          : { kind: "line", file, line: this.editor.lineIn(requested.line) };
      }),
    );
    return this.replace(`lines ${source.sourceReference || source.path}`, wanted);
  }

  setFunctions({
    breakpoints,
  }: DebugProtocol.SetFunctionBreakpointsArguments): Promise<DebugProtocol.Breakpoint[]> {
    return this.replace(
      "functions",
      breakpoints.map((requested) =>
        requestedOf(requested, () => ({ kind: "function", name: requested.name })),
      ),
    );
  }

  setInstructions({
    breakpoints,
  }: DebugProtocol.SetInstructionBreakpointsArguments): Promise<DebugProtocol.Breakpoint[]> {
    const wanted = breakpoints.map((requested) =>
      requestedOf(requested, () => ({
        kind: "address",
        address: Number(requested.instructionReference) + (requested.offset ?? 0),
      })),
    );
    return this.replace("instructions", wanted);
  }

  setData({ breakpoints }: DebugProtocol.SetDataBreakpointsArguments): Promise<DebugProtocol.Breakpoint[]> {
    return this.replace(
      "data",
      breakpoints.map((requested) =>
        requestedOf(requested, () => ({ kind: "change", name: requested.dataId })),
      ),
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
      options.map((requested) =>
        requestedOf(requested, () => ({ kind: "event", event: requested.filterId })),
      ),
    );
  }

  private async replace(group: string, wanted: readonly Requested[]): Promise<DebugProtocol.Breakpoint[]> {
    const entries = wanted.map((requested): Entry => {
      const id = ++this.lastId;
      return { id, requested, answer: { id, verified: false, reason: "pending" } };
    });
    this.groups.set(group, entries);
    for (const entry of entries) await this.place(entry);
    return entries.map(({ answer }) => answer);
  }

  private async place(entry: Entry): Promise<void> {
    if (!this.binding) return;
    const { id, requested } = entry;
    const trigger = await triggerFor(requested, this.binding).catch(messageOf);
    if (typeof trigger === "string") {
      entry.active = undefined;
      entry.answer = { id, verified: false, reason: "failed", message: trigger };
      return;
    }
    const { condition, hitCondition, logMessage } = requested;
    entry.active = { id, trigger, condition, hitCondition, logMessage };
    entry.answer = {
      id,
      verified: true,
      line: trigger.kind === "line" ? this.editor.lineOut(trigger.line) : undefined,
    };
  }
}

function requestedOf(asked: object, triggerIn: Requested["triggerIn"]): Requested {
  return { ...asked, triggerIn };
}

async function triggerFor(requested: Requested, { run, sources }: Binding): Promise<Trigger | string> {
  const wanted = requested.triggerIn(sources);
  if (typeof wanted === "string") return wanted;
  if (requested.hitCondition) parseHitCondition(requested.hitCondition);
  const [answer] = await run.call("resolve", { triggers: [wanted] });
  return "trigger" in answer ? answer.trigger : answer.refusal;
}
