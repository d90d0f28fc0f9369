import { isDeepStrictEqual } from "node:util";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { type Frame, type FrameId, type Note, type Run, UserError, type Variable } from "../client/index";
import type { Editor } from "./editor";
import { referenceTo } from "./memory";
import type { Sources } from "./sources";

/** Beyond this many, children are fetched a page at a time. */
const pagedAbove = 2000;
const mostAtOnce = 100_000;
const framesCompared = 20;

interface Container {
  readonly handle: string;
  readonly count: number;
  readonly frame?: FrameId;
  /** The children that the editor has seen. It names one of these to change or watch it. */
  readonly seen: Map<string, Variable>;
}

/** Frames and variables, with the numbers that the editor knows them by until the machine moves. */
export class Stack {
  private readonly frames = new Map<number, FrameId>();
  private readonly containers = new Map<number, Container>();
  /** For each thread, the innermost frames that the editor has been shown. */
  private readonly traced = new Map<number, readonly Frame[]>();
  private lastNumber = 0;

  constructor(
    private readonly run: Run,
    private readonly sources: Sources,
    private readonly editor: Editor,
  ) {}

  forget(): void {
    this.frames.clear();
    this.containers.clear();
    this.traced.clear();
  }

  /** Whether an input has changed a call stack since the editor was shown it, as setting the PC does. */
  async isStale(): Promise<boolean> {
    for (const [thread, frames] of this.traced) {
      const now = await this.run.call("frames", { thread, limit: framesCompared });
      if (!isDeepStrictEqual(now.slice(0, frames.length || 1), frames)) return true;
    }
    return false;
  }

  /** A script has moved on by the time that its assertion has failed, so the top frame is put back at `failure`. */
  async trace(
    { threadId, startFrame = 0, levels }: Dap.StackTraceArguments,
    failure?: Note,
  ): Promise<Dap.StackTraceResponse["body"]> {
    const end = startFrame + (levels || mostAtOnce);
    // One more than was asked for, so that the editor knows to ask again.
    const frames = await this.run.call("frames", { thread: threadId, limit: end + 1 });
    this.traced.set(threadId, frames.slice(0, framesCompared));
    if (failure && frames[0]?.place?.file === failure.file && frames[0].address === undefined) {
      frames[0] = { ...frames[0], place: { file: failure.file, line: failure.line, column: 1 } };
    }
    const shown = frames
      .slice(startFrame, end)
      .map((frame, index) => this.showFrame(frame, { thread: threadId, depth: startFrame + index }));
    return { stackFrames: await Promise.all(shown), totalFrames: frames.length };
  }

  async scopes({ frameId }: Dap.ScopesArguments): Promise<Dap.Scope[]> {
    const frame = known(this.frames, frameId);
    const scopes = await this.run.call("scopes", { frame });
    return scopes.map((scope) => ({ name: scope.name, expensive: false, ...this.childrenOf(scope, frame) }));
  }

  async variables({
    variablesReference,
    filter,
    start = 0,
    count,
  }: Dap.VariablesArguments): Promise<Dap.Variable[]> {
    const container = known(this.containers, variablesReference);
    if (filter === (container.count > pagedAbove ? "named" : "indexed")) return [];
    const wanted = Math.max(0, Math.min(count || mostAtOnce, container.count - start));
    const children = await this.run.call("children", { handle: container.handle, start, count: wanted });
    return children.map((child) => {
      container.seen.set(child.name, child);
      return {
        name: child.name,
        value: child.value,
        evaluateName: child.expression,
        ...this.detailsOf(child, container.frame),
      };
    });
  }

  async evaluate(expression: string, frameId?: number): Promise<Dap.EvaluateResponse["body"]> {
    const frame = this.frameFor(frameId);
    const variable = await this.run.call("evaluate", { expression, frame });
    return { result: variable.value, ...this.detailsOf(variable, frame) };
  }

  /** What the editor means by a variable: a child that it has seen, or else an expression. */
  async find({
    name,
    variablesReference,
    frameId,
  }: Dap.DataBreakpointInfoArguments): Promise<{ variable: Variable; frame?: FrameId }> {
    const container = variablesReference ? known(this.containers, variablesReference) : undefined;
    const frame = container?.frame ?? this.frameFor(frameId);
    return {
      variable: container?.seen.get(name) ?? (await this.run.call("evaluate", { expression: name, frame })),
      frame,
    };
  }

  frameFor(frameId: number | undefined): FrameId | undefined {
    return frameId === undefined ? undefined : known(this.frames, frameId);
  }

  detailsOf(
    variable: Variable,
    frame?: FrameId,
  ): Pick<Dap.Variable, "type" | "memoryReference" | "variablesReference" | "indexedVariables"> {
    const { supportsVariableType, supportsMemoryReferences } = this.editor.abilities;
    return {
      type: supportsVariableType ? variable.type : undefined,
      memoryReference:
        supportsMemoryReferences && variable.address !== undefined
          ? referenceTo(variable.address)
          : undefined,
      ...this.childrenOf(variable, frame),
    };
  }

  private childrenOf(
    { children }: Variable,
    frame?: FrameId,
  ): Pick<Dap.Variable, "variablesReference" | "indexedVariables"> {
    if (!children) return { variablesReference: 0 };
    this.containers.set(++this.lastNumber, { ...children, frame, seen: new Map() });
    return {
      variablesReference: this.lastNumber,
      indexedVariables: children.count > pagedAbove ? children.count : undefined,
    };
  }

  private async showFrame({ name, place, address }: Frame, frame: FrameId): Promise<Dap.StackFrame> {
    const id = ++this.lastNumber;
    this.frames.set(id, frame);
    return {
      id,
      name,
      instructionPointerReference: address === undefined ? undefined : referenceTo(address),
      ...(place ? await this.sources.locationOf(place) : { line: 0, column: 0 }),
    };
  }
}

function known<Value>(numbered: ReadonlyMap<number, Value>, number: number): Value {
  const value = numbered.get(number);
  if (!value) throw new UserError("the machine has moved since that was shown");
  return value;
}
